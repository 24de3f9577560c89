//! The bound on a box of total powers, for any limits and any cap: the lower of two.

use super::chord_bound::ChordBound;
use super::knapsack_bound::KnapsackBound;
use super::power_box::{BoxBound, PowerBox};
use super::power_control::PowerControl;
use super::power_split::PowerSplit;
use super::region_search::{Expansion, RegionBound};

pub struct TotalBound<'s> {
    problem: &'s PowerControl<'s>,
    bounds: BothBounds<'s>,
    split: PowerSplit<'s>,
}

struct BothBounds<'s> {
    chords: (ChordBound<'s>, BoxBound),
    knapsack: Option<(KnapsackBound<'s>, BoxBound)>,
}

impl<'s> TotalBound<'s> {
    /// With no branching.
    pub fn of_whole(problem: &'s PowerControl<'s>) -> f64 {
        Self::new(problem).bounds.evaluate(&mut PowerBox::whole(problem), 0.0).bound
    }
}

impl<'s> RegionBound<'s> for TotalBound<'s> {
    type Region = PowerBox;

    fn new(problem: &'s PowerControl<'s>) -> Self {
        let knapsack =
            problem.curve.is_capped().then(|| (KnapsackBound::new(problem), BoxBound::default()));
        let bounds =
            BothBounds { chords: (ChordBound::new(problem), BoxBound::default()), knapsack };
        Self { problem, bounds, split: PowerSplit::new(problem) }
    }

    fn roots(problem: &PowerControl) -> Vec<PowerBox> {
        vec![PowerBox::whole(problem)]
    }

    fn expand(
        &mut self,
        mut region: PowerBox,
        threshold: f64,
        best: &mut (f64, Vec<f64>),
    ) -> Expansion<PowerBox> {
        // Raising all powers alike raises every SINR, so some best slot has one at its limit.
        if self.problem.is_plain && region.0.iter().all(|range| range.high < 1.0) {
            return Expansion::Pruned;
        }
        let found = self.bounds.evaluate(&mut region, threshold);
        if found.bound <= threshold {
            return Expansion::Pruned;
        }
        if found.excess.iter().all(|&(_, for_role)| for_role == 0.0) {
            let value = self.split.value(&found.peak);
            if value > best.0 {
                *best = (value, found.peak.clone());
            }
        }
        match region.split(self.problem, found) {
            Some(parts) => Expansion::Split(parts),
            None => {
                Expansion::Stuck(if found.bound.is_nan() { f64::INFINITY } else { found.bound })
            }
        }
    }
}

impl BothBounds<'_> {
    fn evaluate(&mut self, bounds: &mut PowerBox, threshold: f64) -> &BoxBound {
        let (chords, uncapped) = &mut self.chords;
        let Some((knapsack, capped)) = &mut self.knapsack else {
            chords.evaluate(bounds, threshold, uncapped);
            return uncapped;
        };
        knapsack.evaluate(bounds, threshold, capped);
        if capped.bound > threshold {
            chords.evaluate(bounds, threshold, uncapped);
        }
        if capped.bound <= threshold || capped.bound < uncapped.bound { capped } else { uncapped }
    }
}
