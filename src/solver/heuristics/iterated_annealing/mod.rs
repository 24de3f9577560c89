//! The search for plans with a given number of slots: a chain of annealing runs on each thread,
//! whose best plans go on to the sequential LP.

mod chain;
mod parameters;
mod score;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::annealing::{FractionalSchedule, ScheduleSpace};
use super::primal_heuristic::{PrimalHeuristic, Suffices, needs_exact_routing};
use super::sequential_lp::SequentialLp;
use super::slot_merging::merge;
use crate::formulation::flow_lp::FlowStart;
use crate::model::{CheckedPlan, Slot};
use crate::solver::context::Context;
use chain::{Chain, ChainInputs, Move};
use parameters::{
    MOST_NONLINEAR_POWERS_IMPROVED, MOST_ROLES_IMPROVED, MOST_SLOTS_ANNEALED, MOST_SLOTS_MERGED,
    WORTH_IMPROVING, WORTH_IMPROVING_ROUGH,
};
use score::Score;

pub struct IteratedAnnealing<'a> {
    inputs: ChainInputs<'a>,
    chains: Vec<Chain<'a>>,
}

impl<'a> IteratedAnnealing<'a> {
    /// `prices` are a guess at what each link is worth. `None` at the deadline.
    pub fn new(context: Context<'a>, slot_count: usize, prices: Vec<f64>) -> Option<Self> {
        let space = Arc::new(ScheduleSpace::new(context.network, &prices, context.deadline)?);
        let inputs =
            ChainInputs { context, space, slot_count: slot_count.min(MOST_SLOTS_ANNEALED), prices };
        let mut seeds = ChaCha8Rng::seed_from_u64(context.settings.seed);
        let chains = (0..rayon::current_num_threads()).map(|_| Chain::new(seeds.random()));
        Some(Self { inputs, chains: chains.collect() })
    }

    fn is_small(&self) -> bool {
        self.inputs.context.network.node_count() * self.inputs.slot_count <= MOST_ROLES_IMPROVED
    }
}

impl<'a> PrimalHeuristic for IteratedAnnealing<'a> {
    fn round(&self, slots: Vec<Slot>) -> Option<CheckedPlan> {
        let ChainInputs { context, slot_count, prices, .. } = &self.inputs;
        let network = context.network;
        if !self.is_small() || slots.len() > MOST_SLOTS_MERGED {
            return None;
        }
        let merged = merge(network, slots, *slot_count, prices);
        SequentialLp::new(*context).improve(merged, prices, f64::NEG_INFINITY)
    }

    /// A unit of work is one move in each chain.
    fn attempt(&mut self, moves: usize, to_beat: f64, suffices: Suffices) -> Option<CheckedPlan> {
        let (context, is_small) = (self.inputs.context, self.is_small());
        let (inputs, moves) = (&self.inputs, AtomicUsize::new(moves));
        let advance = |chain: &mut Chain<'a>| chain.advance(inputs, &moves, suffices);
        let made: Vec<_> = self.chains.par_iter_mut().map(advance).collect();
        // Only the moves that every chain has made count, so the result does not depend on timing.
        let (moves, mut gained) = (moves.into_inner(), Vec::new());
        for (chain, made) in self.chains.iter().zip(made) {
            let (counted, late) = made.split_at(moves);
            let gains = |made: &[Move]| made.iter().any(|step| step.has_gained);
            context.lp_counter.add(counted.iter().map(|step| step.lps).sum());
            gained.extend(chain.best().filter(|_| gains(counted) && !gains(late)));
        }
        let mut found = gained.iter().filter_map(|(_, score)| score.plan.as_ref());
        if let Some(plan) = found.find(|plan| suffices(plan)) {
            return Some(plan.clone());
        }
        let improved = |(schedule, score): &(FractionalSchedule, Score)| {
            let improved = is_small.then(|| improve(context, schedule, score, to_beat)).flatten();
            CheckedPlan::best_of([improved, score.plan.clone()])
        };
        let plans: Vec<_> = gained.into_par_iter().map(improved).collect();
        CheckedPlan::best_of(plans).filter(|plan| plan.utility() > to_beat)
    }
}

/// `None` also when the schedule is not worth it. One that misses a demand always is: its merit
/// says little of what it is worth once the sequential LP has met the demand.
fn improve(
    context: Context,
    schedule: &FractionalSchedule,
    score: &Score,
    to_beat: f64,
) -> Option<CheckedPlan> {
    let (network, sequential_lp) = (context.network, SequentialLp::new(context));
    let (behind, is_linear) = (network.gap(score.worth(), to_beat), network.curve.is_linear());
    if is_linear && !needs_exact_routing(network) {
        let improve = || sequential_lp.improve(schedule.slots(), &schedule.prices(), to_beat);
        return (behind < WORTH_IMPROVING).then(improve).flatten();
    }
    // A plan's slots are rid of the links that carry nothing.
    let slots =
        score.plan.as_ref().map_or_else(|| schedule.slots(), |plan| plan.plan().slots.clone());
    let powers: usize = slots.iter().map(|slot| slot.powers.len()).sum();
    let is_hopeless = score.plan.is_some() && behind > WORTH_IMPROVING_ROUGH;
    if is_hopeless || (!is_linear && powers > MOST_NONLINEAR_POWERS_IMPROVED) {
        return None;
    }
    match FlowStart::on_flows(network, &schedule.flows()) {
        Some(start) => sequential_lp.improve_from(slots, start, to_beat),
        None => sequential_lp.improve(slots, &schedule.prices(), to_beat),
    }
}
