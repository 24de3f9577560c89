//! Simulated annealing over who sends, for many senders whose signals are weak.
//!
//! A flip is valued exactly among the sender's neighbours, and to first order in the interference
//! that it causes. So a sweep over all senders costs about as much as one flip of a tabu search.

use multiversion::multiversion;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::model::Network;
use crate::solver::pricing::CompactMode;

/// With fewer nodes, tabu search finds better modes in the same time.
const FEWEST_NODES: usize = 129;
/// The first order is close while most nodes' strongest links are below this ratio to the noise.
const WEAK_SIGNAL: f64 = 0.25;
/// For each sweep, the most that a flip may lose, as a part of what the node earns in both roles.
const TEMPERATURES: [f32; 8] = [0.45, 0.375, 0.3, 0.225, 0.15, 0.075, 0.0, 0.0];
const LANES: usize = 32;
const NO_LINK: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Hop {
    from: usize,
    to: usize,
    /// What it delivers alone at the linear rate.
    rate: f32,
    inr: f32,
}

/// For all of a network's links.
pub struct SweepSearch {
    links: Vec<Hop>,
    first_link: Vec<usize>,
    /// For each node, the links into it and their senders.
    links_to: Vec<Vec<(u32, u32)>>,
    /// A row of receivers for each sender, padded to a multiple of `LANES`.
    snr_from: Vec<f32>,
    width: usize,
}

impl SweepSearch {
    pub fn suits(network: &Network) -> bool {
        let is_weak =
            |&node: &_| network.links_from(node).all(|l| network.link(l).inr < WEAK_SIGNAL);
        network.node_count() >= FEWEST_NODES
            && 2 * network.node_ids().filter(is_weak).count() > network.node_count()
    }

    pub fn new(network: &Network) -> Self {
        let width = network.node_count().next_multiple_of(LANES);
        let mut snr_from = vec![0.0; network.node_count() * width];
        for (node, row) in network.node_ids().zip(snr_from.chunks_mut(width)) {
            row.iter_mut().zip(network.snr_from(node)).for_each(|(own, &snr)| *own = snr as f32);
        }
        let links = network.links.iter().map(|link| Hop {
            from: link.from.0,
            to: link.to.0,
            rate: (link.delivery * link.snr) as f32,
            inr: link.inr as f32,
        });
        let links_to = |node| {
            let links = network.links_to(node).iter();
            links.map(|&link| (link.0 as u32, network.link(link).from.0 as u32)).collect()
        };
        let starts = network.node_ids().map(|node| network.link_range(node).start);
        Self {
            links: links.collect(),
            first_link: starts.chain([network.links.len()]).collect(),
            links_to: network.node_ids().map(links_to).collect(),
            snr_from,
            width,
        }
    }

    /// A good mode near the senders of `start`, or near silence.
    pub fn run(
        &self,
        prices: &[f32],
        start: Option<&CompactMode>,
        random: &mut ChaCha8Rng,
    ) -> CompactMode {
        run(self, prices, start, random)
    }

    #[inline(always)]
    fn row(&self, node: usize) -> &[f32] {
        &self.snr_from[node * self.width..][..self.width]
    }
}

/// A node's best link to a node that does not send, and what that and the next best would earn.
#[derive(Clone, Copy)]
struct Choice {
    link: u32,
    value: f32,
    second: f32,
}

const NO_CHOICE: Choice = Choice { link: NO_LINK, value: 0.0, second: 0.0 };

struct State<'a> {
    search: &'a SweepSearch,
    on: Vec<bool>,
    heard: Vec<f32>,
    /// What each link would earn, at the noise when it was last valued.
    values: Vec<f32>,
    choices: Vec<Choice>,
    /// What the mode loses for a unit of interference at each receiver.
    losses: Vec<f32>,
    /// Each sender's part of that.
    own_losses: Vec<f32>,
}

