//! The best new plan for the survivors.

use std::time::{Duration, Instant};

use super::baseline::Baseline;
use super::record::Service;
use crate::clock::{Deadline, Interrupt};
use crate::model::{CheckedPlan, Connection, Network, connect, fit};
use crate::result::{PriceCertificate, Status};
use crate::solver::{Settings, solve_from_plan};

/// A first plan is nearly always immediate, and a run that is cut short has many to make.
const TIME_FOR_A_FIRST_PLAN: Duration = Duration::from_millis(100);

/// What is known before any search. The status is `Optimal` if none is needed.
pub fn without_search(
    baseline: &Baseline,
    network: &Network,
    plan: Option<&CheckedPlan>,
    status: Status,
) -> Service {
    let mut service = match plan {
        Some(plan) => baseline.measure_plan(network, plan, status),
        None => baseline.without_plan(status),
    };
    baseline.tighten(&mut service, network, baseline.bound(network));
    service
}

/// Where no plan meets the demands, the figures are those of the best plan without them. The
/// certificate is for `network` as it is.
pub fn replan(
    baseline: &Baseline,
    network: &Network,
    start: Option<CheckedPlan>,
    settings: &Settings,
) -> (Service, Option<PriceCertificate>) {
    let began = Instant::now();
    let (service, certificate) = search(baseline, network, start, settings);
    if service.status != Status::Infeasible || !network.has_demands() {
        return (service, certificate);
    }
    let scenario = network.scenario.without_demands();
    let time_limit = settings.time_limit.saturating_sub(began.elapsed());
    let settings = Settings { time_limit, ..settings.clone() };
    let (eased, _) = search(baseline, &network.serving(&scenario), None, &settings);
    if eased.status == Status::Infeasible {
        return (eased, None);
    }
    let Service { status, cause, .. } = service;
    (Service { status, ignores_demands: true, cause, ..eased }, None)
}

fn search(
    baseline: &Baseline,
    network: &Network,
    start: Option<CheckedPlan>,
    settings: &Settings,
) -> (Service, Option<PriceCertificate>) {
    let cut_short = |status| {
        let plan = start.clone().or_else(|| first_plan(network));
        without_search(baseline, network, plan.as_ref(), status)
    };
    if settings.interrupt.is_triggered() {
        return (cut_short(Status::Interrupted), None);
    }
    let solution = match solve_from_plan(network, settings, start.clone()) {
        Ok(solution) => solution,
        Err(error) => {
            let error = Some(error.to_string());
            return (Service { error, ..cut_short(Status::Interrupted) }, None);
        }
    };
    let rates: Vec<f64> = solution.sessions.iter().map(|session| session.rate).collect();
    let mut service = match (solution.status, solution.utility) {
        (Status::Infeasible, None) => {
            let cause = solution.cause;
            return (Service { cause, ..baseline.without_plan(Status::Infeasible) }, None);
        }
        (status, None) => cut_short(status),
        (status, Some(_)) => baseline.measure(network, &rates, status),
    };
    let bound = solution.upper_bound.unwrap_or(f64::INFINITY).min(baseline.bound(network));
    baseline.tighten(&mut service, network, bound);
    (Service { error: solution.error, ..service }, solution.certificate)
}

fn first_plan(network: &Network) -> Option<CheckedPlan> {
    match connect(network, &Deadline::after(TIME_FOR_A_FIRST_PLAN, Interrupt::default())) {
        Connection::Possible { slots, flows } => fit(network, slots, &flows),
        Connection::Impossible(_) | Connection::Unknown => None,
    }
}
