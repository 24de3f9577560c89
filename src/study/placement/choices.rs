//! The placements to choose from, and the scenario of each.

use std::collections::BTreeSet;

use super::gateway_radio::GatewayRadio;
use super::request::{PlacementError, Request, Role};
use crate::model::{AllSessions, NodeId, Routing, Scenario, Session};

/// The chosen nodes, in the scenario's order.
pub type Placement = Vec<NodeId>;

pub struct Choices<'a> {
    pub role: Role,
    pub count: usize,
    /// In the scenario's order.
    pub candidates: Vec<NodeId>,
    pub statements: &'a [AllSessions],
    pub gateway_radio: GatewayRadio,
    /// With only the sessions that every placement has.
    pub common: Scenario,
}

impl<'a> Choices<'a> {
    pub fn new(scenario: &'a Scenario, request: &Request) -> Result<Self, PlacementError> {
        let mut choices = Self {
            role: request.role,
            count: request.count,
            candidates: find_nodes(scenario, &request.candidates)?,
            statements: &scenario.provenance.all_sessions,
            gateway_radio: GatewayRadio::default(),
            common: scenario.clone(),
        };
        match request.role {
            Role::Gateway => choices.prepare_gateways(scenario)?,
            Role::Relay => choices.prepare_relays(scenario)?,
        }
        let (role, count, nodes) = (request.role, request.count, scenario.nodes.len());
        // One node has to keep a session.
        let most = choices.candidates.len().min(nodes - 1);
        if count > choices.candidates.len() {
            return Err(PlacementError::TooFewCandidates { role, count, most });
        } else if count > most {
            return Err(PlacementError::OnlyGateways { count, most });
        }
        Ok(choices)
    }

    fn prepare_gateways(&mut self, scenario: &Scenario) -> Result<(), PlacementError> {
        if self.statements.is_empty() {
            let example = scenario.name(scenario.sessions[0].destinations[0]).to_owned();
            return Err(PlacementError::NoStatement { example });
        }
        if self.candidates.is_empty() {
            self.candidates = scenario.node_ids().collect();
        }
        self.gateway_radio = GatewayRadio::of(scenario, self.stated_gateways())?;
        self.common = self.without_sessions_of(scenario, |_| true);

        let made = self.statements.iter().flat_map(|all| all.sessions(&scenario.nodes, &[]));
        let mut names = BTreeSet::new();
        let mut sessions = self.common.sessions.iter().cloned().chain(made);
        match sessions.find(|session| !names.insert(session.name.clone())) {
            Some(session) => Err(PlacementError::SameName(session.name)),
            None => Ok(()),
        }
    }

    fn prepare_relays(&mut self, scenario: &Scenario) -> Result<(), PlacementError> {
        if self.candidates.is_empty() {
            let needed: BTreeSet<_> = scenario.sessions.iter().flat_map(named_nodes).collect();
            let is_spare = |node: &NodeId| !needed.contains(node) && scenario.relays(*node);
            self.candidates = scenario.node_ids().filter(is_spare).collect();
        }
        if self.candidates.is_empty() {
            return Err(PlacementError::NoCandidates);
        }
        if let Some(&node) = self.candidates.iter().find(|&&node| !scenario.relays(node)) {
            return Err(PlacementError::BarredCandidate(scenario.name(node).to_owned()));
        }
        self.common = self.without_sessions_of(scenario, |node| self.is_candidate(node));
        for session in &self.common.sessions {
            if let Some(&node) = named_nodes(session).find(|&&node| self.is_candidate(node)) {
                let (node, session) = (scenario.name(node).to_owned(), session.name.clone());
                return Err(PlacementError::NeededCandidate { node, session });
            }
        }
        if self.common.sessions.is_empty() { Err(PlacementError::OnlyRelays) } else { Ok(()) }
    }

