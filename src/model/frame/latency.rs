//! How long a session's packets take, while the frame repeats from empty queues and each node sends
//! them in the order received.

use std::collections::{BTreeMap, VecDeque};

/// One packet over one link. Nodes are numbered within the session.
#[derive(Clone, Copy, Debug)]
pub struct Hop {
    /// From 0.
    pub slot: usize,
    pub from: usize,
    /// `None` for a destination.
    pub to: Option<usize>,
    /// The link's.
    pub delivery: f64,
}

/// The worst that happens to any packet of a session.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Journey {
    /// In slots, from the start of the packet's frame to the end of the slot in which it arrives.
    pub latency: usize,
    /// The chance that it arrives.
    pub delivery: f64,
}

/// One session in a frame that conserves its packets.
pub struct Traffic<'a> {
    pub frame_length: usize,
    /// In time order.
    pub hops: &'a [Hop],
    /// For each node, the packets that start there in each frame.
    pub supplies: &'a [usize],
}

#[derive(Clone, Copy)]
struct Packet {
    frame: usize,
    /// The first slot, counted through all frames, in which it can go on.
    ready: usize,
    delivery: f64,
}

impl Traffic<'_> {
    /// `None` if some packet circles for ever.
    pub fn journey(&self) -> Option<Journey> {
        self.only_path().map(|path| self.along(&path)).or_else(|| self.simulate())
    }

    /// For each link of the path that all packets take, its hops.
    fn only_path(&self) -> Option<Vec<Vec<Hop>>> {
        let mut leaving: BTreeMap<usize, Vec<Hop>> = BTreeMap::new();
        self.hops.iter().for_each(|&hop| leaving.entry(hop.from).or_default().push(hop));
        let packets: usize = self.supplies.iter().sum();
        let mut here = self.supplies.iter().position(|&supply| supply == packets)?;
        let mut path = Vec::new();
        loop {
            let hops = leaving.remove(&here)?;
            let Hop { to, delivery, .. } = hops[0];
            if hops.len() != packets || hops.iter().any(|h| (h.to, h.delivery) != (to, delivery)) {
                return None;
            }
            path.push(hops);
            let Some(next) = to else { return Some(path) };
            here = next;
        }
    }

    /// Packets keep their order on a path. Once the queues have filled, each relay starts a frame with
    /// the backlog that lets it use all its turns, and a packet falls back by that many turns.
    fn along(&self, path: &[Vec<Hop>]) -> Journey {
        let backlog = |(arrivals, departures): (&Vec<Hop>, &Vec<Hop>)| {
            let ahead = |(earlier, arrival): (usize, &Hop)| {
                departures.partition_point(|hop| hop.slot <= arrival.slot).saturating_sub(earlier)
            };
            arrivals.iter().enumerate().map(ahead).max().unwrap_or(0)
        };
        let last_link = &path[path.len() - 1];
        let packets = last_link.len();
        let turn = packets - 1 + path.iter().zip(&path[1..]).map(backlog).sum::<usize>();
        Journey {
            latency: turn / packets * self.frame_length + last_link[turn % packets].slot + 1,
            delivery: path.iter().map(|hops| hops[0].delivery).product(),
        }
    }

    /// Where paths fork or merge, the first packets may go other ways than later ones.
    fn simulate(&self) -> Option<Journey> {
        let mut queues = vec![VecDeque::new(); self.supplies.len()];
        let (mut worst, mut settled) = (Journey { latency: 0, delivery: 1.0 }, 0);
        // After a frame in which every turn was used, all are alike.
        while !self.run_frame(settled, &mut queues, &mut worst) {
            settled += 1;
        }
        // A packet that is twice at one place in the queues is caught in a circle.
        let places: usize = queues.iter().map(VecDeque::len).sum();
        for frame in settled + 1..=settled + places + 1 {
            if queues.iter().flatten().all(|packet| packet.frame > settled) {
                return Some(worst);
            }
            self.run_frame(frame, &mut queues, &mut worst);
        }
        None
    }

    /// Whether every hop had a packet to carry.
    fn run_frame(
        &self,
        frame: usize,
        queues: &mut [VecDeque<Packet>],
        worst: &mut Journey,
    ) -> bool {
        let start = frame * self.frame_length;
        for (queue, &supply) in queues.iter_mut().zip(self.supplies) {
            queue
                .extend(std::iter::repeat_n(Packet { frame, ready: start, delivery: 1.0 }, supply));
        }
        let mut is_full = true;
        for hop in self.hops {
            let (now, queue) = (start + hop.slot, &mut queues[hop.from]);
            let Some(&packet) = queue.front().filter(|packet| packet.ready <= now) else {
                is_full = false;
                continue;
            };
            queue.pop_front();
            let (ready, delivery) = (now + 1, packet.delivery * hop.delivery);
            match hop.to {
                Some(next) => queues[next].push_back(Packet { ready, delivery, ..packet }),
                None => {
                    worst.latency = worst.latency.max(ready - packet.frame * self.frame_length);
                    worst.delivery = worst.delivery.min(delivery);
                }
            }
        }
        is_full
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    /// Each hop is a slot, a sender and a receiver. Node 9 is the destination.
    fn latency(frame_length: usize, supplies: &[usize], hops: &[[usize; 3]]) -> Option<usize> {
        let hop = |&[slot, from, to]: &[usize; 3]| Hop {
            slot,
            from,
            to: (to != 9).then_some(to),
            delivery: 1.0,
        };
        let hops: Vec<_> = hops.iter().map(hop).collect();
        Traffic { frame_length, hops: &hops, supplies }.journey().map(|journey| journey.latency)
    }

    #[test]
    fn each_hop_out_of_order_costs_a_frame() {
        assert_eq!(latency(3, &[1, 0, 0], &[[0, 0, 1], [1, 1, 2], [2, 2, 9]]), Some(3));
        assert_eq!(latency(3, &[1, 0, 0], &[[0, 2, 9], [1, 1, 2], [2, 0, 1]]), Some(7));
    }

    #[test]
    fn a_packet_is_not_forwarded_in_the_slot_in_which_it_arrives() {
        assert_eq!(latency(1, &[1, 0], &[[0, 0, 1], [0, 1, 9]]), Some(2));
        assert_eq!(latency(2, &[2, 0], &[[0, 0, 1], [0, 1, 9], [1, 0, 9]]), Some(3));
    }

    #[test]
    fn a_packet_that_never_leaves_a_circle_has_no_latency() {
        // The first packet is back at node 1 before each new one, and so is always sent to 2.
        let hops = [[0, 0, 1], [1, 1, 2], [2, 1, 9], [3, 2, 1]];
        assert_eq!(latency(4, &[1, 0, 0], &hops), None);
    }

    proptest! {
        #![proptest_config(Config {
            cases: 500,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        })]

        #[test]
        fn the_formula_for_a_path_agrees_with_the_simulation(
            packets in 1..4_usize,
            slots in prop::collection::vec([0..6_usize, 0..6, 0..6], 1..6),
        ) {
            let mut hops = Vec::new();
            for (from, own) in slots.iter().enumerate() {
                let to = Some(from + 1).filter(|&to| to < slots.len());
                hops.extend(own[..packets].iter().map(|&slot| Hop { slot, from, to, delivery: 0.5 }));
            }
            hops.sort_by_key(|hop| hop.slot);
            let mut supplies = vec![0; slots.len()];
            supplies[0] = packets;
            let traffic = Traffic { frame_length: 6, hops: &hops, supplies: &supplies };
            prop_assert_eq!(traffic.only_path().map(|path| traffic.along(&path)), traffic.simulate());
        }
    }
}
