//! A scenario's rates and deadlines in whole packets and slots, with or without timing.

use super::timing::{Latency, ROUNDING};
use crate::model::{RateTable, Scenario};

impl Scenario {
    /// At a position in the table. It may be 0, and never falls as the rate rises.
    pub(crate) fn packets_a_slot(&self, table: &RateTable, rate: usize) -> usize {
        match &self.timing {
            Some(timing) => timing.packets_a_slot(table, rate),
            None => (table.rates[rate].rate / table.rates[0].rate + ROUNDING) as usize,
        }
    }

    /// In whole slots. A deadline in seconds needs a timing.
    pub(crate) fn deadline_in_slots(&self, session: usize) -> Option<usize> {
        match self.sessions[session].traffic.deadline? {
            Latency::Slots(slots) => Some(slots),
            Latency::Seconds(time) => Some(self.timing.as_ref()?.slots_in(time)),
        }
    }
}
