//! A printed scenario reads back as itself, bit for bit.

use std::ops::Range;

use proptest::collection::{btree_map, btree_set, vec};
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

use super::{load, printed, seeded};
use crate::import::document::Notation;
use crate::model::{
    Gains, Node, NodeId, NodeRadio, Objective, Pair, Radio, RateModel, RateTable, Routing,
    Scenario, Session, Slots, TableRate, Unmeasured, from_decibels,
};

const NODES: usize = 5;
const AWKWARD_NAMES: &[&str] = &[
    "007",
    "7",
    "2e51",
    "1.10",
    "no",
    "null",
    "~",
    ".nan",
    "12:30",
    "<<",
    "*a",
    "# b",
    " c ",
    "a: b",
    "\"",
    "'",
    "\\n",
    "[{",
    "é😀",
    "a\u{2028} b",
    "a\u{feff}",
    "\u{ffff}",
    "5 m",
];

fn names(count: usize) -> impl Strategy<Value = Vec<String>> {
    let name = prop_oneof![select(AWKWARD_NAMES).prop_map(String::from), "[!-~]\\PC{0,4}"];
    btree_set(name, count).prop_map(Vec::from_iter).prop_shuffle()
}

/// Whole powers of ten too, which print without a point.
fn magnitude(least: i32, most: i32) -> impl Strategy<Value = f64> {
    let any = (f64::from(least)..f64::from(most)).prop_map(|power| 10_f64.powf(power));
    prop_oneof![any, (least..most).prop_map(|power| 10_f64.powi(power))]
}

fn pair() -> impl Strategy<Value = Pair> {
    (0..NODES, 1..NODES).prop_map(|(from, step)| (NodeId(from), NodeId((from + step) % NODES)))
}

fn demand() -> impl Strategy<Value = f64> {
    prop_oneof![magnitude(-5, 6), Just(0.0)]
}

/// The sum of the lengths is a little off, so that they have been scaled.
fn slots() -> impl Strategy<Value = Slots> {
    let fixed = (vec(magnitude(-9, 1), 1..40), -1e-10..1e-10).prop_map(|(shares, error)| {
        let sum = shares.iter().sum::<f64>() * (1.0 + error);
        Slots::fixed(&shares.iter().map(|share| share / sum).collect::<Vec<_>>()).unwrap()
    });
    prop_oneof![Just(Slots::Unlimited), (1..=1_000_usize).prop_map(Slots::AtMost), fixed]
}

/// Gives each session after the first that has a link between its ends that link as its path.
fn with_paths(mut scenario: Scenario) -> Scenario {
    for index in 1..scenario.sessions.len() {
        let (source, destination) = scenario.sessions[index].end_pairs().next().unwrap();
        if scenario.channel(source, destination).is_link {
            scenario.sessions[index].routing = Routing::Path(vec![source, destination]);
        }
    }
    scenario
}

fn objective() -> impl Strategy<Value = Objective> {
    prop_oneof![
        select(&[Objective::ProportionalFairness, Objective::SumRate, Objective::MinRate][..]),
        prop_oneof![magnitude(-9, 1), Just(0.0)].prop_map(Objective::AlphaFair),
    ]
}

prop_compose! {
    fn radio()(
        bandwidth in magnitude(-5, 6),
        ratios in vec(magnitude(-2, 2), 4),
        path_loss_exponent in 0.0..4.0,
        ranges in vec(prop_oneof![magnitude(0, 9), Just(f64::INFINITY)], 2),
        min_snr in prop_oneof![magnitude(-19, 20), Just(0.0)],
        unmeasured in prop_oneof![
            Just(Unmeasured::PathLoss),
            Just(Unmeasured::Silent),
            magnitude(-12, 0).prop_map(Unmeasured::Interference),
            magnitude(-12, 0).prop_map(Unmeasured::BelowFloor),
        ],
        rate in select(&[RateModel::Linear, RateModel::Shannon][..]),
        max_rate in prop_oneof![magnitude(-5, 6), Just(f64::INFINITY)],
        densities in option::of((-60.0..0.0, -60.0..0.0)),
    ) -> Radio {
        let mut radio = Radio {
            rate,
            max_rate,
            table: None, psd_limit: None,
            bandwidth,
            nominal_snr: ratios[0],
            nominal_gain: ratios[1],
            path_loss_exponent,
            reference_loss: ratios[2].max(1.0 / ratios[2]),
            range: ranges[0].min(ranges[1]),
            interference_range: ranges[0].max(ranges[1]),
            min_snr,
            unmeasured,
            self_interference: ratios[3],
        };
        if let Some((psd_limit, noise_density)) = densities {
            radio.set_densities(psd_limit, noise_density);
            radio.nominal_gain = 1.0;
        }
        radio
    }
}

