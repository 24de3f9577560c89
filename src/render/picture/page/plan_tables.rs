//! A plan's rates, loads and settings.

use std::collections::HashMap;

use super::table::Table;
use crate::model::RateModel;
use crate::render::picture::scene::{Scene, rate_of};
use crate::render::text::radio_settings;
use crate::render::wording::{self, rate, share};
use crate::result::{SessionResult, routes};

pub fn of(scene: &Scene) -> [Table; 3] {
    [rates(scene), loads(scene), settings(scene)]
}

fn rates(scene: &Scene) -> Table {
    let row = |session: &SessionResult| {
        let [from, to] = session.ends().map(|ends| ends.join(" or "));
        let hops: Vec<_> = routes(session).map(|route| route.nodes.len() - 1).collect();
        let most_hops = hops.iter().max().map_or("-".into(), usize::to_string);
        vec![session.name.clone(), from, to, rate_of(session), hops.len().to_string(), most_hops]
    };
    Table {
        heading: "Rates",
        titles: vec!["Session", "From", "To", "Rate", "Routes", "Most hops"],
        text_columns: 3,
        rows: scene.solution.sessions.iter().map(row).collect(),
    }
}

fn loads(scene: &Scene) -> Table {
    let links = scene.solution.links.iter();
    let capacities: HashMap<_, _> =
        links.map(|link| ((link.from.as_str(), link.to.as_str()), link.capacity)).collect();
    let rows = scene.loads().into_iter().map(|link| {
        // A result need not state its links.
        let [capacity, used] = match capacities.get(&(link.from, link.to)) {
            Some(&capacity) => [rate(capacity), share(link.load / capacity)],
            None => ["-", "-"].map(String::from),
        };
        let sessions = link.sessions.to_string();
        vec![link.from.into(), link.to.into(), sessions, rate(link.load), capacity, used]
    });
    Table {
        heading: "Loads",
        titles: vec!["From", "To", "Sessions", "Load", "Capacity", "Used"],
        text_columns: 2,
        rows: rows.collect(),
    }
}

fn settings(scene: &Scene) -> Table {
    let (problem, search) = (&scene.solution.problem, &scene.solution.settings);
    let radio = &scene.scenario.radio;
    let stated = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
    let rule = match &radio.table {
        Some(table) if problem.rate == RateModel::Table => {
            let rates: Vec<_> =
                table.rates.iter().map(|row| wording::table_rate(row.rate)).collect();
            rates.join(", ")
        }
        _ => wording::rate_model(problem.rate).into(),
    };
    let values: Vec<_> = problem.set.iter().map(|(name, to)| format!("{name} = {to}")).collect();
    let of_problem = [
        ("Objective", Some(problem.objective.to_string())),
        ("Slots", Some(wording::slots(&problem.slots))),
        ("Values set", stated(&values.join(", "))),
        ("Rate", Some(rule)),
        ("Top rate", radio.max_rate.is_finite().then(|| rate(radio.max_rate))),
    ];
    let of_search = [
        ("Method", stated(&search.method)),
        ("Gap asked for", search.gap.map(|gap| format!("{}%", (gap * 1e8).round() / 1e6))),
        ("Epsilon", search.epsilon.map(|epsilon| epsilon.to_string())),
        ("Time limit", search.time_limit.map(|seconds| format!("{seconds} s"))),
        ("Node limit", search.node_limit.map(|nodes| nodes.to_string())),
        ("Seed", Some(search.seed.to_string())),
        ("Version of uwbc", stated(&scene.solution.version)),
        ("Fingerprint", problem.fingerprint.clone()),
    ];
    let known = |(label, value): (&str, Option<String>)| Some(vec![label.to_owned(), value?]);
    let mut rows: Vec<_> = of_problem.into_iter().filter_map(known).collect();
    rows.extend(radio_settings(scene.scenario).into_iter().map(Vec::from));
    rows.extend(of_search.into_iter().filter_map(known));
    Table { heading: "Settings", titles: vec!["Setting", "Value"], text_columns: 2, rows }
}
