//! A network's nodes and links on paper.
//!
//! The `projection` places the nodes, by a `view` of their positions or else by `stress`
//! majorisation. `frame` fits them to a size and draws links. `nodes` draws the nodes, with the
//! names that there is room for as `labels`. `badges` number links, and `scale_bar` gives the
//! scale.

pub mod badges;
mod frame;
mod labels;
mod nodes;
mod projection;
mod scale_bar;
mod stress;
mod view;

pub use frame::{Arrow, Map};
pub use nodes::{Marks, draw_nodes};
pub use projection::Projection;
