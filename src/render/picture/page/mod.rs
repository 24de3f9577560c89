//! HTML pages, which load nothing and run no script.
//!
//! That of a `plan` has `choices` and `plan_tables`. Like that of a `frame`, it is a `document` of
//! figures and of each `table`, within a `budget` of bytes.

mod budget;
mod choices;
mod document;
mod frame;
mod plan;
mod plan_tables;
mod table;

pub use frame::frame_page;
pub use plan::page;
