//! The exact evaluator of frames. Every reported frame has passed it.

use std::collections::{BTreeMap, BTreeSet};

use super::latency::{Hop, Journey, Traffic};
use super::layout::{Frame, FrameSlot};
use super::violation::FrameViolation;
use crate::model::plan::{OWN_TOLERANCE, duty_violations, slot_violations};
use crate::model::{LinkId, Network, NodeId, RateTable, Routing, Scenario, Session, Violation};

/// A frame that obeys the model, with what becomes of each session's packets.
#[derive(Clone, Debug)]
pub struct CheckedFrame {
    frame: Frame,
    journeys: Vec<Journey>,
}

/// A slot and a link for each packet that a session sends, in time order.
type Sent = Vec<(usize, LinkId)>;

impl CheckedFrame {
    /// Checks a frame that the solver made. The radio has to have a rate table.
    pub fn new(
        network: &Network,
        frame: Frame,
        same_frame: bool,
    ) -> Result<Self, Vec<FrameViolation>> {
        Self::within(network, frame, same_frame, OWN_TOLERANCE)
    }

    /// Allows powers and signals the given relative error.
    pub fn within(
        network: &Network,
        mut frame: Frame,
        same_frame: bool,
        tolerance: f64,
    ) -> Result<Self, Vec<FrameViolation>> {
        let table = network.table().expect("only a radio with a rate table has frames");
        let length = frame.slots.len();
        let mut violations = Vec::new();
        let mut sent = vec![Sent::new(); network.sessions().len()];
        for (index, slot) in frame.slots.iter_mut().enumerate() {
            slot.slot.length = 1.0 / length as f64;
            let broken = radio_violations(network, table, (index, slot), tolerance);
            violations.extend(broken.into_iter().map(FrameViolation::Shared));
            violations.extend(gather_packets(network, table, (index, slot), &mut sent));
        }
        if network.has_duty_cycles() {
            let slots: Vec<_> = frame.slots.iter().map(|slot| slot.slot.clone()).collect();
            let broken = duty_violations(network, &slots, tolerance);
            violations.extend(broken.into_iter().map(FrameViolation::Shared));
        }
        violations.extend(route_violations(network, table, &sent).map(FrameViolation::Shared));

        let mut journeys = Vec::new();
        for (session, sent) in sent.iter().enumerate() {
            match journey(network, session, sent, length) {
                Ok(journey) => {
                    let most = same_frame.then_some(length);
                    violations.extend(lateness(network.scenario, session, journey.latency, most));
                    journeys.push(journey);
                }
                Err(broken) => violations.extend(broken),
            }
        }
        if violations.is_empty() { Ok(Self { frame, journeys }) } else { Err(violations) }
    }

    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// In the scenario's order.
    pub fn journeys(&self) -> &[Journey] {
        &self.journeys
    }
}

fn radio_violations(
    network: &Network,
    table: &RateTable,
    (slot, planned): (usize, &FrameSlot),
    tolerance: f64,
) -> Vec<Violation> {
    let (mut violations, mut seen) = (Vec::new(), BTreeSet::new());
    for &(link, power) in &planned.slot.powers {
        if !(0.0..=1.0 + tolerance).contains(&power) {
            violations.push(Violation::BadPower { slot, link, power });
        }
        if !seen.insert(link) {
            violations.push(Violation::RepeatedTransmission { slot, link });
        }
    }
    violations.extend(slot_violations(network, table, (slot, &planned.slot), tolerance));
    violations
}

/// Adds the slot's packets to what their sessions have `sent`.
fn gather_packets(
    network: &Network,
    table: &RateTable,
    (slot, planned): (usize, &FrameSlot),
    sent: &mut [Sent],
) -> Vec<FrameViolation> {
    let rates: BTreeMap<_, _> =
        planned.slot.configured().map(|(link, _, config)| (link, config.rate)).collect();
    let mut violations = Vec::new();
    for (&link, sessions) in &planned.packets {
        let rate = rates.get(&link).filter(|&&rate| rate < table.rates.len());
        let Some(&rate) = rate.filter(|_| sessions.iter().all(|&own| own < sent.len())) else {
            violations.push(FrameViolation::StrayPacket { slot, link });
            continue;
        };
        let (packets, most) = (sessions.len(), network.scenario.packets_a_slot(table, rate));
        if packets > most {
            violations.push(FrameViolation::TooManyPackets { slot, link, packets, most });
        }
        sessions.iter().for_each(|&session| sent[session].push((slot, link)));
    }
    violations
}

