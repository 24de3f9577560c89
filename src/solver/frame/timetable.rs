//! A frame under construction: each packet's hops, and slots that stay feasible throughout.

use crate::model::{LinkId, Network, NodeId, RateTable, RatedLink, SlotBuilder};

#[derive(Clone, Copy)]
pub struct Hop {
    pub link: LinkId,
    /// [`EJECTED`] while it has none.
    pub slot: usize,
}

pub const EJECTED: usize = usize::MAX;

#[derive(Clone)]
pub struct Packet {
    pub session: usize,
    /// From its source on. Empty while it has no place in the frame.
    pub hops: Vec<Hop>,
}

impl Packet {
    /// In slots from the start of its frame, with slot k in place `position(k)` of `length`.
    #[inline]
    pub fn latency(&self, length: usize, position: impl Fn(usize) -> usize) -> usize {
        let (mut laps, mut next) = (0, 0);
        for hop in &self.hops {
            laps += usize::from(position(hop.slot) < next);
            next = position(hop.slot) + 1;
        }
        laps * length + next
    }
}

#[derive(Clone)]
pub struct Transmission {
    /// At the slowest rate that holds its packets, which is the one that disturbs least.
    pub rated: RatedLink,
    pub channel: usize,
    pub packets: Vec<usize>,
}

#[derive(Clone)]
pub struct TimeSlot<'a> {
    pub builder: SlotBuilder<'a>,
    pub sent: Vec<Transmission>,
    /// The mode of the fractional optimum that it starts out to follow.
    pub mode: Option<usize>,
    /// Changes with the contents, and no two slots share one.
    pub version: u64,
}

/// Its network is that of the scenario in packets.
#[derive(Clone)]
pub struct Timetable<'a> {
    pub network: &'a Network<'a>,
    pub table: &'a RateTable,
    pub slots: Vec<TimeSlot<'a>>,
    pub packets: Vec<Packet>,
    /// For each node, the transmissions that it takes part in.
    on_times: Vec<usize>,
    versions: u64,
    spare: SlotBuilder<'a>,
}

impl<'a> Timetable<'a> {
    pub fn empty(network: &'a Network<'a>, table: &'a RateTable) -> Self {
        let of_session = |session: usize| {
            vec![Packet { session, hops: Vec::new() }; network.sessions()[session].traffic.packets]
        };
        let packets = (0..network.sessions().len()).flat_map(of_session).collect();
        let on_times = vec![0; network.node_count()];
        Self {
            network,
            table,
            slots: Vec::new(),
            packets,
            on_times,
            versions: 0,
            spare: SlotBuilder::new(network, table),
        }
    }

    pub fn length(&self) -> usize {
        self.slots.len()
    }

    pub fn latency(&self, packet: usize) -> usize {
        self.packets[packet].latency(self.length(), |slot| slot)
    }

    pub fn append_slot(&mut self, mode: Option<usize>) {
        self.versions += 1;
        let builder = SlotBuilder::new(self.network, self.table);
        self.slots.push(TimeSlot { builder, sent: Vec::new(), mode, version: self.versions });
    }

    /// Keeps these slots, in this order. Returns the packets that lose their place.
    pub fn keep_slots(&mut self, order: &[usize]) -> Vec<usize> {
        let mut positions = vec![None; self.length()];
        order.iter().enumerate().for_each(|(position, &slot)| positions[slot] = Some(position));
        let is_hit = |&packet: &usize| {
            self.packets[packet].hops.iter().any(|hop| positions[hop.slot].is_none())
        };
        let lost: Vec<usize> = (0..self.packets.len()).filter(is_hit).collect();
        lost.iter().for_each(|&packet| self.remove(packet));
        for hop in self.packets.iter_mut().flat_map(|packet| &mut packet.hops) {
            hop.slot = positions[hop.slot].expect("its packet was not hit");
        }
        self.slots = order.iter().map(|&slot| self.slots[slot].clone()).collect();
        lost
    }

    /// The link at the slowest rate that holds so many packets.
    #[inline]
    pub fn rate_for(&self, link: LinkId, packets: usize) -> Option<RatedLink> {
        let holds = |rated: &RatedLink| self.table.rates[rated.rate].rate >= packets as f64;
        RatedLink::all(self.network, self.table, link).find(holds)
    }

    /// Gives the packet a hop, unless another transmission would have to go.
    pub fn add_if_room(&mut self, packet: usize, hop: Hop) -> bool {
        let slot = &mut self.slots[hop.slot];
        if slot.sent.iter().any(|sent| sent.rated.link == hop.link) {
            return self.ejected_by(hop, |_| 1.0).is_some_and(|(weight, ..)| weight == 0.0)
                && self.add(packet, hop, |_| 1.0).is_some();
        }
        let Some(rated) = RatedLink::all(self.network, self.table, hop.link).next() else {
            return false;
        };
        let Some(channel) =
            (0..slot.builder.channel_count()).find(|&c| slot.builder.add(&rated, c))
        else {
            return false;
        };
        slot.sent.push(Transmission { rated, channel, packets: vec![packet] });
        self.count(&rated, 1);
        self.set_hop(packet, hop);
        true
    }

