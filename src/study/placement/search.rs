//! Branch-and-bound over placements.
//!
//! Subtrees are split depth first into lists of a limited length, which holds memory level. Within
//! a list, the placement with the highest bound is solved next. Most studies have only one list.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::num::NonZero;
use std::time::{Duration, Instant};
use std::{panic, thread};

use super::bounds::Bounds;
use super::choices::{Choices, Placement};
use super::estimate::Estimate;
use super::request::Role;
use super::results::{FORMAT, PlacementResult, RankedPlacement};
use super::subtrees::Subtree;
use super::trials::{Planned, Trials, bound_of};
use crate::clock::Deadline;
use crate::model::Network;
use crate::result::{Status, Tolerance};
use crate::solver::{Progress, Settings, SolveError, solve_with_prices};

/// A list's length times the network's links and nodes, since each entry takes a search for paths.
const LIST_WORK: usize = 20_000_000;
const LIST_LENGTHS: (usize, usize) = (1_000, 100_000);
/// A solve may never close its gap. So at first each gets one of this many parts of the time limit,
const TIME_SHARES: f64 = 16.0;
/// and no more than this.
const LONGEST_FIRST_SOLVE: Duration = Duration::from_secs(30);

/// A placement that waits for its solve.
struct Open {
    chosen: Placement,
    bound: f64,
    airtime: f64,
    /// The sets of prices that `bound` has taken in.
    sets_tried: usize,
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(other.airtime.total_cmp(&self.airtime))
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}

/// Every placement is among the `trials`, in the `list` or in one of the `subtrees`, or else its
/// bound is at most `pruned`.
pub struct Search<'a> {
    choices: &'a Choices<'a>,
    network: &'a Network<'a>,
    settings: &'a Settings,
    deadline: Deadline,
    began: Instant,
    threads: usize,
    time_a_solve: Duration,
    pub(super) list_length: usize,
    bounds: Bounds<'a>,
    estimate: Estimate<'a>,
    trials: Trials,
    list: BinaryHeap<Open>,
    /// Each with its bound.
    subtrees: Vec<(Subtree<'a>, f64)>,
    pruned: f64,
    /// It holds for every placement.
    root_bound: f64,
    failure: Option<SolveError>,
}

impl<'a> Search<'a> {
    /// `network` is that of [`Choices::relaxed`].
    pub fn new(
        choices: &'a Choices<'a>,
        network: &'a Network<'a>,
        runners_up: usize,
        settings: &'a Settings,
        deadline: Deadline,
    ) -> Self {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let (bounds, root) = (
            Bounds::new(choices, network),
            Subtree::new(vec![], &choices.candidates, choices.count),
        );
        let share = settings.time_limit / choices.size().min(TIME_SHARES) as u32;
        let list_length = LIST_WORK / (network.links.len() + network.node_count());
        Self {
            choices,
            network,
            settings,
            deadline,
            began: Instant::now(),
            threads: settings.threads.unwrap_or_else(cores),
            time_a_solve: share.clamp(Duration::from_millis(1), LONGEST_FIRST_SOLVE),
            list_length: list_length.clamp(LIST_LENGTHS.0, LIST_LENGTHS.1),
            root_bound: bounds.by_throughput(&root),
            bounds,
            estimate: Estimate::new(choices, network),
            trials: Trials::new(runners_up.saturating_add(1)),
            list: BinaryHeap::new(),
            subtrees: vec![(root, f64::INFINITY)],
            pruned: f64::NEG_INFINITY,
            failure: None,
        }
    }

    pub fn run(mut self) -> Result<PlacementResult, SolveError> {
        if self.choices.role == Role::Relay && self.choices.size() > 1.0 {
            self.solve_with_every_relay()?;
        }
        self.solve_first_guesses();
        let is_slow = self.trials.solved.values().any(|trial| trial.is_unfinished);
        if is_slow || self.choices.size() > self.list_length as f64 {
            self.improve_by_swaps();
        }
        while !self.subtrees.is_empty() && !self.must_stop() {
            self.fill_list();
            self.solve_list();
        }
        self.resume_unfinished();
        match self.failure {
            Some(error) if self.trials.best.is_none() => Err(error),
            _ => Ok(self.finish()),
        }
    }