    /// Drops what `sessions all` made for these nodes.
    fn without_sessions_of(&self, scenario: &Scenario, drops: impl Fn(NodeId) -> bool) -> Scenario {
        let mut kept = BTreeSet::from_iter(0..scenario.sessions.len());
        for all in self.statements {
            let served = scenario.node_ids().filter(|node| !all.gateways().contains(node));
            for (session, _) in (all.first..).zip(served).filter(|&(_, node)| drops(node)) {
                kept.remove(&session);
            }
        }
        scenario.with_only(&Vec::from_iter(kept))
    }

    pub fn is_candidate(&self, node: NodeId) -> bool {
        self.candidates.binary_search(&node).is_ok()
    }

    /// Those of any `sessions all`.
    pub fn stated_gateways(&self) -> Vec<NodeId> {
        let gateways = self.statements.iter().flat_map(|all| all.gateways()).copied();
        BTreeSet::from_iter(gateways).into_iter().collect()
    }

    /// The number of placements. It is rounded past 2⁵³, and may be infinite.
    pub fn size(&self) -> f64 {
        let all = self.candidates.len();
        let factors = 0..self.count.min(all - self.count);
        factors.fold(1.0, |size, at| (size * (all - at) as f64 / (at + 1) as f64).round())
    }

    /// Whether a node exists under a placement.
    pub fn is_present(&self, node: NodeId, chosen: &[NodeId]) -> bool {
        self.role == Role::Gateway || !self.is_candidate(node) || chosen.contains(&node)
    }

    /// The common sessions come first, and then those of each statement.
    pub fn scenario(&self, chosen: &[NodeId]) -> Scenario {
        if self.role == Role::Relay {
            let absent = self.candidates.iter().copied().filter(|node| !chosen.contains(node));
            return self.common.without_nodes(&Vec::from_iter(absent));
        }
        let mut scenario = self.common.clone();
        for all in self.statements {
            scenario.sessions.extend(all.sessions(&scenario.nodes, chosen));
        }
        for (id, node) in scenario.node_ids().zip(&mut scenario.nodes) {
            node.radio = self.gateway_radio.radio(id, node.radio, chosen.contains(&id));
        }
        scenario
    }

    /// It has every node, and every link of any placement at no lower a rate. Its sessions have the
    /// number, order, weights and demands that they have under every placement.
    pub fn relaxed(&self) -> Scenario {
        if self.role == Role::Gateway {
            let mut scenario = self.scenario(&self.candidates[..self.count]);
            for (id, node) in scenario.node_ids().zip(&mut scenario.nodes) {
                node.radio = self.gateway_radio.best_radio(id, self.common.nodes[id.0].radio);
            }
            return scenario;
        }
        let mut scenario = self.common.clone();
        for session in &mut scenario.sessions {
            // The path that a rule picks depends on the relays.
            if matches!(session.routing, Routing::MinHop | Routing::MinEnergy) {
                session.routing = Routing::Free;
            }
        }
        scenario
    }

    pub fn names(&self, nodes: &[NodeId]) -> Vec<String> {
        nodes.iter().map(|&node| self.common.name(node).to_owned()).collect()
    }
}

fn named_nodes(session: &Session) -> impl Iterator<Item = &NodeId> {
    let path = if let Routing::Path(nodes) = &session.routing { &nodes[..] } else { &[] };
    session.sources.iter().chain(&session.destinations).chain(path)
}

fn find_nodes(scenario: &Scenario, lists: &[String]) -> Result<Vec<NodeId>, PlacementError> {
    let find = |name: &str| scenario.node_ids().find(|&node| scenario.name(node) == name);
    let mut nodes = BTreeSet::new();
    for list in lists {
        // A name may hold a comma.
        let names = if find(list).is_some() { vec![&list[..]] } else { list.split(',').collect() };
        for name in names {
            let node = find(name).or_else(|| find(name.trim()));
            nodes.insert(node.ok_or_else(|| PlacementError::UnknownCandidate(name.to_owned()))?);
        }
    }
    Ok(nodes.into_iter().collect())
}
