//! The sessions' flows, which move towards cheap paths.

use std::sync::Arc;

use super::ActiveLinks;
use super::bush::Bush;
use super::fair_flow::fair_flow;
use super::node_prices::NodePrices;
use super::parameters::{
    LEAST_LINK_SHARE, LEAST_PATH_SHARE, MOST_NODES_SEARCHED_OFTEN, RATE_STEP,
    STEPS_BETWEEN_SEARCHES,
};
use super::step_sizes::{StepSizes, approximate_exp};
use crate::clock::Deadline;
use crate::model::{Path, PathFlow, Route, Slot};

#[derive(Clone)]
struct PathShare {
    links: Vec<u32>,
    flow: f32,
    cost: f32,
}

#[derive(Clone)]
pub struct PathFlows {
    /// Empty for the members of a bush.
    sessions: Vec<Vec<PathShare>>,
    /// The sessions that are in no bush.
    lone: Vec<usize>,
    bushes: Vec<Bush>,
    /// Whether the bushes have yet to adapt to the open links.
    is_stale: bool,
    pub loads: Vec<f32>,
    nodes: Option<NodePrices>,
    is_open: Vec<bool>,
    /// For every link of the network, infinite on those left out.
    link_costs: Vec<f64>,
    steps: usize,
}

impl PathFlows {
    /// Every session keeps paths of its own.
    pub fn idle(active: &ActiveLinks) -> Self {
        Self::beside(active, Vec::new())
    }

    /// Many sessions to one destination move as one.
    pub fn idle_in_bushes(active: &ActiveLinks) -> Self {
        Self::beside(active, Bush::all(active))
    }

    fn beside(active: &ActiveLinks, bushes: Vec<Bush>) -> Self {
        let count = active.network.sessions().len();
        let mut is_lone = vec![true; count];
        bushes.iter().flat_map(|bush| &bush.members).for_each(|m| is_lone[m.session] = false);
        Self {
            sessions: vec![Vec::new(); count],
            lone: (0..count).filter(|&session| is_lone[session]).collect(),
            bushes,
            is_stale: true,
            loads: vec![0.0; active.ids.len()],
            nodes: NodePrices::new(active),
            is_open: vec![true; active.ids.len()],
            link_costs: vec![f64::INFINITY; active.network.links.len()],
            steps: 0,
        }
    }

    /// Keeps to the open links from now on.
    pub fn confine(&mut self, is_open: Vec<bool>) {
        for paths in &mut self.sessions {
            paths.retain(|path| path.links.iter().all(|&link| is_open[link as usize]));
        }
        (self.is_open, self.is_stale) = (is_open, true);
    }

    /// μ, for every node. Empty where nodes have no limit.
    pub fn node_prices(&self) -> &[f32] {
        self.nodes.as_ref().map_or(&[], NodePrices::current)
    }

    /// Moves the nodes' prices by their loads. Returns the scale for the same step of the links'
    /// prices, at which the frame has `earned` this much, so that the whole budget stays near 1.
    pub fn step_node_prices(
        &mut self,
        active: &ActiveLinks,
        earned: f32,
        sizes: &StepSizes,
    ) -> f32 {
        let Some(nodes) = &mut self.nodes else { return 1.0 / earned };
        let scale = 1.0 / (earned + nodes.allowance());
        nodes.step(active, &self.loads, scale, sizes);
        if earned > 0.0 { scale.max(LEAST_LINK_SHARE / earned) } else { scale }
    }

    /// Moves the rates towards what `budget` and the nodes' allowance buy, and flow towards the
    /// cheaper paths. `None` when a session that needs a path has none, or the deadline passes.
    pub fn step(
        &mut self,
        active: &ActiveLinks,
        prices: &[f32],
        budget: f32,
        sizes: &StepSizes,
        deadline: &Deadline,
    ) -> Option<()> {
        self.steps += 1;
        let costs = self.nodes.as_ref().map(|nodes| nodes.link_costs(active, prices));
        let prices = costs.as_deref().unwrap_or(prices);
        let budget = budget + self.nodes.as_ref().map_or(0.0, NodePrices::allowance);
        for ((id, &price), &is_open) in active.ids.iter().zip(prices).zip(&self.is_open) {
            self.link_costs[id.0] = if is_open { price.into() } else { f64::INFINITY };
        }
        let is_large = active.node_count() > MOST_NODES_SEARCHED_OFTEN;
        let period = if is_large { 2 * STEPS_BETWEEN_SEARCHES } else { STEPS_BETWEEN_SEARCHES };
        let is_due = |&session: &usize| {
            (session + self.steps).is_multiple_of(period) || self.sessions[session].is_empty()
        };
        let due: Vec<usize> = self.lone.iter().copied().filter(is_due).collect();
        let routes = active.network.cheapest_routes_of(&due, &self.link_costs, deadline)?;
        for (session, route) in due.into_iter().zip(routes) {
            self.explore(active, session, &route, sizes.exploring)?;
        }
        for bush in &mut self.bushes {
            if self.is_stale {
                bush.rebuild(active, &self.link_costs)?;
            } else if self.steps.is_multiple_of(STEPS_BETWEEN_SEARCHES) {
                bush.explore(active, &self.link_costs, sizes.exploring);
            }
        }
        self.is_stale = false;
        self.shift(active, prices, budget, sizes);
        Some(())
    }