prop_compose! {
    fn position()(x in -99.0..99.0, y in -99.0..99.0, z in select(&[0.0, -0.0, 5e-324, 0.3][..])) -> [f64; 3] {
        [x, y, z]
    }
}

prop_compose! {
    fn scenario()(
        radio in radio(),
        slots in slots(),
        routing in select(vec![Routing::Free, Routing::MinHop, Routing::MinEnergy]),
        (node_names, positions) in (names(NODES), vec(option::of(position()), NODES)),
        given in btree_map(pair(), (magnitude(-12, 0), magnitude(-12, 0), select(&[0.0, 0.3, 1.0, 1.0][..])), 0..8),
        blocked in btree_set(pair(), 0..4),
        (session_names, traffic) in (names(3), vec((pair(), magnitude(-5, 6), demand()), 1..=3)),
        objective in objective(),
    ) -> Scenario {
        let node = |(name, position)| Node { name, position, radio: Default::default() };
        let session = |(name, ((source, destination), weight, min_rate))| {
            let (sources, destinations) = (vec![source], vec![destination]);
            Session { name, sources, destinations, weight, min_rate, routing: routing.clone(), traffic: Default::default(), }
        };
        let mut gains = Gains { blocked, ..Gains::default() };
        for (pair, (gain, interference, delivery)) in given {
            gains.set(pair, gain, interference, delivery);
        }
        Scenario {
            objective,
            radio,
            slots,
            nodes: node_names.into_iter().zip(positions).map(node).collect(),
            gains,
            sessions: session_names.into_iter().zip(traffic).map(session).collect(),
            set: Default::default(),
            provenance: Default::default(),
            timing: None,
        }
    }
}

/// Distinct ratios in ascending order, of the kind that decibels can spell.
fn ratios(least: i64, most: i64, count: Range<usize>) -> impl Strategy<Value = Vec<f64>> {
    const STEPS: i64 = 3_000_000;
    let ratio = |step: i64| from_decibels(step as f64 / STEPS as f64);
    btree_set(least * STEPS..=most * STEPS, count)
        .prop_map(move |steps| steps.into_iter().map(ratio).collect())
}

prop_compose! {
    fn table()(
        (rates, thresholds) in (ratios(-50, 50, 1..5), ratios(-200, 200, 4..5)),
        capture in option::of(ratios(-200, 200, 1..2)),
        power_levels in ratios(-60, 0, 0..5),
        channel_count in 1..=64_usize,
        margin in ratios(0, 30, 1..2),
    ) -> RateTable {
        let row = |(rate, threshold)| TableRate { rate, threshold };
        RateTable {
            rates: rates.into_iter().zip(thresholds).map(row).collect(),
            capture: capture.map(|capture| capture[0]),
            power_levels,
            channel_count,
            margin: margin[0],
        }
    }
}

prop_compose! {
    fn node_radio()(
        power in ratios(-10, 10, 0..2),
        transceivers in 1..4_usize,
        duty_cycle in prop_oneof![magnitude(-5, 0), Just(1.0)],
        relays in any::<bool>(),
    ) -> NodeRadio {
        NodeRadio { power: power.first().copied().unwrap_or(1.0), transceivers, duty_cycle, relays }
    }
}

prop_compose! {
    fn scenario_with_table()(
        mut scenario in scenario(),
        table in table(),
        radios in vec(node_radio(), NODES),
    ) -> Scenario {
        let (rate, max_rate) = (RateModel::Table, f64::INFINITY);
        scenario.radio = Radio { rate, max_rate, table: Some(table), ..scenario.radio };
        scenario.nodes.iter_mut().zip(radios).for_each(|(node, radio)| node.radio = radio);
        scenario
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_printed_scenario_reads_back_exactly(
        scenario in prop_oneof![scenario(), scenario_with_table()].prop_map(with_paths),
    ) {
        for notation in [Notation::Json, Notation::Yaml] {
            let text = printed(&scenario, notation);
            let read = load("/dev/stdin", &text).map_err(TestCaseError::fail)?;
            let read = Scenario { provenance: Default::default(), ..read };
            // Unlike `==`, this tells -0 from 0.
            prop_assert_eq!(format!("{read:?}"), format!("{scenario:?}"));
        }
    }
}