    /// Only these prices are on the links of all candidates.
    fn solve_with_every_relay(&mut self) -> Result<(), SolveError> {
        // The rest of the gap is left to the plan of a placement that does as well.
        let (Tolerance::Gap(gap) | Tolerance::Epsilon(gap)) = self.settings.tolerance;
        let settings = Settings { tolerance: Tolerance::Gap(gap / 2.0), ..self.solve_settings(1) };
        let (solution, prices) = solve_with_prices(self.network.scenario, &settings, None)?;
        self.root_bound = bound_of(&solution);
        prices.inspect(|prices| self.bounds.add(&self.choices.candidates, prices));
        self.trials.infeasible = Some(self.choices.candidates.clone()).zip(solution.cause);
        Ok(())
    }

    /// The placement with the least airtime, and the scenario's own if it is one of the choices.
    fn solve_first_guesses(&mut self) {
        let first = self.estimate.first_placement(&self.deadline.within(self.time_a_solve));
        let own = self.choices.stated_gateways();
        let is_choice = own.len() == self.choices.count
            && own.iter().all(|&node| self.choices.is_candidate(node));
        let own = (is_choice && own != first).then_some(own);
        let guesses = [first].into_iter().chain(own).map(|chosen| self.open(chosen));
        self.solve_in_order(guesses.collect(), |_| false);
    }

    /// Local search, for a good placement where the bounds will not reach them all.
    fn improve_by_swaps(&mut self) {
        let leader = |trials: &Trials| trials.leader().map(|best| best.chosen.clone());
        while let Some(centre) = leader(&self.trials) {
            let listing = self.deadline.within(self.time_a_solve);
            let mut swaps: Vec<_> = (self.estimate.swaps(&centre))
                .filter(|chosen| !self.trials.solved.contains_key(chosen))
                .take_while(|_| !listing.has_passed())
                .take(self.list_length)
                .map(|chosen| self.open(chosen))
                .collect();
            swaps.sort_by(|a, b| a.airtime.total_cmp(&b.airtime));
            let has_moved = |trials: &Trials| leader(trials).as_ref() != Some(&centre);
            self.solve_in_order(swaps, has_moved);
            if !has_moved(&self.trials) {
                return;
            }
        }
    }

    fn fill_list(&mut self) {
        let cutoff = self.cutoff();
        while self.list.len() < self.list_length && !self.deadline.has_passed() {
            let Some((subtree, bound)) = self.subtrees.pop() else { return };
            let mut bound = bound.min(self.root_bound).min(self.bounds.by_throughput(&subtree));
            if bound > cutoff && subtree.missing > 1 {
                bound = bound.min(self.bounds.by_latest_prices(&subtree));
            }
            if self.trials.solved.contains_key(&subtree.chosen) {
                continue;
            } else if bound <= cutoff {
                self.pruned = self.pruned.max(bound);
            } else if let Some(halves) = subtree.split() {
                self.subtrees.extend(halves.map(|half| (half, bound)));
            } else {
                self.list.push(Open { bound, ..self.open(subtree.chosen) });
            }
        }
    }

    fn solve_list(&mut self) {
        while !self.list.is_empty() && !self.must_stop() {
            let (cutoff, mut round) = (self.cutoff(), Vec::new());
            while round.len() < self.threads && !self.deadline.has_passed() {
                let Some(mut open) = self.list.pop() else { break };
                if open.bound <= cutoff {
                    self.pruned = self.pruned.max(open.bound);
                } else if open.sets_tried < self.bounds.set_count {
                    self.tighten(&mut open);
                    self.list.push(open);
                } else {
                    round.push(open);
                }
            }
            self.solve(round);
        }
    }

