//! What every figure of a plan is drawn from.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::canvas::Canvas;
use super::geometry::Point;
use super::map::{Map, Projection};
use crate::model::Scenario;
use crate::render::wording::{self, shortened};
use crate::result::{SessionResult, SlotResult, Solution, Transmission};
use crate::study::compare::Policy;

/// Two sessions may well meet at a node by chance.
const LEAST_SESSIONS_OF_A_GATEWAY: usize = 3;

/// What all sessions together send on a link.
pub struct LinkLoad<'a> {
    pub from: &'a str,
    pub to: &'a str,
    /// In Mb/s.
    pub load: f64,
    pub sessions: usize,
}

pub struct Scene<'a> {
    pub title: String,
    /// Empty, or the words that confine the plan and its bound to a policy.
    pub restriction: String,
    pub scenario: &'a Scenario,
    pub solution: &'a Solution,
    pub shows_titles: bool,
    pub(super) gateways: Vec<usize>,
    pub(super) projection: Projection<'a>,
    nodes: HashMap<&'a str, usize>,
}

impl<'a> Scene<'a> {
    /// The plan has to belong to the scenario: every name in it is looked up there.
    pub fn new(name: &str, policy: Policy, scenario: &'a Scenario, solution: &'a Solution) -> Self {
        let restriction =
            if policy == Policy::Optimal { String::new() } else { format!(" under {policy}") };
        let title = format!("{}{restriction}", shortened(name, 50));
        let nodes = scenario.nodes.iter().map(|node| node.name.as_str()).zip(0..).collect();
        let (gateways, projection) = (gateways(scenario), Projection::of(scenario));
        Self {
            title,
            restriction,
            scenario,
            solution,
            shows_titles: true,
            gateways,
            projection,
            nodes,
        }
    }

    pub(super) fn canvas(&self, subject: &str) -> Canvas {
        Canvas::new(&format!("{subject} in {}", self.title), self.shows_titles)
    }

    /// The heaviest first.
    pub(super) fn loads(&self) -> Vec<LinkLoad<'a>> {
        let mut links = BTreeMap::new();
        let flows = self.solution.sessions.iter().flat_map(|session| &session.flows);
        for flow in flows.filter(|flow| flow.rate > 0.0) {
            let idle = LinkLoad { from: &flow.from, to: &flow.to, load: 0.0, sessions: 0 };
            let link = links.entry(self.link(&flow.from, &flow.to)).or_insert(idle);
            link.load += flow.rate;
            link.sessions += 1;
        }
        let mut links: Vec<_> = links.into_values().collect();
        links.sort_by(|a, b| b.load.total_cmp(&a.load));
        links
    }

    pub(super) fn node(&self, name: &str) -> usize {
        self.nodes[name]
    }

    pub(super) fn link(&self, from: &str, to: &str) -> [usize; 2] {
        [self.node(from), self.node(to)]
    }

    /// The nodes at which a session may start or end.
    pub(super) fn ends(&self, session: &SessionResult) -> Vec<usize> {
        session.ends().into_iter().flatten().map(|name| self.node(name)).collect()
    }

    pub(super) fn map(&self, room: Point) -> Map<'a> {
        Map::new(&self.projection, room)
    }

    /// Goes on to say how far to trust the map's distances.
    pub(super) fn map_note(&self, note: &str) -> String {
        format!("{note} {}", self.projection.caption())
    }
}

/// The nodes that a session may choose among, and those where several sessions start or end.
fn gateways(scenario: &Scenario) -> Vec<usize> {
    let mut gateways = BTreeSet::new();
    let mut counts = vec![[0; 2]; scenario.nodes.len()];
    for session in &scenario.sessions {
        for (side, ends) in [&session.sources, &session.destinations].into_iter().enumerate() {
            for node in ends {
                counts[node.0][side] += 1;
                if ends.len() > 1 || counts[node.0][side] >= LEAST_SESSIONS_OF_A_GATEWAY {
                    gateways.insert(node.0);
                }
            }
        }
    }
    gateways.into_iter().collect()
}

pub fn rate_of(session: &SessionResult) -> String {
    if session.rate > 0.0 { wording::rate(session.rate) } else { "not served".into() }
}

/// `number` counts from 1.
pub fn slot_heading(number: usize, slot: &SlotResult) -> String {
    let silent = if slot.transmissions.is_empty() { ", silent" } else { "" };
    format!("Slot {number}: {} of the frame{silent}", wording::fine_share(slot.length))
}

pub fn transmission(sent: &Transmission) -> String {
    let power = match sent.rate {
        Some(_) => format!("power {}", wording::decibels(10.0 * sent.power.log10())),
        None => format!("at {} power", wording::share(sent.power)),
    };
    let parts = [
        Some(format!("{} → {}", sent.from, sent.to)),
        sent.rate.map(wording::table_rate),
        sent.channel.map(|channel| format!("channel {channel}")),
        Some(power),
        sent.spare_margin_db.map(|margin| format!("{} to spare", wording::decibels(margin))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
