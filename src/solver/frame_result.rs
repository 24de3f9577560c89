//! From a scenario to the result of its frame.

use std::time::Instant;

use super::bound::certificate::Certificate;
use super::error::SolveError;
use super::frame::{CutCertificate, NoFrame, shortest_frame};
use super::settings::Settings;
use super::solution::named_certificate;
use crate::model::{CheckedFrame, CutSet, Network, Scenario};
use crate::result::frame::{
    CutPrice, CutPrices, FrameResult, UnmetDeadline, explain_crowded_deadline,
    explain_distant_deadline, explain_unreachable,
};
use crate::result::{PriceCertificate, Status};

#[derive(Debug, thiserror::Error)]
pub enum FrameError {
    #[error(
        "a frame needs a radio with a rate table; give `radio` a `chip`, such as `chip = dw1000`, or \
         a `rate_table`"
    )]
    NoTable,
    #[error(transparent)]
    Search(#[from] SolveError),
    #[error("the search made a wrong frame, which is a bug in uwbc: {0}; try another `--seed`")]
    Bug(String),
}

/// A limit or an infeasible scenario is not an error: read the result's status.
pub fn solve_frame(
    scenario: &Scenario,
    settings: &Settings,
    same_frame: bool,
) -> Result<FrameResult, FrameError> {
    let began = Instant::now();
    let in_packets = scenario.in_packets().ok_or(FrameError::NoTable)?;
    let network = Network::new(scenario).map_err(SolveError::from)?;
    let packets = Network::new(&in_packets).map_err(SolveError::from)?;
    let time_limit = settings.time_limit.saturating_sub(began.elapsed());
    let outcome =
        shortest_frame(&network, &Settings { time_limit, ..settings.clone() }, same_frame)?;

    let (length, least) =
        (outcome.frame.as_ref().map(|f| f.slots.len()), outcome.lower_bound.max(1));
    let status = match (length, outcome.status) {
        (Some(length), _) if length < least => {
            return Err(FrameError::Bug(format!(
                "its {length} slots are below the bound of {least}"
            )));
        }
        (Some(length), _) if length == least => Status::Optimal,
        (Some(_), Status::Optimal) => Status::Feasible,
        (None, Status::Feasible) => Status::NodeLimit,
        (_, status) => status,
    };
    let mut result = FrameResult {
        settings: settings.recorded(),
        history: outcome.history,
        ..FrameResult::empty(scenario, same_frame, status)
    };
    if let Some(cause) = &outcome.infeasibility {
        result.cause = Some(explained(scenario, cause));
        result.unmet_deadline = unmet_deadline(&packets, cause);
    } else {
        result.lower_bound = Some(least);
        result.certificate = outcome.certificate.and_then(|proof| in_slots(&packets, &proof));
        result.cuts = outcome.cuts.map(|cuts| named_cuts(scenario, &cuts));
    }
    if let Some(frame) = outcome.frame {
        let checked = CheckedFrame::new(&network, frame, same_frame)
            .map_err(|violations| FrameError::Bug(violations[0].describe(&network)))?;
        result = result.with_frame(&network, &checked);
    }
    Ok(FrameResult { seconds: began.elapsed().as_secs_f64(), ..result })
}

/// `None` if it bounds nothing.
fn in_slots(packets: &Network, certificate: &Certificate) -> Option<PriceCertificate> {
    let bound = 1.0 / certificate.bound();
    bound.is_normal().then(|| PriceCertificate { bound, ..named_certificate(packets, certificate) })
}

fn named_cuts(scenario: &Scenario, certificate: &CutCertificate) -> CutPrices {
    let named = |(cut, price): &(CutSet, f64)| {
        let inside = scenario.node_ids().filter(|node| cut.is_inside[node.0]);
        CutPrice {
            nodes: inside.map(|node| scenario.name(node).to_owned()).collect(),
            price: *price,
        }
    };
    let priced = certificate.cuts.iter().filter(|(_, price)| *price > 0.0);
    let CutCertificate { bound, slot_value, .. } = *certificate;
    CutPrices { bound, slot_value, cuts: priced.map(named).collect() }
}

fn explained(scenario: &Scenario, cause: &NoFrame) -> String {
    match cause {
        NoFrame::Disconnected(cause) => explain_unreachable(scenario, cause),
        NoFrame::TooManyHops { session, hops } => {
            explain_distant_deadline(scenario, *session, *hops)
        }
        NoFrame::TooManyPackets { sessions, deadline, needed, .. } => {
            explain_crowded_deadline(scenario, sessions, *deadline, *needed)
        }
    }
}

fn unmet_deadline(packets: &Network, cause: &NoFrame) -> Option<UnmetDeadline> {
    let name = |session: &usize| packets.sessions()[*session].name.clone();
    match cause {
        NoFrame::Disconnected(_) => None,
        NoFrame::TooManyHops { session, hops } => Some(UnmetDeadline {
            sessions: vec![name(session)],
            deadline: packets.scenario.deadline_in_slots(*session)?,
            needed: *hops,
            certificate: None,
        }),
        NoFrame::TooManyPackets { sessions, deadline, needed, certificate } => {
            Some(UnmetDeadline {
                sessions: sessions.iter().map(name).collect(),
                deadline: *deadline,
                needed: *needed,
                certificate: in_slots(packets, certificate),
            })
        }
    }
}
