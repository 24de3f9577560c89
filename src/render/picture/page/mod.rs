//! HTML pages, which load nothing and run no script.
//!
//! That of a `plan` has `choices` and `plan_tables`. It is a `document` of
//! figures and of each `table`, within a `budget` of bytes.

mod budget;
mod choices;
mod document;
mod plan;
mod plan_tables;
mod table;

pub use plan::page;
