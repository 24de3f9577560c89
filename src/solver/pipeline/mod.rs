//! A whole run: presolve, first plan, root bound, tree.

mod demands;
mod first_plan;
mod large_network;
mod parameters;
mod presolve;
mod root_bound;
mod root_relaxation;
mod search;
mod tree_search;

pub use root_relaxation::standalone_root;

use super::context::Context;
use super::emit::RelaxationSolver;
use super::error::SolveError;
use super::outcome::Outcome;
use super::settings::{Method, Settings};
use super::state::SearchState;
use crate::formulation::flow_lp::LpCounter;
use crate::model::{CheckedPlan, Network};
use crate::result::Status;
use crate::solver::paper;
use first_plan::first_plan;
use presolve::Presolve;
use search::search;

/// The outcome's plan is no worse than `start`.
pub fn run(
    network: &Network,
    settings: &Settings,
    start: Option<CheckedPlan>,
) -> Result<Outcome, SolveError> {
    let (deadline, lp_counter) = (settings.deadline(), LpCounter::default());
    let presolve = Presolve::new(network, &deadline);
    let reduced = presolve.reduced(network);
    let context =
        Context::new(reduced.as_ref().unwrap_or(network), settings, &deadline, &lp_counter);
    let threads = settings.thread_pool()?;
    let own_start = start.clone().filter(|_| reduced.is_none());
    let mut outcome =
        presolve.restore(network, threads.install(|| plan_and_search(context, own_start))?);
    // The paper's method, and a search without some sessions, do not take the start up.
    outcome.plan = CheckedPlan::best_of([start, outcome.plan]);
    let utility = outcome.plan.as_ref().map_or(f64::NEG_INFINITY, CheckedPlan::utility);
    outcome.upper_bound = outcome.upper_bound.map(|bound| bound.max(utility));
    Ok(outcome)
}

fn plan_and_search(context: Context, start: Option<CheckedPlan>) -> Result<Outcome, SolveError> {
    let Context { network, settings, .. } = context;
    let relaxations = match settings.method {
        Method::Auto => RelaxationSolver::new(network, settings)?,
        Method::Paper => {
            // A refusal must come before the folder of an earlier run is cleared.
            paper::check(network)?;
            Some(RelaxationSolver::always(network, settings)?)
        }
    };
    let mut state = SearchState::new(context);
    let first = match first_plan(context, &mut state) {
        Ok(plan) => CheckedPlan::best_of([start, plan]),
        Err(cause) => {
            relaxations.map(RelaxationSolver::finish).transpose()?;
            let (status, infeasibility) = (Status::Infeasible, Some(cause));
            return Ok(Outcome { status, infeasibility, ..state.finish(None) });
        }
    };
    let mut failure = search(context, relaxations.as_ref(), first, &mut state).err();
    match relaxations.map(RelaxationSolver::finish).transpose() {
        Ok(warnings) => state.warnings.extend(warnings.into_iter().flatten()),
        Err(error) => failure = failure.or(Some(error)),
    }
    Ok(state.finish(failure))
}
