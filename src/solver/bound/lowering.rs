//! Lower prices that prove as much.
//!
//! Let π be the cost from a session's source, capped at that of its cheapest path. If each link costs
//! at least the rise of π along it, no path has become cheaper. The same holds from the other end.
//! Lower prices never raise V, and an exact pricer may have far fewer slots to rule out.

use crate::model::{Network, PriceSet, Prices};

/// Every set keeps the same share of a link's price.
pub fn lowered(network: &Network, mut sets: Vec<PriceSet>) -> Vec<PriceSet> {
    let before = Prices::sum_of(network, &sets).links;
    let after = needed(network, &needed(network, &before, true), false);
    for set in &mut sets {
        set.links.retain_mut(|(link, price)| {
            *price *= after[link.0] / before[link.0];
            *price > 0.0
        });
    }
    sets
}

fn needed(network: &Network, prices: &[f64], is_backwards: bool) -> Vec<f64> {
    let mut needed = vec![0.0_f64; prices.len()];
    for (index, session) in network.sessions().iter().enumerate() {
        if let Some(links) = network.allowed_links(index) {
            links.iter().for_each(|link| needed[link.0] = prices[link.0]);
            continue;
        }
        let (costs, far_ends) = match is_backwards {
            true => (network.path_tree_to(&session.destinations, prices).cost, &session.sources),
            false => (network.path_tree(&session.sources, prices).cost, &session.destinations),
        };
        let cap = far_ends.iter().map(|node| costs[node.0]).fold(f64::INFINITY, f64::min);
        for ((link, needed), price) in network.links.iter().zip(&mut needed).zip(prices) {
            let rise = costs[link.to.0].min(cap) - costs[link.from.0].min(cap);
            // Between two nodes that are out of reach the rise is NaN, which `max` drops.
            *needed = needed.max(if is_backwards { -rise } else { rise }).min(*price);
        }
    }
    needed
}
