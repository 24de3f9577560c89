//! The slots of a frame as a file gives them, and from there to the solver's indices.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use serde::Deserialize;

use super::record::{FrameSlotResult, FrameTransmission};
use crate::model::{CheckedFrame, FILE_TOLERANCE, Frame, FrameSlot, Network, Scenario};
use crate::result::record::{SlotResult, Transmission};
use crate::result::resolve::Resolver;

/// Nothing in it has been checked.
pub struct GivenFrame {
    /// In time order.
    pub slots: Vec<Vec<GivenTransmission<String>>>,
    /// Whether the names come from a table's cells, which lose their padding and may gain an apostrophe.
    pub is_from_table: bool,
}

#[derive(Deserialize)]
#[serde(expecting = "a transmission with `from`, `to`, `power` and `packets`")]
pub struct GivenTransmission<Name> {
    pub from: Name,
    pub to: Name,
    pub power: f64,
    /// A radio with only one need not be told it, nor the channel.
    pub rate: Option<f64>,
    pub channel: Option<usize>,
    pub packets: Vec<Name>,
}

impl GivenFrame {
    pub fn of(slots: &[FrameSlotResult]) -> Self {
        let given = |sent: &FrameTransmission| {
            let FrameTransmission { from, to, power, rate, channel, packets } = sent.clone();
            GivenTransmission { from, to, power, rate: Some(rate), channel: Some(channel), packets }
        };
        let slots = slots.iter().map(|slot| slot.transmissions.iter().map(given).collect());
        Self { slots: slots.collect(), is_from_table: false }
    }

    /// Or else each fault, as a sentence. The radio has to have a rate table.
    pub fn check(&self, network: &Network, same_frame: bool) -> Result<CheckedFrame, Vec<String>> {
        let (slots, mut faults) = Resolver::new(network).schedule(&self.schedule(network.scenario));
        let sessions = self.spellings(network.sessions().iter().map(|session| &session.name));
        let packets = self.slots.iter().flatten().flat_map(|sent| &sent.packets);
        let unknown: BTreeSet<_> = packets.filter(|name| !sessions.contains_key(*name)).collect();
        faults.extend(unknown.iter().map(|name| format!("the scenario has no session {name}")));
        if !faults.is_empty() {
            return Err(faults);
        }
        let mut frame = Frame::default();
        for (slot, given) in slots.into_iter().zip(&self.slots) {
            let mut packets = BTreeMap::new();
            // Without a fault, each transmission has become one entry of `powers`.
            for (&(link, _), sent) in slot.powers.iter().zip(given) {
                packets.insert(link, sent.packets.iter().map(|name| sessions[name]).collect());
            }
            frame.slots.push(FrameSlot { slot, packets });
        }
        CheckedFrame::within(network, frame, same_frame, FILE_TOLERANCE)
            .map_err(|broken| broken.iter().map(|violation| violation.describe(network)).collect())
    }

    /// Without the packets.
    fn schedule(&self, scenario: &Scenario) -> Vec<SlotResult> {
        let nodes = self.spellings(scenario.nodes.iter().map(|node| &node.name));
        let node =
            |name: &String| nodes.get(name).map_or(name, |&at| &scenario.nodes[at].name).clone();
        let transmission = |sent: &GivenTransmission<String>| Transmission {
            from: node(&sent.from),
            to: node(&sent.to),
            power: sent.power,
            rate: sent.rate,
            channel: sent.channel,
            sinr_db: None,
            spare_margin_db: None,
        };
        let length = 1.0 / self.slots.len() as f64;
        let slot = |sent: &Vec<_>| SlotResult {
            length,
            transmissions: sent.iter().map(transmission).collect(),
        };
        self.slots.iter().map(slot).collect()
    }

    /// The position of each name, by every way in which the file may spell it. An exact one wins.
    fn spellings<'a>(&self, names: impl Iterator<Item = &'a String>) -> HashMap<String, usize> {
        let mut spellings = HashMap::new();
        for (position, name) in names.enumerate() {
            if self.is_from_table {
                for cell in [name.trim().to_owned(), format!("'{}", name.trim_end())] {
                    spellings.entry(cell).or_insert(position);
                }
            }
            spellings.insert(name.clone(), position);
        }
        spellings
    }
}
