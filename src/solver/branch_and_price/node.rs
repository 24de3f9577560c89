//! The Lagrangian bound of one region, by column generation over the modes that its slots allow.

use std::sync::Arc;

use super::parameters::{
    BRANCHING_PRECISION, FINEST_PRECISION, FIRST_PRECISION, MOST_ROUNDS, PRICER_NODES, SPARE_MODES,
    TOLERATED_PART,
};
use super::slot_classes::{ModeShare, assign, classes};
use crate::lp::Basis;
use crate::model::{PathFlow, Region};
use crate::solver::bound::{
    ExactSource, LagrangianBound, MasterStart, PricingRound, RestrictedMaster, SlotClass,
};
use crate::solver::context::Context;
use crate::solver::pricing::Mode;

#[derive(Clone)]
pub struct BoundedNode {
    pub dual: LagrangianBound,
    pub start: MasterStart,
    /// The modes of the master's last solution, with their shares of the frame.
    pub mixture: Vec<ModeShare>,
    pub flows: Vec<PathFlow>,
    /// Of that solution.
    pub utility: f64,
}

pub struct NodeBounder<'a> {
    pub context: Context<'a>,
    pub cutoff: f64,
}

impl NodeBounder<'_> {
    /// `region` lies inside the parent's, whose bound it keeps if the work is cut short.
    pub fn price(&self, region: &Region, parent: &BoundedNode) -> BoundedNode {
        self.generate(region, parent).unwrap_or_else(|| parent.clone())
    }

    /// `None` when there is nothing to add to the parent's result.
    fn generate(&self, region: &Region, parent: &BoundedNode) -> Option<BoundedNode> {
        let Context { network, lp_counter, deadline, pricers, .. } = self.context;
        let classes = classes(self.context, region);
        let is_allowed = |mode: &Mode| classes.iter().any(|class| class.allows(network, mode));
        let is_lost = |share: &&ModeShare| {
            let mut own = classes
                .iter()
                .filter(|class| share.slot.is_none_or(|slot| class.slots.contains(&slot)));
            !own.any(|class| class.allows(network, &share.mode))
        };
        let lost: Vec<_> = parent.mixture.iter().filter(is_lost).collect();
        if lost.is_empty() && parent.utility > self.cutoff {
            return None;
        }

        let mut master = match network.scenario.slots.lengths() {
            Some(_) => RestrictedMaster::divided(network, &parent.start, &classes),
            None => RestrictedMaster::new(network, &parent.start, is_allowed),
        };
        let kinds = || classes.iter().flat_map(|class| class.boxes.iter().flatten());
        for ModeShare { mode, .. } in lost {
            let remnants = kinds().filter_map(|slot| mode.restricted_to(network, slot));
            for remnant in remnants.filter(is_allowed) {
                master.add(Arc::new(remnant), Basis::AtLower);
            }
        }
        let is_closed = |link| kinds().all(|slot| slot.power(network, link).high <= 0.0);
        let closed: Vec<bool> = network.link_ids().map(is_closed).collect();
        let tolerance = TOLERATED_PART * self.context.settings.tolerance.as_gap();
        let most_nodes = if pricers.works_in_tree { PRICER_NODES } else { 0 };
        let work = pricers.exact.work_limit(deadline, most_nodes, tolerance);
        let source =
            ExactSource { pricer: pricers.exact, classes: &classes, cutoff: self.cutoff, work };
        let mut round =
            PricingRound { source, closed: &closed, precision: FIRST_PRECISION, deadline };
        let (found, _) = round.evaluate(&master, parent.dual.prices().clone())?;
        // With too little work, the parent's prices can prove less here than they did there.
        let mut dual = if found.is_settled || found.dual.bound() < parent.dual.bound() {
            found.dual
        } else {
            parent.dual.clone()
        };
        for mode in found.modes {
            master.add(Arc::new(mode), Basis::AtLower);
        }
        let mut utility = f64::NEG_INFINITY;
        for _ in 0..MOST_ROUNDS {
            if dual.bound() <= self.cutoff {
                break;
            }
            if !master.solve(lp_counter, deadline) {
                return Some(BoundedNode { dual, ..parent.clone() });
            }
            utility = master.utility();

            let room = network.gap(self.cutoff, dual.bound());
            let enough = BRANCHING_PRECISION.0 * room.min(BRANCHING_PRECISION.1);
            if utility > self.cutoff
                && network.gap(utility, dual.bound()) <= enough + pricers.exact.slack(work)
            {
                break;
            }
            round.precision = enough.max(FINEST_PRECISION);
            let added = round.add_columns(&mut master, &mut dual).unwrap_or(0);
            // A bound that has come much nearer the cutoff calls for a finer master.
            if added == 0 && 2.0 * network.gap(self.cutoff, dual.bound()) >= room {
                break;
            }
        }
        let assigned = |(index, class): (usize, &SlotClass)| {
            let own = master.mixture_by_class().filter(|&(.., class)| class == index);
            assign(network, own.map(|(mode, time, _)| (mode.clone(), time)).collect(), &class.slots)
        };
        Some(BoundedNode {
            dual,
            start: master.handover(SPARE_MODES),
            mixture: classes.iter().enumerate().flat_map(assigned).collect(),
            flows: master.flows.flows(),
            utility,
        })
    }
}
