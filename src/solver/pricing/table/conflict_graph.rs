//! The transmissions that could join a slot, and the pairs of them that rule each other out.

use crate::model::{NodeId, RatedLink, SlotBuilder};

/// A link at one rate, with what it earns there.
#[derive(Clone, Copy)]
pub struct Offer {
    pub rated: RatedLink,
    pub worth: f64,
    /// Tells it from the caller's other offers.
    pub id: usize,
}

/// An offer on one channel. Those of one offer stand together.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub offer: Offer,
    pub channel: usize,
}

pub struct ConflictGraph {
    pub candidates: Vec<Candidate>,
    /// The length of a set of candidates.
    pub words: usize,
    /// A set for each candidate, which includes itself.
    conflicts: Vec<u64>,
}

/// The members of a set, in order.
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(at, &word)| {
        let rest = |word: &u64| Some(word & (word - 1)).filter(|&rest| rest != 0);
        std::iter::successors(Some(word).filter(|&word| word != 0), rest)
            .map(move |word| 64 * at + word.trailing_zeros() as usize)
    })
}

#[inline]
pub fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

#[inline]
pub fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

impl ConflictGraph {
    /// Of the offers that fit in `slot`, the least worth first.
    pub fn new(slot: &mut SlotBuilder, offers: &[Offer]) -> Self {
        let mut candidates = Vec::new();
        for &offer in offers {
            if slot.has_transceivers_for(&offer.rated) {
                let channels =
                    (0..slot.channel_count()).filter(|&c| slot.channel_admits(&offer.rated, c));
                candidates.extend(channels.map(|channel| Candidate { offer, channel }));
            }
        }
        candidates.sort_by(|a, b| a.offer.worth.total_cmp(&b.offer.worth));
        let (nodes, words) = (&slot.network.scenario.nodes, candidates.len().div_ceil(64));
        let compete = |a: &RatedLink, b: &RatedLink| {
            let is_shared = |node: NodeId| {
                (node == b.from || node == b.to) && nodes[node.0].radio.transceivers == 1
            };
            a.link == b.link || is_shared(a.from) || is_shared(a.to)
        };
        let mut conflicts = vec![0; words * candidates.len()];
        for (i, a) in candidates.iter().enumerate() {
            for (j, b) in candidates[..=i].iter().enumerate() {
                let is_conflict = match a.channel == b.channel {
                    true => !a.offer.rated.tolerates(&b.offer.rated, slot.network, slot.table),
                    false => compete(&a.offer.rated, &b.offer.rated),
                };
                conflicts[i * words + j / 64] |= u64::from(is_conflict) << (j % 64);
                conflicts[j * words + i / 64] |= u64::from(is_conflict) << (i % 64);
            }
        }
        Self { candidates, words, conflicts }
    }

    #[inline]
    pub fn conflicts(&self, candidate: usize) -> &[u64] {
        &self.conflicts[candidate * self.words..][..self.words]
    }

    pub fn everyone(&self) -> Vec<u64> {
        let mut set = vec![0; self.words];
        (0..self.candidates.len()).for_each(|member| set[member / 64] |= 1 << (member % 64));
        set
    }

    /// The candidate's offer on each channel where it fits, itself included.
    pub fn twins(&self, candidate: usize, channel_count: usize) -> impl Iterator<Item = usize> {
        let own = self.candidates[candidate].offer.id;
        let near = candidate.saturating_sub(channel_count - 1)
            ..self.candidates.len().min(candidate + channel_count);
        near.filter(move |&at| self.candidates[at].offer.id == own)
    }
}
