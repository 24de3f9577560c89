//! The flows of many sessions to one destination, as one commodity.
//!
//! Each node splits all that it sends among some of its links, and the links in use form no cycle.
//! So one pass over them gives every session's cost, and another every link's load.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::ActiveLinks;
use super::parameters::{FEWEST_SESSIONS_IN_A_BUSH, LEAST_PATH_SHARE, MOST_BUSH_ROUTING};
use super::step_sizes::approximate_exp;
use crate::model::{NodeId, Path, PathFlow};

/// A link in use, and its share of what its sender sends.
#[derive(Clone, Copy)]
struct Branch {
    link: usize,
    to: usize,
    share: f32,
}

#[derive(Clone)]
pub struct Member {
    pub session: usize,
    pub source: usize,
    pub rate: f32,
}

#[derive(Clone)]
pub struct Bush {
    pub destinations: Vec<NodeId>,
    pub members: Vec<Member>,
    branches: Vec<Vec<Branch>>,
    /// The nodes that have branches, each after all that it sends to.
    order: Vec<usize>,
    /// The mean cost from each node, which is infinite where no destination can be reached.
    costs: Vec<f32>,
}

impl Bush {
    /// One for each destination of many sessions that have one source and a free route.
    pub fn all(active: &ActiveLinks) -> Vec<Self> {
        let (network, count) = (active.network, active.node_count());
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (session, ends) in network.sessions().iter().enumerate() {
            if let ([source], None) = (&ends.sources[..], network.allowed_links(session)) {
                let member = Member { session, source: source.0, rate: 0.0 };
                groups.entry(&ends.destinations).or_default().push(member);
            }
        }
        groups.retain(|_, members| members.len() >= FEWEST_SESSIONS_IN_A_BUSH);
        let bush = |(destinations, members): (&Vec<NodeId>, _)| Self {
            destinations: destinations.clone(),
            members,
            branches: vec![Vec::new(); count],
            order: Vec::new(),
            costs: vec![f32::INFINITY; count],
        };
        groups.into_iter().map(bush).collect()
    }

    /// Starts from the tree of cheapest paths, and keeps the open branches that lead to a cheaper
    /// node. `None` when a session that needs a path has none.
    pub fn rebuild(&mut self, active: &ActiveLinks, link_costs: &[f64]) -> Option<()> {
        let tree = active.network.path_tree_to(&self.destinations, link_costs);
        for (node, branches) in self.branches.iter_mut().enumerate() {
            branches.retain(|branch| {
                link_costs[active.ids[branch.link].0].is_finite()
                    && tree.cost[branch.to] < tree.cost[node]
            });
            if let Some(id) = tree.last_link[node].filter(|_| branches.is_empty()) {
                let link = active.positions[id.0] as usize;
                branches.push(Branch { link, to: active.receivers[link], share: 1.0 });
            }
            normalise(branches);
        }
        self.costs.fill(f32::INFINITY);
        self.destinations.iter().for_each(|node| self.costs[node.0] = 0.0);
        // Rounding can give both ends of a link of the tree the same cost.
        let hops = |node: usize| {
            let next = |&node: &usize| tree.last_link[node].map(|id| active.network.link(id).to.0);
            std::iter::successors(Some(node), next).count()
        };
        self.order = (0..self.costs.len()).filter(|&node| tree.last_link[node].is_some()).collect();
        self.order.sort_by_cached_key(|&node| (tree.cost[node].to_bits(), hops(node)));
        for member in &mut self.members {
            if self.branches[member.source].is_empty() {
                active.network.may_idle(member.session).then_some(())?;
                member.rate = 0.0;
            }
        }
        Some(())
    }

