//! The exact pricer of the linear rate. Some best mode has every sender at a vertex of its
//! feasible set, so the search is over which senders are on.

mod dive;
mod node_bound;
mod sender_selection;
mod sweep_search;
mod tabu_search;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub use sweep_search::SweepSearch;
pub use tabu_search::TabuSearch;

use super::exact::{ExactPricer, Pricing, WorkLimit};
use super::feasible_set::FeasibleSet;
use super::mode::Mode;
use crate::model::{Network, Prices};
use dive::{Dive, Subproblem, TIE, dive};
use sender_selection::SenderSelection;

/// Enough to keep a few threads busy, and few enough that each batch starts from a fresh best.
const DIVES_A_BATCH: usize = 64;
/// The last few records are all good columns, and the earlier ones seldom are.
const MOST_MODES_RETURNED: usize = 3;

/// No rate exceeds the linear one, so its limit holds for every curve.
pub struct LinearPricer;

impl ExactPricer for LinearPricer {
    fn search(
        &self,
        network: &Network,
        set: &FeasibleSet,
        prices: &Prices,
        floor: f64,
        work: WorkLimit,
    ) -> Option<Pricing> {
        let problem = SenderSelection::new(network, set, &prices.links)?;
        match problem.candidates.len() {
            0..=8 => search::<8>(network, &problem, floor, work),
            9..=16 => search::<16>(network, &problem, floor, work),
            17..=24 => search::<24>(network, &problem, floor, work),
            25..=32 => search::<32>(network, &problem, floor, work),
            33..=40 => search::<40>(network, &problem, floor, work),
            41..=48 => search::<48>(network, &problem, floor, work),
            49..=56 => search::<56>(network, &problem, floor, work),
            _ => search::<64>(network, &problem, floor, work),
        }
    }

    fn has_tolerance(&self) -> bool {
        false
    }
}

/// The same for a caller that knows no good mode: tabu search gives it a floor.
pub struct SeededLinearPricer;

impl ExactPricer for SeededLinearPricer {
    fn search(
        &self,
        network: &Network,
        set: &FeasibleSet,
        prices: &Prices,
        floor: f64,
        work: WorkLimit,
    ) -> Option<Pricing> {
        let links = set.choices().flat_map(|(_, _, links)| links).map(|&(link, _)| link);
        let found =
            TabuSearch::new(network, links.collect()).estimate(&prices.links, work.deadline);
        LinearPricer.search(network, set, prices, floor.max(found), work)
    }

    fn has_tolerance(&self) -> bool {
        false
    }
}

/// A long search is shared among the threads in batches, each of which starts from what the last
/// one found. So the answer does not depend on their timing.
fn search<const W: usize>(
    network: &Network,
    problem: &SenderSelection,
    floor: f64,
    work: WorkLimit,
) -> Option<Pricing> {
    let (mut best, mut records, mut nodes) = (floor, Vec::new(), 0);
    let mut open = vec![Subproblem { on: 0, free: problem.everyone() }];
    while !open.is_empty() {
        let batch = open.split_off(open.len().saturating_sub(DIVES_A_BATCH));
        let dive_from = |&start: &Subproblem| dive::<W>(problem, start, best, work.deadline);
        let dives: Vec<Dive> = match &batch[..] {
            [only] => vec![dive_from(only)?],
            _ => batch.par_iter().with_max_len(1).map(dive_from).collect::<Option<_>>()?,
        };
        for dive in dives {
            if dive.best > best {
                best = dive.best;
                records.extend(dive.records);
            }
            nodes += dive.nodes;
            open.extend(dive.open);
        }
        if nodes > work.most_nodes {
            return None;
        }
    }
    let modes = records
        .iter()
        .rev()
        .take(MOST_MODES_RETURNED)
        .map(|&on| Mode::new(network, problem.powers(on)));
    Some(Pricing {
        value: best * (1.0 + TIE + problem.rounding()),
        modes: modes.collect(),
        is_settled: true,
    })
}
