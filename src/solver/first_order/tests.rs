//! Sessions that share a destination.

use super::bush::Member;
use super::fair_flow::fair_flow;
use super::step_sizes::StepSizes;
use super::{ActiveLinks, PathFlows};
use crate::clock::Deadline;
use crate::model::{Network, NodeId, PathFlow, Scenario};

const SIZES: StepSizes =
    StepSizes { price_step: 0.0, damping: 0.0, slack: 0.0, routing: 0.9, exploring: 0.1 };

fn rate_of(session: usize, flows: &[PathFlow]) -> f64 {
    flows.iter().filter(|(path, _)| path.session == session).map(|(_, flow)| flow).sum()
}

#[test]
fn a_fair_flow_undoes_a_short_path_and_shares_a_full_cut() {
    let text = "nodes grid 6 x 1 { spacing = 1 }\nsession s: n1 -> n6";
    let scenario = Scenario::parse(text).unwrap();
    let network = Network::new(&scenario).unwrap();
    let mut capacities = vec![0.0; network.links.len()];
    // Node 0 first takes the way through 2, which is the only one that node 1 has.
    for (from, to) in [(0, 2), (1, 2), (2, 5), (0, 3), (3, 4), (4, 5)] {
        capacities[network.link_between(NodeId(from), NodeId(to)).unwrap().0] = 1.0;
    }
    let members = [0, 1].map(|node| Member { session: node, source: node, rate: 2.0 });
    let flows = fair_flow(&network, &[NodeId(5)], &members, &capacities);
    assert!((0..2).all(|session| (rate_of(session, &flows) - 1.0).abs() < 1e-9), "{flows:?}");
}

#[test]
fn a_bush_finds_the_cheapest_paths_and_splits_into_paths_that_make_up_its_loads() {
    let text = "radio { range = 8 m }\nnodes grid 7 x 7 { spacing = 5 }\n\
                nodes [n9, n17, n24] { relay = false }\nsessions all { to = n1 }";
    let scenario = Scenario::parse(text).unwrap();
    let network = Network::new(&scenario).unwrap();
    let active = ActiveLinks::of_all_links(&network);
    let mut flows = PathFlows::idle_in_bushes(&active);
    assert!(flows.has_bushes());
    for stride in [7, 11] {
        let price = |link: usize| 1.0 + (link * stride % 13) as f32;
        let prices: Vec<f32> = (0..active.ids.len()).map(price).collect();
        for _ in 0..800 {
            flows.step(&active, &prices, 1.0, &SIZES, &Deadline::never()).unwrap();
        }
        let (paths, mut loads) = (flows.flows(&active), vec![0.0; prices.len()]);
        for (path, flow) in &paths {
            assert!(path.links.iter().all(|&link| network.may_use(path.session, link)));
            path.links.iter().for_each(|link| loads[link.0] += flow);
        }
        for (load, &stated) in loads.iter().zip(&flows.loads) {
            assert!((load - f64::from(stated)).abs() < 1e-5, "{load} {stated}");
        }
        // Each of the 48 sessions spends an equal part of the budget.
        let routes = network.cheapest_routes(&active.for_network(&prices));
        for (session, route) in routes.iter().enumerate() {
            let part = 48.0 * rate_of(session, &paths) * route.cost;
            assert!((part - 1.0).abs() < 0.01, "session {session}: {part}");
        }
    }
}
