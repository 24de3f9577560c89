//! Deterministic annealing: finds who should send in which slot, by letting roles be fractions.
//!
//! Powers and lengths ascend the priced capacity, while the first-order method moves prices and
//! flows. A node that sends hears less, and the penalty for doing both rises until the roles are
//! fixed. `slot_vector` has the steps for the linear rate, and `nonlinear_step` those for any
//! other.

mod cooling;
mod lanes;
mod nonlinear_step;
mod parameters;
mod slot_vector;
mod smoothed_curve;
mod space;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rand_chacha::ChaCha8Rng;

pub use space::ScheduleSpace;

use crate::clock::Deadline;
use crate::model::{NodeId, PathFlow, Slot};
use crate::solver::first_order::{PathFlows, Prices};
use cooling::{AnnealingStep, Cooling};
use lanes::{Lanes, WIDTH};
use parameters::{
    LENGTH_STEP, MOST_NODES_UNTIMED, MOST_NODES_WITHOUT_BUSHES, ROLES_FIXED_FROM, SHORTEST_SLOT,
    STEPS_A_ROUND,
};
use slot_vector::{SlotVector, ascend, measure};

/// Slots with fractional roles, with the prices and the flows that go with them.
#[derive(Clone)]
pub struct FractionalSchedule<'a> {
    space: Arc<ScheduleSpace<'a>>,
    slot_count: usize,
    vectors: Vec<SlotVector>,
    prices: Prices,
    flows: PathFlows,
    /// What the frame earned at the last step's prices.
    earned: f32,
}

impl<'a> FractionalSchedule<'a> {
    /// Random powers, and a guess at the prices.
    pub fn new(
        space: Arc<ScheduleSpace<'a>>,
        slot_count: usize,
        guess: &[f64],
        random: &mut ChaCha8Rng,
    ) -> Self {
        let active = &space.active;
        let fixed = active.network.scenario.slots.lengths().filter(|all| all.len() == slot_count);
        let length = |slot: usize| match fixed {
            _ if slot >= slot_count => 0.0,
            Some(lengths) => lengths[slot] as f32,
            None => 1.0 / slot_count as f32,
        };
        let lengths = |first| Lanes(std::array::from_fn(|lane| length(first + lane)));
        let vectors =
            (0..slot_count).step_by(WIDTH).map(|first| SlotVector::silent(active, lengths(first)));
        let mut schedule = Self {
            slot_count,
            vectors: vectors.collect(),
            prices: Prices::new(active.peaks.clone(), active.by_position(guess)),
            flows: match active.node_count() > MOST_NODES_WITHOUT_BUSHES {
                true => PathFlows::idle_in_bushes(active),
                false => PathFlows::idle(active),
            },
            earned: 1.0,
            space,
        };
        for node in schedule.space.active.network.node_ids() {
            (0..slot_count).for_each(|slot| schedule.randomise(node, slot, random));
        }
        schedule
    }

    /// Gives a node random powers in a slot.
    pub fn randomise(&mut self, node: NodeId, slot: usize, random: &mut ChaCha8Rng) {
        self.vectors[slot / WIDTH].randomise(&self.space.active, node.0, slot % WIDTH, random);
    }

    /// Takes the steps of a run from `start`, which is 0 at the hottest, to its end at 1. `None`
    /// when the roles are fixed with a session cut off, or the deadline passes.
    pub fn anneal(
        &mut self,
        start: f32,
        steps: usize,
        random: &mut ChaCha8Rng,
        deadline: &Deadline,
    ) -> Option<()> {
        let (cooling, rounds) =
            (Cooling::draw(self.space.curve.is_none(), random), steps.div_ceil(STEPS_A_ROUND));
        let round_at = |progress: f32| (progress * rounds as f32) as usize;
        self.vectors.iter_mut().for_each(|vector| vector.roles = None);
        self.flows.confine(vec![true; self.space.active.ids.len()]);
        for round in round_at(start)..rounds {
            if deadline.has_passed() {
                return None;
            } else if round == round_at(ROLES_FIXED_FROM) {
                self.fix_roles();
            }
            let rule = cooling.step_rule(round as f32 / rounds as f32);
            (0..STEPS_A_ROUND).try_for_each(|_| self.step(&rule, deadline))?;
        }
        Some(())
    }

