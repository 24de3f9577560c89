//! Plans and sweeps as figures, and plans as an HTML page.
//!
//! The `figures` of a plan are drawn from a `scene` onto a `canvas`, most with a `map`, and `page`
//! gathers them. The timeline has `rows` of nodes. A `chart` plots lines
//! against each `axis`, for progress and for a `sweep`. Only `svg` knows the markup.

mod axis;
mod canvas;
mod chart;
mod figures;
mod geometry;
mod map;
mod page;
mod palette;
mod rows;
mod scene;
mod svg;
mod sweep;

pub use figures::Figure;
pub use page::page;
pub use scene::Scene;
pub use sweep::plot_sweep;
