//! The rate table's pricers, and whole runs, against a list of every slot that the evaluator accepts.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::TablePricer;
use crate::clock::Deadline;
use crate::formulation::flow_lp::{FlowStart, LpCounter};
use crate::lp::Basis;
use crate::model::{
    Interval, LinkId, Network, NodeId, Objective, Prices, RateModel, RateTable, Scenario, Slot,
    SlotBox, Slots, TableRate, TxConfig,
};
use crate::result::{Status, Tolerance};
use crate::solver::bound::lowering::lowered;
use crate::solver::bound::{MasterStart, RestrictedMaster};
use crate::solver::pricing::{ExactPricer, FeasibleSet, Mode, Pricers, WorkLimit};
use crate::solver::{Settings, solve, verify};

/// With every feature of the model in some of them, and two sessions.
fn scattered(random: &mut ChaCha8Rng, count: usize) -> Scenario {
    let mut text =
        "radio { nominal_snr = 20 dB, path_loss_exponent = 3, rate = linear }\n".to_owned();
    for node in 0..count {
        let [x, y] = [20.0, 5.0].map(|side| random.random_range(0.0..side));
        text += &format!("node {node} at ({x}, {y})\n");
    }
    let mut scenario = Scenario::parse(&(text + "session s: 0 -> 1\nsession t: 2 -> 3")).unwrap();
    let rates = [TableRate { rate: 1.0, threshold: 0.08 }, TableRate { rate: 3.0, threshold: 1.5 }];
    let table = RateTable {
        rates: rates[..random.random_range(1..=2)].to_vec(),
        capture: [None, Some(0.5), Some(4.0)][random.random_range(0..3)],
        power_levels: [vec![], vec![1.0], vec![0.03, 0.2, 0.9]][random.random_range(0..3)].clone(),
        channel_count: if random.random_bool(0.3) { 2 } else { 1 },
        margin: if random.random_bool(0.3) { 1.4 } else { 1.0 },
    };
    (scenario.radio.rate, scenario.radio.table) = (RateModel::Table, Some(table));
    for node in &mut scenario.nodes {
        node.radio.transceivers = if random.random_bool(0.2) { 2 } else { 1 };
        node.radio.power = if random.random_bool(0.2) { 3.0 } else { 1.0 };
        node.radio.duty_cycle = if random.random_bool(0.15) { 0.3 } else { 1.0 };
    }
    scenario
}

/// Raises each power to what its reception needs, as the model's definition says. Near the edge of
/// feasibility that takes long, so it gives up, and leaves out a slot that the pricer may find.
fn has_powers(slot: &mut Slot, network: &Network, table: &RateTable) -> bool {
    for _ in 0..20_000 {
        let receptions = slot.receptions(network, table);
        if receptions.iter().all(|(_, got)| got.signal >= got.needed) {
            return true;
        }
        for ((link, power), (_, got)) in slot.powers.iter_mut().zip(receptions) {
            let wanted = got.needed / network.link(*link).snr * (1.0 + 1e-9);
            let Some(level) = table.level_for(wanted) else { return false };
            *power = level;
        }
    }
    false
}

/// From the links after `first`, added to `slot`.
fn list_slots(network: &Network, slot: &Slot, first: usize, modes: &mut Vec<Mode>) {
    let table = network.table().unwrap();
    modes.push(Mode::of_slot(network, slot.clone()));
    for link in (first..network.links.len()).map(LinkId) {
        for (rate, channel) in
            (0..table.rates.len()).flat_map(|r| (0..table.channel_count).map(move |c| (r, c)))
        {
            let has_room = network.link(link).ends().iter().all(|node| {
                let peers =
                    slot.configured().filter(|(on, ..)| network.link(*on).ends().contains(node));
                let channels: Vec<usize> = peers.map(|(.., config)| config.channel).collect();
                !channels.contains(&channel)
                    && channels.len() < network.scenario.nodes[node.0].radio.transceivers
            });
            let mut fuller = slot.clone();
            fuller.powers.push((link, 0.0));
            fuller.configs.insert(link, TxConfig { rate, channel });
            if has_room && has_powers(&mut fuller, network, table) {
                list_slots(network, &fuller, link.0 + 1, modes);
            }
        }
    }
}

fn every_mode(network: &Network) -> Vec<Mode> {
    let mut modes = Vec::new();
    list_slots(network, &Slot::new(1.0, Vec::new()), 0, &mut modes);
    modes
}

