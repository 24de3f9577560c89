//! Every single failure of a plan, side by side.

use std::collections::{HashMap, HashSet};
use std::num::NonZero;
use std::sync::Mutex;
use std::thread;

use super::baseline::{Baseline, saved_prices};
use super::fading::fading;
use super::order::rank;
use super::outage::Case;
use super::record::{CutOff, FORMAT, FailureStudy, Loss};
use super::rerouting::have_paths;
use crate::model::{Network, NodeId, Routing, Scenario, Session};
use crate::result::Solution;
use crate::solver::{Settings, SolveError};

/// `result` has a plan for `scenario`, and comes from a search or has passed `verify`.
///
/// The time limit holds for each rerouting and each search. `on_node` is called from any thread,
/// with a node that has been worked on and whether it is done.
pub fn study_failures(
    scenario: &Scenario,
    result: &Solution,
    settings: &Settings,
    on_node: &(dyn Fn(&str, bool) + Sync),
) -> Result<FailureStudy, SolveError> {
    let network = Network::new(scenario)?;
    let prices = result.certificate.as_ref().and_then(|proof| saved_prices(&network, proof));
    let rates: HashMap<_, _> = result.sessions.iter().map(|s| (s.name.as_str(), s.rate)).collect();
    let baseline = &Baseline::new(scenario, &result.slots, &rates, prices, settings.tolerance);
    let paths = scenario.sessions.iter().zip(have_paths(&network, &vec![1.0; network.links.len()]));
    let connected: HashSet<&str> =
        paths.filter(|(_, has_path)| *has_path).map(|(session, _)| session.name.as_str()).collect();
    let fading = fading(baseline, &network, settings);

    let cores = || thread::available_parallelism().map_or(1, NonZero::get);
    let workers = settings.threads.unwrap_or_else(cores);
    let settings = &Settings { threads: Some(1), on_progress: None, ..settings.clone() };
    // All are assessed before the first search, so a run that is cut short has the most to show.
    let mut cases = side_by_side(scenario.node_ids().collect(), workers, |node| {
        let (left, name) = (scenario.without_nodes(&[node]), scenario.name(node));
        let cut_off = scenario.sessions.iter().filter_map(|session| cut_by(node, session));
        let had_path = |session: &str| connected.contains(session);
        let (lost, left) = (vec![name.to_owned()], &network_of(&left));
        let case = Case::assess(baseline, left, lost, cut_off.collect(), had_path, settings);
        on_node(name, !case.needs_search());
        (node, case)
    });
    cases.sort_by_key(|(node, case)| (rank(&case.outage), *node));
    let open = cases.iter_mut().filter(|(_, case)| case.needs_search()).collect();
    side_by_side(open, workers, |(node, case): &mut (NodeId, Case)| {
        case.search(baseline, &network_of(&scenario.without_nodes(&[*node])), settings);
        on_node(scenario.name(*node), true);
    });
    cases.sort_by_key(|(node, case)| (rank(&case.outage), *node));
    Ok(FailureStudy {
        format: FORMAT,
        problem: result.problem.clone(),
        utility: result.utility,
        upper_bound: result.upper_bound,
        gap: result.gap,
        warnings: result.warnings.clone(),
        sessions: baseline.sessions.clone(),
        fading,
        failures: cases.into_iter().map(|(_, case)| case.outage).collect(),
    })
}

fn network_of(left: &Scenario) -> Network<'_> {
    Network::new(left).expect("it has no more links than the whole network")
}

/// If the session goes with the node.
fn cut_by(node: NodeId, session: &Session) -> Option<CutOff> {
    let loses = match &session.routing {
        _ if session.sources == [node] => Loss::Source,
        _ if session.destinations == [node] => Loss::Destination,
        Routing::Path(path) if path.contains(&node) => Loss::Route,
        _ => return None,
    };
    Some(CutOff { session: session.name.clone(), loses })
}

/// Takes the jobs in order, and gives their results in any. Not rayon: a worker that waited for its
/// search's own pool would take on a second job, while the clock of the first kept running.
fn side_by_side<J: Send, T: Send>(
    jobs: Vec<J>,
    workers: usize,
    work: impl Fn(J) -> T + Sync,
) -> Vec<T> {
    let workers = workers.min(jobs.len());
    let jobs = Mutex::new(jobs.into_iter());
    let next = || jobs.lock().expect("taking a job cannot panic").next();
    let work_on = || std::iter::from_fn(next).map(&work).collect::<Vec<_>>();
    thread::scope(|scope| {
        let workers: Vec<_> = (0..workers).map(|_| scope.spawn(work_on)).collect();
        let joined = workers.into_iter().map(|worker| worker.join());
        joined
            .flat_map(|done| done.unwrap_or_else(|cause| std::panic::resume_unwind(cause)))
            .collect()
    })
}
