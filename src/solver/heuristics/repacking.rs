//! Plans for a number of slots under a rate table, by iterated local search.
//!
//! A move takes some transmissions out of the schedule, packs in what the sessions then lack, and
//! fills the room that is left by the prices. An LP sets the lengths and the flows.

use std::sync::Arc;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::primal_heuristic::{PrimalHeuristic, Suffices};
use crate::formulation::flow_lp::{FlowStart, route};
use crate::lp::Basis;
use crate::model::{CheckedPlan, Packing, RateTable, RatedLink, Slot, SlotBuilder};
use crate::solver::bound::{MasterStart, RestrictedMaster};
use crate::solver::context::Context;
use crate::solver::pricing::Mode;

/// Moves are tried side by side from one schedule. A fixed number keeps runs repeatable.
const MOVES_AT_ONCE: usize = 4;
/// The most of the transmissions that a move takes out.
const MOST_REMOVED: f64 = 0.4;
/// Packing gets this many steps for each node, past which another move is the better bet.
const PACKING_STEPS_A_NODE: u64 = 30;
/// A schedule that loses less than this part of the mean rate is taken up, to leave a local optimum.
const TOLERATED_LOSS: f64 = 0.01;
/// After this many rounds of moves without a new best, the search starts from empty slots.
const PATIENCE: usize = 60;
/// The LP resolves the utility to this part of the mean rate.
const LP_PRECISION: f64 = 1e-5;
/// It has converged long before this many rounds of new paths.
const MOST_LP_ROUNDS: usize = 50;

pub struct Repacking<'a> {
    context: Context<'a>,
    table: &'a RateTable,
    count: usize,
    /// Those for any number of slots, with a floor that keeps paths short.
    prices: Vec<f64>,
    current: Option<Schedule>,
    /// The best utility since the last fresh start, and the rounds since it was reached.
    record: (f64, usize),
    random: ChaCha8Rng,
}

struct Schedule {
    plan: CheckedPlan,
    /// Where more capacity would pay in this schedule.
    prices: Vec<f64>,
}

impl<'a> Repacking<'a> {
    pub fn new(context: Context<'a>, table: &'a RateTable, count: usize, prices: Vec<f64>) -> Self {
        let links = &context.network.links;
        let total: f64 = prices.iter().zip(links).map(|(price, link)| price * link.peak).sum();
        let least_worth = (0.1 * total / links.len() as f64).max(f64::MIN_POSITIVE);
        let prices =
            prices.iter().zip(links).map(|(price, link)| price + least_worth / link.peak).collect();
        let random = ChaCha8Rng::seed_from_u64(context.settings.seed);
        Self {
            context,
            table,
            count,
            prices,
            current: None,
            record: (f64::NEG_INFINITY, 0),
            random,
        }
    }

    fn moved(
        &self,
        slots: &[Slot],
        own_prices: Option<&[f64]>,
        random: &mut ChaCha8Rng,
    ) -> Option<Schedule> {
        let Context { network, deadline, .. } = self.context;
        let (removed, emptied) =
            (random.random_range(0.0..MOST_REMOVED), random.random_range(0..2 * self.count));
        let mut builders = vec![SlotBuilder::new(network, self.table); self.count];
        for (at, slot) in slots.iter().take(self.count).enumerate().filter(|&(at, _)| at != emptied)
        {
            for (link, _, config) in slot.configured().filter(|_| !random.random_bool(removed)) {
                builders[at].add(
                    &RatedLink::all(network, self.table, link).nth(config.rate)?,
                    config.channel,
                );
            }
        }
        // Fixed lengths go with the slots by position.
        if network.scenario.slots.lengths().is_none() || random.random_bool(0.3) {
            builders.shuffle(random);
        }
        let weight = random.random_range(0.0..1.0);
        let drawn = |(link, price): (usize, &f64)| {
            (price + own_prices.map_or(0.0, |own| weight * own[link]))
                * random.random_range(1.0..2.0)
        };
        let prices: Vec<f64> = self.prices.iter().enumerate().map(drawn).collect();
        let mut sessions: Vec<usize> = (0..network.sessions().len()).collect();
        let wanted = random.random_range(0.0..1.0);
        sessions.retain(|&session| !network.may_idle(session) || random.random_bool(wanted));
        sessions.shuffle(random);
        let mut packing = Packing::new(builders, prices.clone(), deadline);
        packing.connect(sessions, PACKING_STEPS_A_NODE * network.node_count() as u64)?.ok()?;
        self.fill(&mut packing, &prices, random);
        self.timed(packing.schedule())
    }

