//! Rate tables, chips and the nodes' own radios.

use std::path::Path;

use super::PAIR;
use super::diagnostics::{errors, snapshot};
use crate::language::{Overrides, compile};
use crate::model::{NodeId, NodeRadio, RateModel, RateTable, Scenario, from_decibels, to_decibels};

const TABLE: &str = "nominal_snr = 20 dB, rate_table = [(1 Mb/s, 0 dB)]";
/// Sends -11.3 dBm over a noise of -78 dBm.
const BUDGET: &str =
    "psd_limit = -41.3 dBm/MHz, noise_figure = 6 dB, bandwidth = 1 GHz, reference_loss = 40 dB";

fn scenario(settings: &str) -> Scenario {
    Scenario::parse(&format!("radio {{ {settings} }}\n{PAIR}")).unwrap()
}

fn table(settings: &str) -> RateTable {
    scenario(settings).radio.table.unwrap()
}

fn rows(table: &RateTable) -> Vec<(f64, f64)> {
    table.rates.iter().map(|row| (row.rate, to_decibels(row.threshold))).collect()
}

#[test]
fn rows_and_levels_come_in_any_order_and_in_either_unit() {
    let table = table(&format!(
        "{BUDGET}, rate_table = [(6.8 Mb/s, -93 dBm), (850 kb/s, -20 dB)]
         power_levels = [-6 dB, -11.26 dBm, -23.3 dBm, -6 dB]"
    ));
    assert_eq!(rows(&table), [(0.85, -20.0), (6.8, -15.0)]);
    assert_eq!(table.power_levels, [-12.0, -6.0, 0.0].map(from_decibels));
    assert_eq!((table.capture, table.channel_count, table.margin), (None, 1, 1.0));
}

#[test]
fn a_sensitivity_is_a_received_power_whatever_the_noise() {
    // The chip sends -14.317 dBm, so -93 dBm arrive across a gain of -78.683 dB.
    for noise in ["", "noise_figure = 0 dB", "noise_figure = 13 dB", "noise_density = -90 dBm/MHz"]
    {
        for (gain, rate) in [(-78.68, 6.8), (-78.69, 0.85), (-86.69, 0.11), (-87.69, 0.0)] {
            let text = format!("radio {{ chip = dw1000, {noise} }}\n{PAIR}gain a -- b = {gain} dB");
            let scenario = Scenario::parse(&text).unwrap();
            let snr = scenario.channel(NodeId(0), NodeId(1)).snr;
            assert_eq!(scenario.radio.peak(snr), rate, "{text}");
        }
    }
}

#[test]
fn a_chip_supplies_what_is_not_written() {
    let spelt_out = "mask = fcc, noise_figure = 6 dB, channel = 9, capture = 6 dB
        rate_table = [(850 kb/s, -98 dBm), (6.8 Mb/s, -91 dBm)]
        power_levels = [0 dB, -3 dB, -6 dB, -9 dB, -12 dB, -15 dB, -18 dB]";
    let untimed = Scenario { timing: None, ..scenario("chip = qm33120w, channel = 9") };
    assert_eq!(untimed, scenario(spelt_out));
    assert_eq!(table("chip = qm33120w, frequency = 8 GHz"), table(spelt_out));
    assert_eq!(scenario("chip = dw1000, mask = fcc"), scenario("chip = dw1000, channel = 5"));
    assert_eq!(scenario("chip = dw1000").radio.rate, RateModel::Table);

    let own = "rate_table = [(2 Mb/s, -9 dB)], capture = 3 dB, power_levels = [0 dB]";
    assert_eq!(table(&format!("chip = dw1000, {own}")), table(own));
}

#[test]
fn a_named_node_wins_over_all_nodes_and_those_over_the_radio() {
    let text = format!(
        "nodes [n1, 007] {{ relay = true, power = -14.3 dBm }}
         radio {{ {BUDGET}, rate_table = [(1 Mb/s, 0 dB)], channel_count = 2, duty_cycle = 50% }}
         node all at (0, 9) {{ power = 6 dB, transceivers = 2, duty_cycle = 1% }}
         node 007 at (5, 9)
         nodes all {{ relay = false }}
         nodes grid 2 x 1 {{ spacing = 3 m }}
         session s: n1 -> n2"
    );
    let radios: Vec<_> = Scenario::parse(&text).unwrap().nodes.iter().map(|n| n.radio).collect();
    let common = NodeRadio { duty_cycle: 0.5, relays: false, ..NodeRadio::default() };
    let own = NodeRadio { power: from_decibels(6.0), transceivers: 2, duty_cycle: 0.01, ..common };
    let named = NodeRadio { power: from_decibels(-3.0), relays: true, ..common };
    assert_eq!(radios, [own, named, named, common]);
}

