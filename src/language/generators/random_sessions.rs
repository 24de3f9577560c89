//! `sessions random`.

use std::collections::HashSet;
use std::iter;

use super::rng::{PortableRng, Stream};
use super::{ends, prefix, seed};
use crate::language::block::Block;
use crate::language::diagnostics::{GeneratorProblem, Kind, Problem, Report};
use crate::language::domain::Domain;
use crate::language::limits::MOST_SESSIONS;
use crate::language::nodes::Nodes;
use crate::language::syntax::{ROUTE, Random, Skipped};
use crate::language::{packets, routes, values};
use crate::model::{NodeId, Session};

const SETTINGS: &[&str] =
    &["seed", "from", "to", "weight", "min_rate", ROUTE, "packets", "deadline", "prefix"];

/// At most `room` sessions. `None` after an error.
pub fn random_sessions(
    random: &Random,
    room: usize,
    nodes: &Nodes,
    skipped: &Skipped,
    report: &mut Report,
) -> Option<Vec<Session>> {
    let block = Block::new(&random.settings, "sessions random", SETTINGS, report);
    let count = values::quantity(&random.count, "count", Domain::Count, report);
    let weight = block.quantity_or("weight", Domain::Weight, 1.0, report);
    let min_rate = block.quantity("min_rate", Domain::Demand, report).unwrap_or(0.0);
    let traffic = packets::traffic(&block, report);
    let routing = routes::rule(&block, report);
    let (seed, prefix) = (seed(&block, report), prefix(&block, "s", report));
    let [from, to] = ["from", "to"].map(|end| match block.get(end) {
        Some(setting) => ends(&setting.value, end, nodes, skipped, report).map(Some),
        None => Some(None),
    });
    if let (Some(from), Some(to)) = (block.get("from"), block.get("to")) {
        report.add_pair(&to.name.span, &from.name.span, GeneratorProblem::BothEnds);
        return None;
    }
    if count? > room as f64 {
        report
            .add(&random.count.span, Problem::TooMany { kind: Kind::Session, most: MOST_SESSIONS });
        return None;
    }
    let (count, pairs) = (count? as usize, Pairs::new(nodes, from?, to?));
    if count > pairs.count() {
        if !nodes.is_incomplete() && skipped.is_empty() {
            let problem = GeneratorProblem::TooFewPairs { count, pairs: pairs.count() };
            report.add(&random.count.span, problem);
        }
        return None;
    }
    let (mut rng, mut seen) = (PortableRng::new(seed?, Stream::Sessions), HashSet::new());
    let drawn = iter::repeat_with(|| rng.below(pairs.count())).filter(|&pair| seen.insert(pair));
    let (prefix, weight, routing) = (prefix?, weight?, routing?);
    let session = |(number, pair)| {
        let (sources, destinations) = pairs.get(pair);
        Session {
            name: format!("{prefix}{number}"),
            sources,
            destinations,
            weight,
            min_rate,
            routing: routing.clone(),
            traffic,
        }
    };
    Some((1..=count).zip(drawn).map(session).collect())
}

/// The pairs to draw from, numbered by source and then by destination.
struct Pairs {
    /// By name, so that the order of statements and of a table's rows does not matter.
    /// Without `from` and `to`.
    nodes: Vec<NodeId>,
    from: Option<Vec<NodeId>>,
    to: Option<Vec<NodeId>>,
}

impl Pairs {
    fn new(all: &Nodes, from: Option<Vec<NodeId>>, to: Option<Vec<NodeId>>) -> Self {
        let is_given = |node: &NodeId| from.iter().chain(&to).any(|ends| ends.contains(node));
        let ids = (0..all.nodes.len()).map(NodeId);
        let mut nodes: Vec<_> = ids.filter(|node| !is_given(node)).collect();
        nodes.sort_by_key(|node| &all.nodes[node.0].name);
        Self { nodes, from, to }
    }

    fn count(&self) -> usize {
        match (&self.from, &self.to) {
            (None, None) => self.nodes.len() * self.nodes.len().saturating_sub(1),
            _ => self.nodes.len(),
        }
    }

    fn get(&self, pair: usize) -> (Vec<NodeId>, Vec<NodeId>) {
        let only = |position: usize| vec![self.nodes[position]];
        match (&self.from, &self.to) {
            (Some(sources), _) => (sources.clone(), only(pair)),
            (_, Some(destinations)) => (only(pair), destinations.clone()),
            (None, None) => {
                let others = self.nodes.len() - 1;
                let (source, other) = (pair / others, pair % others);
                (only(source), only(other + usize::from(other >= source)))
            }
        }
    }
}
