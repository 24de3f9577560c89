use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::model::{LinkId, Network, Node, NodeId, Radio, Scenario, Session, Slots};

const NODES: usize = 9;

/// Collection, distribution and a session between two lists, among nodes of which some do not relay.
fn random_scenario(rng: &mut ChaCha8Rng) -> Scenario {
    let gateways = || vec![NodeId(0), NodeId(1)];
    let mut ends = vec![(gateways(), vec![NodeId(2), NodeId(3)])];
    for node in (2..NODES).map(NodeId) {
        ends.extend([(vec![node], gateways()), (gateways(), vec![node])]);
    }
    let session = |(sources, destinations)| Session {
        name: String::new(),
        sources,
        destinations,
        weight: 1.0,
        min_rate: 0.0,
        routing: Default::default(),
        traffic: Default::default(),
    };
    let node = |_| {
        let position = Some([rng.random_range(0.0..10.0), rng.random_range(0.0..10.0), 0.0]);
        let mut node = Node { name: String::new(), position, radio: Default::default() };
        node.radio.relays = rng.random_bool(0.7);
        node
    };
    Scenario {
        radio: Radio { range: 5.0, ..Radio::default() },
        slots: Slots::Unlimited,
        nodes: (0..NODES).map(node).collect(),
        gains: Default::default(),
        sessions: ends.into_iter().map(session).collect(),
        objective: Default::default(),
        set: Default::default(),
        provenance: Default::default(),
        timing: None,
    }
}

/// Bellman and Ford, over the links that the session may use.
fn least_cost(network: &Network, index: usize, prices: &[f64]) -> f64 {
    let session = &network.sessions()[index];
    let mut costs = [f64::INFINITY; NODES];
    session.sources.iter().for_each(|source| costs[source.0] = 0.0);
    for _ in 0..NODES {
        for id in network.link_ids().filter(|&id| network.may_use(index, id)) {
            let link = network.link(id);
            costs[link.to.0] = costs[link.to.0].min(costs[link.from.0] + prices[id.0]);
        }
    }
    session.destinations.iter().map(|node| costs[node.0]).fold(f64::INFINITY, f64::min)
}

#[test]
fn shared_and_own_searches_find_the_cheapest_path_over_relays() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..100 {
        let scenario = random_scenario(&mut rng);
        let network = Network::new(&scenario).unwrap();
        // Whole prices add up exactly, and tie often.
        let prices: Vec<f64> = network.link_ids().map(|_| rng.random_range(0..4).into()).collect();
        for (index, shared) in network.cheapest_routes(&prices).into_iter().enumerate() {
            let Session { sources, destinations, .. } = &scenario.sessions[index];
            for route in [shared, network.cheapest_route(index, &prices)] {
                assert_eq!(route.cost, least_cost(&network, index, &prices));
                let Some(&first) = route.links.first() else {
                    assert!(route.cost.is_infinite());
                    continue;
                };
                let mut at = network.link(first).from;
                assert!(sources.contains(&at));
                for &id in &route.links {
                    let link = network.link(id);
                    assert!(link.from == at && network.may_use(index, id));
                    assert!(!destinations.contains(&link.from) && !sources.contains(&link.to));
                    at = link.to;
                }
                assert!(destinations.contains(&at));
                let price = |link: &LinkId| prices[link.0];
                assert_eq!(route.links.iter().map(price).sum::<f64>(), route.cost);
            }
        }
    }
}
