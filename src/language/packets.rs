//! A session's `packets` and `deadline` → [`PacketTraffic`].

use super::block::Block;
use super::diagnostics::{FrameProblem, Report};
use super::domain::Domain;
use super::limits::MOST_PACKETS;
use super::syntax::{Expression, File, Form, Random, Session, Setting, Statement};
use super::values;
use crate::model::{Latency, PacketTraffic, Scenario};

/// A setting that is wrong is reported, and keeps its default.
pub fn traffic(block: &Block, report: &mut Report) -> PacketTraffic {
    PacketTraffic {
        packets: block.quantity("packets", Domain::Packets, report).map_or(1, |n| n as usize),
        deadline: block.get("deadline").and_then(|setting| deadline(&setting.value, report)),
    }
}

fn deadline(value: &Expression, report: &mut Report) -> Option<Latency> {
    let in_slots = match &value.form {
        Form::Quantity { number, unit: Some(unit) } if ["slot", "slots"].contains(&&*unit.text) => {
            let form = Form::Quantity { number: *number, unit: None };
            &Expression { form, span: value.span.clone() }
        }
        Form::Quantity { unit: Some(_), .. } => {
            return values::quantity(value, "deadline", Domain::Duration, report)
                .map(Latency::Seconds);
        }
        _ => value,
    };
    let slots = values::quantity(in_slots, "deadline", Domain::Deadline, report)?;
    Some(Latency::Slots(slots as usize))
}

/// What depends on the timing or on all sessions, in a scenario that has no other error.
pub fn check(file: &File, scenario: &Scenario, report: &mut Report) {
    for value in written(file, "deadline") {
        match (deadline(value, report), &scenario.timing) {
            (Some(Latency::Seconds(_)), None) => report.add(&value.span, FrameProblem::NoTiming),
            (Some(Latency::Seconds(time)), Some(timing)) if timing.slots_in(time) == 0 => {
                let milliseconds = (timing.slot * 1e6).ceil() / 1e3;
                report.add(&value.span, FrameProblem::UnderOneSlot { milliseconds });
            }
            _ => {}
        }
    }
    let total: usize = scenario.sessions.iter().map(|session| session.traffic.packets).sum();
    if let Some(last) = written(file, "packets").last().filter(|_| total > MOST_PACKETS) {
        report.add(&last.span, FrameProblem::TooManyPackets { total });
    }
}

/// The setting's value in each statement that makes sessions.
fn written<'a>(file: &'a File, name: &'a str) -> impl Iterator<Item = &'a Expression> {
    let settings = |statement: &'a Statement| -> &'a [Setting] {
        match statement {
            Statement::Session(Session { settings, .. })
            | Statement::SessionsRandom(Random { settings, .. })
            | Statement::SessionsAll { settings, .. } => settings,
            _ => &[],
        }
    };
    let all = file.statements.iter().flat_map(settings);
    all.filter(move |setting| setting.name.text == name).map(|setting| &setting.value)
}
