//! A frame's problem, but for whole numbers.

use crate::model::{Objective, RateTable, Scenario, Slots, TableRate};

impl Scenario {
    /// The scenario whose rates are packets a slot, and whose utility is frames a slot. So one over a
    /// bound on that is a bound on a frame's length. A frame sends each packet once a hop, so no link
    /// is lossy. `None` without a table, or if no rate fits a packet into a slot.
    pub(crate) fn in_packets(&self) -> Option<Self> {
        let table = self.radio.table.as_ref()?;
        let in_packets = |(at, row): (usize, &TableRate)| TableRate {
            rate: self.packets_a_slot(table, at) as f64,
            ..*row
        };
        let mut rates: Vec<_> =
            table.rates.iter().enumerate().map(in_packets).filter(|row| row.rate > 0.0).collect();
        // A faster rate that holds no more packets only needs a stronger signal.
        rates.dedup_by_key(|row| row.rate);
        rates.first()?;
        let mut scenario =
            Self { objective: Objective::MinRate, slots: Slots::Unlimited, ..self.clone() };
        scenario.radio.table = Some(RateTable { rates, ..table.clone() });
        scenario.gains.delivery.retain(|_, delivery| *delivery == 0.0);
        for session in &mut scenario.sessions {
            (session.weight, session.min_rate) = (session.traffic.packets as f64, 0.0);
        }
        Some(scenario)
    }

    /// With only these sessions, and no duty cycles, which hold only over a whole frame.
    pub(crate) fn due_together(&self, sessions: &[usize]) -> Self {
        let mut scenario = self.with_only(sessions);
        scenario.nodes.iter_mut().for_each(|node| node.radio.duty_cycle = 1.0);
        scenario
    }
}