    /// Moves a `share` of what each node sends to its cheapest way on. That has to lead to a node
    /// whose dearest path costs less, so no cycle arises.
    pub fn explore(&mut self, active: &ActiveLinks, link_costs: &[f64], share: f32) {
        let price = |link: usize| link_costs[active.ids[link].0];
        let mut dearest = vec![f64::INFINITY; self.costs.len()];
        self.destinations.iter().for_each(|node| dearest[node.0] = 0.0);
        let mut cheapest = dearest.clone();
        for &node in &self.order {
            let branches = &mut self.branches[node];
            branches.retain(|branch| branch.share > LEAST_PATH_SHARE);
            let ways = branches.iter().map(|branch| price(branch.link) + dearest[branch.to]);
            dearest[node] = ways.fold(0.0, f64::max);
        }
        self.order.sort_by(|&a, &b| dearest[a].total_cmp(&dearest[b]));
        for &node in &self.order {
            let mut best = None;
            // Only the nodes before this one have a finite cost yet.
            for link in active.links_from(node) {
                let cost = price(link) + cheapest[active.receivers[link]];
                if best.is_none_or(|(least, _)| cost < least) && cost.is_finite() {
                    best = Some((cost, link));
                }
            }
            let branches = &mut self.branches[node];
            if let Some((cost, link)) = best {
                match branches.iter_mut().find(|branch| branch.link == link) {
                    Some(branch) => branch.share += share,
                    None => branches.push(Branch { link, to: active.receivers[link], share }),
                }
                if active.network.scenario.relays(NodeId(node)) {
                    cheapest[node] = cost;
                }
            }
            normalise(branches);
        }
    }

    /// Finds the cost from each node, and moves its shares towards the cheaper branches.
    pub fn shift(&mut self, prices: &[f32], routing: f32) {
        for &node in &self.order {
            let branches = &mut self.branches[node];
            let cost = |branch: &Branch| prices[branch.link] + self.costs[branch.to];
            let mean: f32 = branches.iter().map(|branch| branch.share * cost(branch)).sum();
            if branches.len() > 1 {
                let step = routing.min(MOST_BUSH_ROUTING) / mean;
                for branch in branches.iter_mut() {
                    branch.share *= approximate_exp(step * (mean - cost(branch)));
                }
                normalise(branches);
            }
            self.costs[node] = mean;
        }
    }

    pub fn cost(&self, member: &Member) -> f32 {
        self.costs[member.source]
    }

    pub fn add_loads(&self, loads: &mut [f32]) {
        let mut sent = vec![0.0; self.costs.len()];
        self.members.iter().for_each(|member| sent[member.source] += member.rate);
        for &node in self.order.iter().rev() {
            for branch in &self.branches[node] {
                let flow = sent[node] * branch.share;
                sent[branch.to] += flow;
                loads[branch.link] += flow;
            }
        }
    }

    /// Each path uses up a session's rate or a link's load, so they are few.
    pub fn flows(&self, active: &ActiveLinks) -> Vec<PathFlow> {
        let mut left = vec![0.0; active.ids.len()];
        self.add_loads(&mut left);
        let mut flows = Vec::new();
        for member in &self.members {
            let mut rate = member.rate;
            while rate > LEAST_PATH_SHARE * member.rate {
                let widest = |node: usize| {
                    self.branches[node].iter().max_by(|a, b| left[a.link].total_cmp(&left[b.link]))
                };
                let path: Vec<_> =
                    std::iter::successors(widest(member.source), |at| widest(at.to)).collect();
                let room = path.iter().map(|branch| left[branch.link]).fold(rate, f32::min);
                // Only rounding leaves a rate without room.
                let flow = if room > 0.0 { room } else { rate };
                path.iter().for_each(|branch| left[branch.link] -= flow);
                rate -= flow;
                let links = path.iter().map(|branch| active.ids[branch.link]).collect();
                flows.push((Arc::new(Path { session: member.session, links }), flow.into()));
            }
        }
        flows
    }
}

fn normalise(branches: &mut [Branch]) {
    let scale = 1.0 / branches.iter().map(|branch| branch.share).sum::<f32>();
    branches.iter_mut().for_each(|branch| branch.share *= scale);
}
