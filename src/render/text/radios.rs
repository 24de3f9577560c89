//! The rate table and the nodes' own radios, in the summary that `uwbc check` prints.

use super::table::Align::{Left, Right};
use super::table::table;
use crate::model::{Network, NodeRadio, RateTable, Scenario, to_decibels};
use crate::render::wording;

/// Of the nodes that share a radio.
const MOST_NAMED: usize = 4;

/// The rows that follow the link budget.
pub fn table_settings(scenario: &Scenario, table: &RateTable) -> Vec<[String; 2]> {
    let levels = match table.power_levels.as_slice() {
        [] => "any".to_owned(),
        levels => {
            let levels: Vec<_> = levels.iter().rev().map(|&level| tenths(level)).collect();
            format!("{} dB", levels.join(", "))
        }
    };
    let capture = table.capture.map(|ratio| format!("{} dB", tenths(ratio)));
    let mut rows = Vec::from_iter(scenario.provenance.chip.clone().map(|chip| ("Chip", chip)));
    rows.extend([
        ("Capture", capture.unwrap_or_else(|| "each rate's threshold".into())),
        ("Power levels", levels),
        ("Channels", table.channel_count.to_string()),
        ("Margin", format!("{} dB", tenths(table.margin))),
    ]);
    rows.extend(scenario.timing.as_ref().map(|timing| {
        let held =
            (0..table.rates.len()).map(|rate| timing.packets_a_slot(table, rate).to_string());
        let (slot, held) = (wording::duration(timing.slot), held.collect::<Vec<_>>().join(", "));
        (
            "Slot of a frame",
            format!("{slot}; packets of {} B at each rate: {held}", timing.payload / 8.0),
        )
    }));
    rows.into_iter().map(|(label, value)| [label.to_owned(), value]).collect()
}

/// Each rate, what it needs before the margin, and how many links can use it.
pub fn rates(network: &Network) -> String {
    let Some(rates) = network.table() else { return String::new() };
    let noise = network.scenario.radio.power_and_noise().map(|(_, noise)| noise);
    let title = noise.map_or("", |_| "Sensitivity");
    let mut rows = vec![["Rate", "Links", "Needs SNR", title].map(String::from)];
    for (index, row) in rates.rates.iter().enumerate() {
        let links = network.links.iter().filter(|link| rates.usable(link.snr).len() > index);
        let threshold = to_decibels(row.threshold);
        rows.push([
            wording::rate(row.rate),
            links.count().to_string(),
            format!("{threshold:.1} dB"),
            noise.map(|noise| format!("{:.1} dBm", noise + threshold)).unwrap_or_default(),
        ]);
    }
    table([Right; 4], &rows)
}

/// A row for each radio that differs from the shared one.
pub fn node_radios(scenario: &Scenario) -> String {
    let mut groups: Vec<(NodeRadio, Vec<&str>)> = Vec::new();
    for node in scenario.nodes.iter().filter(|node| node.radio != NodeRadio::default()) {
        match groups.iter_mut().find(|(radio, _)| *radio == node.radio) {
            Some((_, names)) => names.push(&node.name),
            None => groups.push((node.radio, vec![&node.name])),
        }
    }
    if groups.is_empty() {
        return String::new();
    }
    let mut rows =
        vec![["Nodes", "Power", "Transceivers", "Duty cycle", "Relay"].map(String::from)];
    for (radio, names) in groups {
        let named = names[..names.len().min(MOST_NAMED)].join(", ");
        rows.push([
            match names.len().saturating_sub(MOST_NAMED) {
                0 => named,
                others => format!("{named} and {others} more"),
            },
            format!("{:+.1} dB", to_decibels(radio.power)),
            radio.transceivers.to_string(),
            format!("{}%", (radio.duty_cycle * 1e8).round() / 1e6),
            if radio.relays { "yes" } else { "no" }.into(),
        ]);
    }
    table([Left, Right, Right, Right, Left], &rows)
}

fn tenths(ratio: f64) -> String {
    ((to_decibels(ratio) * 10.0).round() / 10.0 + 0.0).to_string()
}
