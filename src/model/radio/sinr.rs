//! What a slot carries: each link's SINR, and its rate.
//!
//! With s the signal-to-noise ratio of a pair at full power, g ≥ s its interference-to-noise ratio,
//! q a link's power and Q a sender's total:
//!
//! ```text
//! SINR_ij = s_ij q_ij / (1 + Σ_m g_mj Q_m − g_ij q_ij)
//! ```
//!
//! [`Slot::sinrs`] is the definition, by which every plan is judged. Searches keep running sums of
//! what each receiver hears, and use [`noise_beside`].

use super::table::TxConfig;
use crate::model::ids::LinkId;
use crate::model::network::Network;
use crate::model::plan::Slot;

/// The SINR's denominator, where `heard` is the noise and every sender. `own` is the link's part of
/// that, which is g·q and not its signal.
#[inline(always)]
pub fn noise_beside(own: f64, heard: f64) -> f64 {
    (heard - own).max(1.0)
}

impl Slot {
    /// What each link in `powers` delivers while the slot lasts. A table's rates are taken as set,
    /// and the evaluator checks that they are received.
    pub fn rates(&self, network: &Network) -> Vec<(LinkId, f64)> {
        if let Some(table) = network.table() {
            let rate = |(link, _, config): (LinkId, f64, TxConfig)| {
                (link, network.delivered(table, link, config.rate))
            };
            return self.configured().map(rate).collect();
        }
        let sinrs = self.sinrs(network).into_iter();
        sinrs
            .map(|(link, sinr)| (link, network.link(link).delivery * network.curve.rate(sinr)))
            .collect()
    }

    /// Of each link in `powers`. A node that sends receives nothing.
    pub fn sinrs(&self, network: &Network) -> Vec<(LinkId, f64)> {
        let totals = self.totals(network);
        let link_at = |at: usize| network.link(self.powers[at].0);
        let mut positions: Vec<usize> = (0..self.powers.len()).collect();
        let receivers: Vec<usize> = positions.iter().map(|&at| link_at(at).to.0).collect();
        positions.sort_by_key(|&at| link_at(at).from);
        let (mut unwanted, mut own_sums) = (vec![0.0; receivers.len()], Vec::new());
        // Sender by sender, since that is how the gains lie in memory.
        for own in positions.chunk_by(|&a, &b| link_at(a).from == link_at(b).from) {
            let sender = link_at(own[0]).from;
            let (snrs, total) = (network.snr_from(sender), totals[sender.0]);
            if total > 0.0 {
                // Summing only the unwanted power avoids cancellation when the signal is strong.
                let rest = |at: usize| snrs[receivers[at]] * (total - self.powers[at].1);
                own_sums.extend(own.iter().map(|&at| (at, unwanted[at] + rest(at))));
                unwanted.iter_mut().zip(&receivers).for_each(|(sum, &to)| *sum += snrs[to] * total);
                own_sums.drain(..).for_each(|(at, sum)| unwanted[at] = sum);
            }
        }
        let sinr = |(&(id, power), unwanted): (&(LinkId, f64), f64)| {
            let link = network.link(id);
            (id, if totals[link.to.0] > 0.0 { 0.0 } else { link.snr * power / (1.0 + unwanted) })
        };
        self.powers.iter().zip(unwanted).map(sinr).collect()
    }
}