    /// Gives the solves that ran out of time twice as much, for as long as they matter.
    fn resume_unfinished(&mut self) {
        while !self.must_stop() {
            let cutoff = self.cutoff();
            let mut unfinished: Vec<_> = (self.trials.solved.iter())
                .filter(|(_, trial)| trial.is_unfinished && trial.bound > cutoff)
                .map(|(chosen, trial)| Open { bound: trial.bound, ..self.open(chosen.clone()) })
                .collect();
            if unfinished.is_empty() {
                return;
            }
            unfinished.sort_by(|a, b| b.cmp(a));
            self.time_a_solve = self.time_a_solve.saturating_mul(2);
            self.solve_in_order(unfinished, |_| false);
        }
    }

    /// Skips those that the bounds rule out.
    fn solve_in_order(&mut self, placements: Vec<Open>, is_done: impl Fn(&Trials) -> bool) {
        let mut placements = placements.into_iter();
        while placements.len() > 0 && !self.must_stop() && !is_done(&self.trials) {
            let mut round = Vec::new();
            while round.len() < self.threads && !self.deadline.has_passed() {
                let Some(mut open) = placements.next() else { break };
                self.tighten(&mut open);
                if let Some(trial) = self.trials.solved.get_mut(&open.chosen) {
                    trial.bound = open.bound;
                }
                round.extend((open.bound > self.cutoff()).then_some(open));
            }
            self.solve(round);
        }
    }

    /// Side by side. They all take in what the others found only afterwards, which keeps a study
    /// repeatable. Not rayon, since each solve has a pool of its own.
    fn solve(&mut self, round: Vec<Open>) {
        let settings = Settings { cutoff: self.cutoff(), ..self.solve_settings(round.len()) };
        let (choices, trials) = (self.choices, &self.trials);
        let solve = |Open { chosen, .. }: &Open| {
            let leads = trials.leader().is_some_and(|best| best.chosen == *chosen);
            let start = trials.best.as_ref().filter(|_| leads);
            solve_with_prices(&choices.scenario(chosen), &settings, start)
        };
        let outcomes: Vec<_> = thread::scope(|scope| {
            let running: Vec<_> = round.iter().map(|open| scope.spawn(|| solve(open))).collect();
            let joined = running.into_iter().map(|thread| thread.join());
            joined.map(|ended| ended.unwrap_or_else(|cause| panic::resume_unwind(cause))).collect()
        });
        for (open, outcome) in round.into_iter().zip(outcomes) {
            match outcome {
                Ok((solution, prices)) => {
                    if let Some(error) = &solution.error {
                        self.failure.get_or_insert(SolveError::LpSolver(error.clone()));
                    }
                    prices.inspect(|prices| self.bounds.add(&open.chosen, prices));
                    self.trials.record(open.chosen, open.bound, solution);
                }
                Err(error) => {
                    self.failure.get_or_insert(error);
                    self.list.push(open);
                }
            }
        }
        if let Some(handler) = &self.settings.on_progress {
            let (utility, upper_bound, gap) = self.figures();
            let seconds = self.began.elapsed().as_secs_f64();
            handler(&Progress { seconds, utility, upper_bound, gap, nodes: 0 });
        }
    }

    fn solve_settings(&self, side_by_side: usize) -> Settings {
        Settings {
            time_limit: self.time_a_solve.min(self.deadline.remaining().unwrap_or(Duration::MAX)),
            threads: Some(self.threads / side_by_side.max(1)),
            on_progress: None,
            ..self.settings.clone()
        }
    }

    fn open(&self, chosen: Placement) -> Open {
        let (airtime, only) = (self.estimate.airtime(&chosen), Subtree::only(chosen));
        let bound = self.root_bound.min(self.bounds.by_throughput(&only));
        Open { chosen: only.chosen, bound, airtime, sets_tried: 0 }
    }

    fn tighten(&self, open: &mut Open) {
        let only = Subtree::only(open.chosen.clone());
        open.bound = open.bound.min(self.bounds.by_prices(&only, open.sets_tried, self.cutoff()));
        open.sets_tried = self.bounds.set_count;
    }

    /// A placement with no higher a bound cannot beat the last runner-up by more than the gap.
    fn cutoff(&self) -> f64 {
        let tolerated = |utility| self.settings.tolerance.tolerated_bound(self.network, utility);
        self.trials.to_beat().map_or(f64::NEG_INFINITY, tolerated)
    }

