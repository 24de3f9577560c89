//! A repeating frame of equal slots and whole packets, as firmware runs it.

mod cuts;
mod packet_rates;
mod timing;

use std::collections::BTreeMap;

pub use cuts::CutSet;
pub use timing::{FrameTiming, Latency, PacketTraffic};

use super::{LinkId, Slot};

/// The least length that a proven bound leaves, with room for its rounding errors.
pub fn whole_slots(bound: f64) -> usize {
    (bound * (1.0 - 1e-9) - 1e-6).ceil() as usize
}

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
