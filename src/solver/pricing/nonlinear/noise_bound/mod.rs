//! The bound for Shannon's rate where the power limit is the only limit.
//!
//! Some best slot has a sender at full power, and each sender serving one silent receiver. A chord over
//! all the noise that a box allows is nearly flat, so it charges the interferers next to nothing. Here a
//! sender is first tied to one link, and that link's noise N gets an interval of its own to branch on.
//! With any multiplier μ ≥ 0 on N = 1 + Σ g·q, the slot earns at most the sum over
//!
//! ```text
//! tied senders:   max over q, and N at either end, of  λ ln(1 + s q / N) + μ (N − 1) − P q
//! other senders:  max over q and links of              λ ln(1 + s q / least noise) − P q
//! ```
//!
//! where P is Σ μ·g over the other tied links. The ends suffice since a rate is convex in its noise.

mod branching;
mod noise_box;
mod relaxation;
mod term;

use super::power_control::PowerControl;
use super::power_split::PowerSplit;
use super::region_search::{Expansion, RegionBound};
use crate::model::RateModel;
use noise_box::NoiseBox;
use relaxation::Relaxation;

pub struct NoiseBound<'s> {
    problem: &'s PowerControl<'s>,
    relaxation: Relaxation<'s>,
    branching: branching::Branching,
    split: PowerSplit<'s>,
}

impl NoiseBound<'_> {
    pub fn suits(problem: &PowerControl) -> bool {
        problem.is_plain
            && problem.curve.model == RateModel::Shannon
            && !problem.curve.is_capped()
            && problem.senders.iter().all(|sender| sender.links.len() <= u64::BITS as usize)
    }
}

impl<'s> RegionBound<'s> for NoiseBound<'s> {
    type Region = NoiseBox;

    fn new(problem: &'s PowerControl<'s>) -> Self {
        let (relaxation, split) = (Relaxation::new(problem), PowerSplit::new(problem));
        Self { problem, relaxation, branching: Default::default(), split }
    }

    fn roots(problem: &PowerControl) -> Vec<NoiseBox> {
        (0..problem.senders.len()).map(|sender| NoiseBox::at_full_power(problem, sender)).collect()
    }

    fn expand(
        &mut self,
        mut region: NoiseBox,
        threshold: f64,
        best: &mut (f64, Vec<f64>),
    ) -> Expansion<NoiseBox> {
        let Some(bound) = self.relaxation.solve(&mut region, threshold) else {
            return Expansion::Pruned;
        };
        let (earned, choice) = self.branching.choose(self.problem, &region, &self.relaxation);
        if earned > best.0 {
            let totals: Vec<f64> = self.relaxation.best.iter().map(|choice| choice.power).collect();
            let value = self.split.value(&totals);
            if value > best.0 {
                *best = (value, totals);
            }
        }
        match choice.filter(|_| bound.is_finite()) {
            Some(branch) => Expansion::Split(branch.sides(self.problem, region)),
            None => Expansion::Stuck(if bound.is_nan() { f64::INFINITY } else { bound }),
        }
    }
}
