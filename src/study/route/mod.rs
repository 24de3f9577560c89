//! Routing a schedule that was made elsewhere, and measuring it against the bound.
//!
//! `faults` checks the schedule, and `routing` finds its best flows.

mod faults;
mod routing;

use std::time::Instant;

use serde::Serialize;

use crate::model::{Network, Scenario};
use crate::result::{SlotResult, Solution};
use crate::solver::{Settings, solve};
pub use faults::{broken_rules, warn_of_table_fields};
pub use routing::RouteError;

/// Serialised, this is a result file with three more fields.
#[derive(Serialize)]
pub struct RoutedSchedule {
    /// The given schedule with its best routing, and the bound on every plan.
    #[serde(flatten)]
    pub result: Solution,
    /// Of the plan that the search for the bound found.
    pub best_utility: Option<f64>,
    /// The fraction of that plan's mean rate that the schedule loses. Negative if it is better.
    pub loss: Option<f64>,
    /// That plan's rates in Mb/s, in the sessions' order.
    pub best_rates: Vec<f64>,
}

/// The time limit covers the routing and the search for the bound.
pub fn route_schedule(
    scenario: &Scenario,
    schedule: &[SlotResult],
    settings: &Settings,
) -> Result<RoutedSchedule, RouteError> {
    let began = Instant::now();
    let deadline = settings.deadline();
    let network = Network::new(scenario).map_err(|error| RouteError::Search(error.into()))?;
    let (slots, warnings) = faults::check(&network, schedule).map_err(RouteError::Violations)?;
    let plan = routing::route_as_given(&network, slots, &deadline)?;

    let time_limit = settings.time_limit.saturating_sub(began.elapsed());
    let mut result = solve(scenario, &Settings { time_limit, ..settings.clone() })
        .map_err(RouteError::Search)?;
    let best_utility = result.utility;
    let best_rates = result.sessions.iter().map(|session| session.rate).collect();
    result.replace_plan(&network, &plan);
    // Its utilities are those of the search's own plans.
    result.history.clear();
    result.warnings.extend(warnings);
    result.settings.time_limit = Some(settings.time_limit.as_secs_f64());
    result.seconds = began.elapsed().as_secs_f64();
    let loss = best_utility.map(|best| network.loss(plan.utility(), best));
    let loss = loss.filter(|loss| loss.is_finite());
    Ok(RoutedSchedule { result, best_utility, loss, best_rates })
}
