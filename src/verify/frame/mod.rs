//! Rechecking a saved frame against its scenario.
//!
//! The model's evaluator checks its slots, `figures` what it derives from them, `bounds` its lower
//! bound, and `infeasible` a claim that no frame exists.

mod bounds;
mod figures;
mod infeasible;

use super::verification::{VerifyError, rejected};
use crate::clock::Deadline;
use crate::model::{Network, Scenario, TooManyLinks};
use crate::result::Status;
use crate::result::frame::{FrameFile, FrameResult, GivenFrame};

/// The file as a result in which every figure has been recomputed. Slots from elsewhere get the
/// status `feasible` and no bound.
///
/// The scenario has to be loaded with the values that the result sets.
pub fn verify_frame(
    scenario: &Scenario,
    file: &FrameFile,
    deadline: &Deadline,
) -> Result<FrameResult, VerifyError> {
    let in_packets = scenario.in_packets().ok_or_else(|| {
        rejected("it is a frame, but the scenario's radio has no `chip` or `rate_table`")
    })?;
    let undecided = |error: TooManyLinks| VerifyError::Undecided(error.to_string());
    let network = Network::new(scenario).map_err(undecided)?;
    let stated = match file {
        FrameFile::Result(stated) => stated,
        FrameFile::Slots(slots) => {
            let checked = slots.check(&network, false).map_err(VerifyError::Rejected)?;
            let result = FrameResult::empty(scenario, false, Status::Feasible);
            return Ok(result.with_frame(&network, &checked));
        }
    };
    if stated.problem.fingerprint.as_ref().is_some_and(|own| *own != scenario.frame_fingerprint()) {
        return Err(rejected(
            "it was made for another scenario, by its fingerprint: the radio, the timing, a node, a \
             gain or a session differs; run `uwbc frame` again, or remove `lower_bound` to have only \
             its slots checked",
        ));
    }
    let packets = Network::new(&in_packets).map_err(undecided)?;
    let has_frame = stated.length.is_some()
        || stated.timing.is_some()
        || !(stated.slots.is_empty() && stated.sessions.is_empty() && stated.nodes.is_empty());
    match (stated.status, has_frame) {
        (Status::Infeasible, false) => {
            let cause = infeasible::cause(scenario, &packets, stated, deadline)?;
            Ok(FrameResult { cause: Some(cause), lower_bound: None, ..*stated.clone() })
        }
        (Status::Infeasible, true) => Err(rejected("it is called infeasible, but has a frame")),
        (Status::Optimal, false) => Err(rejected("it is called optimal, but has no frame")),
        (_, false) => Err(VerifyError::Undecided("it has no frame".into())),
        (_, true) => recheck(&network, &packets, stated, deadline),
    }
}

fn recheck(
    network: &Network,
    packets: &Network,
    stated: &FrameResult,
    deadline: &Deadline,
) -> Result<FrameResult, VerifyError> {
    let checked = GivenFrame::of(&stated.slots).check(network, stated.problem.same_frame);
    let actual = stated.clone().with_frame(network, &checked.map_err(VerifyError::Rejected)?);
    let faults = figures::faults(stated, &actual);
    if !faults.is_empty() {
        return Err(VerifyError::Rejected(faults));
    }
    bounds::check(packets, stated, deadline)?;
    Ok(actual)
}
