//! The resolved scenario in YAML or JSON, which `language::structured` reads back exactly.
//!
//! Every struct is taken apart in full, so that a new field does not compile until it is printed.

mod links;
mod literal;
mod writer;

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::import::document::Notation;
use crate::language::SCENARIO_FORMAT;
use crate::model::{
    FrameTiming, Gains, Latency, Network, Node, NodeId, NodeRadio, PacketTraffic, Pair, Radio,
    RateTable, Routing, Scenario, Session, Slots, Unmeasured, to_decibels,
};
pub use links::unlisted_links_warning;
use literal::{list, number, string};
use writer::{Fields, SectionWriter};

pub fn write_scenario(
    network: &Network,
    notation: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    let scenario = network.scenario;
    // What `set` replaced is already part of the other fields.
    let Scenario { radio, slots, nodes, gains, sessions, objective, timing, set: _, provenance: _ } =
        scenario;
    let Gains { given, interference, delivery, blocked } = gains;
    let mut writer = SectionWriter::new(notation, out);
    writer.value("format", &SCENARIO_FORMAT.to_string())?;
    writer.map("radio", radio_fields(radio))?;
    if let Some(timing) = timing {
        writer.map("frame", timing_fields(timing))?;
    }
    writer.value("slots", &slot_count(slots))?;
    writer.value("maximize", &string(&objective.to_string()))?;
    writer.rows("nodes", nodes.iter().map(node_fields))?;
    let figures = [("gain", given), ("interference", interference), ("delivery", delivery)];
    writer.rows("gains", given.keys().map(|pair| gain_fields(scenario, pair, figures)))?;
    writer.rows("blocked", blocked.iter().map(|pair| pair_fields(scenario, pair)))?;
    writer.rows("sessions", sessions.iter().map(|session| session_fields(scenario, session)))?;
    writer.value("link_count", &network.links.len().to_string())?;
    writer.rows("links", links::listed(network).map(|link| links::fields(network, link)))?;
    writer.finish()
}

/// Ratios are plain, since decibels would not convert back to the same bits.
fn radio_fields(radio: &Radio) -> Fields {
    let &Radio {
        bandwidth,
        nominal_snr,
        psd_limit: _,
        nominal_gain,
        path_loss_exponent,
        reference_loss,
        range,
        interference_range,
        min_snr,
        rate,
        max_rate,
        ref table,
        unmeasured,
        self_interference,
    } = radio;
    let reach = |metres: f64| if metres.is_finite() { number(metres) } else { string("unlimited") };
    let unmeasured = match unmeasured {
        Unmeasured::PathLoss => ("unmeasured", string("path_loss")),
        Unmeasured::Silent => ("unmeasured", string("silent")),
        Unmeasured::Interference(gain) => ("unmeasured", number(gain)),
        Unmeasured::BelowFloor(gain) => ("survey_floor", number(gain)),
    };
    let mut fields = vec![("bandwidth", with_unit(bandwidth, "MHz"))];
    match radio.densities() {
        Some((signal, noise)) => fields.extend([
            ("psd_limit", with_unit(signal, "dBm/MHz")),
            ("noise_density", with_unit(noise, "dBm/MHz")),
        ]),
        None => fields.push(("nominal_snr", number(nominal_snr))),
    }
    fields.extend([
        ("nominal_gain", number(nominal_gain)),
        ("path_loss_exponent", number(path_loss_exponent)),
        ("reference_loss", number(reference_loss)),
        ("range", reach(range)),
        ("interference_range", reach(interference_range)),
        unmeasured,
        ("self_interference", number(self_interference)),
    ]);
    fields.extend(table.as_ref().map_or_else(|| vec![("rate", string(rate.word()))], table_fields));
    fields.extend(max_rate.is_finite().then(|| ("max_rate", with_unit(max_rate, "Mb/s"))));
    fields.extend((min_snr > 0.0).then(|| ("min_snr", number(min_snr))));
    fields
}