fn prices(network: &Network, random: &mut ChaCha8Rng) -> Prices {
    let links = network.links.iter().map(|_| random.random_range(-0.2..1.0_f64).max(0.0)).collect();
    let node = |node| if network.on_time_limit(node).is_some() { random.random() } else { 0.0 };
    Prices { links, nodes: network.node_ids().map(node).collect() }
}

#[test]
fn the_value_in_any_region_is_that_of_the_best_slot() {
    let (mut random, never) = (ChaCha8Rng::seed_from_u64(1), Deadline::never());
    for case in 0..150 {
        let scenario = scattered(&mut random, 4 + case % 4);
        let network = Network::new(&scenario).unwrap();
        let (modes, prices) = (every_mode(&network), prices(&network, &mut random));
        let mut limits = SlotBox::free(&network);
        let inside = &modes[random.random_range(0..modes.len())];
        for link in network.link_ids().filter(|_| case % 2 == 0) {
            let rate = inside.rate(link);
            let sides =
                [Interval { low: 0.0, high: rate }, Interval { low: rate, high: f64::INFINITY }];
            limits.rates.extend(sides.get(random.random_range(0..4)).map(|&side| (link, side)));
        }
        let allowed = modes.iter().filter(|mode| mode.fits(&network, &limits));
        let best = allowed.map(|mode| mode.earnings(&network, &prices)).fold(0.0, f64::max);

        let set = FeasibleSet::of_box(&network, &limits);
        let search = |most_nodes| {
            let work = WorkLimit { deadline: &never, most_nodes, tolerance: 0.0 };
            TablePricer.search(&network, &set, &prices, 0.0, work).unwrap()
        };
        let found = search(u64::MAX);
        assert!(
            (0.0..1e-8).contains(&(found.value - best)),
            "case {case}: {} for {best}",
            found.value
        );
        assert!(found.modes.iter().all(|mode| mode.fits(&network, &limits)), "case {case}");
        for most_nodes in [0, 1, 3] {
            assert!(search(most_nodes).value >= best, "case {case}, cut short after {most_nodes}");
        }
    }
}

/// Clusters that cannot hear each other have a V that brute force can add up, and give the search
/// enough work to share among threads.
#[test]
fn the_value_of_far_clusters_is_the_sum_of_theirs() {
    let (mut random, never) = (ChaCha8Rng::seed_from_u64(2), Deadline::never());
    for case in 0..6 {
        let cluster = scattered(&mut random, 7);
        let small = Network::new(&cluster).unwrap();
        let (modes, mut scenario) = (every_mode(&small), cluster.clone());
        for (copy, node) in
            (1..3).flat_map(|copy| cluster.nodes.iter().map(move |node| (copy, node)))
        {
            let [x, y, z] = node.position.unwrap();
            let position = Some([x, y + 1e6 * f64::from(copy), z]);
            scenario.nodes.push(crate::model::Node { position, ..node.clone() });
        }
        let network = Network::new(&scenario).unwrap();
        let parts = [(); 3].map(|()| Prices::of_links(prices(&small, &mut random).links));
        let best = |prices: &Prices| {
            modes.iter().map(|mode| mode.earnings(&small, prices)).fold(0.0, f64::max)
        };
        let expected: f64 = parts.iter().map(best).sum();
        let prices = Prices::of_links(parts.into_iter().flat_map(|part| part.links).collect());
        let links: Vec<_> = network.link_ids().collect();
        let work = WorkLimit { deadline: &never, most_nodes: u64::MAX, tolerance: 0.0 };
        let found = TablePricer.search(
            &network,
            &FeasibleSet::of_links(&network, &links),
            &prices,
            1e-9,
            work,
        );
        assert!((0.0..1e-8).contains(&(found.unwrap().value - expected)), "case {case}");
        let (estimate, _) = (Pricers::of(&network).heuristic)(&network, links).improve(
            &network,
            &prices,
            &[],
            &never,
        );
        assert!((0.8 * expected..=expected + 1e-8).contains(&estimate.0), "case {case}");
    }
}

