//! Cut-set inequalities: what whole transmissions add to the bound when a slot holds several packets.
//!
//! Let P packets have to leave a set of nodes, and let no slot hold more than c. That takes at least
//! k = ⌈P / c⌉ transmissions, and k − 1 full ones leave r packets. By mixed-integer rounding, with n the
//! most that a link holds,
//!
//! ```text
//! Σ over the transmissions that leave the set of min(n, r) / r  ≥  k
//! ```

use crate::model::{Link, Network, RateTable, Scenario, TableRate};

#[derive(Clone, Debug, PartialEq)]
pub struct CutSet {
    /// For every node.
    pub is_inside: Vec<bool>,
    /// k.
    pub transmissions: usize,
    /// r.
    rest: usize,
}

impl CutSet {
    /// `network` is that of [`Scenario::in_packets`].
    pub fn new(network: &Network, is_inside: Vec<bool>) -> Self {
        let leaving = network.sessions().iter().filter(|session| {
            session.sources.iter().all(|node| is_inside[node.0])
                && !session.destinations.iter().any(|node| is_inside[node.0])
        });
        let packets: usize = leaving.map(|session| session.traffic.packets).sum();
        let most =
            network.table().and_then(|table| table.rates.last()).map_or(1, |row| row.rate as usize);
        let transmissions = packets.div_ceil(most);
        Self {
            is_inside,
            transmissions,
            rest: (packets - most * transmissions.saturating_sub(1)).max(1),
        }
    }

    /// What a transmission on the link counts for.
    #[inline]
    pub fn share(&self, link: &Link) -> f64 {
        let leaves = self.is_inside[link.from.0] && !self.is_inside[link.to.0];
        if leaves { (link.peak / self.rest as f64).min(1.0) } else { 0.0 }
    }

    /// Each link's price, when the cuts have these.
    pub fn link_prices(network: &Network, cuts: &[(Self, f64)]) -> Vec<f64> {
        let price = |link| cuts.iter().map(|(cut, price)| price * cut.share(link)).sum();
        network.links.iter().map(price).collect()
    }
}

impl Scenario {
    /// With the same links, and a rate of 1 for any transmission that is received at all.
    pub(crate) fn in_transmissions(&self) -> Self {
        let mut scenario = self.clone();
        if let Some(RateTable { rates, .. }) = &mut scenario.radio.table {
            *rates = vec![TableRate { rate: 1.0, ..rates[0] }];
        }
        scenario
    }
}