#[test]
fn lets_and_set_reach_into_tables_and_nodes() {
    let text = format!(
        "let chip = dw1000\nlet row = (1 Mb/s, -95 dBm)\nlet step = 3 dB\nlet awake = 10%
         radio {{ chip = chip, rate_table = [row], power_levels = [0 dB - step], margin = step }}
         nodes [a] {{ duty_cycle = awake }}\n{PAIR}"
    );
    let set = [("chip", "qm33120w"), ("step", "5dB"), ("awake", "25%")];
    let set = set.into_iter().map(|(name, value)| (name.into(), value.into())).collect();
    let overrides = Overrides { set, ..Overrides::default() };
    let scenario = compile("site.uwb".into(), text, Path::new(""), &overrides).unwrap().scenario;
    let written = "chip = qm33120w, rate_table = [(1 Mb/s, -95 dBm)], power_levels = [-5 dB]";
    assert_eq!(scenario.radio.table, Some(table(&format!("{written}, margin = 5 dB"))));
    assert_eq!(scenario.nodes[0].radio.duty_cycle, 0.25);
    assert_eq!(scenario.provenance.chip.as_deref(), Some("qm33120w"));
}

#[test]
fn the_new_words_are_free_as_names() {
    let text =
        format!("let dw1000 = 2\nlet all = 3\nslots dw1000 + all\n{PAIR}node chip at (1, 1)");
    assert_eq!(Scenario::parse(&text).unwrap().slots.count(), Some(5));
}

#[test]
fn a_link_that_only_a_stronger_node_has_is_seen() {
    // At 5 m the shared radio gives 6 dB.
    let radio = "radio { nominal_snr = 20 dB, rate_table = [(1 Mb/s, 10 dB)] }";
    let warnings = |more| Scenario::parse(&format!("{radio}\n{PAIR}{more}")).unwrap().provenance;
    assert_eq!(warnings("").warnings.len(), 1);
    assert_eq!(warnings("nodes [a] { power = 5 dB }").warnings, [""; 0]);
}

#[test]
fn each_mistake_gives_one_error() {
    let many = (1..=33).map(|n| format!("({n} Mb/s, {n} dB),\n")).collect::<String>();
    let radios = [
        "rate_table = []".into(),
        "rate_table = (1 Mb/s, 3 dB)".into(),
        "rate_table = [1 Mb/s]".into(),
        "rate_table = [(2 Mb/s, -18 dB), (1 Mb/s, -12 dB)]".into(),
        "rate_table = [(1 Mb/s, 3 dB), (1000 kb/s, 6 dB)]".into(),
        "rate_table = [(1 Mb/s, -12)]".into(),
        "rate_table = [(unlimited, 3 dB)]".into(),
        "rate_table = [(1 Mb/s, -99 dBm), (2 Mb/s, -93 dBm)]".into(),
        "rate_tabel = [(1 Mb/s, 3 dB)], margin = 3 dB".into(),
        format!("{TABLE}, rate = shannon"),
        format!("{TABLE}, power_levels = [6 dB]"),
        format!("{TABLE}, margin = -3 dB"),
        format!("{TABLE}, capture = 6"),
        format!("{TABLE}, channel_count = 0"),
        format!("{TABLE}, duty_cycle = 5"),
        "capture = 6 dB".into(),
        "duty_cycle = 1%".into(),
        "chip = dw100, environment = office_los, power_levels = [-20 dBm]".into(),
        "chip = dw1000, max_rate = 6.8 Mb/s".into(),
        "chip = dw1000, nominal_snr = 20 dB".into(),
        "chip = dw1000, channel = 9".into(),
        "chip = dw1000, power_levels = [0 dBm]".into(),
    ];
    let nodes = [
        "node c at (1, 1) { transceivers = 2 }",
        "node c at (1, 1) { power = 6 }",
        "nodes [a, b] { relais = false }",
        "nodes [a, c] { relay = false }",
        "nodes [a b] { relay = false }",
        "nodes [a, b] { relay = false }\nnodes [a, b] { relay = true }",
    ];
    let radios = radios.map(|radio| format!("radio {{ {radio} }}"));
    let lines = radios.iter().map(String::as_str).chain(nodes);
    let reports: Vec<_> = lines.map(|line| errors(&format!("{line}\n{PAIR}"))).collect();
    assert!(reports.iter().all(|report| report.matches("uwbc::").count() == 1), "{reports:#?}");
    snapshot("chips", &reports.join("\n"));
    assert!(errors(&format!("radio {{ rate_table = [{many}] }}\n{PAIR}")).contains("at most 32"));
}

#[test]
fn what_the_hardware_or_the_law_rules_out_is_a_warning() {
    let text = format!(
        "radio {{ chip = qm33120w, mask = fcc, channel_count = 3 }}
nodes [a] {{ transceivers = 4, power = 6 dB }}
node far at (900 m, 0)\n{PAIR}"
    );
    let loaded = super::load_with_table(text, "").unwrap();
    let warnings = loaded.warnings.sentences();
    let expected = ["only 2 channels", "only 3 of these 4", "6.0 dB above", "`far` has no link"];
    assert_eq!(warnings.len(), expected.len(), "{warnings:?}");
    assert!(
        warnings.iter().zip(expected).all(|(found, part)| found.contains(part)),
        "{warnings:?}"
    );
}
