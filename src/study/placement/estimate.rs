//! A guess at how good a placement is: the airtime that its sessions' paths take. It proves nothing.

use super::bounds::path_costs;
use super::choices::{Choices, Placement};
use super::subtrees::Subtree;
use crate::clock::Deadline;
use crate::model::{Network, NodeId};

pub struct Estimate<'a> {
    choices: &'a Choices<'a>,
    network: &'a Network<'a>,
    airtimes: Vec<f64>,
    /// More than any path takes. It is finite, so that each relay of a chain counts as progress.
    penalty: f64,
}

impl<'a> Estimate<'a> {
    pub fn new(choices: &'a Choices<'a>, network: &'a Network<'a>) -> Self {
        let airtimes = network.airtimes();
        let penalty = network.node_count() as f64 * airtimes.iter().copied().fold(0.0, f64::max);
        Self { choices, network, airtimes, penalty }
    }

    /// The less, the better. The placement may be incomplete.
    pub fn airtime(&self, chosen: &[NodeId]) -> f64 {
        let only = Subtree::only(chosen.to_vec());
        let costs = path_costs(self.choices, self.network, &only, &self.airtimes, self.penalty);
        let lost = self.penalty * self.network.node_count() as f64;
        costs.iter().map(|cost| cost.min(lost)).sum()
    }

    /// Adds the best node at a time, and then swaps while that gains.
    pub fn first_placement(&self, deadline: &Deadline) -> Placement {
        let mut chosen = Vec::new();
        while chosen.len() < self.choices.count {
            let mut larger = self.unchosen(&chosen).map(|node| with(&chosen, node));
            let first = larger.next().expect("there are enough candidates");
            chosen = self.best(first, larger, deadline);
        }
        loop {
            let better = self.best(chosen.clone(), self.swaps(&chosen), deadline);
            if better == chosen {
                return chosen;
            }
            chosen = better;
        }
    }

    /// The placements that differ in one node.
    pub fn swaps(&self, chosen: &[NodeId]) -> impl Iterator<Item = Placement> {
        let without = |at: usize| [&chosen[..at], &chosen[at + 1..]].concat();
        (self.unchosen(chosen))
            .flat_map(move |node| (0..chosen.len()).map(move |at| with(&without(at), node)))
    }

    fn unchosen(&self, chosen: &[NodeId]) -> impl Iterator<Item = NodeId> {
        self.choices.candidates.iter().copied().filter(|node| chosen.binary_search(node).is_err())
    }

    fn best(
        &self,
        first: Placement,
        others: impl Iterator<Item = Placement>,
        deadline: &Deadline,
    ) -> Placement {
        if deadline.has_passed() {
            return first;
        }
        let all = [first.clone()].into_iter().chain(others).take_while(|_| !deadline.has_passed());
        let timed = all.map(|chosen| (self.airtime(&chosen), chosen));
        timed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(first, |(_, chosen)| chosen)
    }
}

fn with(chosen: &[NodeId], node: NodeId) -> Placement {
    let at = chosen.partition_point(|&other| other < node);
    [&chosen[..at], &[node], &chosen[at..]].concat()
}
