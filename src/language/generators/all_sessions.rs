//! `sessions all`.

use super::{ends, prefix};
use crate::language::block::Block;
use crate::language::diagnostics::{Report, TrafficProblem};
use crate::language::domain::Domain;
use crate::language::nodes::Nodes;
use crate::language::source::Span;
use crate::language::syntax::{ROUTE, Setting, Skipped};
use crate::language::{packets, routes};
use crate::model::Session;

const SETTINGS: &[&str] =
    &["from", "to", "weight", "min_rate", ROUTE, "packets", "deadline", "prefix"];

/// The template of an [`AllSessions`](crate::model::AllSessions). `None` after an error.
pub fn all_sessions(
    keyword: &Span,
    settings: &[Setting],
    nodes: &Nodes,
    skipped: &Skipped,
    report: &mut Report,
) -> Option<Session> {
    let block = Block::new(settings, "sessions all", SETTINGS, report);
    let weight = block.quantity_or("weight", Domain::Weight, 1.0, report);
    let min_rate = block.quantity("min_rate", Domain::Demand, report).unwrap_or(0.0);
    let traffic = packets::traffic(&block, report);
    let (routing, prefix) = (routes::rule(&block, report), prefix(&block, "", report));
    let (direction, setting) = match (block.get("from"), block.get("to")) {
        (Some(from), None) => ("from", from),
        (None, Some(to)) => ("to", to),
        (Some(from), Some(to)) => {
            report.add_pair(&to.name.span, &from.name.span, TrafficProblem::BothDirections);
            return None;
        }
        (None, None) => {
            if !block.attempts(&["from", "to"], skipped) {
                report.add(keyword, TrafficProblem::NoGateway);
            }
            return None;
        }
    };
    let gateways = ends(&setting.value, direction, nodes, skipped, report)?;
    if gateways.len() == nodes.nodes.len() && !nodes.is_incomplete() && skipped.is_empty() {
        report.add(&setting.value.span, TrafficProblem::OnlyGateways);
    }
    let (sources, destinations) = match direction {
        "to" => (Vec::new(), gateways),
        _ => (gateways, Vec::new()),
    };
    Some(Session {
        name: prefix?,
        sources,
        destinations,
        weight: weight?,
        min_rate,
        routing: routing?,
        traffic,
    })
}
