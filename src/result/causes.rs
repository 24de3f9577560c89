//! Why a scenario has no plan, in its own names and with a way out.

use crate::model::{Disconnection, Scenario, Session, how_to_reach};

const MOST_SESSIONS_NAMED: usize = 8;

pub fn explain(scenario: &Scenario, cause: &Disconnection) -> String {
    match cause {
        Disconnection::Unreachable { sessions } => {
            let (named, advice) = (list(scenario, sessions), how_to_reach(scenario, sessions));
            format!("no path of links serves {named}; {advice}")
        }
        Disconnection::RelayInOneSlot { session } => format!(
            "{} needs a relay, and a relay cannot receive and send in one slot; \
             allow 2 slots or more",
            list(scenario, &[*session])
        ),
        Disconnection::TooFewSlots { sessions } if scenario.radio.table.is_some() => {
            let count = scenario.slots.count().unwrap_or_default();
            format!(
                "the links of {} find no room in {count} {}, as a transceiver has one peer at a \
                 time and senders on a channel interfere; allow more slots",
                list(scenario, sessions),
                if count == 1 { "slot" } else { "slots" }
            )
        }
        Disconnection::TooFewSlots { sessions } => {
            let count = scenario.slots.count().unwrap_or_default();
            format!(
                "{count} {} cannot serve {}, because no node sends and receives in the same slot; \
                 allow {} slots or more",
                if count == 1 { "slot" } else { "slots" },
                list(scenario, sessions),
                count + 1
            )
        }
    }
}

/// The demands could be met, were it not for the other sessions.
pub fn explain_crowding(scenario: &Scenario, demanding: &[usize]) -> String {
    format!(
        "no plan meets the `min_rate` of {} and gives every other session a rate; {}",
        list(scenario, demanding),
        how_to_meet(scenario)
    )
}

pub fn warn_of_unreachable(scenario: &Scenario, sessions: &[usize]) -> String {
    let (named, advice) = (list(scenario, sessions), how_to_reach(scenario, sessions));
    let subject = if sessions.len() == 1 { "it gets" } else { "they get" };
    format!("no path of links serves {named}, so {subject} rate 0; {advice}")
}

/// `served` and `bound` are fractions of every demand, which are rounded away from each other.
pub fn explain_shortfall(
    scenario: &Scenario,
    conflict: &[usize],
    served: Option<f64>,
    bound: f64,
) -> String {
    let steps = if (0.01..0.9999).contains(&bound) { 1e2 } else { 1e6 };
    let most = (bound * 100.0 * steps).ceil() / steps;
    let fraction = match served.map(|served| (served * 100.0 * steps).floor() / steps) {
        Some(least) => {
            format!("a plan can serve {least}% of every demand, and none more than {most}%")
        }
        None => format!("no plan serves more than {most}% of every demand"),
    };
    let together = if conflict.len() == 1 { "" } else { " together" };
    let (named, advice) = (list(scenario, conflict), how_to_meet(scenario));
    format!("the `min_rate` of {named} cannot be met{together}: {fraction}; {advice}")
}

fn how_to_meet(scenario: &Scenario) -> &'static str {
    let has_duty_cycles = scenario.nodes.iter().any(|node| node.radio.duty_cycle < 1.0);
    match scenario.slots.count() {
        Some(_) if has_duty_cycles => {
            "lower the demands, allow more slots, or raise a `duty_cycle`"
        }
        None if has_duty_cycles => "lower the demands, raise a `duty_cycle`, or add relay nodes",
        Some(_) => "lower the demands, allow more slots, or add relay nodes",
        None => "lower the demands, or add relay nodes",
    }
}

pub(super) fn list(scenario: &Scenario, sessions: &[usize]) -> String {
    let describe = |&index: &usize| {
        let Session { name, sources, destinations, .. } = &scenario.sessions[index];
        format!("{name} ({} -> {})", scenario.end_names(sources), scenario.end_names(destinations))
    };
    let mut named: Vec<_> = sessions.iter().take(MOST_SESSIONS_NAMED).map(describe).collect();
    if sessions.len() > named.len() {
        named.push(format!("{} more", sessions.len() - named.len()));
    }
    match named.as_slice() {
        [] => "every session".to_owned(),
        [only] => format!("session {only}"),
        [others @ .., last] => format!("sessions {} and {last}", others.join(", ")),
    }
}