/// The LP in which these modes share the frame. `None` when they leave a session without a path.
fn optimum_over(network: &Network, modes: &[&std::sync::Arc<Mode>]) -> Option<f64> {
    let (never, counter) = (Deadline::never(), LpCounter::default());
    let mut costs = vec![f64::INFINITY; network.links.len()];
    modes.iter().flat_map(|mode| &mode.rates).for_each(|(link, _)| costs[link.0] = 1.0);
    let flows = FlowStart::on_cheapest_routes(network, &costs, &never)?;
    let modes = modes.iter().map(|&mode| (mode.clone(), Basis::AtLower)).collect();
    let mut master = RestrictedMaster::new(network, &MasterStart { flows, modes }, |_| true);
    loop {
        assert!(master.solve(&counter, &never));
        let prices = master.flows.prices(&costs).links;
        let routes = network.cheapest_routes(&prices);
        if master.flows.offer_routes(network, &routes, &prices, 1e-8)
            + master.flows.refine_utility(1e-8)
            == 0
        {
            return Some(master.plan()?.utility());
        }
    }
}

/// The run has to end on the `optimum`, with a result that passes `verify`.
fn assert_solves_to(scenario: &Scenario, optimum: Option<f64>, case: usize) {
    let settings = Settings { tolerance: Tolerance::Gap(1e-4), ..Settings::default() };
    let solution = solve(scenario, &settings).unwrap();
    verify(scenario, &solution, &settings).unwrap_or_else(|error| panic!("case {case}: {error}"));
    let Some(optimum) = optimum else {
        return assert_eq!(solution.status, Status::Infeasible, "case {case}");
    };
    assert_eq!(solution.status, Status::Optimal, "case {case}");
    let network = Network::new(scenario).unwrap();
    assert!(network.gap(optimum, solution.upper_bound.unwrap()) >= -1e-9, "case {case}");
    assert!(network.gap(optimum, solution.utility.unwrap()) <= 1e-6, "case {case}");
}

const OBJECTIVES: [Objective; 3] =
    [Objective::ProportionalFairness, Objective::MinRate, Objective::SumRate];

#[test]
fn a_run_ends_on_the_optimum_of_the_lp_over_every_slot() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for case in 0..60 {
        let scenario =
            Scenario { objective: OBJECTIVES[case % 3], ..scattered(&mut random, 4 + case % 4) };
        let network = Network::new(&scenario).unwrap();
        let modes: Vec<_> = every_mode(&network).into_iter().map(std::sync::Arc::new).collect();
        assert_solves_to(
            &scenario,
            optimum_over(&network, &modes.iter().collect::<Vec<_>>()),
            case,
        );
    }
}

#[test]
fn with_two_slots_a_run_ends_on_the_best_pair() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    for case in 0..30 {
        let scenario = Scenario {
            objective: OBJECTIVES[case % 3],
            slots: Slots::AtMost(2),
            ..scattered(&mut random, 4 + case % 2)
        };
        let network = Network::new(&scenario).unwrap();
        let mut modes: Vec<_> = every_mode(&network).into_iter().map(std::sync::Arc::new).collect();
        // Modes that differ only in their channels are worth the same.
        modes.sort_by(|a, b| a.rates.partial_cmp(&b.rates).unwrap());
        modes.dedup_by(|a, b| a.rates == b.rates);
        let pairs = (0..modes.len()).flat_map(|a| (0..=a).map(move |b| (a, b)));
        let optima = pairs.filter_map(|(a, b)| optimum_over(&network, &[&modes[a], &modes[b]]));
        assert_solves_to(&scenario, optima.reduce(f64::max), case);
    }
}

#[test]
fn lowered_prices_leave_every_session_its_cost() {
    let (mut random, mut lowered_links) = (ChaCha8Rng::seed_from_u64(5), 0);
    for case in 0..100 {
        let mut scenario = scattered(&mut random, 9);
        scenario.sessions[0].destinations.extend((case % 2 == 0).then_some(NodeId(4)));
        let network = Network::new(&scenario).unwrap();
        let before = prices(&network, &mut random);
        let after = Prices::sum_of(&network, &lowered(&network, vec![before.to_set()]));
        let routes = |prices: &Prices| network.cheapest_routes(&prices.links);
        for (old, new) in routes(&before).iter().zip(routes(&after)) {
            assert!(new.cost >= old.cost - 1e-12, "case {case}");
        }
        assert!(before.links.iter().zip(&after.links).all(|(old, new)| new <= old), "case {case}");
        lowered_links +=
            before.links.iter().zip(&after.links).filter(|(old, new)| new < old).count();
    }
    assert!(lowered_links > 500, "{lowered_links}");
}
