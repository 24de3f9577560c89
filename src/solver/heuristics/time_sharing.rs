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
/// Steps times nodes. A plan grows with both, and has to be checked and written in a second or two.
const MOST_NODE_STEPS: usize = 3_200_000;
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

    /// The best of the ways to make the descent's flows fit its schedule. The deadline leaves out
    /// the rest once there is a plan.
    fn fitted(&self) -> Option<CheckedPlan> {
        let Context { network, deadline, .. } = self.context;
        let (slots, flows) = self.descent.schedule();
        let rerouted = || {
            let flows = self.descent.has_bushes().then(|| self.descent.rerouted(&slots))?;
            fit(network, slots.clone(), &flows)
        };
        let scaled = || fit(network, slots.clone(), &flows);
        let repaired = || fit(network, topped_up(network, slots.clone(), &flows), &flows);
        let ways: [&dyn Fn() -> Option<CheckedPlan>; 3] = [&rerouted, &scaled, &repaired];
        ways.into_iter().fold(None, |best, way| match best.is_some() && deadline.has_passed() {
            true => best,
            false => CheckedPlan::best_of([best, way()]),
        })
    }
}

impl PrimalHeuristic for TimeSharing<'_> {
    fn attempt(&mut self, work: usize, _to_beat: f64, suffices: Suffices) -> Option<CheckedPlan> {
        let Context { network, deadline, .. } = self.context;
        let most_steps = MOST_STEPS.min(MOST_NODE_STEPS / network.node_count());
        let is_cut_short =
            self.descent.run(most_steps.min(work * STEPS_A_UNIT_OF_WORK), deadline).is_none();
        // Until it settles, a descent is behind the one before it.
        if is_cut_short && self.best.is_some() {
            return self.best.clone();
        }
        let mut best = self.fitted();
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
