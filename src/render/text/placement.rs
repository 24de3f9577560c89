//! A placement study for people.

use super::table::Align::{Left, Right};
use super::table::{facts, or_dash, paragraphs, table};
use crate::render::wording;
use crate::result::Status;
use crate::study::placement::{PlacementResult, RankedPlacement, Role};

/// A greater number of placements is written with an exponent.
const MOST_IN_FULL: f64 = 1e9;

pub fn describe_placement(study: &PlacementResult) -> String {
    paragraphs([headline, figures, ranking].map(|part| part(study)))
}

fn headline(study: &PlacementResult) -> String {
    let status = match study.status {
        Status::Optimal => "Optimal",
        Status::Infeasible => return "Infeasible: no placement has a plan.\n".into(),
        _ if study.error.is_some() => "Stopped by an error",
        Status::TimeLimit => "Stopped at the time limit",
        Status::Interrupted => "Interrupted",
        Status::NodeLimit | Status::Feasible => "Stopped with nothing left to solve",
    };
    let proof = match (study.utility, study.gap.map(wording::gap)) {
        (None, _) => "no plan had been found".to_owned(),
        (_, None) => "this placement works, but how close it is to the best is not known".into(),
        (_, Some(gap)) => {
            let mean = wording::mean_rate(study.objective);
            format!("no placement can beat this one's {mean} by more than {gap}")
        }
    };
    format!("{status}: {proof}.\n")
}

fn title(study: &PlacementResult) -> &'static str {
    match study.role {
        Role::Gateway => "Gateways",
        Role::Relay => "Relays",
    }
}

fn figures(study: &PlacementResult) -> String {
    let utility = |value| wording::utility(study.objective, value);
    let problem = study.result.as_ref().map(|best| {
        format!("{}, {}", study.objective, wording::problem(&best.problem.slots, best.problem.rate))
    });
    let radio = (!study.gateway_radio.is_empty())
        .then(|| format!("{} as on the scenario's gateways", study.gateway_radio.join(", ")));
    let all = match study.placements {
        Some(count @ ..MOST_IN_FULL) => wording::counted(count as u64, "placement"),
        Some(count) => format!("{count:.1e} placements"),
        None => "over 1e300 placements".to_owned(),
    };
    facts([
        (title(study), study.ranking.first().map(|best| best.nodes.join(", "))),
        ("Their radio", radio),
        ("Problem", problem),
        ("Utility", study.utility.map(utility)),
        ("Upper bound", study.upper_bound.map(utility)),
        ("Search", Some(format!("{:.2} s, {} of {all} solved", study.seconds, study.solved))),
    ])
}

fn ranking(study: &PlacementResult) -> String {
    if study.ranking.is_empty() {
        return String::new();
    }
    let utility = |value| wording::utility(study.objective, value);
    let titles = [title(study), "Utility", "Upper bound", "Total rate", "Least rate", "Loss"];
    let line = |(rank, row): (usize, &RankedPlacement)| {
        [
            Some(row.nodes.join(", ")),
            Some(utility(row.utility)),
            row.upper_bound.map(utility),
            Some(wording::rate(row.sum_rate)),
            Some(wording::rate(row.least_rate)),
            (rank > 0).then(|| wording::share(row.loss)),
        ]
        .map(or_dash)
    };
    let mut rows = vec![titles.map(String::from)];
    rows.extend(study.ranking.iter().enumerate().map(line));
    rows.extend(study.others_bound.map(|bound| {
        [Some("any other".into()), None, Some(utility(bound)), None, None, None].map(or_dash)
    }));
    table([Left, Right, Right, Right, Right, Right], &rows)
}
