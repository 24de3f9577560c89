//! The ways in which a frame can break the model, and their wording.

use crate::model::{LinkId, Network, NodeId, Violation};

/// Slots and sessions are positions.
#[derive(Clone, Debug, PartialEq)]
pub enum FrameViolation {
    /// A rule that plans have too.
    Shared(Violation),
    /// The link is not on, or the scenario has no such session.
    StrayPacket {
        slot: usize,
        link: LinkId,
    },
    TooManyPackets {
        slot: usize,
        link: LinkId,
        packets: usize,
        most: usize,
    },
    PastDestination {
        session: usize,
        node: NodeId,
    },
    NotConserved {
        session: usize,
        node: NodeId,
        received: usize,
        sent: usize,
    },
    WrongCount {
        session: usize,
        delivered: usize,
    },
    Circles {
        session: usize,
    },
    MissesDeadline {
        session: usize,
        latency: usize,
        deadline: usize,
    },
    CrossesTheEnd {
        session: usize,
        latency: usize,
    },
}

impl FrameViolation {
    /// In the scenario's names, with slots counted from 1.
    pub fn describe(&self, network: &Network) -> String {
        let name = |node: NodeId| network.scenario.name(node);
        let on_link = |slot: usize, link: LinkId, what: &str| {
            let [from, to] = network.link(link).ends().map(name);
            format!("slot {}: {from} -> {to} {what}", slot + 1)
        };
        let in_session = |session: usize, what: &str| {
            format!("session {}: {what}", network.sessions()[session].name)
        };
        let packets = |count: usize| format!("{count} packet{}", if count == 1 { "" } else { "s" });
        match *self {
            Self::Shared(ref violation) => violation.describe(network),
            Self::StrayPacket { slot, link } => {
                on_link(slot, link, "has a packet without a transmission or a session")
            }
            Self::TooManyPackets { slot, link, packets: count, most } => {
                let what =
                    format!("carries {}, but a slot holds {most} at its rate", packets(count));
                on_link(slot, link, &what)
            }
            Self::PastDestination { session, node } => {
                in_session(session, &format!("its destination {} sends it on", name(node)))
            }
            Self::NotConserved { session, node, received, sent } => in_session(
                session,
                &format!("node {} receives {} and sends {sent}", name(node), packets(received)),
            ),
            Self::WrongCount { session, delivered } => {
                let wanted = network.sessions()[session].traffic.packets;
                let what = format!("the frame delivers {}, not {wanted}", packets(delivered));
                in_session(session, &what)
            }
            Self::Circles { session } => in_session(session, "a packet goes round in a circle"),
            Self::MissesDeadline { session, latency, deadline } => in_session(
                session,
                &format!("its latency is {latency} slots, above its `deadline` of {deadline}"),
            ),
            Self::CrossesTheEnd { session, latency } => in_session(
                session,
                &format!("its latency is {latency} slots, so a packet crosses the frame's end"),
            ),
        }
    }
}
