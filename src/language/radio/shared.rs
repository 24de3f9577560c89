//! The radio that the nodes share, with what their own radios need to know of it.

use super::packet_format::PacketFormat;
use super::table;
use crate::language::presets::Mask;
use crate::language::syntax::Skipped;
use crate::model::Radio;

/// What a `radio` block comes to.
#[derive(Default)]
pub struct SharedRadio {
    pub radio: Radio,
    pub chip: Option<String>,
    /// The chip's.
    pub packet_format: Option<PacketFormat>,
    pub(super) mask: Option<Mask>,
    pub(super) duty_cycle: Option<f64>,
    /// Whether it is meant to have a rate table, even one with errors.
    pub has_table: bool,
}

impl SharedRadio {
    /// For a file without a `radio`, unless a syntax error hides it.
    pub fn absent(skipped: &Skipped) -> Self {
        Self {
            has_table: table::SOURCES.iter().any(|name| skipped.mentions(name)),
            ..Self::default()
        }
    }
}
