//! Which links each window prices.

use std::ops::RangeInclusive;

use crate::clock::Deadline;
use crate::model::{LinkId, Network, NodeId};

/// A window has the full size if it adds this share of the most spending that any has added.
const FULL_SIZE_SHARE: f64 = 0.25;
/// Below that, its size goes with this power of its spending.
const SIZE_EXPONENT: f64 = 0.3;

/// The links of each window. The first lies where the sessions spend most, by `spending` at each
/// node. A window holds the links among its nodes, and every link that leaves the part at its
/// `core`, so that none goes without a price.
pub fn cover(
    network: &Network,
    (sizes, core): (RangeInclusive<usize>, f64),
    spending: &[f64],
    deadline: &Deadline,
) -> Option<Vec<Vec<LinkId>>> {
    let (smallest, largest) = sizes.into_inner();
    if largest >= network.node_count() {
        return Some(vec![network.link_ids().collect()]);
    }
    let mut centres: Vec<_> = network.node_ids().collect();
    centres.sort_by(|a, b| spending[b.0].total_cmp(&spending[a.0]));
    let mut is_covered = vec![false; network.node_count()];
    let (mut windows, mut most_added) = (Vec::new(), f64::MIN_POSITIVE);
    for centre in centres {
        if is_covered[centre.0] {
            continue;
        } else if deadline.has_passed() {
            return None;
        }
        let mut nodes = network.nearest(centre, largest);
        let is_new = |node: &&NodeId| !is_covered[node.0];
        let added: f64 = nodes.iter().filter(is_new).map(|node| spending[node.0]).sum();
        most_added = added.max(most_added);
        let part = (added / most_added / FULL_SIZE_SHARE).powf(SIZE_EXPONENT);
        nodes.truncate(((part * largest as f64) as usize).max(smallest));
        let core = (core * nodes.len() as f64) as usize;
        let mut links = Vec::new();
        for (rank, &node) in nodes.iter().enumerate() {
            let is_new_to_core = rank <= core && !std::mem::replace(&mut is_covered[node.0], true);
            let is_inside =
                |link: &LinkId| is_new_to_core || nodes.contains(&network.link(*link).to);
            links.extend(network.links_from(node).filter(is_inside));
        }
        links.sort_unstable();
        if !links.is_empty() && !windows.contains(&links) {
            windows.push(links);
        }
    }
    Some(windows)
}
