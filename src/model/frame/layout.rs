//! A frame in the solver's terms.

use std::collections::BTreeMap;

use crate::model::{LinkId, Slot};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FrameSlot {
    /// Its length is one over the number of slots.
    pub slot: Slot,
    /// For each link that is on, the session of each packet that it sends.
    pub packets: BTreeMap<LinkId, Vec<usize>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    /// In time order.
    pub slots: Vec<FrameSlot>,
}

/// The least length that a proven bound leaves, with room for its rounding errors.
pub fn whole_slots(bound: f64) -> usize {
    (bound * (1.0 - 1e-9) - 1e-6).ceil() as usize
}
