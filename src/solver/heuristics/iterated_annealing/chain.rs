//! One chain of an iterated local search: perturb a part of the schedule, anneal it, and keep it if
//! it is better.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::parameters::{
    LATEST_START, MOST_NODES_PERTURBED, PATIENCE_A_NODE, REAL_GAIN, STEPS, STEPS_A_NODE,
    TWO_SLOT_MOVES,
};
use super::score::Score;
use crate::formulation::flow_lp::LpCounter;
use crate::model::NodeId;
use crate::solver::context::Context;
use crate::solver::heuristics::annealing::{FractionalSchedule, ScheduleSpace};
use crate::solver::heuristics::primal_heuristic::Suffices;

/// What the chains of a search share.
pub struct ChainInputs<'a> {
    pub context: Context<'a>,
    pub space: Arc<ScheduleSpace<'a>>,
    pub slot_count: usize,
    /// A guess at what each link is worth.
    pub prices: Vec<f64>,
}

pub struct Move {
    pub has_gained: bool,
    pub lps: u64,
}

pub struct Chain<'a> {
    best: Option<(FractionalSchedule<'a>, Score)>,
    moves_without_gain: usize,
    random: ChaCha8Rng,
}

impl<'a> Chain<'a> {
    pub fn new(seed: u64) -> Self {
        Self { best: None, moves_without_gain: 0, random: ChaCha8Rng::seed_from_u64(seed) }
    }

    pub fn best(&self) -> Option<&(FractionalSchedule<'a>, Score)> {
        self.best.as_ref()
    }

    /// The chains share the number of `moves`, and one whose plan `suffices` lowers it to those that
    /// it took. This one may have made more by then, so it is for the caller to count the LPs.
    pub fn advance(
        &mut self,
        inputs: &ChainInputs<'a>,
        moves: &AtomicUsize,
        suffices: Suffices,
    ) -> Vec<Move> {
        let network = inputs.context.network;
        if self.moves_without_gain > PATIENCE_A_NODE * network.node_count() {
            (self.best, self.moves_without_gain) = (None, 0);
        }
        let mut made = Vec::new();
        while made.len() < moves.load(Ordering::Relaxed) {
            let lp_counter = LpCounter::default();
            let has_gained = self.try_move(inputs, &lp_counter).is_some();
            made.push(Move { has_gained, lps: lp_counter.lps() });
            if self.best().and_then(|(_, score)| score.plan.as_ref()).is_some_and(suffices) {
                moves.fetch_min(made.len(), Ordering::Relaxed);
            }
        }
        made
    }

    /// `None` unless the move gained.
    fn try_move(&mut self, inputs: &ChainInputs<'a>, lp_counter: &LpCounter) -> Option<()> {
        let ChainInputs { context, space, slot_count, prices } = inputs;
        let (Context { network, deadline, .. }, random) = (*context, &mut self.random);
        if deadline.has_passed() {
            return None;
        }
        let (mut schedule, start) = match &self.best {
            Some((schedule, _)) => {
                (perturbed(schedule, inputs, random), random.random_range(0.0..LATEST_START))
            }
            None => (FractionalSchedule::new(space.clone(), *slot_count, prices, random), 0.0),
        };
        self.moves_without_gain += 1;
        let steps = (STEPS_A_NODE * network.node_count()).clamp(STEPS.0, STEPS.1);
        schedule.anneal(start, steps, random, deadline)?;
        let best = self.best.as_ref().map(|(_, score)| score);
        let score = Score::of(&schedule, best, Context { lp_counter, ..*context })?;
        if best.is_some_and(|best| !score.beats(best)) {
            return None;
        }
        if best.is_none_or(|best| network.gap(best.worth(), score.worth()) > REAL_GAIN) {
            self.moves_without_gain = 0;
        }
        self.best = Some((schedule, score));
        Some(())
    }
}

/// With random powers around one node, in two slots or in all.
fn perturbed<'a>(
    schedule: &FractionalSchedule<'a>,
    inputs: &ChainInputs,
    random: &mut ChaCha8Rng,
) -> FractionalSchedule<'a> {
    let (network, mut schedule) = (inputs.context.network, schedule.clone());
    let centre = NodeId(random.random_range(0..network.node_count()));
    let size = random.random_range(2..=MOST_NODES_PERTURBED);
    let slots: Vec<usize> = match random.random_bool(TWO_SLOT_MOVES) {
        true => (0..2).map(|_| random.random_range(0..inputs.slot_count)).collect(),
        false => (0..inputs.slot_count).collect(),
    };
    for node in network.nearest(centre, size) {
        slots.iter().for_each(|&slot| schedule.randomise(node, slot, random));
    }
    schedule
}
