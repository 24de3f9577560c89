//! Some links at each of their rates, with the pairs of them that can share a channel. None of this
//! depends on the prices, so a heuristic pricer works it out once.

use std::sync::OnceLock;

use super::parameters::MOST_CANDIDATES;
use crate::model::{LinkId, Network, RateTable, RatedLink};

pub struct RatedLinks {
    /// In the order of the links, each with its link's position.
    pub all: Vec<(RatedLink, usize)>,
    /// For each, the set of those that it tolerates, once it is asked for.
    partners: Vec<OnceLock<Vec<u64>>>,
}

impl RatedLinks {
    /// `links` are in order.
    pub fn new(network: &Network, table: &RateTable, links: &[LinkId]) -> Self {
        let rated = |(position, &link)| {
            RatedLink::all(network, table, link).map(move |rated| (rated, position))
        };
        let all: Vec<_> = links.iter().enumerate().flat_map(rated).collect();
        let remembered = if all.len() <= MOST_CANDIDATES { all.len() } else { 0 };
        Self { all, partners: vec![OnceLock::new(); remembered] }
    }

    pub fn id(&self, link: LinkId, rate: usize) -> usize {
        self.all.partition_point(|(other, _)| other.link < link) + rate
    }

    /// `None` where there are too many pairs to remember.
    #[inline]
    pub fn partners(&self, id: usize, network: &Network, table: &RateTable) -> Option<&[u64]> {
        let word = |others: &[(RatedLink, usize)]| {
            let bits = others
                .iter()
                .map(|(other, _)| u64::from(self.all[id].0.tolerates(other, network, table)));
            bits.rfold(0, |word, bit| word << 1 | bit)
        };
        Some(self.partners.get(id)?.get_or_init(|| self.all.chunks(64).map(word).collect()))
    }
}
