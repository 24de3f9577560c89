//! Plans, frames and sweeps as figures, and plans and frames as an HTML page.
//!
//! The `figures` of a plan are drawn from a `scene` onto a `canvas`, most with a `map`, and `page`
//! gathers them. A `frame` has one figure, with `rows` like a plan's timeline. A `chart` plots lines
//! against each `axis`, for progress and for a `sweep`. Only `svg` knows the markup, and
//! `convert` turns it into PDF or PNG.

mod axis;
mod canvas;
mod chart;
mod convert;
mod figures;
mod frame;
mod geometry;
mod map;
mod page;
mod palette;
mod rows;
mod scene;
mod svg;
mod sweep;

pub use convert::{to_pdf, to_png};
pub use figures::Figure;
pub use frame::FrameScene;
pub use page::{frame_page, page};
pub use scene::Scene;
pub use sweep::plot_sweep;
