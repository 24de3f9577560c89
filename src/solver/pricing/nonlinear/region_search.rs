//! Branch-and-bound over regions of powers, depth first against a threshold, for any bound.

use rayon::prelude::*;

use super::parameters::{DIVES_A_BATCH, NODES_A_DIVE};
use super::power_control::PowerControl;
use crate::solver::pricing::exact::WorkLimit;

pub enum Expansion<Region> {
    /// No slot of the region beats the threshold.
    Pruned,
    /// The last part is searched first.
    Split([Region; 2]),
    /// It is as good as a point, and has this bound.
    Stuck(f64),
}

/// Each thread has its own, with room to work in.
pub trait RegionBound<'s> {
    type Region: Send;

    fn new(problem: &'s PowerControl<'s>) -> Self;

    /// Together they hold a best slot.
    fn roots(problem: &PowerControl) -> Vec<Self::Region>;

    /// A slot that earns more than `best` may take its place, with its totals.
    fn expand(
        &mut self,
        region: Self::Region,
        threshold: f64,
        best: &mut (f64, Vec<f64>),
    ) -> Expansion<Self::Region>;
}

pub struct RegionSearch<'s> {
    pub problem: &'s PowerControl<'s>,
    pub work: WorkLimit<'s>,
    pub floor: f64,
    /// What the best slot earns, and its totals.
    pub best: (f64, Vec<f64>),
    /// Of all proofs so far.
    pub nodes: u64,
}

struct Dive<Region> {
    best: (f64, Vec<f64>),
    /// The highest bound of a region that could not be split.
    stuck: f64,
    open: Vec<Region>,
    nodes: u64,
}

impl<'s> RegionSearch<'s> {
    pub fn consider(&mut self, slot: (f64, Vec<f64>)) {
        if slot.0 > self.best.0 {
            self.best = slot;
        }
    }

    pub fn threshold(&self, best: f64, allowance: f64) -> f64 {
        // A slot under the floor is no reason to ask for less.
        let above_best = if best > self.floor { best * (1.0 + self.work.tolerance) } else { 0.0 };
        self.floor.max(above_best) * (1.0 + allowance)
    }

    /// `None` once the nodes of all proofs so far pass `most_nodes`, or at the deadline. Threads
    /// share the work in batches, so the answer does not depend on their timing.
    pub fn prove<B: RegionBound<'s>>(&mut self, allowance: f64, most_nodes: u64) -> Option<f64> {
        let (mut open, mut stuck) = (B::roots(self.problem), 0.0_f64);
        while !open.is_empty() {
            if self.nodes >= most_nodes || self.work.deadline.has_passed() {
                return None;
            }
            let affordable =
                (most_nodes - self.nodes).div_ceil(NODES_A_DIVE).min(DIVES_A_BATCH as u64);
            let batch = open.split_off(open.len().saturating_sub(affordable as usize));
            let batch = batch.into_par_iter().with_max_len(1);
            let dives: Vec<_> = batch.map(|start| self.dive::<B>(start, allowance)).collect();
            for dive in dives {
                self.consider(dive.best);
                stuck = stuck.max(dive.stuck);
                self.nodes += dive.nodes;
                open.extend(dive.open);
            }
        }
        Some(self.threshold(self.best.0, allowance).max(stuck))
    }

    fn dive<B: RegionBound<'s>>(&self, start: B::Region, allowance: f64) -> Dive<B::Region> {
        let mut dive =
            Dive { best: (self.best.0, Vec::new()), stuck: 0.0, open: vec![start], nodes: 0 };
        let mut bound = B::new(self.problem);
        while dive.nodes < NODES_A_DIVE
            && let Some(region) = dive.open.pop()
        {
            dive.nodes += 1;
            match bound.expand(region, self.threshold(dive.best.0, allowance), &mut dive.best) {
                Expansion::Pruned => {}
                Expansion::Split(parts) => dive.open.extend(parts),
                Expansion::Stuck(bound) => dive.stuck = dive.stuck.max(bound),
            }
        }
        dive
    }
}
