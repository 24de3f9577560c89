//! Scenarios with only some of the sessions or the nodes of another.

use std::collections::BTreeMap;

use super::{Gains, NodeId, Objective, Pair, Routing, Scenario, Session};

impl Scenario {
    /// With only the sessions at these positions.
    pub(crate) fn with_only(&self, sessions: &[usize]) -> Self {
        let sessions = sessions.iter().map(|&session| self.sessions[session].clone()).collect();
        Self { sessions, ..self.clone() }
    }

    /// The positions of the sessions that have a `min_rate`.
    pub(crate) fn demanding(&self) -> Vec<usize> {
        (0..self.sessions.len()).filter(|&s| self.sessions[s].min_rate > 0.0).collect()
    }

    pub(crate) fn without_demands(&self) -> Self {
        let mut scenario = self.clone();
        scenario.sessions.iter_mut().for_each(|session| session.min_rate = 0.0);
        scenario
    }

    /// The scenario whose utility is the fraction of these sessions' demands that is served.
    pub(crate) fn fraction_served(&self, demanding: &[usize]) -> Self {
        let mut scenario = Self { objective: Objective::MinRate, ..self.with_only(demanding) };
        for Session { weight, min_rate, .. } in &mut scenario.sessions {
            *weight = std::mem::take(min_rate);
        }
        scenario
    }

    /// The other nodes keep their order and their channels, and the radio keeps its rate model.
    /// A session goes too if it loses all of its sources, all of its destinations, or a node of its
    /// fixed path. One that stays may have no path left, and there may be no session at all.
    pub(crate) fn without_nodes(&self, removed: &[NodeId]) -> Self {
        let (mut nodes, mut new_ids) = (Vec::new(), vec![None; self.nodes.len()]);
        for node in self.node_ids().filter(|node| !removed.contains(node)) {
            new_ids[node.0] = Some(NodeId(nodes.len()));
            nodes.push(self.nodes[node.0].clone());
        }
        let node = |old: &NodeId| new_ids[old.0];
        let pair = |(from, to): &Pair| node(from).zip(node(to));
        let ratios = |old: &BTreeMap<Pair, f64>| {
            old.iter().filter_map(|(ends, &ratio)| Some((pair(ends)?, ratio))).collect()
        };
        let ends = |old: &[NodeId]| {
            Some(old.iter().filter_map(node).collect::<Vec<_>>()).filter(|left| !left.is_empty())
        };
        let session = |old: &Session| {
            let routing = match &old.routing {
                Routing::Path(path) => Routing::Path(path.iter().map(node).collect::<Option<_>>()?),
                Routing::Among(pairs) => Routing::Among(pairs.iter().filter_map(pair).collect()),
                rule @ (Routing::Free | Routing::MinHop | Routing::MinEnergy) => rule.clone(),
            };
            let (sources, destinations) = (ends(&old.sources)?, ends(&old.destinations)?);
            Some(Session { sources, destinations, routing, ..old.clone() })
        };
        let gains = Gains {
            given: ratios(&self.gains.given),
            interference: ratios(&self.gains.interference),
            delivery: ratios(&self.gains.delivery),
            blocked: self.gains.blocked.iter().filter_map(pair).collect(),
        };
        let sessions = self.sessions.iter().filter_map(session).collect();
        Self { nodes, gains, sessions, ..self.clone() }
    }
}
