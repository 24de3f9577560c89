//! The `frame` block, over the timing of a `chip` → [`FrameTiming`].

use super::block::Block;
use super::diagnostics::{FrameProblem, Report};
use super::domain::Domain;
use super::radio::{SharedRadio, packet_format};
use super::source::Span;
use super::syntax::{Expression, Form, Setting, Skipped};
use super::values;
use crate::model::{FrameTiming, RateTable};

const SETTINGS: &[&str] = &["slot", "payload", "overhead", "preamble"];

/// For a file without a `frame` block: the chip's timing, if it has a chip.
pub fn of_chip(shared: &SharedRadio) -> Option<FrameTiming> {
    let table = shared.radio.table.as_ref()?;
    let preambles = shared.packet_format?.preambles(table, packet_format::PAYLOAD);
    Some(timing(table, None, packet_format::PAYLOAD, packet_format::GUARD, preambles))
}

/// `None` after an error.
pub fn resolve(
    keyword: &Span,
    settings: &[Setting],
    shared: &SharedRadio,
    skipped: &Skipped,
    report: &mut Report,
) -> Option<FrameTiming> {
    let errors = report.error_count();
    let block = Block::new(settings, "frame", SETTINGS, report);
    let slot = block.quantity("slot", Domain::Duration, report);
    let payload = block.quantity("payload", Domain::Payload, report).map(|size| 8.0 * size.round());
    let overhead = block.quantity("overhead", Domain::Overhead, report);
    if !shared.has_table {
        report.add(keyword, FrameProblem::NoTable);
    }
    let table = shared.radio.table.as_ref()?;
    if shared.chip.is_none() {
        block.require("payload", "100 B", keyword, skipped, report);
    }
    let preambles = block.get("preamble").and_then(|own| preambles(&own.value, table, report));
    let payload = payload.or(shared.packet_format.map(|_| packet_format::PAYLOAD))?;
    if report.error_count() > errors {
        return None;
    }
    // A written `overhead` stands for all that the chip spends beside the payload.
    let chip = shared.packet_format.filter(|_| overhead.is_none());
    let overhead = overhead.unwrap_or(chip.map_or(0.0, |_| packet_format::GUARD));
    let preambles = preambles.or_else(|| Some(chip?.preambles(table, payload)));
    let preambles = preambles.unwrap_or_else(|| vec![0.0; table.rates.len()]);
    let timing = timing(table, slot, payload, overhead, preambles);

    let place = |names| block.first_of(names).map_or(keyword, |setting| &setting.value.span);
    let (fastest, airtime) = (table.rates.len() - 1, |rate| timing.airtime(table, rate));
    if (0..fastest).any(|rate| airtime(rate + 1) > airtime(rate)) {
        report.add(place(&["preamble"]), FrameProblem::SlowerWhenFaster);
    } else if timing.packets_a_slot(table, fastest) == 0 {
        let needed = whole_microseconds(overhead + airtime(fastest));
        let problem = FrameProblem::NoFit { bytes: payload / 8.0, needed };
        report.add(place(&["slot", "payload"]), problem);
    }
    Some(timing)
}

/// By default a slot just holds a packet at the slowest rate, so that every link can be used.
fn timing(
    table: &RateTable,
    slot: Option<f64>,
    payload: f64,
    overhead: f64,
    preambles: Vec<f64>,
) -> FrameTiming {
    let timing = FrameTiming { slot: 0.0, payload, overhead, preambles };
    let least = whole_microseconds(overhead + timing.airtime(table, 0)) / 1e6;
    FrameTiming { slot: slot.unwrap_or(least), ..timing }
}

/// Rounded up, but not for the last bits of a sum of decimals.
fn whole_microseconds(seconds: f64) -> f64 {
    (seconds * 1e6 * (1.0 - 1e-13)).ceil()
}

/// One time for all rates, or a list from the slowest to the fastest.
fn preambles(value: &Expression, table: &RateTable, report: &mut Report) -> Option<Vec<f64>> {
    let rates = table.rates.len();
    let mut time = |item: &Expression| values::quantity(item, "preamble", Domain::Overhead, report);
    let Form::List(items) = &value.form else { return Some(vec![time(value)?; rates]) };
    // Goes on past a failure, so that each is reported.
    let times: Vec<_> = items.iter().map(time).collect();
    if times.len() != rates {
        report.add(&value.span, FrameProblem::PreambleCount { given: times.len(), rates });
    }
    times.into_iter().collect()
}
