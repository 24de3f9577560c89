//! Bounds on placements that have not been solved.
//!
//! V, the most that a slot earns, does not depend on the sessions, and a node that is taken away
//! cannot raise it. So the prices of one placement bound all others, by their cheapest paths.

use std::collections::VecDeque;

use super::choices::Choices;
use super::request::Role;
use super::subtrees::Subtree;
use super::throughput::Throughput;
use crate::clock::Deadline;
use crate::model::{AllSessions, Link, LinkId, Network, NodeId, Prices};
use crate::solver::bound::lagrangian_bound;

/// V at prices that were scaled to make it 1, which rounded each of them.
const BUDGET: f64 = 1.0 + 1e-12;
/// The oldest prices go once the sets hold this many numbers. That also limits the time that it
/// takes to try them all on one placement.
const MOST_PRICES_KEPT: usize = 2_000_000;
/// Subtrees are many and their bounds weak, so only this many of the latest sets are tried on one.
const SETS_A_SUBTREE: usize = 8;

pub struct Bounds<'a> {
    choices: &'a Choices<'a>,
    network: &'a Network<'a>,
    throughput: Option<Throughput<'a>>,
    /// For each set of prices, what a unit of flow pays on each link.
    sets: VecDeque<Vec<f64>>,
    /// The sets so far, with those that were dropped.
    pub set_count: usize,
}

impl<'a> Bounds<'a> {
    /// `network` is that of [`Choices::relaxed`].
    pub fn new(choices: &'a Choices<'a>, network: &'a Network<'a>) -> Self {
        let throughput = (choices.role == Role::Gateway).then(|| Throughput::new(choices, network));
        Self { choices, network, throughput, sets: VecDeque::new(), set_count: 0 }
    }

    /// `prices` are those of the scenario with these nodes chosen.
    pub fn add(&mut self, chosen: &[NodeId], prices: &Prices) {
        let Self { choices, network, .. } = *self;
        // Where radios move, V differs between placements. Nor does it always rise with a node's
        // power, which shifts all of its levels.
        if !choices.gateway_radio.names().is_empty() {
            return;
        }
        let present: Vec<_> = network.node_ids().map(|id| choices.is_present(id, chosen)).collect();
        let has_link = |link: &Link| present[link.from.0] && present[link.to.0];
        let prices = Prices {
            links: spread(&prices.links, network.links.iter().map(has_link)),
            nodes: spread(&prices.nodes, present.iter().copied()),
        };
        self.sets.push_back(network.link_costs(&prices).into_owned());
        self.set_count += 1;
        if self.sets.len() > (MOST_PRICES_KEPT / network.links.len().max(1)).max(SETS_A_SUBTREE) {
            self.sets.pop_front();
        }
    }

    pub fn by_throughput(&self, subtree: &Subtree) -> f64 {
        self.throughput.as_ref().map_or(f64::INFINITY, |throughput| throughput.bound(subtree))
    }

    pub fn by_latest_prices(&self, subtree: &Subtree) -> f64 {
        let first = self.set_count.saturating_sub(SETS_A_SUBTREE);
        self.by_prices(subtree, first, f64::NEG_INFINITY)
    }

    /// By the sets from the `first` on. It stops at a bound that is no more than `enough`.
    pub fn by_prices(&self, subtree: &Subtree, first: usize, enough: f64) -> f64 {
        let mut least = f64::INFINITY;
        for link_costs in self.sets.iter().rev().take(self.set_count - first) {
            let costs = path_costs(self.choices, self.network, subtree, link_costs, f64::INFINITY);
            least = least.min(lagrangian_bound(self.network, &costs, BUDGET));
            if least <= enough {
                break;
            }
        }
        least
    }
}

/// Puts the values where they are present, and zero elsewhere.
fn spread(values: &[f64], is_present: impl Iterator<Item = bool>) -> Vec<f64> {
    let mut values = values.iter().copied();
    is_present
        .map(|is_present| is_present.then(|| values.next()).flatten().unwrap_or(0.0))
        .collect()
}

/// For each session, no more than it pays under any placement of the subtree. A link of an absent
/// relay costs `absence` more.
pub fn path_costs(
    choices: &Choices,
    network: &Network,
    subtree: &Subtree,
    link_costs: &[f64],
    absence: f64,
) -> Vec<f64> {
    let common = Vec::from_iter(0..choices.common.sessions.len());
    let of_common = |link_costs: &[f64]| -> Vec<f64> {
        let routes = network.cheapest_routes_of(&common, link_costs, &Deadline::never());
        routes.expect("nothing stops the searches").iter().map(|route| route.cost).collect()
    };
    if choices.role == Role::Gateway {
        let mut costs = of_common(link_costs);
        for all in choices.statements {
            costs.extend(gateway_costs(network, all, subtree, link_costs));
        }
        return costs;
    }
    let mut is_absent = vec![false; network.node_count()];
    choices.candidates.iter().for_each(|node| is_absent[node.0] = true);
    subtree.possible().iter().for_each(|node| is_absent[node.0] = false);
    let cost = |(link, &cost): (&Link, &f64)| match is_absent[link.to.0] {
        true => cost + absence,
        false => cost,
    };
    of_common(&network.links.iter().zip(link_costs).map(cost).collect::<Vec<_>>())
}

/// A statement's sessions are alike but for their costs, so the order does not matter.
fn gateway_costs(
    network: &Network,
    all: &AllSessions,
    subtree: &Subtree,
    link_costs: &[f64],
) -> Vec<f64> {
    let possible = subtree.possible();
    let costs = match all.is_uplink() {
        true => network.path_tree_to(&possible, link_costs).cost,
        false => network.path_tree(&possible, link_costs).cost,
    };
    // An open node that is not chosen needs at least one link.
    let beyond = |&node: &NodeId| {
        let via = |link: LinkId, next: NodeId| link_costs[link.0] + costs[next.0];
        let least = |paths: &mut dyn Iterator<Item = f64>| paths.fold(f64::INFINITY, f64::min);
        match all.is_uplink() {
            true => least(&mut network.links_from(node).map(|l| via(l, network.link(l).to))),
            false => {
                least(&mut network.links_to(node).iter().map(|&l| via(l, network.link(l).from)))
            }
        }
    };
    let mut open: Vec<f64> = subtree.open.iter().map(beyond).collect();
    // At best, those that would pay most become the gateways.
    open.sort_by(f64::total_cmp);
    open.truncate(open.len() - subtree.missing);
    let others = network.node_ids().filter(|node| possible.binary_search(node).is_err());
    others.map(|node| costs[node.0]).chain(open).collect()
}
