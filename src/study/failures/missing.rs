//! The one case of a schedule that names nodes which the scenario no longer has.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::time::Instant;

use super::baseline::Baseline;
use super::outage::{Case, without};
use super::record::{CutOff, FORMAT, FailureStudy, Loss};
use crate::model::{Network, Scenario};
use crate::result::{Problem, SessionResult, SlotResult};
use crate::solver::Settings;
use crate::study::route::{RouteError, broken_rules, warn_of_table_fields};

const MOST_NAMES_SHOWN: usize = 5;

pub struct MissingNodes {
    names: Vec<String>,
    /// How many of the schedule's nodes the scenario does have.
    known: usize,
    /// The transmissions to or from a missing node.
    transmissions: usize,
}

impl MissingNodes {
    /// `None` if the scenario has every node that the schedule names.
    pub fn find(scenario: &Scenario, slots: &[SlotResult]) -> Option<Self> {
        let nodes: HashSet<&String> = scenario.nodes.iter().map(|node| &node.name).collect();
        let ends = slots.iter().flat_map(|slot| &slot.transmissions).map(|s| [&s.from, &s.to]);
        let (known, missing): (BTreeSet<_>, BTreeSet<_>) =
            ends.clone().flatten().partition(|name| nodes.contains(name));
        let transmissions =
            ends.filter(|ends| ends.iter().any(|end| missing.contains(end))).count();
        let names = missing.into_iter().cloned().collect();
        (transmissions > 0).then_some(Self { names, known: known.len(), transmissions })
    }

    fn describe(&self) -> String {
        let mut names = self.names[..self.names.len().min(MOST_NAMES_SHOWN)].join(", ");
        if self.names.len() > MOST_NAMES_SHOWN {
            names += &format!(" and {} more", self.names.len() - MOST_NAMES_SHOWN);
        }
        let nodes = if self.names.len() == 1 { "node" } else { "nodes" };
        let count = self.transmissions;
        format!("the scenario has no {nodes} {names}, named in {count} of the plan's transmissions")
    }
}

/// `former` has the sessions that the plan's file states, if it is a whole result. The time limit
/// covers the routing and the search.
pub fn study_missing_nodes(
    scenario: &Scenario,
    slots: &[SlotResult],
    former: &[SessionResult],
    missing: &MissingNodes,
    settings: &Settings,
) -> Result<FailureStudy, RouteError> {
    let began = Instant::now();
    let network = &Network::new(scenario).map_err(|error| RouteError::Search(error.into()))?;
    if missing.names.len() > missing.known {
        return Err(RouteError::Violations(vec![format!(
            "{}; that is most of its nodes, so check that the plan is for this scenario",
            missing.describe()
        )]));
    }
    let faults = broken_rules(network, &without(slots, &missing.names));
    if !faults.is_empty() {
        return Err(RouteError::Violations([vec![missing.describe()], faults].concat()));
    }

    let stated = former.iter().filter(|session| (0.0..f64::INFINITY).contains(&session.rate));
    let rates: HashMap<_, _> =
        stated.map(|session| (session.name.as_str(), session.rate)).collect();
    let baseline = &Baseline::new(scenario, slots, &rates, None, settings.tolerance);
    let present: HashSet<_> = scenario.sessions.iter().map(|session| &session.name).collect();
    let gone = former.iter().filter(|session| !present.contains(&session.name));
    let cut_off = gone.filter_map(|session| cut_by(&missing.names, session)).collect();
    let mut case =
        Case::assess(baseline, network, missing.names.clone(), cut_off, |_| true, settings);
    if case.needs_search() {
        let time_limit = settings.time_limit.saturating_sub(began.elapsed());
        case.search(baseline, network, &Settings { time_limit, ..settings.clone() });
    }
    let message = format!(
        "{}; the plan is judged without those, as after a failure, so correct any name that is \
         only misspelt",
        missing.describe()
    );
    Ok(FailureStudy {
        format: FORMAT,
        problem: Problem::of(scenario),
        utility: None,
        upper_bound: None,
        gap: None,
        warnings: (scenario.provenance.warnings.iter().cloned())
            .chain([message])
            .chain(warn_of_table_fields(network, slots))
            .collect(),
        sessions: baseline.sessions.clone(),
        fading: None,
        failures: vec![case.outage],
    })
}

/// For a session that the scenario no longer has. `None` if it did not depend on these nodes.
fn cut_by(lost: &[String], session: &SessionResult) -> Option<CutOff> {
    let [sources, destinations] = session.ends().map(|ends| ends.iter().all(|n| lost.contains(n)));
    let loses = match () {
        () if sources => Loss::Source,
        () if destinations => Loss::Destination,
        () if session.flows.iter().any(|flow| lost.contains(&flow.to)) => Loss::Route,
        () => return None,
    };
    Some(CutOff { session: session.name.clone(), loses })
}
