//! Primal heuristics. Nothing here bounds anything.
//!
//! For a number of slots, `iterated_annealing` repeats runs of `annealing` and improves the best by
//! `sequential_lp`, and `repacking` does that job under a rate table. For any number on a large
//! network there is `time_sharing`.

mod annealing;
mod iterated_annealing;
mod primal_heuristic;
mod repacking;
mod sequential_lp;
mod slot_merging;
mod time_sharing;

pub use primal_heuristic::PlanSearch;
pub use sequential_lp::SequentialLp;
pub use time_sharing::STEPS_A_UNIT_OF_WORK;

use super::context::Context;
use super::first_order::ActiveLinks;
use iterated_annealing::IteratedAnnealing;
use repacking::Repacking;
use time_sharing::TimeSharing;

/// A descent over the whole network keeps a table of all pairs of nodes.
const MOST_NODES_TIME_SHARED: usize = 1_000;

/// `prices` are a guess at what each link is worth. `None` at the deadline.
pub fn for_slots(context: Context<'_>, count: usize, prices: Vec<f64>) -> Option<PlanSearch<'_>> {
    match context.network.table() {
        Some(table) => Some(PlanSearch::new(Repacking::new(context, table, count, prices))),
        None => IteratedAnnealing::new(context, count, prices).map(PlanSearch::new),
    }
}

/// Whether a large network's plans come from `time_sharing`.
pub fn is_time_shared(context: Context) -> bool {
    let network = context.network;
    network.scenario.slots.count().is_none()
        && network.node_count() <= MOST_NODES_TIME_SHARED
        && !context.pricers.is_slow
}

/// For a network that column generation cannot take, with any number of slots or a given one.
pub fn for_large_network<'a>(
    context: Context<'a>,
    active: &'a ActiveLinks<'a>,
    prices: Vec<f64>,
) -> Option<PlanSearch<'a>> {
    match context.network.scenario.slots.count() {
        None if is_time_shared(context) => {
            TimeSharing::new(context, active, &prices).map(PlanSearch::new)
        }
        // Without a limit, a slot for each node leaves room to spare.
        None if context.network.table().is_some() => {
            for_slots(context, active.node_count(), prices)
        }
        count => for_slots(context, count.unwrap_or(usize::MAX), prices),
    }
}
