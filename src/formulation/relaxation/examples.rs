//! Small networks and exact mode cuts for tests.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::ModeCut;
use crate::model::{
    Network, Node, NodeId, Prices, Radio, Region, Scenario, Session, Slot, SlotBox, Slots,
};

/// Sessions are named s1, s2, … and given by the positions of their ends.
pub fn scenario(radio: Radio, nodes: &[(&str, f64, f64)], ends: &[(usize, usize)]) -> Scenario {
    let node = |&(name, x, y): &(&str, f64, f64)| Node {
        name: name.into(),
        position: Some([x, y, 0.0]),
        radio: Default::default(),
    };
    let session = |(index, &(source, destination)): (usize, &(usize, usize))| Session {
        name: format!("s{}", index + 1),
        sources: vec![NodeId(source)],
        destinations: vec![NodeId(destination)],
        weight: 1.0,
        min_rate: 0.0,
        routing: Default::default(),
        traffic: Default::default(),
    };
    Scenario {
        radio,
        slots: Slots::Unlimited,
        nodes: nodes.iter().map(node).collect(),
        gains: Default::default(),
        set: Default::default(),
        provenance: Default::default(),
        timing: None,
        objective: Default::default(),
        sessions: ends.iter().enumerate().map(session).collect(),
    }
}

/// a sends to c through b. Each hop has an SNR of 0.01, and the links are a→b, b→a, b→c and c→b.
pub fn relay() -> Scenario {
    let nodes = [("a", 0.0, 0.0), ("b", 1.0, 0.0), ("c", 2.0, 0.0)];
    scenario(Radio { range: 1.0, ..Radio::default() }, &nodes, &[(0, 2)])
}

/// The relay's optimum: each hop is on for half of the frame.
pub fn relay_optimum() -> f64 {
    (0.005 * 7500.0 / 2_f64.ln()).ln()
}

/// Signal-to-noise ratios spread over more than twelve orders of magnitude.
pub fn random_scenario(rng: &mut ChaCha8Rng) -> Scenario {
    let radio = Radio {
        nominal_snr: 10_f64.powf(rng.random_range(-5.0..3.0)),
        path_loss_exponent: rng.random_range(2.0..6.0),
        ..Radio::default()
    };
    let mut place = |name| {
        let reach = 10_f64.powf(rng.random_range(0.0..1.5));
        (name, rng.random_range(-reach..reach), rng.random_range(-reach..reach))
    };
    let nodes = ["a", "b", "c", "d", "e"].map(&mut place);
    let sessions = &[(0, 1), (2, 3)][..rng.random_range(1..=2)];
    let mut scenario = scenario(radio, &nodes[..rng.random_range(4..=5)], sessions);
    scenario.sessions[0].weight = rng.random_range(0.2..5.0);
    sometimes_lossy(scenario, rng)
}

/// Half of the time, many pairs lose packets, and many interfere up to 15 dB above their signal.
pub fn sometimes_lossy(mut scenario: Scenario, rng: &ChaCha8Rng) -> Scenario {
    let mut rng = rng.clone();
    rng.set_stream(1);
    let share = [0.0, 0.0, 0.5, 1.0][rng.random_range(0..4)];
    for from in scenario.node_ids() {
        for to in scenario.node_ids().filter(|&to| to != from) {
            if rng.random_bool(share) {
                scenario.gains.delivery.insert((from, to), rng.random_range(0.05..1.0));
            }
            if rng.random_bool(share) {
                let gain = scenario.radio.gain_at(scenario.distance(from, to));
                let excess = 10_f64.powf(rng.random_range(0.0..1.5));
                scenario.gains.interference.insert((from, to), gain * excess);
            }
        }
    }
    scenario
}

pub fn random_slot(network: &Network, length: f64, rng: &mut ChaCha8Rng) -> Slot {
    let sends: Vec<bool> = network.node_ids().map(|_| rng.random()).collect();
    let mut powers = Vec::new();
    for sender in network.node_ids().filter(|node| sends[node.0]) {
        let mut left = 1.0;
        for link in network.links_from(sender).filter(|&id| !sends[network.link(id).to.0]) {
            let power = left * [0.0, 1.0, rng.random(), rng.random()][rng.random_range(0..4)];
            left -= power;
            powers.extend((power > 0.0).then_some((link, power)));
        }
    }
    Slot::new(length, powers)
}

/// The cut of these prices, with V found by trying every set of senders under each slot's roles.
pub fn exact_cut(network: &Network, region: Option<&Region>, prices: Vec<f64>) -> ModeCut {
    let value = |slot: &SlotBox| {
        let sets = 0..1_u32 << network.node_count();
        sets.map(|senders| earnings(network, slot, &prices, senders)).fold(0.0, f64::max)
    };
    let values = match region {
        Some(region) => region.slots.iter().map(value).collect(),
        None => vec![value(&SlotBox::free(network))],
    };
    ModeCut { prices: Prices::of_links(prices), values }
}

fn earnings(network: &Network, slot: &SlotBox, prices: &[f64], set: u32) -> f64 {
    let sends = |node: &NodeId| set >> node.0 & 1 == 1;
    let best = |sender| {
        let links = network.links_from(sender).filter(|&id| slot.allows(network, id));
        let earned = links.filter(|&id| !sends(&network.link(id).to)).map(|id| {
            let link = network.link(id);
            let others = network.node_ids().filter(sends).filter(|&other| other != sender);
            let interference: f64 = others.map(|other| network.snr(other, link.to)).sum();
            prices[id.0] * link.delivery * link.snr / (1.0 + interference)
        });
        earned.fold(0.0, f64::max)
    };
    network.node_ids().filter(sends).map(best).sum()
}
