//! The settings of a radio that go with the gateway's role.
//!
//! They are those in which the scenario's gateways differ from most other nodes. Whether a node
//! relays stays with the node.

use std::collections::BTreeMap;

use super::request::PlacementError;
use crate::model::{NodeId, NodeRadio, Scenario};

const NAMES: [&str; 3] = ["power", "transceivers", "duty_cycle"];
type Values = [f64; NAMES.len()];

#[derive(Default)]
pub struct GatewayRadio {
    former: Vec<NodeId>,
    of_gateways: Values,
    usual: Values,
}

impl GatewayRadio {
    /// There is at least one gateway.
    pub fn of(scenario: &Scenario, gateways: Vec<NodeId>) -> Result<Self, PlacementError> {
        let own = |node: NodeId| values(scenario.nodes[node.0].radio);
        let of_gateways = own(gateways[0]);
        if let Some(&other) = gateways.iter().find(|&&node| own(node) != of_gateways) {
            let [a, b] = [gateways[0], other].map(|node| scenario.name(node).to_owned());
            return Err(PlacementError::UnlikeGateways(a, b));
        }
        let others = || scenario.node_ids().filter(|node| !gateways.contains(node));
        let usual = std::array::from_fn(|at| {
            most_common(others().map(|node| own(node)[at])).unwrap_or(of_gateways[at])
        });
        Ok(Self { former: gateways, of_gateways, usual })
    }

    /// The settings that go with the role.
    pub fn names(&self) -> Vec<&'static str> {
        self.moving().map(|at| NAMES[at]).collect()
    }

    pub fn radio(&self, node: NodeId, own: NodeRadio, is_gateway: bool) -> NodeRadio {
        let mut values = values(own);
        for at in self.moving() {
            if is_gateway {
                values[at] = self.of_gateways[at];
            } else if self.former.contains(&node) {
                values[at] = self.usual[at];
            }
        }
        with_values(own, values)
    }

    /// Each setting at the most that any placement gives the node.
    pub fn best_radio(&self, node: NodeId, own: NodeRadio) -> NodeRadio {
        let [a, b] = [true, false].map(|is_gateway| values(self.radio(node, own, is_gateway)));
        with_values(own, std::array::from_fn(|at| a[at].max(b[at])))
    }

    fn moving(&self) -> impl Iterator<Item = usize> {
        (0..NAMES.len()).filter(|&at| self.of_gateways[at] != self.usual[at])
    }
}

fn values(NodeRadio { power, transceivers, duty_cycle, relays: _ }: NodeRadio) -> Values {
    [power, transceivers as f64, duty_cycle]
}

fn with_values(radio: NodeRadio, [power, transceivers, duty_cycle]: Values) -> NodeRadio {
    NodeRadio { power, transceivers: transceivers as usize, duty_cycle, ..radio }
}

/// Of positive values. The least wins a tie.
fn most_common(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value.to_bits()).or_insert(0) += 1);
    counts.into_iter().rev().max_by_key(|&(_, count)| count).map(|(bits, _)| f64::from_bits(bits))
}