    /// Moves a `share` of a session's rate to its cheapest path.
    fn explore(
        &mut self,
        active: &ActiveLinks,
        session: usize,
        route: &Route,
        share: f32,
    ) -> Option<()> {
        if route.cost.is_infinite() {
            return active.network.may_idle(session).then_some(());
        }
        let links: Vec<u32> = route.links.iter().map(|link| active.positions[link.0]).collect();
        let paths = &mut self.sessions[session];
        let rate = paths.iter().map(|path| path.flow).reduce(|a, b| a + b);
        paths.retain(|path| path.flow > LEAST_PATH_SHARE * rate.unwrap_or(0.0));
        paths.iter_mut().for_each(|path| path.flow *= 1.0 - share);
        let weakest = || links.iter().map(|&at| active.peaks[at as usize]).fold(f32::MAX, f32::min);
        let flow = rate.map_or_else(|| 0.1 * weakest(), |rate| share * rate);
        match paths.iter_mut().find(|path| path.links == links) {
            Some(path) => path.flow += flow,
            None => paths.push(PathShare { links, flow, cost: 0.0 }),
        }
        Some(())
    }

    fn shift(&mut self, active: &ActiveLinks, prices: &[f32], budget: f32, sizes: &StepSizes) {
        let mean_cost = |paths: &mut Vec<PathShare>| {
            if paths.is_empty() {
                return f64::INFINITY;
            }
            let (mut rate, mut spent) = (0.0, 0.0);
            for path in paths {
                path.cost = path.links.iter().map(|&link| prices[link as usize]).sum();
                rate += path.flow;
                spent += path.flow * path.cost;
            }
            f64::from(spent / rate)
        };
        let mut costs: Vec<f64> = self.sessions.iter_mut().map(mean_cost).collect();
        for bush in &mut self.bushes {
            bush.shift(prices, sizes.routing);
            bush.members.iter().for_each(|member| costs[member.session] = bush.cost(member).into());
        }
        let demands = active.network.smooth_demand(&costs, budget.into());
        self.loads.fill(0.0);
        let growth = |rate: f32, demand: f32| {
            approximate_exp(2.0 * RATE_STEP * (demand - rate) / (demand + rate))
        };
        for bush in &mut self.bushes {
            for member in &mut bush.members {
                let (rate, demand) = (member.rate, demands[member.session] as f32);
                member.rate = if rate > 0.0 { rate * growth(rate, demand) } else { demand };
            }
            bush.add_loads(&mut self.loads);
        }
        for &session in &self.lone {
            let paths = &mut self.sessions[session];
            let growth = growth(paths.iter().map(|s| s.flow).sum(), demands[session] as f32);
            let per_cost = 1.0 / costs[session] as f32;
            for path in paths {
                path.flow *= growth * approximate_exp(sizes.routing * (1.0 - path.cost * per_cost));
                path.links.iter().for_each(|&link| self.loads[link as usize] += path.flow);
            }
        }
    }

    pub fn flows(&self, active: &ActiveLinks) -> Vec<PathFlow> {
        let mut flows = self.lone_flows(active);
        flows.extend(self.bushes.iter().flat_map(|bush| bush.flows(active)));
        flows
    }

    pub fn has_bushes(&self) -> bool {
        !self.bushes.is_empty()
    }

    /// Routes each bush anew, within its part of each link's capacity in these slots.
    pub fn rerouted(&self, active: &ActiveLinks, slots: &[Slot]) -> Vec<PathFlow> {
        let capacities = Slot::capacities(slots, active.network);
        let mut flows = self.lone_flows(active);
        for bush in &self.bushes {
            let mut own = vec![0.0; self.loads.len()];
            bush.add_loads(&mut own);
            let mut parts = vec![0.0; capacities.len()];
            for ((id, own), &load) in active.ids.iter().zip(own).zip(&self.loads) {
                let share = if load > 0.0 { own / load } else { 1.0 / self.bushes.len() as f32 };
                parts[id.0] = capacities[id.0] * f64::from(share);
            }
            flows.extend(fair_flow(active.network, &bush.destinations, &bush.members, &parts));
        }
        flows
    }

    fn lone_flows(&self, active: &ActiveLinks) -> Vec<PathFlow> {
        let flow = |session, path: &PathShare| {
            let links = path.links.iter().map(|&link| active.ids[link as usize]).collect();
            (Arc::new(Path { session, links }), f64::from(path.flow))
        };
        let sessions = self.sessions.iter().enumerate();
        sessions.flat_map(|(index, paths)| paths.iter().map(move |s| flow(index, s))).collect()
    }
}
