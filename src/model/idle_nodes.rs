//! The nodes that lie on no path that a session may use.

use super::{Network, NodeId, Routing, Session};

/// Links times searches. Past this, sessions share a search, which finds fewer idle nodes.
const MOST_WORK: usize = 500_000;

impl Network<'_> {
    /// In order. It may miss some: with links that run one way, to find them all is NP-hard.
    pub fn idle_nodes(&self) -> Vec<NodeId> {
        let (mut is_needed, mut free) = (vec![false; self.node_count()], Vec::new());
        for (index, session) in self.sessions().iter().enumerate() {
            let mut named = [&session.sources[..], &session.destinations].concat();
            if let Routing::Path(path) = &session.routing {
                named.extend(path);
            }
            match self.allowed_links(index) {
                Some(links) => named.extend(links.iter().flat_map(|&link| self.link(link).ends())),
                None => free.push(session),
            }
            named.iter().for_each(|node| is_needed[node.0] = true);
        }
        let sharing = free.len().saturating_mul(self.links.len()).div_ceil(MOST_WORK).max(1);
        for sessions in free.chunks(sharing) {
            if is_needed.contains(&false) {
                self.between_the_ends(sessions).iter().for_each(|node| is_needed[node.0] = true);
            }
        }
        self.node_ids().filter(|node| !is_needed[node.0]).collect()
    }

    /// Every node of a path that serves one of these sessions and visits no node twice.
    fn between_the_ends(&self, sessions: &[&Session]) -> Vec<NodeId> {
        let all = |ends: fn(&Session) -> &[NodeId]| -> Vec<NodeId> {
            sessions.iter().flat_map(|session| ends(session)).copied().collect()
        };
        let (sources, destinations) = (all(|s| &s.sources), all(|s| &s.destinations));
        let hops = vec![1.0; self.links.len()];
        let from_source = self.path_tree(&sources, &hops).cost;
        let to_destination = self.path_tree_to(&destinations, &hops).cost;
        let passes_on = |node: NodeId, hops: &[f64]| {
            hops[node.0] == 0.0 || (hops[node.0].is_finite() && self.scenario.relays(node))
        };
        // One more node is joined to every end, which makes a cycle of each path.
        let hub = self.node_count();
        let mut neighbours = vec![Vec::new(); hub + 1];
        let usable = (self.links.iter())
            .filter(|link| {
                passes_on(link.from, &from_source) && passes_on(link.to, &to_destination)
            })
            .map(|link| (link.from.0, link.to.0));
        for (a, b) in usable.chain(sources.iter().chain(&destinations).map(|end| (hub, end.0))) {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        biconnected_to(hub, &neighbours).into_iter().map(NodeId).collect()
    }
}

/// The other nodes of the biconnected components that hold `root`, by Hopcroft and Tarjan's search.
fn biconnected_to(root: usize, neighbours: &[Vec<usize>]) -> Vec<usize> {
    let count = neighbours.len();
    let (mut depths, mut low_points) = (vec![None; count], vec![0; count]);
    let (mut path, mut tree_edges) = (vec![(root, neighbours[root].iter())], Vec::new());
    depths[root] = Some(0);
    while let Some((node, unseen)) = path.last_mut() {
        let (node, next) = (*node, unseen.next());
        match next.map(|&next| (next, depths[next])) {
            Some((_, Some(depth))) => low_points[node] = low_points[node].min(depth),
            Some((next, None)) => {
                (depths[next], low_points[next]) = (Some(path.len()), path.len());
                tree_edges.push((node, next));
                path.push((next, neighbours[next].iter()));
            }
            None => {
                path.pop();
                if let Some(&(parent, _)) = path.last() {
                    low_points[parent] = low_points[parent].min(low_points[node]);
                }
            }
        }
    }
    let mut is_inside = vec![false; count];
    for (parent, node) in tree_edges {
        let reaches_past_parent = Some(low_points[node]) < depths[parent];
        is_inside[node] = parent == root || (is_inside[parent] && reaches_past_parent);
    }
    (0..count).filter(|&node| is_inside[node]).collect()
}
