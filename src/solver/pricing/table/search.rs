//! Branch-and-bound for the candidates that earn most together.
//!
//! Pairs alone do not say what fits, since interference adds up. So after each choice, the search
//! drops the candidates that no longer fit beside all that are chosen.

use rayon::prelude::*;

use super::clique_cover::CliqueCover;
use super::conflict_graph::{Candidate, ConflictGraph, Offer, contains, members, remove};
use super::parameters::{ALLOWANCES, BRANCHES_A_BATCH, FIRST_TRY, NODES_ON_ONE_THREAD};
use crate::model::SlotBuilder;
use crate::solver::pricing::exact::WorkLimit;

/// What a search has found out about the sets that can join its slot.
#[derive(Clone, Default)]
pub struct Findings {
    /// No set earns more, of those that the search has covered.
    pub limit: f64,
    /// The sets that beat the limit as it then was, with what they earn, in that order.
    pub records: Vec<(f64, Vec<Candidate>)>,
    pub nodes: u64,
    /// Whether the work ran out, so that the limit may be far from tight.
    pub is_cut_short: bool,
}

/// The work grows steeply as the floor nears V. If a first try does not prove the floor, ever lower
/// limits above it are proven until the work is spent, and the last is the answer.
pub fn close_in<'a>(
    slot: &SlotBuilder<'a>,
    graph: &'a ConflictGraph,
    floor: f64,
    work: WorkLimit<'a>,
) -> Findings {
    let first_try =
        if work.most_nodes == u64::MAX { u64::MAX } else { work.most_nodes / FIRST_TRY };
    let mut found = search(slot, graph, floor, WorkLimit { most_nodes: first_try, ..work });
    for allowance in ALLOWANCES {
        let best = found
            .records
            .iter()
            .map(|record| record.0 * (1.0 + work.tolerance))
            .fold(floor, f64::max);
        let threshold = best * (1.0 + allowance);
        if !found.is_cut_short
            || found.nodes >= work.most_nodes
            || work.deadline.has_passed()
            || threshold >= found.limit
        {
            continue;
        }
        let tried = search(
            slot,
            graph,
            threshold,
            WorkLimit { most_nodes: work.most_nodes - found.nodes, ..work },
        );
        found.is_cut_short = tried.is_cut_short || (allowance > 0.0 && tried.records.is_empty());
        found.limit = found.limit.min(tried.limit);
        found.nodes += tried.nodes;
        found.records.extend(tried.records);
    }
    found
}

/// The limit is never below `floor`. A long search is shared among the threads in batches, each of
/// which starts from what the last one found. So the answer does not depend on their timing.
fn search<'a>(
    slot: &SlotBuilder<'a>,
    graph: &'a ConflictGraph,
    floor: f64,
    work: WorkLimit<'a>,
) -> Findings {
    let mut root = Level::new(slot);
    root.open = graph.everyone();
    let mut own = Dive::new(graph, floor, work);
    own.cover.branches(graph, &root.open, (floor, true), &mut root.branches);
    // The limit on all that is not yet searched through.
    let mut rest = 0.0;
    while !own.found.is_cut_short
        && let Some(&(_, limit)) = root.branches.last()
        && limit > own.found.limit
    {
        rest = limit;
        if own.found.nodes < NODES_ON_ONE_THREAD {
            own.next_branch(&mut root, 0.0);
            continue;
        }
        let mut batch = Vec::new();
        while batch.len() < BRANCHES_A_BATCH
            && let Some((candidate, limit)) = root.branches.pop()
        {
            if limit > own.found.limit && contains(&root.open, candidate) {
                batch.push(Level { branches: vec![(candidate, limit)], ..root.clone() });
                root.close(graph, candidate);
            }
        }
        let work = WorkLimit { most_nodes: work.most_nodes - own.found.nodes, ..work };
        let dive = |mut level| {
            let mut dive = Dive::new(graph, own.found.limit, work);
            dive.next_branch(&mut level, 0.0);
            dive.found
        };
        for found in batch.into_par_iter().with_max_len(1).map(dive).collect::<Vec<_>>() {
            own.found.absorb(found);
        }
        own.found.is_cut_short |= own.found.nodes > work.most_nodes;
    }
    if own.found.is_cut_short {
        own.found.limit = own.found.limit.max(rest);
    }
    own.found
}

impl Findings {
    pub fn absorb(&mut self, other: Self) {
        self.limit = self.limit.max(other.limit);
        self.records.extend(other.records);
        self.nodes += other.nodes;
        self.is_cut_short |= other.is_cut_short;
    }
}

