//! Rechecking a result against its scenario, without an LP solver.
//!
//! `identity` asks whether the result is for this scenario. The model's evaluator checks its plan,
//! `prices` recomputes its Lagrangian bound, and `claims` holds its stated figures against both.
//! `link_data` and `paths` recheck what it derives from its plan.
//! `infeasible` takes the results that say that no plan exists. The answer is a `verification`.
//! `frame` rechecks the files of `uwbc frame`.

mod claims;
mod frame;
mod identity;
mod infeasible;
mod link_data;
mod paths;
mod prices;
mod verification;

use std::time::Duration;

pub use frame::verify_frame;
pub use verification::{Verification, VerifyError};

use crate::clock::Deadline;
use crate::model::{Network, Scenario, unreachable};
use crate::result::{FORMAT, ReadError, Resolver, Solution, Status};
use claims::Claims;
use infeasible::verify_infeasible;
use prices::prove;
use verification::rejected;

/// For a result that is refused in any case.
const TIME_TO_EXPLAIN: Duration = Duration::from_secs(1);

/// See [`crate::verify()`].
pub fn verify_until(
    scenario: &Scenario,
    solution: &Solution,
    deadline: &Deadline,
) -> Result<Verification, VerifyError> {
    if solution.format != FORMAT {
        return Err(VerifyError::Undecided(ReadError::UnknownFormat(solution.format).to_string()));
    }
    let solved = &solution.problem;
    let other_rate = identity::check_problem(solved, scenario)?;
    let mut overridden = scenario.clone().with_slots(solved.slots.clone());
    overridden.radio.rate = solved.rate;
    let network =
        Network::new(&overridden).map_err(|error| VerifyError::Undecided(error.to_string()))?;
    let Some(mismatch) = identity::mismatch(solved, scenario, &overridden) else {
        return recheck(&network, solution, deadline)
            .map(|found| Verification { other_rate, ..found });
    };
    // What else fails may show where the two scenarios differ.
    let broken = match recheck(&network, solution, &deadline.within(TIME_TO_EXPLAIN)) {
        Err(VerifyError::Rejected(faults)) => faults,
        _ => Vec::new(),
    };
    Err(VerifyError::Rejected([vec![mismatch], broken].concat()))
}

fn recheck(
    network: &Network,
    solution: &Solution,
    deadline: &Deadline,
) -> Result<Verification, VerifyError> {
    let has_plan = solution.utility.is_some()
        || !solution.sessions.is_empty()
        || !solution.slots.is_empty()
        || !solution.links.is_empty()
        || !solution.duty_cycles.is_empty();
    match (solution.status, has_plan) {
        (Status::Infeasible, false) => verify_infeasible(network, solution, deadline),
        (Status::Infeasible, true) => Err(rejected("it is called infeasible, but has a plan")),
        (Status::Optimal, false) => Err(rejected("it is called optimal, but has no plan")),
        (_, false) => Err(VerifyError::Undecided("it has no plan".into())),
        (_, true) => {
            let plan = Resolver::new(network).checked_plan(solution);
            let plan = plan.map_err(VerifyError::Rejected)?;
            let mut faults = link_data::faults(network, solution, plan.plan());
            faults.extend(solution.sessions.iter().filter_map(paths::fault));
            if !faults.is_empty() {
                return Err(VerifyError::Rejected(faults));
            }
            let utility = plan.utility();
            let prove = |certificate| prove(network, certificate, deadline, "its plan holds, but ");
            let proven_bound = solution.certificate.as_ref().map(prove).transpose()?;
            // Where no session has a path, it takes no prices to show that 0 is the most.
            let is_silent = || {
                unreachable(network, deadline)
                    .is_some_and(|lost| lost.len() == network.sessions().len())
            };
            let proven_bound =
                proven_bound.or_else(|| (utility == 0.0 && is_silent()).then_some(0.0));
            Claims { network, solution, utility, proven_bound }.check()
        }
    }
}
