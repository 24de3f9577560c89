//! One case of lost nodes: a quick assessment, and then a search if that leaves a gap.

use super::baseline::{Baseline, saved_prices};
use super::record::{CutOff, Loss, Outage, Service};
use super::replanning::{replan, without_search};
use super::rerouting::{have_paths, reroute};
use crate::model::{CheckedPlan, Network, Slot};
use crate::result::{Resolver, SlotResult, Status};
use crate::solver::Settings;

/// It holds no network, since a large site has too many cases to keep one for each.
pub struct Case {
    pub outage: Outage,
    /// Their positions among the sessions of the network that is left.
    survivors: Vec<usize>,
    /// The old schedule as a plan for them all, if it is one.
    start: Option<CheckedPlan>,
}

impl Case {
    /// `left` is the network without the nodes `lost`, and without the sessions in `cut_off`.
    /// `had_path` tells by a session's name whether it had a path of links before.
    pub fn assess(
        baseline: &Baseline,
        left: &Network,
        lost: Vec<String>,
        mut cut_off: Vec<CutOff>,
        had_path: impl Fn(&str) -> bool,
        settings: &Settings,
    ) -> Self {
        let mut survivors = Vec::new();
        for (at, has_path) in have_paths(left, &vec![1.0; left.links.len()]).into_iter().enumerate()
        {
            match has_path {
                true => survivors.push(at),
                false => cut_off.push(CutOff {
                    session: left.sessions()[at].name.clone(),
                    loses: Loss::EveryPath,
                }),
            }
        }
        cut_off.retain(|cut| had_path(&cut.session));
        let mut outage = Outage {
            lost,
            cut_off,
            survivors: survivors.len(),
            old_schedule: None,
            replanned: None,
        };
        if survivors.is_empty() {
            return Self { outage, survivors, start: None };
        }
        let scenario = left.scenario.with_only(&survivors);
        let network = &left.serving(&scenario);
        let (slots, _) = Resolver::new(network).schedule(&without(baseline.slots, &outage.lost));
        let rerouted =
            reroute(baseline, network, &slots, &Slot::capacities(&slots, network), settings);
        let start = rerouted.tidied;
        outage.old_schedule = Some(rerouted.service);
        outage.replanned =
            Some(without_search(baseline, network, start.as_ref(), Status::Feasible));
        Self { outage, survivors, start }
    }

    pub fn needs_search(&self) -> bool {
        self.outage.replanned.as_ref().is_some_and(|known| known.status != Status::Optimal)
    }

    /// `left` is the network that was assessed.
    pub fn search(&mut self, baseline: &Baseline, left: &Network, settings: &Settings) {
        let scenario = left.scenario.with_only(&self.survivors);
        let network = &left.serving(&scenario);
        let (new, certificate) = replan(baseline, network, self.start.take(), settings);
        let routed = |old: &&mut Service| old.utility.is_some() && !old.ignores_demands;
        if let Some(old) = self.outage.old_schedule.as_mut().filter(routed) {
            if old.status != Status::Infeasible {
                let bound = new.upper_bound.filter(|_| !new.ignores_demands);
                baseline.tighten(old, network, bound.unwrap_or(f64::INFINITY));
            } else if let Some(prices) = certificate.and_then(|c| saved_prices(network, &c)) {
                // It serves fewer sessions than the new plan, whose prices bound those too.
                let served = scenario.with_only(&baseline.served_by(old, &scenario));
                let part = &network.serving(&served);
                baseline.tighten(old, part, prices.bound_for(part));
            }
        }
        self.outage.replanned = Some(new);
    }
}

/// A sender whose receiver is lost falls silent too. Every slot keeps its length.
pub fn without(slots: &[SlotResult], lost: &[String]) -> Vec<SlotResult> {
    let mut slots = slots.to_vec();
    for slot in &mut slots {
        slot.transmissions.retain(|sent| !lost.contains(&sent.from) && !lost.contains(&sent.to));
    }
    slots
}
