//! The best gateways or relays, with a bound over all placements.
//!
//! A `request` becomes the `choices`, which give each placement its scenario, with the
//! `gateway_radio`. The `search` starts from an `estimate`, walks the `subtrees`, and solves what
//! the `bounds` leave open. The bounds come from the nodes' `throughput` and from the prices of
//! earlier solves. `trials` keeps what was solved, and `results` is what the user gets.

mod bounds;
mod choices;
mod estimate;
mod gateway_radio;
mod request;
mod results;
mod search;
mod subtrees;
#[cfg(test)]
mod tests;
mod throughput;
mod trials;

pub use request::{PlacementError, Request, Role};
pub use results::{PlacementResult, RankedPlacement};

use crate::model::{Network, Scenario};
use crate::solver::{Settings, SolveError};
use choices::Choices;
use search::Search;

/// The time limit and the tolerance are those of the whole study.
pub fn place(
    scenario: &Scenario,
    request: &Request,
    settings: &Settings,
) -> Result<PlacementResult, PlacementError> {
    let deadline = settings.deadline();
    let choices = Choices::new(scenario, request)?;
    let relaxed = choices.relaxed();
    let network = Network::new(&relaxed).map_err(SolveError::from)?;
    Ok(Search::new(&choices, &network, request.runners_up, settings, deadline).run()?)
}
