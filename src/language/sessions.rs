//! `session`, `sessions all` and `sessions random` → [`Session`]s.

use std::collections::HashMap;

use super::block::Block;
use super::diagnostics::{GeneratorProblem, Kind, Problem, Report};
use super::domain::Domain;
use super::gateways::{self, GatewayStatement};
use super::limits::MOST_SESSIONS;
use super::nodes::{Nodes, is_legible};
use super::syntax::{self, File, ROUTE, Skipped, Statement};
use super::{generators, packets, routes};
use crate::model::{AllSessions, Session};

const SETTINGS: &[&str] = &["weight", "min_rate", ROUTE, "packets", "deadline"];

/// With the statements whose gateways have to be in reach, and each `sessions all`.
pub fn resolve(
    file: &File,
    nodes: &Nodes,
    report: &mut Report,
) -> (Vec<Session>, Vec<GatewayStatement>, Vec<AllSessions>) {
    let (mut with_gateways, mut all_sessions) = (Vec::new(), Vec::new());
    let (mut sessions, mut declared, mut is_stated) = (Vec::new(), HashMap::new(), false);
    for statement in &file.statements {
        let (room, known) = (MOST_SESSIONS - declared.len(), sessions.len());
        let (names, span) = match statement {
            Statement::Session(statement) => {
                sessions.extend(session(statement, nodes, &file.skipped, report));
                (vec![statement.name.text.clone()], &statement.name.span)
            }
            Statement::SessionsRandom(random) => {
                let drawn = generators::random_sessions(random, room, nodes, &file.skipped, report);
                let names = drawn.iter().flatten().map(|session| session.name.clone()).collect();
                sessions.extend(drawn.into_iter().flatten());
                (names, &random.keyword)
            }
            Statement::SessionsAll { keyword, settings } => {
                let template =
                    generators::all_sessions(keyword, settings, nodes, &file.skipped, report);
                if let Some(all) = template.map(|template| AllSessions { template, first: known }) {
                    sessions.extend(all.sessions(&nodes.nodes, all.gateways()));
                    all_sessions.push(all);
                }
                (sessions[known..].iter().map(|session| session.name.clone()).collect(), keyword)
            }
            _ => continue,
        };
        if matches!(statement, Statement::SessionsAll { .. })
            || sessions[known..].iter().any(Session::has_several_ends)
        {
            with_gateways
                .push(GatewayStatement { span: span.clone(), sessions: known..sessions.len() });
        }
        is_stated = true;
        if names.len() > room {
            report.add(span, Problem::TooMany { kind: Kind::Session, most: MOST_SESSIONS });
            break;
        }
        for name in names {
            if let Some(first) = declared.get(&name) {
                let kind = Kind::Session;
                match statement {
                    Statement::Session(_) => {
                        report.add_pair(span, first, Problem::SameName { kind, name })
                    }
                    _ => report.add_pair(span, first, GeneratorProblem::NameTaken { kind, name }),
                }
                break;
            }
            declared.insert(name, span.clone());
        }
        if report.is_full() {
            break;
        }
    }
    if !is_stated && file.skipped.is_empty() {
        report.add_at_end(Problem::NoSessions);
    }
    if report.is_document && all_sessions.is_empty() && !report.has_errors() {
        all_sessions = AllSessions::spelt_out(&nodes.nodes, &sessions);
    }
    (sessions, with_gateways, all_sessions)
}

fn session(
    statement: &syntax::Session,
    nodes: &Nodes,
    skipped: &Skipped,
    report: &mut Report,
) -> Option<Session> {
    let syntax::Session { name, sources, destinations, settings } = statement;
    if !is_legible(&name.text) {
        report.add(&name.span, Problem::IllegibleName);
    }
    let block = Block::new(settings, "session", SETTINGS, report);
    let weight = block.quantity("weight", Domain::Weight, report).unwrap_or(1.0);
    let min_rate = block.quantity("min_rate", Domain::Demand, report).unwrap_or(0.0);
    let traffic = packets::traffic(&block, report);
    let from = gateways::find(sources, nodes, skipped, report);
    let starts: HashMap<_, _> = sources.iter().map(|name| (&name.text, &name.span)).collect();
    if let Some((a, b)) =
        destinations.iter().find_map(|end| Some((starts.get(&end.text)?, &end.span)))
    {
        let problem = Problem::SessionToItself { session: name.text.clone() };
        // The keys of a map have no order.
        report.add(&(a.start.min(b.start)..a.end.max(b.end)), problem);
        return None;
    }
    let to = gateways::find(destinations, nodes, skipped, report);
    let routing = routes::rule_or_path(&block, statement, nodes, skipped, report);
    Some(Session {
        name: name.text.clone(),
        sources: from?,
        destinations: to?,
        weight,
        min_rate,
        routing: routing?,
        traffic,
    })
}
