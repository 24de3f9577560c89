//! Why a scenario has no frame, in its own names and with a way out.

use crate::model::{Disconnection, Scenario};
use crate::result::causes::{explain, list};

pub fn explain_unreachable(scenario: &Scenario, cause: &Disconnection) -> String {
    let explained = explain(scenario, cause);
    let Some((table, timing)) = scenario.radio.table.as_ref().zip(scenario.timing.as_ref()) else {
        return explained;
    };
    match cause {
        Disconnection::Unreachable { sessions } if timing.packets_a_slot(table, 0) == 0 => format!(
            "no path serves {} at the rates that fit a packet into a slot; leave `slot` out of \
             `frame` to use every rate, give nodes more `power`, or add relay nodes",
            list(scenario, sessions)
        ),
        _ => explained,
    }
}

pub fn explain_distant_deadline(scenario: &Scenario, session: usize, hops: usize) -> String {
    format!(
        "{} needs {hops} hops, each in a slot of its own, but its `deadline` is {}; raise it to {} \
         or more, or shorten the path",
        list(scenario, &[session]),
        span(scenario, scenario.deadline_in_slots(session).unwrap_or_default()),
        span(scenario, hops)
    )
}

pub fn explain_crowded_deadline(
    scenario: &Scenario,
    sessions: &[usize],
    deadline: usize,
    needed: usize,
) -> String {
    format!(
        "the packets of {} are due within {}, but need at least {} even by themselves; raise a \
         `deadline`, or lower `packets`",
        list(scenario, sessions),
        span(scenario, deadline),
        span(scenario, needed)
    )
}

/// The time is rounded up, so that it can serve as a deadline.
fn span(scenario: &Scenario, slots: usize) -> String {
    let time = scenario.timing.as_ref().map(|timing| {
        format!(" ({} ms)", (slots as f64 * timing.slot * 1e6 * (1.0 - 1e-13)).ceil() / 1e3)
    });
    format!("{slots} slot{}{}", if slots == 1 { "" } else { "s" }, time.unwrap_or_default())
}
