//! Plans with any number of slots on a large network, from a mirror descent over all of it.

use super::primal_heuristic::{PrimalHeuristic, Suffices};
use crate::model::{CheckedPlan, LinkId, Network, PathFlow, Slot, fit};
use crate::solver::bound::ColumnGeneration;
use crate::solver::context::Context;
use crate::solver::first_order::{ActiveLinks, MirrorDescent};
use crate::solver::pricing::Mode;

/// The steps of a descent in one unit of work.
pub const STEPS_A_UNIT_OF_WORK: usize = 800;
/// A longer descent only spreads the frame over more modes.
const MOST_STEPS: usize = 16_000;
/// Up to so many nodes, an LP over the descent's modes takes no longer than the descent. It gets so
/// many rounds of column generation for a unit of work.
const LP: (usize, usize) = (128, 1);
/// A rate table's modes have fewer links, and its descent ends further from the optimum.
const TABLE_LP: (usize, usize) = (400, 4);
/// Finer than any gap that is asked of a large network, so that only the work ends the LP's rounds.
const LP_PRECISION: f64 = 1e-5;

pub struct TimeSharing<'a> {
    context: Context<'a>,
    descent: MirrorDescent<'a>,
    /// Every LP gets its slots too.
    best: Option<CheckedPlan>,
}

impl<'a> TimeSharing<'a> {
    /// `None` at the deadline.
    pub fn new(context: Context<'a>, active: &'a ActiveLinks<'a>, prices: &[f64]) -> Option<Self> {
        let descent = MirrorDescent::new(
            context,
            active,
            active.node_count(),
            prices,
            context.settings.seed,
        )?;
        Some(Self { context, descent, best: None })
    }
}

impl PrimalHeuristic for TimeSharing<'_> {
    fn attempt(&mut self, work: usize, _to_beat: f64, suffices: Suffices) -> Option<CheckedPlan> {
        let Context { network, deadline, .. } = self.context;
        // A descent that the deadline cuts short may still hold the best plan.
        self.descent.run(MOST_STEPS.min(work * STEPS_A_UNIT_OF_WORK), deadline);
        let (slots, flows) = self.descent.schedule();
        let repaired = fit(network, topped_up(network, slots.clone(), &flows), &flows);
        let mut best = CheckedPlan::best_of([fit(network, slots, &flows), repaired]);
        // The LP gains a little, and does it with a fraction of the modes.
        let (most_nodes, rounds) = if network.table().is_some() { TABLE_LP } else { LP };
        if network.node_count() <= most_nodes
            && let Some(mut generation) =
                ColumnGeneration::warm_started(self.context, &self.descent, LP_PRECISION)
        {
            let known = self.best.iter().flat_map(|best| &best.plan().slots);
            generation
                .master
                .add_all(known.map(|slot| Mode::of_slot(network, slot.clone())).collect());
            for _ in 0..rounds * work {
                let is_done = generation.improve(1);
                best = CheckedPlan::best_of([best, generation.master.plan()]);
                if is_done || best.as_ref().is_some_and(suffices) {
                    break;
                }
            }
        }
        self.best = CheckedPlan::best_of([self.best.take(), best]);
        self.best.clone()
    }
}

/// With a slot of its own for each link that is short of its load. Where the least rate counts, that
/// costs less than to slow the link's paths.
fn topped_up(network: &Network, mut slots: Vec<Slot>, flows: &[PathFlow]) -> Vec<Slot> {
    let mut spare = Slot::capacities(&slots, network);
    for (path, flow) in flows {
        path.links.iter().for_each(|link| spare[link.0] -= flow);
    }
    let alone = |link: LinkId| Slot {
        length: -spare[link.0] / network.link(link).peak,
        ..Slot::alone(network, link)
    };
    slots.extend(network.link_ids().filter(|link| spare[link.0] < 0.0).map(alone));
    slots
}
