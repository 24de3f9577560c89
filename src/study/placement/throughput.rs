//! A bound that takes no solve: no gateway passes on more than its radio carries.

use super::choices::Choices;
use super::subtrees::Subtree;
use crate::model::{Network, NodeId};
use crate::solver::bound::lagrangian_bound;

const ROUNDING: f64 = 1e-9;

pub struct Throughput<'a> {
    network: &'a Network<'a>,
    /// For each node as a gateway, the most that the sessions of `sessions all` get through it.
    of_gateways: Vec<f64>,
    /// For each other session, the most that its sources send.
    of_sources: Vec<f64>,
}

impl<'a> Throughput<'a> {
    /// `network` is that of [`Choices::relaxed`].
    pub fn new(choices: &Choices, network: &'a Network<'a>) -> Self {
        let of_gateway = |node| {
            let each = choices.statements.iter().map(|all| most(network, node, all.is_uplink()));
            // Both directions share the node's time.
            each.fold(0.0, f64::max)
        };
        let of_sources = (choices.common.sessions.iter())
            .map(|session| session.sources.iter().map(|&node| most(network, node, false)).sum());
        Self {
            network,
            of_gateways: network.node_ids().map(of_gateway).collect(),
            of_sources: of_sources.collect(),
        }
    }

    pub fn bound(&self, subtree: &Subtree) -> f64 {
        let through = |node: &NodeId| self.of_gateways[node.0];
        let mut open: Vec<f64> = subtree.open.iter().map(through).collect();
        open.sort_by(|a, b| b.total_cmp(a));
        let total: f64 =
            subtree.chosen.iter().map(through).chain(open.into_iter().take(subtree.missing)).sum();

        // Each limit is a budget of 1, and any weighted sum of them is a budget too.
        let (common, made) = self.network.sessions().split_at(self.of_sources.len());
        let weight: f64 = made.iter().map(|session| session.weight).sum();
        let mut costs = vec![0.0; common.len()];
        costs.resize(common.len() + made.len(), weight / total);
        let alone = lagrangian_bound(self.network, &costs, weight * (1.0 + ROUNDING));
        for ((cost, session), most) in costs.iter_mut().zip(common).zip(&self.of_sources) {
            *cost = session.weight / most;
        }
        let budget = self.network.total_weight() * (1.0 + ROUNDING);
        alone.min(lagrangian_bound(self.network, &costs, budget))
    }
}

/// The most that a node receives, or else sends, over the frame.
fn most(network: &Network, node: NodeId, receives: bool) -> f64 {
    let radio = network.scenario.nodes[node.0].radio;
    let peaks = network.links_to(node).iter().map(|&link| network.link(link).peak);
    let at_once = match (receives, network.table()) {
        (false, _) => network.most_sent(network.links_from(node).map(|link| network.link(link))),
        (true, Some(_)) => peaks.fold(0.0, f64::max) * radio.transceivers as f64,
        (true, None) => peaks.fold(0.0, |sum, peak| sum + peak),
    };
    (at_once * radio.duty_cycle).min(network.node_rate_limit().unwrap_or(f64::INFINITY))
}
