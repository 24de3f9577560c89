//! A slot under a rate table, filled one transmission at a time and feasible throughout.

use super::least_powers::{Power, RatedLink, SharedChannel};
use super::table::{RateTable, TxConfig};
use crate::model::ids::NodeId;
use crate::model::network::Network;
use crate::model::plan::Slot;

#[derive(Clone)]
pub struct SlotBuilder<'a> {
    pub network: &'a Network<'a>,
    pub table: &'a RateTable,
    channels: Vec<SharedChannel>,
    spare: Vec<Power>,
}

impl<'a> SlotBuilder<'a> {
    pub fn new(network: &'a Network<'a>, table: &'a RateTable) -> Self {
        // More channels than there can be transmissions add nothing.
        let transceivers: usize =
            network.scenario.nodes.iter().map(|node| node.radio.transceivers).sum();
        let count = table.channel_count.min(transceivers / 2).max(1);
        Self { network, table, channels: vec![SharedChannel::default(); count], spare: Vec::new() }
    }

    /// With those of the transmissions that fit beside the ones before them.
    pub fn with(mut self, transmissions: impl IntoIterator<Item = (RatedLink, usize)>) -> Self {
        for (rated, channel) in transmissions {
            self.add(&rated, channel);
        }
        self
    }

    pub fn clear(&mut self) {
        self.channels.iter_mut().for_each(|channel| channel.copy_from(&SharedChannel::default()));
    }

    /// Unlike `clone`, this reuses its memory.
    pub fn copy_from(&mut self, other: &Self) {
        self.channels.iter_mut().zip(&other.channels).for_each(|(own, other)| own.copy_from(other));
    }

    pub fn channel_count(&self) -> usize {
        self.channels.len()
    }

    pub fn is_unused(&self, channel: usize) -> bool {
        self.channels[channel].members.is_empty()
    }

    /// Those in use and one that is not, since all that are not are alike.
    pub fn distinct_channels(&self) -> impl Iterator<Item = usize> {
        let first_unused = (0..self.channel_count()).find(|&channel| self.is_unused(channel));
        (0..self.channel_count()).filter(move |&c| !self.is_unused(c) || Some(c) == first_unused)
    }

    /// Each with its channel.
    pub fn transmissions(&self) -> impl Iterator<Item = (RatedLink, usize)> {
        let channels = self.channels.iter().enumerate();
        channels.flat_map(|(at, channel)| channel.members.iter().map(move |&rated| (rated, at)))
    }

    /// Whether both ends have a transceiver left, and the link is not on yet.
    pub fn has_transceivers_for(&self, new: &RatedLink) -> bool {
        let is_free = |node: NodeId| {
            let peers = self.transmissions().filter(|(on, _)| on.from == node || on.to == node);
            peers.count() < self.network.scenario.nodes[node.0].radio.transceivers
        };
        // On a single channel, the channel's own rule says as much.
        self.channels.len() == 1
            || (is_free(new.from)
                && is_free(new.to)
                && self.transmissions().all(|(on, _)| on.link != new.link))
    }

    /// Whether everyone on the channel would be received, transceivers apart.
    #[inline]
    pub fn channel_admits(&mut self, new: &RatedLink, channel: usize) -> bool {
        self.channels[channel].admits(new, self.network, self.table, &mut self.spare)
    }

    /// False, with nothing changed, if it does not fit.
    pub fn add(&mut self, new: &RatedLink, channel: usize) -> bool {
        self.has_transceivers_for(new)
            && self.channels[channel].add(new, self.network, self.table, &mut self.spare)
    }

    pub fn slot(&self, length: f64) -> Slot {
        let mut slot = Slot::new(length, Vec::new());
        let used = self.channels.iter().filter(|channel| !channel.members.is_empty());
        for (channel, shared) in used.enumerate() {
            for (rated, power) in
                shared.members.iter().zip(shared.raised_powers(self.network, self.table))
            {
                slot.powers.push((rated.link, power));
                slot.configs.insert(rated.link, TxConfig { rate: rated.rate, channel });
            }
        }
        slot
    }
}