    fn must_stop(&self) -> bool {
        self.failure.is_some() || self.deadline.has_passed()
    }

    /// Over every placement but these.
    fn bound_without(&self, ranked: &[Planned]) -> f64 {
        let solved = (self.trials.solved.iter())
            .filter(|(chosen, _)| ranked.iter().all(|other| other.chosen != **chosen))
            .map(|(_, trial)| trial.bound);
        let subtrees = self.subtrees.iter().map(|&(_, bound)| bound);
        let listed = self.list.peek().map(|open| open.bound);
        solved.chain(subtrees).chain(listed).fold(self.pruned, f64::max).min(self.root_bound)
    }

    /// The best utility, the bound over all placements, and the gap.
    fn figures(&self) -> (Option<f64>, Option<f64>, Option<f64>) {
        let utility = self.trials.leader().map(|best| best.utility);
        let (bound, gap) = self.bound_and_gap(utility, self.bound_without(&[]));
        (utility, bound, gap)
    }

    fn bound_and_gap(&self, utility: Option<f64>, bound: f64) -> (Option<f64>, Option<f64>) {
        let bound = finite(bound.max(utility.unwrap_or(f64::NEG_INFINITY)));
        (bound, utility.zip(bound).and_then(|(utility, to)| finite(self.network.gap(utility, to))))
    }

    fn status(&self) -> Status {
        let (bound, leader) = (self.bound_without(&[]), self.trials.leader());
        let tolerated = |utility| self.settings.tolerance.tolerated_bound(self.network, utility);
        match leader {
            Some(best) if bound <= tolerated(best.utility) => Status::Optimal,
            None if bound == f64::NEG_INFINITY => Status::Infeasible,
            _ if self.settings.interrupt.is_triggered() || self.failure.is_some() => {
                Status::Interrupted
            }
            _ if self.deadline.has_passed() => Status::TimeLimit,
            _ => Status::NodeLimit,
        }
    }

    fn cause(&self) -> String {
        let noun = self.choices.role.noun();
        let example = self.trials.infeasible.as_ref().map(|(chosen, cause)| {
            format!(". With {}, {cause}", self.choices.names(chosen).join(", "))
        });
        let example = example.unwrap_or_default();
        format!("no placement has a plan, so it takes more {noun}s or other candidates{example}")
    }

    fn finish(self) -> PlacementResult {
        let Self { choices, network, ref trials, .. } = self;
        let (status, (utility, upper_bound, gap)) = (self.status(), self.figures());
        let ranked = |planned: &Planned| {
            let bound = trials.solved[&planned.chosen].bound;
            let (upper_bound, gap) = self.bound_and_gap(Some(planned.utility), bound);
            RankedPlacement {
                nodes: choices.names(&planned.chosen),
                utility: planned.utility,
                upper_bound,
                gap,
                loss: network.loss(planned.utility, utility.unwrap_or(planned.utility)),
                sum_rate: planned.sum_rate,
                least_rate: planned.least_rate,
            }
        };
        let best = trials.leader().map(|best| choices.names(&best.chosen)).unwrap_or_default();
        let (gateways, relays) = match choices.role {
            Role::Gateway => (best, Vec::new()),
            Role::Relay => (choices.names(&choices.stated_gateways()), best),
        };
        PlacementResult {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION"),
            role: choices.role,
            count: choices.count,
            objective: network.scenario.objective,
            settings: self.settings.recorded(),
            status,
            gateways,
            relays,
            utility,
            upper_bound,
            gap,
            ranking: trials.ranking.iter().map(ranked).collect(),
            others_bound: finite(self.bound_without(&trials.ranking)),
            candidates: choices.names(&choices.candidates),
            placements: finite(choices.size()),
            solved: trials.solved.len(),
            gateway_radio: choices.gateway_radio.names(),
            seconds: self.began.elapsed().as_secs_f64(),
            cause: (status == Status::Infeasible).then(|| self.cause()),
            error: self.failure.map(|error| error.to_string()),
            result: self.trials.best,
        }
    }
}

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}
