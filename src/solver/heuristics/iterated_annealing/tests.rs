//! Optima under nonlinear rates that can be derived by hand.

use super::IteratedAnnealing;
use crate::clock::Deadline;
use crate::formulation::flow_lp::LpCounter;
use crate::formulation::relaxation::examples::scenario;
use crate::model::{Network, NodeId, Radio, RateModel, Scenario, Slot};
use crate::solver::context::Context;
use crate::solver::heuristics::primal_heuristic::PrimalHeuristic as _;
use crate::solver::heuristics::sequential_lp::SequentialLp;
use crate::solver::settings::Settings;

fn strong_radio() -> Radio {
    Radio { nominal_snr: 1000.0, rate: RateModel::Shannon, ..Radio::default() }
}

fn assert_reaches(scenario: &Scenario, slot_count: usize, rates: &[f64]) {
    let network = &Network::new(scenario).unwrap();
    let (settings, deadline, lp_counter) =
        (&Settings::default(), &Deadline::never(), &LpCounter::default());
    let prices = network.links.iter().map(|link| 1.0 / link.peak).collect();
    let context = Context::new(network, settings, deadline, lp_counter);
    let mut annealing = IteratedAnnealing::new(context, slot_count, prices).unwrap();
    let plan = annealing.attempt(8, f64::NEG_INFINITY, &|_| false).unwrap();
    let gap = network.gap(plan.utility(), network.utility(rates));
    assert!(gap.abs() < 1e-3, "{gap}");
}

#[test]
fn strong_neighbours_take_turns() {
    let nodes = [("a", 0.0, 0.0), ("b", 1.0, 0.0), ("c", 0.0, 1.0), ("d", 1.0, 1.0)];
    let rate = 0.5 * 1000_f64.ln_1p();
    assert_reaches(&scenario(strong_radio(), &nodes, &[(0, 1), (2, 3)]), 2, &[rate; 2]);
}

#[test]
fn under_a_cap_a_sender_serves_all_its_receivers_at_once() {
    let nodes = [("a", 0.0, 0.0), ("b", 1.0, 0.0), ("c", 0.0, 5.0), ("d", -20.0, 0.0)];
    for rate in [RateModel::Linear, RateModel::Shannon] {
        let radio = Radio { rate, max_rate: 110.0, ..strong_radio() };
        let cap = radio.curve().cap;
        assert_reaches(&scenario(radio, &nodes, &[(0, 1), (0, 2), (0, 3)]), 1, &[cap / 3.0; 3]);
    }
}

#[test]
fn the_sequential_lp_turns_down_a_sender_that_drowns_another() {
    let nodes = [("a", 0.0, 0.0), ("b", 0.1, 0.0), ("c", 5.0, 0.0), ("d", 1.0, 0.0)];
    let radio = Radio { max_rate: 7500.0, ..strong_radio() };
    let scenario = scenario(radio, &nodes, &[(0, 1), (2, 3)]);
    let network = &Network::new(&scenario).unwrap();
    let full = |(from, to)| (network.link_between(NodeId(from), NodeId(to)).unwrap(), 1.0);
    let slot = Slot::new(1.0, [(0, 1), (2, 3)].map(full).to_vec());
    let (settings, deadline, lp_counter) =
        (&Settings::default(), &Deadline::never(), &LpCounter::default());
    let sequential_lp = SequentialLp::new(Context::new(network, settings, deadline, lp_counter));
    let prices = vec![1.0; network.links.len()];
    let plan = sequential_lp.improve(vec![slot], &prices, f64::NEG_INFINITY).unwrap();
    assert!(network.gap(plan.utility(), network.utility(&[network.curve.cap; 2])) < 1e-6);
}