/// A node of the search.
#[derive(Clone)]
struct Level<'a> {
    slot: SlotBuilder<'a>,
    /// The candidates that fit, and that no earlier branch has covered.
    open: Vec<u64>,
    /// Taken from the back.
    branches: Vec<(usize, f64)>,
}

impl<'a> Level<'a> {
    fn new(slot: &SlotBuilder<'a>) -> Self {
        Self { slot: slot.clone(), open: Vec::new(), branches: Vec::new() }
    }

    /// Once its branch is searched. Unused channels are alike, so that covers it on them all.
    fn close(&mut self, graph: &ConflictGraph, candidate: usize) {
        let is_unused = |candidate: usize| self.slot.is_unused(graph.candidates[candidate].channel);
        for twin in graph.twins(candidate, self.slot.channel_count()) {
            if twin == candidate || (is_unused(candidate) && is_unused(twin)) {
                remove(&mut self.open, twin);
            }
        }
    }

    fn descend(&mut self, parent: &Self, graph: &ConflictGraph, chosen: usize) {
        let Candidate { offer: Offer { rated, .. }, channel } = graph.candidates[chosen];
        self.slot.copy_from(&parent.slot);
        let fits = self.slot.add(&rated, channel);
        assert!(fits, "an open candidate fits");
        self.open.clear();
        self.open
            .extend(parent.open.iter().zip(graph.conflicts(chosen)).map(|(open, out)| open & !out));
        for word in 0..graph.words {
            for at in members(&[self.open[word]]).map(|bit| 64 * word + bit) {
                let other = &graph.candidates[at];
                let fits = match other.channel == channel {
                    true => self.slot.channel_admits(&other.offer.rated, channel),
                    false => {
                        !other.offer.rated.shares_a_node(&rated)
                            || self.slot.has_transceivers_for(&other.offer.rated)
                    }
                };
                if !fits {
                    remove(&mut self.open, at);
                }
            }
        }
    }
}

/// One thread's depth-first search.
struct Dive<'a> {
    graph: &'a ConflictGraph,
    work: WorkLimit<'a>,
    cover: CliqueCover,
    spare_levels: Vec<Level<'a>>,
    chosen: Vec<Candidate>,
    found: Findings,
}

impl<'a> Dive<'a> {
    fn new(graph: &'a ConflictGraph, limit: f64, work: WorkLimit<'a>) -> Self {
        let (cover, found) = (CliqueCover::default(), Findings { limit, ..Findings::default() });
        Self { graph, work, cover, spare_levels: Vec::new(), chosen: Vec::new(), found }
    }

    /// Searches the level's last branch through. `earned` is what the level's own choices earn.
    fn next_branch(&mut self, level: &mut Level<'a>, earned: f64) {
        let Some((candidate, _)) =
            level.branches.pop().filter(|branch| contains(&level.open, branch.0))
        else {
            return;
        };
        let (graph, found) = (self.graph, &mut self.found);
        found.nodes += 1;
        found.is_cut_short |= found.nodes > self.work.most_nodes
            || (found.nodes.is_multiple_of(256) && self.work.deadline.has_passed());
        let earned = earned + graph.candidates[candidate].offer.worth;
        let mut child = self.spare_levels.pop().unwrap_or_else(|| Level::new(&level.slot));
        child.descend(level, graph, candidate);
        self.chosen.push(graph.candidates[candidate]);
        if earned > found.limit {
            self.record(&child, earned);
        }
        self.cover.branches(
            graph,
            &child.open,
            (self.found.limit - earned, false),
            &mut child.branches,
        );
        while !child.branches.is_empty() && !self.found.is_cut_short {
            let limit = self.found.limit;
            self.next_branch(&mut child, earned);
            if self.found.limit > limit {
                self.cover.branches(
                    graph,
                    &child.open,
                    (self.found.limit - earned, false),
                    &mut child.branches,
                );
            }
        }
        self.chosen.pop();
        self.spare_levels.push(child);
        level.close(graph, candidate);
    }

    /// With whatever still fits, best first, since a tolerance may end the search short of that.
    fn record(&mut self, level: &Level, mut earned: f64) {
        let (mut slot, mut set) = (level.slot.clone(), self.chosen.clone());
        for at in members(&level.open).collect::<Vec<_>>().into_iter().rev() {
            let candidate = self.graph.candidates[at];
            if slot.add(&candidate.offer.rated, candidate.channel) {
                earned += candidate.offer.worth;
                set.push(candidate);
            }
        }
        self.found.limit = earned * (1.0 + self.work.tolerance);
        self.found.records.push((earned, set));
    }
}
