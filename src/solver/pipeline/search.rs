//! From a first plan to the end of the search: the root bound, then the tree.

use super::large_network::search_in_windows;
use super::parameters::{MOST_NODES_PRICED_AT_ONCE, SLOTS_OF_AN_EARLY_PLAN};
use super::root_bound::root_bound;
use super::root_relaxation::{record_lone_root, solve_root_relaxation};
use super::tree_search::search_tree;
use crate::model::CheckedPlan;
use crate::solver::bound::certificate::Certificate;
use crate::solver::bound::{gateway_bounds, node_limit_bound};
use crate::solver::context::Context;
use crate::solver::emit::Relaxations;
use crate::solver::error::SolveError;
use crate::solver::heuristics::for_slots;
use crate::solver::state::SearchState;

pub fn search(
    context: Context,
    relaxations: Option<&dyn Relaxations>,
    first_plan: Option<CheckedPlan>,
    state: &mut SearchState,
) -> Result<(), SolveError> {
    let network = context.network;
    if state.is_closed() {
        return Ok(());
    }
    state.update_incumbent(first_plan);
    state.update_certificate(Certificate::at_the_sources(network));
    for bound in gateway_bounds(context).into_iter().chain(node_limit_bound(context)) {
        state.update_certificate(bound);
    }
    if state.is_cut_off() {
        return Ok(());
    }
    state.update_incumbent(early_plan(context, state));
    if state.is_closed() {
        let solved = solve_root_relaxation(context, relaxations, state)?;
        record_lone_root(relaxations, solved, state);
        return Ok(());
    }
    let Some(root) = context.pricers.prices_whole.then(|| root_bound(context, state)).flatten()
    else {
        let needs_windows = context.pricers.needs_windows;
        return if needs_windows { search_in_windows(context, relaxations, state) } else { Ok(()) };
    };
    let solved = solve_root_relaxation(context, relaxations, state)?;
    match network.scenario.slots.count() {
        Some(slot_count) => search_tree(context, relaxations, root, solved, slot_count, state),
        None => {
            record_lone_root(relaxations, solved, state);
            Ok(())
        }
    }
}

/// With a slow pricer, the first prices of all but a small network are long in coming.
fn early_plan(context: Context, state: &SearchState) -> Option<CheckedPlan> {
    let network = context.network;
    if network.node_count() <= MOST_NODES_PRICED_AT_ONCE || !context.pricers.is_slow {
        return None;
    }
    let slot_count = network.scenario.slots.count().unwrap_or(SLOTS_OF_AN_EARLY_PLAN);
    for_slots(context, slot_count, network.airtimes())?.attempt(network, 1, state)
}
