//! The heuristic pricer of a rate table: simulated annealing. A move inserts a transmission, drops
//! those that no longer fit, and fills the room greedily.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::conflict_graph::{contains, members, remove};
use super::parameters::{FILLING_NOISE, MOVES, QUICK_MOVES, SEEDING, STARTS, TEMPERATURE};
use super::rated_links::RatedLinks;
use crate::clock::Deadline;
use crate::model::{LinkId, Network, Prices, RateTable, RatedLink, SlotBuilder};
use crate::solver::pricing::heuristic::{CompactMode, EstimatedValue, HeuristicPricer};
use crate::solver::pricing::mode::Mode;

/// Rated links by their ids, each with its channel.
type Set = Vec<(usize, usize)>;

pub struct InsertionSearch {
    table: RateTable,
    links: Vec<LinkId>,
    rated: RatedLinks,
}

/// The search at one set of prices.
struct Priced<'a> {
    search: &'a InsertionSearch,
    network: &'a Network<'a>,
    worths: Vec<f64>,
    /// The running sum of those that are positive, by which a move draws its transmission.
    sums: Vec<f64>,
    /// The set of those.
    paying: Vec<u64>,
    deadline: &'a Deadline,
}

/// A slot that a move is filling.
struct Filling<'a> {
    slot: SlotBuilder<'a>,
    set: Set,
    earned: f64,
    /// For each channel, the rated links that no member is known to rule out.
    open: Vec<Vec<u64>>,
    ranked: Vec<(f64, usize, usize)>,
}

impl InsertionSearch {
    /// `links` are in order.
    pub fn new(network: &Network, table: &RateTable, links: Vec<LinkId>) -> Self {
        Self { table: table.clone(), rated: RatedLinks::new(network, table, &links), links }
    }

    /// What the best mode found from silence earns.
    pub(super) fn estimate(&self, network: &Network, prices: &Prices, deadline: &Deadline) -> f64 {
        let priced = self.at(network, prices, deadline);
        let moves = SEEDING.1 * self.links.len();
        let run = |seed| priced.anneal(Set::new(), moves, &mut ChaCha8Rng::seed_from_u64(seed)).0;
        (0..SEEDING.0).into_par_iter().map(run).reduce(|| 0.0, f64::max)
    }

    fn at<'a>(
        &'a self,
        network: &'a Network,
        prices: &Prices,
        deadline: &'a Deadline,
    ) -> Priced<'a> {
        self.priced(network, deadline, |link, _| {
            (prices.links[link.0], network.on_time_cost(prices, link))
        })
    }

    /// `price` takes a link and its position, and gives its price and what it pays for its time.
    fn priced<'a>(
        &'a self,
        network: &'a Network,
        deadline: &'a Deadline,
        price: impl Fn(LinkId, usize) -> (f64, f64),
    ) -> Priced<'a> {
        let worth = |&(rated, position): &(RatedLink, usize)| {
            let (price, cost) = price(rated.link, position);
            price * network.delivered(&self.table, rated.link, rated.rate) - cost
        };
        let worths: Vec<f64> = self.rated.all.iter().map(worth).collect();
        let word = |worths: &[f64]| {
            worths.iter().rfold(0, |word, &worth| word << 1 | u64::from(worth > 0.0))
        };
        let running = |sum: &mut f64, worth: &f64| {
            *sum += worth.max(0.0);
            Some(*sum)
        };
        let (sums, paying) =
            (worths.iter().scan(0.0, running).collect(), worths.chunks(64).map(word).collect());
        Priced { search: self, network, worths, sums, paying, deadline }
    }

    fn set_of(&self, mode: Option<&Mode>) -> Set {
        let configs = mode.into_iter().flat_map(|mode| &mode.configs);
        configs.map(|(&link, on)| (self.rated.id(link, on.rate), on.channel)).collect()
    }

    fn mode_of(&self, network: &Network, set: Set) -> Mode {
        let rated = set.into_iter().map(|(id, channel)| (self.rated.all[id].0, channel));
        Mode::of_slot(network, SlotBuilder::new(network, &self.table).with(rated).slot(1.0))
    }
}