    /// The least weight of the transmissions that one more packet on the link would eject, with its rate
    /// and channel for that. `None` if the link is full.
    pub fn ejected_by(
        &mut self,
        hop: Hop,
        weight: impl Fn(&Transmission) -> f32,
    ) -> Option<(f32, RatedLink, usize)> {
        let own = self.slots[hop.slot].sent.iter().find(|sent| sent.rated.link == hop.link);
        let rated = self.rate_for(hop.link, own.map_or(0, |own| own.packets.len()) + 1)?;
        if let Some(own) = own.filter(|own| own.rated.rate == rated.rate) {
            return Some((0.0, rated, own.channel));
        }
        let (TimeSlot { builder, sent, .. }, spare) = (&mut self.slots[hop.slot], &mut self.spare);
        if builder.has_transceivers_for(&rated)
            && let Some(channel) =
                (0..builder.channel_count()).find(|&c| builder.channel_admits(&rated, c))
        {
            return Some((0.0, rated, channel));
        }
        sent.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        let around = |channel: usize| {
            spare.clear();
            spare.add(&rated, channel);
            let lost = sent
                .iter()
                .filter(|other| other.rated.link != hop.link && refit(spare, other).is_none());
            (lost.map(&weight).sum::<f32>(), rated, channel)
        };
        builder.distinct_channels().map(around).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Gives the packet a hop, and returns the packets that lose one to it. `None`, with nothing changed,
    /// if the link is full.
    pub fn add(
        &mut self,
        packet: usize,
        hop: Hop,
        weight: impl Fn(&Transmission) -> f32,
    ) -> Option<Vec<usize>> {
        let (_, rated, channel) = self.ejected_by(hop, weight)?;
        let TimeSlot { builder, sent, .. } = &mut self.slots[hop.slot];
        let own =
            sent.iter().position(|sent| sent.rated.link == hop.link).map(|at| sent.remove(at));
        builder.clear();
        builder.add(&rated, channel);
        let is_lost = |other: &mut Transmission| {
            refit(builder, other).map(|channel| other.channel = channel).is_none()
        };
        let lost: Vec<Transmission> = sent.extract_if(.., is_lost).collect();
        let (is_new, mut packets) = (own.is_none(), own.map_or(Vec::new(), |own| own.packets));
        packets.push(packet);
        sent.push(Transmission { rated, channel, packets });
        self.count(&rated, is_new.into());
        self.set_hop(packet, hop);
        for Transmission { rated, packets, .. } in &lost {
            self.count(rated, -1);
            for &other in packets {
                let hops = self.packets[other].hops.iter_mut();
                hops.filter(|hop| hop.link == rated.link).for_each(|hop| hop.slot = EJECTED);
            }
        }
        Some(lost.into_iter().flat_map(|lost| lost.packets).collect())
    }

    /// In place of the one that was ejected from that link, or else after the packet's last.
    fn set_hop(&mut self, packet: usize, hop: Hop) {
        let hops = &mut self.packets[packet].hops;
        match hops.iter_mut().find(|own| own.link == hop.link) {
            Some(ejected) => *ejected = hop,
            None => hops.push(hop),
        }
        self.touch(hop.slot);
    }

    pub fn remove(&mut self, packet: usize) {
        for Hop { link, slot } in std::mem::take(&mut self.packets[packet].hops) {
            let Some(TimeSlot { sent, .. }) = self.slots.get_mut(slot) else { continue };
            let Some(at) = sent.iter().position(|sent| sent.rated.link == link) else { continue };
            sent[at].packets.retain(|&other| other != packet);
            let (before, left) = (sent[at].rated, sent[at].packets.len());
            match self.rate_for(link, left).filter(|_| left > 0) {
                Some(slower) => self.slots[slot].sent[at].rated = slower,
                None => {
                    self.slots[slot].sent.remove(at);
                    self.count(&before, -1);
                }
            }
            let TimeSlot { builder, sent, .. } = &mut self.slots[slot];
            builder.clear();
            sent.iter().for_each(|sent| _ = builder.add(&sent.rated, sent.channel));
            self.touch(slot);
        }
    }

    fn touch(&mut self, slot: usize) {
        self.versions += 1;
        self.slots[slot].version = self.versions;
    }

    fn count(&mut self, rated: &RatedLink, change: isize) {
        for node in [rated.from, rated.to] {
            self.on_times[node.0] = self.on_times[node.0].wrapping_add_signed(change);
        }
    }

    /// The shortest frame in which the node keeps its duty cycle, with `more` transmissions.
    pub fn length_for(&self, node: NodeId, more: usize) -> usize {
        let on_time = (self.on_times[node.0] + more) as f64;
        self.network.on_time_limit(node).map_or(0, |limit| (on_time / limit - 1e-9).ceil() as usize)
    }
}

/// On its own channel if it fits there, and else on another.
#[inline]
fn refit(builder: &mut SlotBuilder, sent: &Transmission) -> Option<usize> {
    let channels = builder.channel_count();
    (sent.channel..channels)
        .chain(0..sent.channel)
        .find(|&channel| builder.add(&sent.rated, channel))
}
