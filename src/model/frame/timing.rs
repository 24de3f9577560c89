//! What a session sends in a frame, and how much of it a slot holds.

use crate::model::{RateTable, Scenario};

/// Decimal values that fit a slot exactly must not fall short of it by rounding.
const ROUNDING: f64 = 1e-9;

/// Times are in seconds.
#[derive(Clone, Debug, PartialEq)]
pub struct FrameTiming {
    pub slot: f64,
    /// Of one packet, in bits.
    pub payload: f64,
    /// The part of a slot that carries no payload.
    pub overhead: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Latency {
    Slots(usize),
    Seconds(f64),
}

/// Only a frame takes account of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PacketTraffic {
    /// In each frame. At least 1.
    pub packets: usize,
    /// The most that a packet may take from the start of its frame.
    pub deadline: Option<Latency>,
}

impl Default for PacketTraffic {
    fn default() -> Self {
        Self { packets: 1, deadline: None }
    }
}

impl Scenario {
    /// At a position in the table. It may be 0, and never falls as the rate rises.
    pub(crate) fn packets_a_slot(&self, table: &RateTable, rate: usize) -> usize {
        let rate = table.rates[rate].rate;
        let packets = match &self.timing {
            Some(FrameTiming { slot, payload, overhead }) => {
                (slot - overhead) * rate * 1e6 / payload
            }
            None => rate / table.rates[0].rate,
        };
        (packets + ROUNDING) as usize
    }

    /// In whole slots. A deadline in seconds needs a timing.
    pub(crate) fn deadline_in_slots(&self, session: usize) -> Option<usize> {
        match self.sessions[session].traffic.deadline? {
            Latency::Slots(slots) => Some(slots),
            Latency::Seconds(time) => Some((time / self.timing.as_ref()?.slot + ROUNDING) as usize),
        }
    }
}