    /// The mirror descent's, which fit the slots only roughly.
    pub fn flows(&self) -> Vec<PathFlow> {
        match self.flows.has_bushes() {
            true => self.flows.rerouted(&self.space.active, &self.slots()),
            false => self.flows.flows(&self.space.active),
        }
    }

    pub fn slots(&self) -> Vec<Slot> {
        let slot = |slot: usize| self.vectors[slot / WIDTH].slot(&self.space, slot % WIDTH);
        (0..self.slot_count).map(slot).collect()
    }

    /// For every link of the network, infinite on those that the annealer leaves out.
    pub fn prices(&self) -> Vec<f64> {
        self.space.active.for_network(&self.prices.lasting)
    }

    fn fix_roles(&mut self) {
        let active = &self.space.active;
        let prices = active.on_air(&self.prices.lasting);
        for vector in &mut self.vectors {
            match self.space.curve {
                None => vector.fix_roles(active, &prices),
                Some(_) => nonlinear_step::fix_roles(active, vector, &prices),
            }
        }
        let energy =
            |vector: &SlotVector, link: usize| (vector.powers[link] * vector.lengths).sum();
        let is_open = |link| self.vectors.iter().any(|vector| energy(vector, link) > 0.0);
        self.flows.confine((0..active.ids.len()).map(is_open).collect());
    }

    fn step(&mut self, rule: &AnnealingStep, deadline: &Deadline) -> Option<()> {
        let (space, prices) = (&*self.space, &mut self.prices);
        let is_timed = space.active.node_count() > MOST_NODES_UNTIMED;
        let has_time = || (!is_timed || !deadline.has_passed()).then_some(());
        prices.capacities.fill(0.0);
        for vector in &mut self.vectors {
            has_time()?;
            let (duplex_penalty, capacities) = (rule.duplex_penalty, &mut prices.capacities);
            match &space.curve {
                None => measure(space, vector, duplex_penalty, capacities),
                Some(curve) => nonlinear_step::measure(space, curve, vector, rule, capacities),
            }
        }
        // The vectors deal in rates on the air, and the flows in what is delivered.
        for (capacity, delivery) in prices.capacities.iter_mut().zip(&space.active.deliveries) {
            *capacity *= delivery;
        }
        let scale = self.flows.step_node_prices(&space.active, self.earned, &rule.sizes);
        prices.step(&self.flows.loads, scale, &rule.sizes);
        let on_air = space.active.on_air(&prices.current);
        for vector in &mut self.vectors {
            has_time()?;
            match &space.curve {
                None => ascend(space, vector, &on_air, rule),
                Some(curve) => nonlinear_step::ascend(space, curve, vector, &on_air, rule),
            }
        }
        self.earned =
            self.vectors.iter().map(|vector| (vector.lengths * vector.values).sum()).sum();
        self.flows.step(&space.active, &prices.current, self.earned, &rule.sizes, deadline)?;
        if space.active.network.scenario.slots.lengths().is_none() {
            self.shift_time();
        }
        Some(())
    }

    /// Towards the slots that earn most.
    fn shift_time(&mut self) {
        let shortest = SHORTEST_SLOT / self.slot_count as f32;
        for vector in &mut self.vectors {
            let growth = (vector.values / self.earned - 1.0) * LENGTH_STEP;
            let lengths = vector.lengths * growth.approximate_exp();
            vector.lengths.0 = lengths.0.map(|t| if t > 0.0 { t.max(shortest) } else { 0.0 });
        }
        let frame: f32 = self.vectors.iter().map(|vector| vector.lengths.sum()).sum();
        self.vectors.iter_mut().for_each(|vector| vector.lengths = vector.lengths / frame);
    }
}
