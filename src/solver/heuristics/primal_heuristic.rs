//! The primal heuristic: a source of plans. Only the evaluator can make a [`CheckedPlan`].

use crate::model::{CheckedPlan, Network, Objective, Slot};
use crate::solver::state::SearchState;

/// A smaller fraction of the mean rate does not count as progress.
const LEAST_PROGRESS: f64 = 1e-4;

/// Whether a plan is so good that no other is needed.
pub type Suffices<'a> = &'a (dyn Fn(&CheckedPlan) -> bool + Sync);

pub trait PrimalHeuristic: Send {
    /// Goes on for some units of `work`, or until a plan `suffices`. It may hold back a plan that
    /// does not beat `to_beat`.
    fn attempt(&mut self, work: usize, to_beat: f64, suffices: Suffices) -> Option<CheckedPlan>;

    /// A plan from the slots of a solution that may have more than are allowed.
    fn round(&self, _slots: Vec<Slot>) -> Option<CheckedPlan> {
        None
    }
}

/// A primal heuristic, with how long it has gone without progress.
pub struct PlanSearch<'a> {
    pub heuristic: Box<dyn PrimalHeuristic + 'a>,
    pub idle_attempts: u64,
}

impl<'a> PlanSearch<'a> {
    pub fn new(heuristic: impl PrimalHeuristic + 'a) -> Self {
        Self { heuristic: Box::new(heuristic), idle_attempts: 0 }
    }

    /// Does no more of the `work` than it takes to close the gap.
    pub fn attempt(
        &mut self,
        network: &Network,
        work: usize,
        state: &SearchState,
    ) -> Option<CheckedPlan> {
        if state.is_closed() {
            return None;
        }
        let to_beat = state.utility();
        let plan = self.heuristic.attempt(work, to_beat, &|plan| state.is_closed_by(plan));
        let is_progress =
            |plan: &CheckedPlan| network.gap(to_beat, plan.utility()) > LEAST_PROGRESS;
        self.idle_attempts =
            if plan.as_ref().is_some_and(is_progress) { 0 } else { self.idle_attempts + 1 };
        plan
    }
}

/// Whether scaling rough flows to fit a schedule may lose much of its worth, or miss a demand.
pub fn needs_exact_routing(network: &Network) -> bool {
    network.curve.is_capped()
        || network.scenario.objective != Objective::ProportionalFairness
        || network.has_demands()
}