fn table_fields(table: &RateTable) -> Fields {
    let RateTable { rates, capture, power_levels, channel_count, margin } = table;
    let rows = rates.iter().map(|row| list([with_unit(row.rate, "Mb/s"), decibels(row.threshold)]));
    let mut fields = vec![("rate_table", list(rows))];
    fields.extend(capture.map(|ratio| ("capture", decibels(ratio))));
    if !power_levels.is_empty() {
        fields.push(("power_levels", list(power_levels.iter().rev().copied().map(decibels))));
    }
    fields.extend([("channel_count", channel_count.to_string()), ("margin", decibels(*margin))]);
    fields
}

fn timing_fields(FrameTiming { slot, payload, overhead, preambles }: &FrameTiming) -> Fields {
    let mut fields = vec![
        ("slot", with_unit(*slot, "s")),
        ("payload", with_unit(payload / 8.0, "B")),
        ("overhead", with_unit(*overhead, "s")),
    ];
    if preambles.iter().any(|&time| time > 0.0) {
        fields.push(("preamble", list(preambles.iter().map(|&time| with_unit(time, "s")))));
    }
    fields
}

/// For the ratios that can only be written in decibels, and so do convert back to the same bits.
fn decibels(ratio: f64) -> String {
    with_unit(to_decibels(ratio), "dB")
}

fn with_unit(value: f64, unit: &str) -> String {
    string(&format!("{value} {unit}"))
}

fn slot_count(slots: &Slots) -> String {
    match slots {
        Slots::Unlimited => string("unlimited"),
        Slots::AtMost(count) => count.to_string(),
        Slots::Fixed(lengths) => list(lengths.iter().copied().map(number)),
    }
}

fn node_fields(Node { name, position, radio }: &Node) -> Fields {
    let &NodeRadio { power, transceivers, duty_cycle, relays } = radio;
    let mut fields = vec![("name", string(name))];
    fields.extend(position.map(|position| ("position", list(position.map(number)))));
    fields.extend((power != 1.0).then(|| ("power", decibels(power))));
    fields.extend((transceivers > 1).then(|| ("transceivers", transceivers.to_string())));
    fields.extend((duty_cycle < 1.0).then(|| ("duty_cycle", number(duty_cycle))));
    fields.extend((!relays).then(|| ("relay", "false".to_owned())));
    fields
}

fn pair_fields(scenario: &Scenario, &(from, to): &Pair) -> Fields {
    vec![("from", string(scenario.name(from))), ("to", string(scenario.name(to)))]
}

fn gain_fields(
    scenario: &Scenario,
    pair: &Pair,
    figures: [(&'static str, &BTreeMap<Pair, f64>); 3],
) -> Fields {
    let mut fields = pair_fields(scenario, pair);
    fields.extend(figures.iter().filter_map(|&(key, all)| Some((key, number(*all.get(pair)?)))));
    fields
}

fn session_fields(scenario: &Scenario, session: &Session) -> Fields {
    let Session { name, sources, destinations, weight, min_rate, routing, traffic } = session;
    let &PacketTraffic { packets, deadline } = traffic;
    let mut fields = vec![
        ("name", string(name)),
        ("source", ends(scenario, sources)),
        ("destination", ends(scenario, destinations)),
        ("weight", number(*weight)),
    ];
    fields.extend((*min_rate > 0.0).then(|| ("min_rate", with_unit(*min_rate, "Mb/s"))));
    fields.extend(route(scenario, routing).map(|route| ("route", route)));
    fields.extend((packets > 1).then(|| ("packets", packets.to_string())));
    fields.extend(deadline.map(|deadline| match deadline {
        Latency::Slots(slots) => ("deadline", slots.to_string()),
        Latency::Seconds(time) => ("deadline", with_unit(time, "s")),
    }));
    fields
}

fn ends(scenario: &Scenario, nodes: &[NodeId]) -> String {
    match nodes {
        &[only] => string(scenario.name(only)),
        several => list(several.iter().map(|&node| string(scenario.name(node)))),
    }
}

fn route(scenario: &Scenario, routing: &Routing) -> Option<String> {
    match routing {
        // No file can ask for `Among`.
        Routing::Free | Routing::Among(_) => None,
        Routing::MinHop => Some(string("min_hop")),
        Routing::MinEnergy => Some(string("min_energy")),
        Routing::Path(nodes) => Some(list(nodes.iter().map(|&node| string(scenario.name(node))))),
    }
}