impl State<'_> {
    #[inline(always)]
    fn noise(&self, link: Hop) -> f32 {
        1.0 + (self.heard[link.to] - f32::from(self.on[link.from]) * link.inr).max(0.0)
    }

    #[inline(always)]
    fn switch(&mut self, node: usize) {
        self.on[node] ^= true;
        let sign = if self.on[node] { 1.0 } else { -1.0 };
        for (heard, added) in self.heard.iter_mut().zip(self.search.row(node)) {
            *heard += sign * added;
        }
    }

    #[inline(always)]
    fn choose(&mut self, node: usize) {
        let search = self.search;
        let mut best = NO_CHOICE;
        for link in search.first_link[node]..search.first_link[node + 1] {
            let value = self.values[link] * f32::from(!self.on[search.links[link].to]);
            let is_better = value > best.value;
            let lesser = if is_better { best.value } else { value };
            best.second = if lesser > best.second { lesser } else { best.second };
            best.link = if is_better { link as u32 } else { best.link };
            best.value = if is_better { value } else { best.value };
        }
        if let Some(former) = search.links.get(self.choices[node].link as usize) {
            self.losses[former.to] -= std::mem::take(&mut self.own_losses[node]);
        }
        if let Some(&link) = search.links.get(best.link as usize).filter(|_| self.on[node]) {
            self.own_losses[node] = best.value / self.noise(link);
            self.losses[link.to] += self.own_losses[node];
        }
        self.choices[node] = best;
    }

    #[inline(always)]
    fn revalue(&mut self, prices: &[f32]) {
        for (at, &link) in self.search.links.iter().enumerate() {
            self.values[at] = prices[at] * link.rate / self.noise(link);
        }
        self.losses.fill(0.0);
        self.own_losses.fill(0.0);
        for node in 0..self.on.len() {
            self.choose(node);
        }
    }

    /// What the node's interference takes from the other senders, or would.
    #[inline(always)]
    fn harm(&self, node: usize) -> f32 {
        let mut sums = [0.0; LANES];
        let row = self.search.row(node).as_chunks::<LANES>().0;
        for (snrs, losses) in row.iter().zip(self.losses.as_chunks::<LANES>().0) {
            for lane in 0..LANES {
                sums[lane] += snrs[lane] * losses[lane];
            }
        }
        let own = self.search.links.get(self.choices[node].link as usize);
        sums.iter().sum::<f32>() - own.map_or(0.0, |link| link.inr * self.own_losses[node])
    }

    /// What the other senders gain from the node as a receiver, or would.
    #[inline(always)]
    fn worth_as_receiver(&self, node: usize) -> f32 {
        let mut worth = 0.0;
        for &(link, from) in &self.search.links_to[node] {
            let choice = self.choices[from as usize];
            let other = if choice.link == link { choice.second } else { choice.value };
            let gain = self.values[link as usize] - other;
            worth += f32::from(self.on[from as usize]) * if gain > 0.0 { gain } else { 0.0 };
        }
        worth
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn run(
    search: &SweepSearch,
    prices: &[f32],
    start: Option<&CompactMode>,
    random: &mut ChaCha8Rng,
) -> CompactMode {
    let count = search.links_to.len();
    let mut state = State {
        search,
        on: vec![false; count],
        heard: vec![0.0; search.width],
        values: vec![0.0; search.links.len()],
        choices: vec![NO_CHOICE; count],
        losses: vec![0.0; search.width],
        own_losses: vec![0.0; count],
    };
    for node in (0..count).filter(|&node| start.is_some_and(|mode| mode.senders[node])) {
        state.switch(node);
    }
    state.revalue(prices);
    let mut harms = vec![0.0; count];
    for (node, harm) in harms.iter_mut().enumerate() {
        *harm = state.harm(node);
    }
    for temperature in TEMPERATURES {
        for (node, harm) in harms.iter_mut().enumerate() {
            let (sending, receiving) = (state.choices[node].value, state.worth_as_receiver(node));
            let sign = if state.on[node] { -1.0 } else { 1.0 };
            let tolerated = temperature * (sending + receiving) * random.random::<f32>().powi(2);
            let is_accepted = |harm: f32| sign * (sending - receiving - harm) > -tolerated;
            if !is_accepted(*harm) {
                continue;
            }
            *harm = state.harm(node);
            if is_accepted(*harm) {
                state.switch(node);
                state.choose(node);
                for &(_, from) in &search.links_to[node] {
                    state.choose(from as usize);
                }
            }
        }
        // Only from silence does the noise change much.
        if start.is_none() {
            state.revalue(prices);
        }
    }
    for node in 0..count {
        if state.on[node] && state.choices[node].link == NO_LINK {
            state.switch(node);
        }
    }
    let rate = |node: usize| {
        let (at, link) =
            (state.choices[node].link, search.links[state.choices[node].link as usize]);
        (at, link.rate / state.noise(link))
    };
    let rates = (0..count).filter(|&node| state.on[node]).map(rate).collect();
    CompactMode { rates, exact: None, senders: state.on }
}

#[test]
fn sweeps_state_true_rates_and_come_near_brute_force_on_average() {
    use rand::SeedableRng;

    use crate::model::{LinkId, Scenario, Slot, SlotBox};
    use crate::solver::pricing::examples::by_brute_force;

    let text = "radio { range = 8 m }\nnodes grid 3 x 3 { spacing = 5 }\nsession s: n1 -> n9";
    let scenario = Scenario::parse(text).unwrap();
    let network = Network::new(&scenario).unwrap();
    let (search, mut random) = (SweepSearch::new(&network), ChaCha8Rng::seed_from_u64(1));
    let mut shares = 0.0;
    for case in 0..20 {
        let prices: Vec<f32> = network.link_ids().map(|_| random.random()).collect();
        let (mut mode, mut best) = (None, 0.0_f64);
        for _ in 0..20 {
            let found = search.run(&prices, mode.as_ref(), &mut random);
            let powers = found.rates.iter().map(|&(at, _)| (LinkId(at as usize), 1.0)).collect();
            let mut value = 0.0;
            for ((link, rate), stated) in
                Slot::new(1.0, powers).rates(&network).iter().zip(&found.rates)
            {
                assert!((f64::from(stated.1) / rate - 1.0).abs() < 1e-4, "case {case}");
                value += f64::from(prices[link.0]) * rate;
            }
            (mode, best) = (Some(found), best.max(value));
        }
        let prices: Vec<f64> = prices.into_iter().map(f64::from).collect();
        let optimum = by_brute_force(&network, &SlotBox::free(&network), &prices);
        shares += best / optimum;
    }
    // A local search may stay far from the optimum in any one case.
    assert!(shares / 20.0 > 0.9, "{shares}");
}
