//! The best that a schedule still gives, when it may no longer serve every session or demand.

use std::sync::Arc;

use super::baseline::Baseline;
use super::record::Service;
use crate::clock::Deadline;
use crate::formulation::flow_lp::{LpCounter, best_flows};
use crate::model::{
    CheckedPlan, FILE_TOLERANCE, Network, Path, PathFlow, Plan, Route, Scenario, Slot, Slots, fit,
    fit_flows,
};
use crate::result::Status;
use crate::solver::Settings;

pub struct Rerouted {
    pub service: Service,
    /// If it serves all sessions and demands: the same, with the time of idle slots shared out.
    pub tidied: Option<CheckedPlan>,
}

/// `capacities` are at most what the `slots` give.
pub fn reroute(
    baseline: &Baseline,
    network: &Network,
    slots: &[Slot],
    capacities: &[f64],
    settings: &Settings,
) -> Rerouted {
    let (deadline, sessions) = (settings.deadline(), network.sessions());
    let has_path = have_paths(network, capacities);
    let served: Vec<usize> =
        (0..sessions.len()).filter(|&s| has_path[s] || network.may_idle(s)).collect();
    let stranded = sessions.iter().zip(&has_path).filter(|&(s, has)| !has && baseline.served(s));
    let stranded = stranded.map(|(session, _)| session.name.clone()).collect();
    if served.is_empty() {
        let service = Service { stranded, ..baseline.without_plan(Status::Infeasible) };
        return Rerouted { service, tidied: None };
    }

    // A pause counts as a slot once the last node with a duty cycle is gone.
    let mut scenario = Scenario { slots: Slots::Unlimited, ..network.scenario.with_only(&served) };
    let mut routed = route(&network.serving(&scenario), slots, capacities, &deadline);
    let ignores_demands = routed.is_none() && !scenario.demanding().is_empty();
    let misses_demands = ignores_demands && !deadline.has_passed();
    if ignores_demands {
        scenario = scenario.without_demands();
        routed = route(&network.serving(&scenario), slots, capacities, &deadline);
    }
    let status = match () {
        () if served.len() < sessions.len() || misses_demands => Status::Infeasible,
        () if settings.interrupt.is_triggered() => Status::Interrupted,
        () if deadline.has_passed() => Status::TimeLimit,
        () => Status::Feasible,
    };
    let Some((plan, flows)) = routed else {
        let service = Service { stranded, ignores_demands, ..baseline.without_plan(status) };
        return Rerouted { service, tidied: None };
    };
    let part = &network.serving(&scenario);
    let measured = baseline.measure_plan(part, &plan, status);
    let mut service = Service { stranded, ignores_demands, ..measured };
    baseline.tighten(&mut service, part, baseline.bound(part));
    if ignores_demands || served.len() < sessions.len() {
        // A narrow gap on an easier problem does not make it optimal.
        service.status = status;
        return Rerouted { service, tidied: None };
    }
    let as_it_is = CheckedPlan::new(network, plan.plan().clone()).ok();
    let tidied = CheckedPlan::best_of([as_it_is, fit(network, slots.to_vec(), &flows)]);
    Rerouted { service, tidied }
}

/// For each session, whether it has a path over links with a capacity.
pub fn have_paths(network: &Network, capacities: &[f64]) -> Vec<bool> {
    widest_routes(network, capacities).iter().map(|route| route.cost.is_finite()).collect()
}

fn widest_routes(network: &Network, capacities: &[f64]) -> Vec<Route> {
    let time = |&capacity: &f64| if capacity > 0.0 { 1.0 / capacity } else { f64::INFINITY };
    network.cheapest_routes(&capacities.iter().map(time).collect::<Vec<_>>())
}

/// `None` if the demands are not met.
fn route(
    network: &Network,
    slots: &[Slot],
    capacities: &[f64],
    deadline: &Deadline,
) -> Option<(CheckedPlan, Vec<PathFlow>)> {
    let checked = |flows: Vec<PathFlow>| {
        let plan = Plan { slots: slots.to_vec(), sessions: fit_flows(network, capacities, &flows) };
        Some((CheckedPlan::within(network, plan, FILE_TOLERANCE).ok()?, flows))
    };
    match best_flows(network, capacities.to_vec(), &LpCounter::default(), deadline) {
        Some((flows, true)) => {
            checked(flows).or_else(|| checked(one_path_each(network, capacities)))
        }
        unfinished => (unfinished.map(|(flows, _)| flows).into_iter())
            .chain([one_path_each(network, capacities)])
            .filter_map(checked)
            .max_by(|a, b| a.0.utility().total_cmp(&b.0.utility())),
    }
}

/// A routing that takes no LP, for a run that is cut short.
fn one_path_each(network: &Network, capacities: &[f64]) -> Vec<PathFlow> {
    let routes = widest_routes(network, capacities).into_iter().enumerate();
    let flow = |(session, route): (usize, Route)| {
        (Arc::new(Path { session, links: route.links }), network.sessions()[session].weight)
    };
    routes.filter(|(_, route)| route.cost.is_finite()).map(flow).collect()
}