    /// Raises rates and adds links, the dearest first. Links that are on in some slot go before the
    /// others, which are of use only if a whole path gets on.
    fn fill(&self, packing: &mut Packing<'a>, prices: &[f64], random: &mut ChaCha8Rng) {
        let network = self.context.network;
        let mut worths: Vec<f64> =
            network.links.iter().zip(prices).map(|(link, price)| link.peak * price).collect();
        let preference = random.random_range(1.0..10.0);
        let on: Vec<_> = packing.slots.iter().flat_map(SlotBuilder::transmissions).collect();
        on.iter().for_each(|(rated, _)| {
            worths[rated.link.0] = preference * network.link(rated.link).peak * prices[rated.link.0]
        });
        for at in 0..self.count {
            let mut ranked: Vec<_> = network
                .link_ids()
                .map(|link| (worths[link.0] * random.random_range(1.0..2.0), link))
                .collect();
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, link) in ranked {
                let known = packing.slots[at].transmissions().find(|(on, _)| on.link == link);
                let mut rates: Vec<_> = RatedLink::all(network, self.table, link).collect();
                rates.retain(|rated| {
                    known.map_or(packing.keeps_duty_cycles(rated, at), |(on, _)| {
                        rated.rate > on.rate
                    })
                });
                let slot = &mut packing.slots[at];
                if known.is_none() {
                    add_fastest(slot, &rates);
                } else if !rates.is_empty() {
                    let others = slot.transmissions().filter(|(on, _)| on.link != link);
                    let mut faster = SlotBuilder::new(network, self.table).with(others);
                    if add_fastest(&mut faster, &rates) {
                        *slot = faster;
                    }
                }
            }
        }
    }

    /// The best lengths and flows for these slots.
    fn timed(&self, slots: Vec<Slot>) -> Option<Schedule> {
        let Context { network, lp_counter, deadline, .. } = self.context;
        if network.scenario.slots.lengths().is_some() {
            let plan = route(network, slots, lp_counter, deadline)?;
            return Some(Schedule { plan, prices: vec![0.0; network.links.len()] });
        }
        let costs: Vec<f64> =
            Slot::capacities(&slots, network).iter().map(|capacity| 1.0 / capacity).collect();
        let modes =
            slots.into_iter().map(|slot| (Arc::new(Mode::of_slot(network, slot)), Basis::AtLower));
        let start = MasterStart {
            flows: FlowStart::on_cheapest_routes(network, &costs, deadline)?,
            modes: modes.collect(),
        };
        let mut master = RestrictedMaster::new(network, &start, |_| true);
        let closed = vec![f64::INFINITY; costs.len()];
        for _ in 0..MOST_LP_ROUNDS {
            master.solve(lp_counter, deadline).then_some(())?;
            let prices = master.flows.prices(&closed).links;
            let routes = network.cheapest_routes_until(&prices, deadline)?;
            if master.flows.offer_routes(network, &routes, &prices, LP_PRECISION)
                + master.flows.refine_utility(LP_PRECISION)
                == 0
            {
                break;
            }
        }
        Some(Schedule {
            plan: master.plan()?,
            prices: master.flows.prices(&vec![0.0; costs.len()]).links,
        })
    }
}

/// `rates` are slowest first.
fn add_fastest(slot: &mut SlotBuilder, rates: &[RatedLink]) -> bool {
    rates
        .iter()
        .rev()
        .any(|rated| (0..slot.channel_count()).any(|channel| slot.add(rated, channel)))
}

impl PrimalHeuristic for Repacking<'_> {
    fn attempt(&mut self, work: usize, _to_beat: f64, suffices: Suffices) -> Option<CheckedPlan> {
        let (Context { network, deadline, .. }, mut best) = (self.context, None);
        for _ in (0..work).take_while(|_| !deadline.has_passed()) {
            let seeds: [u64; MOVES_AT_ONCE] = self.random.random();
            let slots = self.current.as_ref().map_or(&[][..], |current| &current.plan.plan().slots);
            let own_prices = self.current.as_ref().map(|current| &current.prices[..]);
            let moved = |seed| self.moved(slots, own_prices, &mut ChaCha8Rng::seed_from_u64(seed));
            let found: Vec<Schedule> = seeds.into_par_iter().filter_map(moved).collect();
            self.record.1 += 1;
            if let Some(found) =
                found.into_iter().max_by(|a, b| a.plan.utility().total_cmp(&b.plan.utility()))
            {
                if network.gap(self.record.0, found.plan.utility()) > LP_PRECISION {
                    self.record = (found.plan.utility(), 0);
                    best = CheckedPlan::best_of([best, Some(found.plan.clone())]);
                }
                let loss =
                    |current: &Schedule| network.gap(found.plan.utility(), current.plan.utility());
                if self.current.as_ref().is_none_or(|current| loss(current) <= TOLERATED_LOSS) {
                    self.current = Some(found);
                }
            }
            if best.as_ref().is_some_and(suffices) {
                break;
            } else if self.record.1 > PATIENCE {
                (self.current, self.record) = (None, (f64::NEG_INFINITY, 0));
            }
        }
        best
    }

    /// From the longest of the slots.
    fn round(&self, mut slots: Vec<Slot>) -> Option<CheckedPlan> {
        slots.sort_by(|a, b| b.length.total_cmp(&a.length));
        let moved =
            |seed| Some(self.moved(&slots, None, &mut ChaCha8Rng::seed_from_u64(seed))?.plan);
        CheckedPlan::best_of(
            (0..4 * MOVES_AT_ONCE as u64).into_par_iter().map(moved).collect::<Vec<_>>(),
        )
    }
}