fn route_violations(
    network: &Network,
    table: &RateTable,
    sent: &[Sent],
) -> impl Iterator<Item = Violation> + use<> {
    // A rule picks its path among the links that can carry a packet, which may be fewer than all.
    let has_rule = |own: &Session| matches!(own.routing, Routing::MinHop | Routing::MinEnergy);
    let may_differ =
        network.scenario.packets_a_slot(table, 0) == 0 && network.sessions().iter().any(has_rule);
    let in_packets = may_differ.then(|| network.scenario.in_packets()).flatten();
    let narrowed = in_packets.as_ref().and_then(|scenario| Network::new(scenario).ok());
    let routed = narrowed.as_ref().unwrap_or(network);

    let mut violations = Vec::new();
    for (session, sent) in sent.iter().enumerate() {
        let mut barred = BTreeSet::new();
        for link in BTreeSet::from_iter(sent.iter().map(|&(_, link)| link)) {
            let [from, to] = network.link(link).ends();
            if let Some(node) = network.barred_relay(session, link) {
                barred.insert(node);
            } else if routed.link_between(from, to).is_some_and(|own| !routed.may_use(session, own))
            {
                violations.push(Violation::OffRoute { session, link });
            }
        }
        violations.extend(barred.into_iter().map(|node| Violation::BarredRelay { session, node }));
    }
    violations.into_iter()
}

fn journey(
    network: &Network,
    session: usize,
    sent: &Sent,
    frame_length: usize,
) -> Result<Journey, Vec<FrameViolation>> {
    let (nodes, supplies): (Vec<_>, Vec<_>) = supplies(network, session, sent)?.into_iter().unzip();
    let hop = |&(slot, link): &(usize, LinkId)| {
        let link = network.link(link);
        let [from, to] = link.ends().map(|node| nodes.binary_search(&node).ok());
        Hop { slot, from: from.expect("no destination sends"), to, delivery: link.delivery }
    };
    let hops: Vec<_> = sent.iter().map(hop).collect();
    let traffic = Traffic { frame_length, hops: &hops, supplies: &supplies };
    traffic.journey().ok_or_else(|| vec![FrameViolation::Circles { session }])
}

/// Each node that sends the session's packets, in order, with how many start there.
fn supplies(
    network: &Network,
    session: usize,
    sent: &Sent,
) -> Result<Vec<(NodeId, usize)>, Vec<FrameViolation>> {
    let Session { sources, destinations, traffic, .. } = &network.sessions()[session];
    let mut counts: BTreeMap<NodeId, [usize; 2]> = BTreeMap::new();
    for &(_, link) in sent {
        for (side, node) in network.link(link).ends().into_iter().enumerate() {
            counts.entry(node).or_default()[side] += 1;
        }
    }
    let (mut supplies, mut violations, mut delivered) = (Vec::new(), Vec::new(), 0);
    for (&node, &[sent, received]) in &counts {
        if destinations.contains(&node) {
            delivered += received;
            violations
                .extend((sent > 0).then_some(FrameViolation::PastDestination { session, node }));
        } else if sent == received || (sent > received && sources.contains(&node)) {
            supplies.push((node, sent - received));
        } else {
            violations.push(FrameViolation::NotConserved { session, node, received, sent });
        }
    }
    if violations.is_empty() && delivered != traffic.packets {
        violations.push(FrameViolation::WrongCount { session, delivered });
    }
    // Some packet then passes a node twice. Queues would take very many frames to settle.
    if violations.is_empty() && counts.values().any(|&[sent, _]| sent > traffic.packets) {
        violations.push(FrameViolation::Circles { session });
    }
    if violations.is_empty() { Ok(supplies) } else { Err(violations) }
}

/// `frame_length` is given if no packet may cross the frame's end.
fn lateness(
    scenario: &Scenario,
    session: usize,
    latency: usize,
    frame_length: Option<usize>,
) -> Option<FrameViolation> {
    match scenario.deadline_in_slots(session) {
        Some(deadline) if latency > deadline => {
            Some(FrameViolation::MissesDeadline { session, latency, deadline })
        }
        _ => {
            (latency > frame_length?).then_some(FrameViolation::CrossesTheEnd { session, latency })
        }
    }
}
