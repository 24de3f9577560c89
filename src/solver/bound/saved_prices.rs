//! The bound that one network's prices give for any part of it.
//!
//! V does not depend on the traffic, and cannot rise when nodes go. So a part needs only its own
//! cheapest paths.

use std::collections::HashMap;

use super::lagrangian::lagrangian_bound;
use crate::model::{FILE_TOLERANCE, Link, Network, NodeId, PriceSet, Prices};

/// V is sought between 2 to the power of minus this and of this, with the highest price at 1.
const WIDEST_EXPONENT: f64 = 200.0;
/// Enough to settle V to the last few bits.
const BISECTIONS: usize = 55;

pub struct SavedPrices<'a> {
    network: &'a Network<'a>,
    nodes: HashMap<&'a str, NodeId>,
    link_costs: Vec<f64>,
    /// At least V.
    budget: f64,
}

impl<'a> SavedPrices<'a> {
    /// `bound` has to be what the `sets` are proven to give on `network`, by a search or by `verify`.
    /// `None` if that says nothing of V.
    ///
    /// Valuing the prices again may take as long as the search did. But the bound rises with V, so
    /// any budget that buys more than `bound` is above V.
    pub fn new(network: &'a Network<'a>, sets: &[PriceSet], bound: f64) -> Option<Self> {
        let highest = sets.iter().flat_map(PriceSet::all).reduce(f64::max).filter(|&p| p > 0.0)?;
        let sets: Vec<_> = sets.iter().map(|set| set.divided_by(highest)).collect();
        let link_costs = network.link_costs(&Prices::sum_of(network, &sets)).into_owned();
        let costs = path_costs(network, &link_costs);
        // `verify` lets a stated bound fall short by its tolerance.
        let bound = network.bound_within(bound, 2.0 * FILE_TOLERANCE);
        let is_above = |exponent: f64| {
            let bought = lagrangian_bound(network, &costs, exponent.exp2());
            bought.is_finite() && bought > bound
        };
        // An extreme budget may overflow a utility, so the search works outwards from 1.
        let exponents = (0..).map(f64::from).take_while(|&exponent| exponent <= WIDEST_EXPONENT);
        let mut high = exponents.flat_map(|e| [e, -e]).find(|&exponent| is_above(exponent))?;
        let mut low = -WIDEST_EXPONENT;
        for _ in 0..BISECTIONS {
            let middle = f64::midpoint(low, high);
            *(if is_above(middle) { &mut high } else { &mut low }) = middle;
        }
        let nodes = network.node_ids().map(|node| (network.scenario.name(node), node)).collect();
        Some(Self { network, nodes, link_costs, budget: high.exp2() })
    }

    /// `part` has some of the nodes, with the same radios and channels, and any sessions.
    pub fn bound_for(&self, part: &Network) -> f64 {
        let nodes: Vec<_> = part.node_ids().map(|n| self.nodes[part.scenario.name(n)]).collect();
        let cost = |link: &Link| {
            let same = self.network.link_between(nodes[link.from.0], nodes[link.to.0]);
            self.link_costs[same.expect("a part has no links of its own").0]
        };
        let link_costs: Vec<f64> = part.links.iter().map(cost).collect();
        lagrangian_bound(part, &path_costs(part, &link_costs), self.budget)
    }
}

fn path_costs(network: &Network, link_costs: &[f64]) -> Vec<f64> {
    network.cheapest_routes(link_costs).iter().map(|route| route.cost).collect()
}