impl<'a> Priced<'a> {
    /// The best set on the way, with what it earns.
    fn anneal(&self, mut set: Set, moves: usize, random: &mut ChaCha8Rng) -> (f64, Set) {
        let slot = SlotBuilder::new(self.network, &self.search.table);
        let open = vec![Vec::new(); slot.channel_count()];
        let mut filling = Filling { slot, set: Set::new(), earned: 0.0, open, ranked: Vec::new() };
        set.retain(|member| self.worths[member.0] > 0.0);
        let mut earned: f64 = set.iter().map(|member| self.worths[member.0]).sum();
        let mut best = (earned, set.clone());
        let total = self.sums.last().copied().unwrap_or(0.0);

        for step in (0..moves).take_while(|_| total > 0.0) {
            if step % 16 == 15 && self.deadline.has_passed() {
                break;
            }
            set.sort_by(|a, b| self.worths[b.0].total_cmp(&self.worths[a.0]));
            let drawn = total * random.random::<f64>();
            let inserted = self.sums.partition_point(|&sum| sum <= drawn).min(self.sums.len() - 1);
            self.fill(&mut filling, (inserted, random.random_range(0..usize::MAX)), &set, random);
            let tolerated =
                TEMPERATURE * earned / (set.len().max(1) as f64) * -random.random::<f64>().ln();
            if filling.earned >= earned - tolerated {
                std::mem::swap(&mut set, &mut filling.set);
                earned = filling.earned;
                if earned > best.0 {
                    best = (earned, set.clone());
                }
            }
        }
        best
    }

    /// With `first`, then with what fits of `kept`, and then with whatever else does.
    fn fill(
        &self,
        filling: &mut Filling,
        first: (usize, usize),
        kept: &Set,
        random: &mut ChaCha8Rng,
    ) {
        let channels = filling.open.len();
        filling.slot.clear();
        filling.set.clear();
        filling.earned = 0.0;
        filling.open.iter_mut().for_each(|open| open.clone_from(&self.paying));
        self.add(filling, first.0, first.1 % channels);
        for &(id, channel) in kept {
            self.add(filling, id, channel);
        }
        let mut ranked = std::mem::take(&mut filling.ranked);
        ranked.clear();
        for (channel, open) in filling.open.iter().enumerate() {
            let noisy = |id| {
                (
                    self.worths[id] * (1.0 + FILLING_NOISE * f64::from(random.random::<f32>())),
                    id,
                    channel,
                )
            };
            ranked.extend(members(open).map(noisy));
        }
        ranked.sort_unstable_by_key(|offer| std::cmp::Reverse(offer.0.to_bits()));
        for &(_, id, channel) in &ranked {
            self.add(filling, id, channel);
        }
        filling.ranked = ranked;
    }

    /// If it fits.
    #[inline]
    fn add(&self, filling: &mut Filling, id: usize, channel: usize) {
        let (InsertionSearch { rated, table, .. }, open) =
            (self.search, &mut filling.open[channel]);
        if !contains(open, id) {
            return;
        }
        remove(open, id);
        if filling.slot.add(&rated.all[id].0, channel) {
            filling.set.push((id, channel));
            filling.earned += self.worths[id];
            let partners = rated.partners(id, self.network, table).unwrap_or(&[]);
            open.iter_mut().zip(partners).for_each(|(open, partners)| *open &= partners);
        }
    }
}

impl HeuristicPricer for InsertionSearch {
    fn improve(
        &self,
        network: &Network,
        prices: &Prices,
        starts: &[&Mode],
        deadline: &Deadline,
    ) -> (EstimatedValue, Vec<Mode>) {
        let priced = self.at(network, prices, deadline);
        let run = |rank: usize| {
            let mut random = ChaCha8Rng::seed_from_u64((starts.len() * STARTS + rank) as u64);
            // Neighbours in the ranking tend to reach the same optimum.
            let set = self.set_of(starts.get(rank * (rank + 1) / 8).copied());
            let (_, set) = priced.anneal(set, MOVES, &mut random);
            self.mode_of(network, set)
        };
        let modes: Vec<Mode> = (0..STARTS.min(self.links.len())).into_par_iter().map(run).collect();
        let best = modes.iter().map(|mode| mode.earnings(network, prices)).fold(0.0, f64::max);
        (EstimatedValue(best), modes)
    }

    /// Every move is a random change already.
    fn perturb(
        &self,
        network: &Network,
        prices: &[f32],
        start: Option<&CompactMode>,
        (_, random): (f64, &mut ChaCha8Rng),
        deadline: &Deadline,
    ) -> CompactMode {
        let priced = self.priced(network, deadline, |_, position| (prices[position].into(), 0.0));
        let start = self.set_of(start.and_then(|start| start.exact.as_ref()));
        let (_, set) = priced.anneal(start, QUICK_MOVES, random);
        CompactMode::of(self.mode_of(network, set), |link| {
            self.links.partition_point(|&other| other < link)
        })
    }
}
