//! Routes sessions with one destination through fixed capacities, by augmenting paths.
//!
//! All rates rise in proportion to their aims, and each stops when a cut is full. Scaling given
//! paths to their tightest links loses far more where a link's load is a small part of a slot.

use std::sync::Arc;

use super::bush::Member;
use crate::model::{LinkId, Network, NodeId, Path, PathFlow};

/// Below this share of the least aim, what is left is rounding.
const TRACE: f64 = 1e-9;

/// The fractions of their aims that the rates reach in turn. Most stop near 1.
fn levels() -> impl Iterator<Item = f64> {
    let fine = (90..110).map(|percent| f64::from(percent) / 100.0);
    [0.001, 0.03, 0.1, 0.2, 0.35, 0.5, 0.6, 0.7, 0.8, 0.85]
        .into_iter()
        .chain(fine)
        .chain([1.2, 1.5])
}

/// A link, and whether it is taken backwards to undo some of its flow.
type Edge = (LinkId, bool);

struct Residual<'a> {
    network: &'a Network<'a>,
    destinations: &'a [NodeId],
    /// What each link can take forwards, and backwards.
    room: Vec<[f64; 2]>,
    trace: f64,
    may_undo: bool,
}

/// The members' rates are their aims.
pub fn fair_flow(
    network: &Network,
    destinations: &[NodeId],
    members: &[Member],
    capacities: &[f64],
) -> Vec<PathFlow> {
    let aims: Vec<f64> = members.iter().map(|member| member.rate.into()).collect();
    let trace = TRACE * aims.iter().copied().filter(|&aim| aim > 0.0).fold(f64::MAX, f64::min);
    let room = |id: LinkId| {
        let to = network.link(id).to;
        let is_open = network.scenario.relays(to) || destinations.contains(&to);
        [if is_open { capacities[id.0] } else { 0.0 }, 0.0]
    };
    let room = network.link_ids().map(room).collect();
    let mut residual = Residual { network, destinations, room, trace, may_undo: true };
    let mut rates = vec![0.0; members.len()];
    for level in levels() {
        let wanted = aims.iter().zip(&rates).map(|(aim, rate)| level * aim - rate).collect();
        residual.send(members, wanted, |member, _, flow| rates[member] += flow);
    }

    // Sending the rates again, within the loads and without undoing, splits those into paths.
    residual.room.iter_mut().for_each(|room| *room = [room[1], 0.0]);
    residual.may_undo = false;
    let mut flows = Vec::new();
    residual.send(members, rates, |member, edges, flow| {
        let links = edges.iter().map(|&(link, _)| link).collect();
        flows.push((Arc::new(Path { session: members[member].session, links }), flow));
    });
    flows
}

impl Residual<'_> {
    /// Sends as much of what each member wants as there is room for, and reports every path.
    fn send(
        &mut self,
        members: &[Member],
        mut wanted: Vec<f64>,
        mut report: impl FnMut(usize, &[Edge], f64),
    ) {
        let (mut path, mut has_sent) = (Vec::new(), true);
        while std::mem::take(&mut has_sent) {
            let tree = self.tree();
            for (index, (member, wanted)) in members.iter().zip(&mut wanted).enumerate() {
                let (mut node, mut flow) = (member.source, *wanted);
                path.clear();
                while let Some(((link, is_back), next)) = tree[node].filter(|_| flow > self.trace) {
                    flow = flow.min(self.room[link.0][usize::from(is_back)]);
                    path.push((link, is_back));
                    node = next;
                }
                if path.is_empty() || flow <= self.trace {
                    continue;
                }
                for &(link, is_back) in &path {
                    self.room[link.0][usize::from(is_back)] -= flow;
                    self.room[link.0][usize::from(!is_back)] += flow;
                }
                *wanted -= flow;
                has_sent = true;
                report(index, &path, flow);
            }
        }
    }

    /// Each node's first edge on a path of fewest hops with room, and the node that it leads to.
    fn tree(&self) -> Vec<Option<(Edge, usize)>> {
        let network = self.network;
        let mut tree = vec![None; network.node_count()];
        let mut is_reached = vec![false; tree.len()];
        self.destinations.iter().for_each(|node| is_reached[node.0] = true);
        let (mut reached, mut done) = (self.destinations.to_vec(), 0);
        while let Some(&node) = reached.get(done) {
            done += 1;
            let forwards = network.links_to(node).iter().map(|&link| (link, false));
            let backwards = network.links_from(node).filter(|_| self.may_undo);
            for (link, is_back) in forwards.chain(backwards.map(|link| (link, true))) {
                if self.room[link.0][usize::from(is_back)] > self.trace {
                    let other = network.link(link).ends()[usize::from(is_back)];
                    if !std::mem::replace(&mut is_reached[other.0], true) {
                        tree[other.0] = Some(((link, is_back), node.0));
                        reached.push(other);
                    }
                }
            }
        }
        tree
    }
}
