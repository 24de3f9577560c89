//! The placements that have been solved, and the best of them.

use std::collections::BTreeMap;

use super::choices::Placement;
use crate::result::{Solution, Status};

pub struct Trial {
    /// −∞ if the placement is infeasible.
    pub bound: f64,
    /// Whether more time might narrow its gap.
    pub is_unfinished: bool,
}

/// The figures of a placement's best plan.
pub struct Planned {
    pub chosen: Placement,
    pub utility: f64,
    pub sum_rate: f64,
    pub least_rate: f64,
}

#[derive(Default)]
pub struct Trials {
    pub solved: BTreeMap<Placement, Trial>,
    /// The best first, and no more than `ranks`.
    pub ranking: Vec<Planned>,
    ranks: usize,
    /// That of the ranking's first.
    pub best: Option<Solution>,
    /// The first placement that proved infeasible, and why.
    pub infeasible: Option<(Placement, String)>,
}

impl Trials {
    pub fn new(ranks: usize) -> Self {
        Self { ranks, ..Self::default() }
    }

    /// `bound` is what was known of the placement before.
    pub fn record(&mut self, chosen: Placement, bound: f64, solution: Solution) {
        let is_unfinished = matches!(solution.status, Status::TimeLimit | Status::Interrupted);
        let bound = bound.min(bound_of(&solution));
        self.solved.insert(chosen.clone(), Trial { bound, is_unfinished });
        let Some((utility, sum_rate)) = solution.utility.zip(solution.sum_rate()) else {
            self.infeasible = self.infeasible.take().or(Some(chosen).zip(solution.cause));
            return;
        };
        let earlier = self.ranking.iter().position(|other| other.chosen == chosen);
        if let Some(rank) = earlier.filter(|&rank| self.ranking[rank].utility >= utility) {
            // The same plan, with a longer search behind its bound.
            if rank == 0 && self.ranking[0].utility == utility {
                self.best = Some(solution);
            }
            return;
        }
        self.ranking.retain(|other| other.chosen != chosen);
        let rank = self.ranking.partition_point(|other| other.utility >= utility);
        let rates = solution.sessions.iter().map(|session| session.rate);
        let least_rate = rates.fold(f64::INFINITY, f64::min);
        self.ranking.insert(rank, Planned { chosen, utility, sum_rate, least_rate });
        self.ranking.truncate(self.ranks);
        if rank == 0 {
            self.best = Some(solution);
        }
    }

    pub fn leader(&self) -> Option<&Planned> {
        self.ranking.first()
    }

    /// The utility of the last runner-up, once the ranking is full.
    pub fn to_beat(&self) -> Option<f64> {
        self.ranking.get(self.ranks - 1).map(|last| last.utility)
    }
}

pub fn bound_of(solution: &Solution) -> f64 {
    match solution.status {
        Status::Infeasible => f64::NEG_INFINITY,
        _ => solution.upper_bound.unwrap_or(f64::INFINITY),
    }
}
