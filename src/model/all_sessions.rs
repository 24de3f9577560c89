//! From a `sessions all` statement to its sessions, and back.

use super::ids::NodeId;
use super::scenario::{AllSessions, Node, Routing, Session};

impl AllSessions {
    pub fn is_uplink(&self) -> bool {
        self.template.sources.is_empty()
    }

    pub fn gateways(&self) -> &[NodeId] {
        if self.is_uplink() { &self.template.destinations } else { &self.template.sources }
    }

    /// The session between a node and these gateways.
    pub fn session(&self, nodes: &[Node], node: NodeId, gateways: &[NodeId]) -> Session {
        let (sources, destinations) = match self.is_uplink() {
            true => (vec![node], gateways.to_vec()),
            false => (gateways.to_vec(), vec![node]),
        };
        let name = format!("{}{}", self.template.name, nodes[node.0].name);
        Session { name, sources, destinations, ..self.template.clone() }
    }

    /// One for each node that is no gateway, in the nodes' order.
    pub fn sessions(&self, nodes: &[Node], gateways: &[NodeId]) -> impl Iterator<Item = Session> {
        let others = (0..nodes.len()).map(NodeId).filter(|node| !gateways.contains(node));
        others.map(|node| self.session(nodes, node, gateways))
    }

    /// The statements that these sessions spell out one by one, as `uwbc check` prints them.
    pub fn spelt_out(nodes: &[Node], sessions: &[Session]) -> Vec<Self> {
        let (mut statements, mut first) = (Vec::new(), 0);
        while first < sessions.len() {
            let found = Self::starting_at(nodes, sessions, first);
            first += found.as_ref().map_or(1, |all| nodes.len() - all.gateways().len());
            statements.extend(found);
        }
        statements
    }

    fn starting_at(nodes: &[Node], sessions: &[Session], first: usize) -> Option<Self> {
        let session = &sessions[first];
        let to = (&session.sources, Session { sources: Vec::new(), ..session.clone() });
        let from = (&session.destinations, Session { destinations: Vec::new(), ..session.clone() });
        [to, from].into_iter().find_map(|(own_end, template)| {
            let name = session.name.strip_suffix(&nodes[own_end[0].0].name)?.to_owned();
            let all = Self { template: Session { name, ..template }, first };
            let mut listed = sessions[first..].iter();
            let is_listed =
                all.sessions(nodes, all.gateways()).all(|made| listed.next() == Some(&made));
            // A path of its own suits only one node.
            let has_path = matches!(session.routing, Routing::Path(_));
            (is_listed && !has_path).then_some(all)
        })
    }
}
