//! The heuristic pricer of the linear, Shannon and capped rates.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::feasible_set::FeasibleSet;
use super::heuristic::{CompactMode, EstimatedValue, HeuristicPricer};
use super::linear::{SweepSearch, TabuSearch};
use super::mode::Mode;
use super::nonlinear::{CoordinateSearch, PowerControl};
use crate::clock::Deadline;
use crate::model::{LinkId, Network, Prices};

/// More starts than these mostly reach optima that are known already.
const TABU_STARTS: usize = 4;
/// Coordinate search has no memory to lead it off a local optimum, so it needs more starts.
const COORDINATE_STARTS: usize = 12;
/// Flips without a new best, after which a tabu search ends: for a round of column generation,
/// and for a step of a first-order method, which takes far more of them.
const PATIENCE: (usize, usize) = (12, 6);
/// Beyond this, a perturbed start would keep too little of its mode.
const MOST_FLIPS: usize = 20;
/// A sweep of coordinate search takes time cubic in the nodes.
const MOST_NODES_FOR_COORDINATES: usize = 40;

pub struct LocalSearch {
    links: Vec<LinkId>,
    /// Unless the rate is far from linear.
    tabu: Option<TabuSearch>,
    /// Takes its place in a first-order method, over all of a large network.
    sweeps: Option<SweepSearch>,
    /// For coordinate search, unless the rate is linear.
    set: Option<FeasibleSet>,
}

impl LocalSearch {
    pub fn new(network: &Network, links: Vec<LinkId>) -> Self {
        let is_small =
            !network.curve.is_linear() && network.node_count() <= MOST_NODES_FOR_COORDINATES;
        let is_far = network.is_far_from_linear();
        let set = (is_small || is_far).then(|| FeasibleSet::of_links(network, &links));
        let is_swept = !is_far && links.len() == network.links.len() && SweepSearch::suits(network);
        let sweeps = is_swept.then(|| SweepSearch::new(network));
        Self {
            tabu: (!is_far).then(|| TabuSearch::new(network, links.clone())),
            sweeps,
            set,
            links,
        }
    }

    fn position(&self, link: LinkId) -> usize {
        self.links.partition_point(|&other| other < link)
    }
}

impl HeuristicPricer for LocalSearch {
    fn improve(
        &self,
        network: &Network,
        prices: &Prices,
        starts: &[&Mode],
        deadline: &Deadline,
    ) -> (EstimatedValue, Vec<Mode>) {
        let start = |rank: usize| starts.get(rank).map_or(&[][..], |mode| &mode.powers);
        let (mut value, mut optima) = (0.0, Vec::<Vec<_>>::new());
        if let Some(tabu) = &self.tabu {
            // Neighbours in the ranking tend to reach the same optimum.
            for rank in (0..TABU_STARTS).map(|rank| rank * rank) {
                let found = tabu.run(
                    &prices.links,
                    &tabu.senders_of(network, start(rank)),
                    PATIENCE.0,
                    deadline,
                );
                value = found.value.max(value);
                optima.push(found.rates.iter().map(|&(at, _)| (self.links[at], 1.0)).collect());
            }
        }
        if let Some(set) = &self.set {
            let problem = PowerControl::new(network, set, |link| prices.links[link.0]);
            let mut search = CoordinateSearch::new(&problem);
            optima.iter_mut().for_each(|powers| *powers = search.run(powers, None, deadline));
            for rank in 0..COORDINATE_STARTS - 2 * optima.len() {
                let seed =
                    (rank % 2 == 1).then_some((starts.len() * COORDINATE_STARTS + rank) as u64);
                optima.push(search.run(start(rank), seed, deadline));
            }
        }
        let modes: Vec<Mode> =
            optima.into_iter().map(|powers| Mode::new(network, powers)).collect();
        if !network.curve.is_linear() {
            value = modes.iter().map(|mode| mode.earnings(network, prices)).fold(0.0, f64::max);
        }
        (EstimatedValue(value), modes)
    }

    fn perturb(
        &self,
        network: &Network,
        prices: &[f32],
        start: Option<&CompactMode>,
        (perturbation, random): (f64, &mut ChaCha8Rng),
        deadline: &Deadline,
    ) -> CompactMode {
        if let Some(sweeps) = &self.sweeps {
            return sweeps.run(prices, start, random);
        }
        let is_perturbed = random.random_bool(perturbation);
        match (&self.tabu, &self.set) {
            (Some(tabu), _) => {
                let count = tabu.senders.len();
                let mut on = start.map_or_else(|| vec![false; count], |mode| mode.senders.clone());
                for _ in 0..if is_perturbed { (count / 3).min(MOST_FLIPS) } else { 0 } {
                    on[random.random_range(0..count)] ^= true;
                }
                let prices: Vec<f64> = prices.iter().map(|&price| price.into()).collect();
                let found = tabu.run(&prices, &on, PATIENCE.1, deadline);
                let rates =
                    found.rates.iter().map(|&(at, rate)| (at as u32, rate as f32)).collect();
                CompactMode { rates, exact: None, senders: found.on }
            }
            (None, Some(set)) => {
                let problem =
                    PowerControl::new(network, set, |link| prices[self.position(link)].into());
                let start =
                    start.and_then(|mode| mode.exact.as_ref()).map_or(&[][..], |mode| &mode.powers);
                let seed = is_perturbed.then(|| random.random());
                let powers = CoordinateSearch::new(&problem).run(start, seed, deadline);
                CompactMode::of(Mode::new(network, powers), |link| self.position(link))
            }
            (None, None) => unreachable!("every rate has one of the two searches"),
        }
    }
}
