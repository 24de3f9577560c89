//! Cheapest paths under link prices. None passes through a node that does not relay.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::{LinkId, Network, NodeId, Session};
use crate::clock::Deadline;

/// A session's own search stops at its goal and a shared one does not, so a few gain nothing.
const LEAST_SESSIONS_SHARING: usize = 4;
/// Links times sessions. Such searches are over so soon that reading the clock would only slow them.
const MOST_WORK_UNTIMED: usize = 200_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// Infinite when no destination can be reached.
    pub cost: f64,
    /// From a source to a destination, past none of the others.
    pub links: Vec<LinkId>,
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    FromRoots,
    ToRoots,
}

/// Cheapest paths between each node and the nearest of some roots.
pub struct PathTree {
    pub cost: Vec<f64>,
    /// The link by which the search reached each node.
    pub last_link: Vec<Option<LinkId>>,
    direction: Direction,
}

impl PathTree {
    fn route(&self, network: &Network, far_end: NodeId) -> Route {
        let nearer_root = |&link: &LinkId| match self.direction {
            Direction::FromRoots => self.last_link[network.link(link).from.0],
            Direction::ToRoots => self.last_link[network.link(link).to.0],
        };
        let mut links: Vec<_> =
            std::iter::successors(self.last_link[far_end.0], nearer_root).collect();
        if self.direction == Direction::FromRoots {
            links.reverse();
        }
        Route { cost: self.cost[far_end.0], links }
    }
}

impl Network<'_> {
    /// From the nearest of `sources` to every node.
    pub fn path_tree(&self, sources: &[NodeId], prices: &[f64]) -> PathTree {
        self.search(Direction::FromRoots, sources, &[], prices).0
    }

    /// From every node to the nearest of `destinations`.
    pub fn path_tree_to(&self, destinations: &[NodeId], prices: &[f64]) -> PathTree {
        self.search(Direction::ToRoots, destinations, &[], prices).0
    }

    /// Dijkstra's algorithm. Prices are not negative, and an infinite one closes its link. It stops
    /// at the nearest of the `goals`, and gives that too. Costs above that one's are not final.
    fn search(
        &self,
        direction: Direction,
        roots: &[NodeId],
        goals: &[NodeId],
        prices: &[f64],
    ) -> (PathTree, Option<NodeId>) {
        let mut cost = vec![f64::INFINITY; self.node_count()];
        let mut last_link = vec![None; self.node_count()];
        roots.iter().for_each(|root| cost[root.0] = 0.0);
        // The bits of floats that are not negative sort as the floats do.
        let mut queue: BinaryHeap<_> = roots.iter().map(|&root| Reverse((0_u64, root))).collect();
        while let Some(Reverse((bits, node))) = queue.pop() {
            let here = f64::from_bits(bits);
            if here > cost[node.0] {
                continue;
            }
            if goals.contains(&node) {
                return (PathTree { cost, last_link, direction }, Some(node));
            }
            let is_root = last_link[node.0].is_none();
            if !is_root && !self.scenario.relays(node) {
                continue;
            }
            let mut reach = |link: LinkId, next: NodeId| {
                let there = here + prices[link.0];
                if there < cost[next.0] {
                    cost[next.0] = there;
                    last_link[next.0] = Some(link);
                    queue.push(Reverse((there.to_bits(), next)));
                }
            };
            match direction {
                Direction::FromRoots => {
                    self.links_from(node).for_each(|link| reach(link, self.link(link).to));
                }
                Direction::ToRoots => {
                    self.links_to(node).iter().for_each(|&link| reach(link, self.link(link).from));
                }
            }
        }
        (PathTree { cost, last_link, direction }, None)
    }

    /// Among the links that the session may use.
    pub fn cheapest_route(&self, session: usize, prices: &[f64]) -> Route {
        let ends = &self.sessions()[session];
        let Some(links) = self.allowed_links(session) else {
            return self.route_between(ends, prices);
        };
        let mut own = vec![f64::INFINITY; prices.len()];
        links.iter().for_each(|link| own[link.0] = prices[link.0]);
        self.route_between(ends, &own)
    }

    /// Whatever the session's `route`.
    pub(super) fn route_between(&self, session: &Session, prices: &[f64]) -> Route {
        let Session { sources, destinations, .. } = session;
        let (tree, reached) = self.search(Direction::FromRoots, sources, destinations, prices);
        tree.route(self, reached.unwrap_or(destinations[0]))
    }

    pub fn cheapest_routes(&self, prices: &[f64]) -> Vec<Route> {
        self.cheapest_routes_until(prices, &Deadline::never()).expect("nothing stops the searches")
    }

    pub fn cheapest_routes_until(&self, prices: &[f64], deadline: &Deadline) -> Option<Vec<Route>> {
        self.cheapest_routes_of(&Vec::from_iter(0..self.sessions().len()), prices, deadline)
    }

    /// `None` once the deadline has passed, which only a large network needs to notice midway.
    pub fn cheapest_routes_of(
        &self,
        sessions: &[usize],
        prices: &[f64],
        deadline: &Deadline,
    ) -> Option<Vec<Route>> {
        let has_time =
            || self.links.len() * sessions.len() <= MOST_WORK_UNTIMED || !deadline.has_passed();
        let mut routes = vec![None; sessions.len()];
        for direction in [Direction::ToRoots, Direction::FromRoots]
            .into_iter()
            .filter(|_| sessions.len() >= LEAST_SESSIONS_SHARING)
        {
            let open = sessions.iter().copied().enumerate().filter(|&(at, _)| routes[at].is_none());
            for (roots, sharing) in self.sharing_roots(direction, open) {
                let (tree, _) = has_time().then(|| self.search(direction, roots, &[], prices))?;
                for (at, far_end) in sharing {
                    routes[at] = Some(tree.route(self, far_end));
                }
            }
        }
        let or_own = |(&session, shared): (&usize, Option<Route>)| {
            shared.or_else(|| has_time().then(|| self.cheapest_route(session, prices)))
        };
        sessions.iter().zip(routes).map(or_own).collect()
    }

    /// The groups that one search serves, by its roots: sessions with a free route, each by its
    /// position and with the one node at its other end.
    fn sharing_roots(
        &self,
        direction: Direction,
        sessions: impl Iterator<Item = (usize, usize)>,
    ) -> BTreeMap<&[NodeId], Vec<(usize, NodeId)>> {
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (at, index) in sessions.filter(|&(_, session)| self.allowed_links(session).is_none()) {
            let Session { sources, destinations, .. } = &self.sessions()[index];
            let (roots, far_ends) = match direction {
                Direction::FromRoots => (sources, destinations),
                Direction::ToRoots => (destinations, sources),
            };
            if let [far_end] = far_ends[..] {
                groups.entry(&roots[..]).or_default().push((at, far_end));
            }
        }
        groups.retain(|_, sharing| sharing.len() >= LEAST_SESSIONS_SHARING);
        groups
    }
}

#[cfg(test)]
mod tests;
