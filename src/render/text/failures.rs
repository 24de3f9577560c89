//! A study of failures for people.

use super::table::Align::{Left, Right};
use super::table::{columns, facts, or_dash, paragraphs, table};
use crate::model::Objective;
use crate::render::wording::{self, counted, printable};
use crate::result::Status;
use crate::study::failures::{
    CutOff, Fading, FailureStudy, Loss, Outage, Service, WeakestTransmission,
};

const MOST_NAMES_SHOWN: usize = 8;
const SERVICE_TITLES: [&str; 4] = ["Kept", "Utility", "Bound", "Gap"];

pub fn describe_failures(study: &FailureStudy) -> String {
    let headline = study.failures.first().map_or(String::new(), |worst| {
        let all = counted(study.failures.len() as u64, "single failure");
        format!("The worst of {all}: {}.\n", summary(study, worst))
    });
    paragraphs([headline, before(study), figures(study), details(study), describe_fading(study)])
}

/// For a study of one case, which has room for each session.
pub fn describe_one_failure(study: &FailureStudy) -> String {
    let outage = &study.failures[0];
    let headline = format!("As a failure: {}.\n", summary(study, outage));
    let mut rates = vec![["Session", "Before", "Old schedule", "Replanned"].map(String::from)];
    for (at, session) in study.sessions.iter().enumerate() {
        let [old, new] = services(outage).map(|service| service?.rates[at]);
        let [before, old, new] = [session.rate, old, new].map(|r| or_dash(r.map(wording::rate)));
        rates.push([session.name.clone(), before, old, new]);
    }
    let rates = table([Left, Right, Right, Right], &rates);
    paragraphs([headline, before(study), figures(study), details(study), rates])
}

fn services(outage: &Outage) -> [Option<&Service>; 2] {
    [outage.old_schedule.as_ref(), outage.replanned.as_ref()]
}

fn summary(study: &FailureStudy, outage: &Outage) -> String {
    let cut_off = match outage.cut_off.len() {
        0 => "no session".to_owned(),
        count => counted(count as u64, "session"),
    };
    let mean = wording::mean_rate(study.problem.objective);
    let rest = match &outage.replanned {
        None => ", and none is left".to_owned(),
        Some(new) if new.ignores_demands => ", and no plan meets the demands".to_owned(),
        Some(new) if new.status == Status::Infeasible => ", and no plan serves the rest".to_owned(),
        Some(new) => new.kept.map_or(String::new(), |kept| {
            format!(", and a new plan gives the rest {} of their {mean}", wording::share(kept))
        }),
    };
    printable(&format!("losing {} cuts off {cut_off}{rest}", listed(&outage.lost)))
}

fn before(study: &FailureStudy) -> String {
    let figure = |value| wording::utility(study.problem.objective, value);
    let bound = study
        .upper_bound
        .zip(study.gap)
        .map(|(bound, gap)| format!(", upper bound {}, gap {}", figure(bound), wording::gap(gap)));
    let plan = study.utility.map(|u| format!("utility {}{}", figure(u), bound.unwrap_or_default()));
    let mean = wording::mean_rate(study.problem.objective);
    facts([
        ("Problem", Some(wording::problem(&study.problem.slots, study.problem.rate))),
        ("Before", plan),
        ("Stranded", Some("sessions that the old schedule alone cuts off".to_owned())),
        ("Kept", Some(format!("the {mean} of the sessions served, as a share of theirs before"))),
    ])
}

fn figures(study: &FailureStudy) -> String {
    let groups = ["", "", "Old schedule", "", "", "", "", "Replanned", "", "", ""];
    let titles = [&["Lost", "Cut off", "Stranded"][..], &SERVICE_TITLES, &SERVICE_TITLES].concat();
    let mut rows: Vec<Vec<String>> =
        [&groups[..], &titles].map(|row| row.iter().map(|&cell| cell.into()).collect()).into();
    for outage in &study.failures {
        let stranded = outage.old_schedule.as_ref().map(|old| old.stranded.len().to_string());
        let counts = [listed(&outage.lost), outage.cut_off.len().to_string(), or_dash(stranded)];
        let cells = services(outage).map(|service| cells(study.problem.objective, service));
        rows.push(counts.into_iter().chain(cells.into_iter().flatten()).collect());
    }
    columns(&[vec![Left], vec![Right; titles.len() - 1]].concat(), &rows)
}

/// Under [`SERVICE_TITLES`].
fn cells(objective: Objective, service: Option<&Service>) -> [String; 4] {
    let figure = |value| match objective {
        // With a unit in each of four columns, the table would not fit a terminal.
        Objective::MinRate => wording::significant(value),
        _ => wording::utility(objective, value),
    };
    let known = service.map(|service| {
        [
            service.kept.map(wording::share),
            service.utility.map(figure),
            service.upper_bound.map(figure),
            service.gap.map(wording::gap),
        ]
    });
    known.unwrap_or_default().map(or_dash)
}

fn details(study: &FailureStudy) -> String {
    let mut rows = vec![["Lost", "Consequence"].map(String::from)];
    for outage in &study.failures {
        let [old, new] = services(outage);
        let old = old.into_iter().flat_map(|old| remarks(old, "old schedule"));
        let new = new.into_iter().flat_map(|new| remarks(new, "replanned"));
        let mut lost = listed(&outage.lost);
        for line in cut_off(&outage.cut_off).chain(old).chain(new) {
            rows.push([std::mem::take(&mut lost), line]);
        }
    }
    if rows.len() == 1 { String::new() } else { table([Left; 2], &rows) }
}

fn cut_off(all: &[CutOff]) -> impl Iterator<Item = String> {
    let losses = [
        (Loss::Source, "no source"),
        (Loss::Destination, "no destination"),
        (Loss::Route, "fixed route broken"),
        (Loss::EveryPath, "no path"),
    ];
    losses.into_iter().filter_map(|(loss, words)| {
        let sessions = all.iter().filter(|cut| cut.loses == loss).map(|cut| cut.session.clone());
        let sessions: Vec<_> = sessions.collect();
        (!sessions.is_empty()).then(|| format!("cut off, {words}: {}", listed(&sessions)))
    })
}

fn remarks(service: &Service, label: &str) -> Vec<String> {
    let Service { status, stranded, below_demand, cause, .. } = service;
    let limit = matches!(status, Status::TimeLimit | Status::NodeLimit | Status::Interrupted);
    let demands = match below_demand.is_empty() {
        true => "figures without the demands".to_owned(),
        false => format!("figures without the demands; below theirs: {}", listed(below_demand)),
    };
    let remarks = [
        (!stranded.is_empty()).then(|| format!("strands {}", listed(stranded))),
        cause.as_ref().map(|cause| format!("infeasible: {cause}")),
        service.ignores_demands.then_some(demands),
        limit.then(|| format!("cut short ({})", status.word())),
    ];
    remarks.into_iter().flatten().map(|remark| format!("{label}: {remark}")).collect()
}

pub fn describe_fading(study: &FailureStudy) -> String {
    match &study.fading {
        None => String::new(),
        Some(Fading::Table { margin_db, every_signal, one_signal }) => {
            let first = |WeakestTransmission { loss_db, slot, from, to }: &_| {
                Some(format!("{}, then {from} -> {to} fails in slot {slot}", survived(*loss_db)))
            };
            let margin = wording::decibels(*margin_db);
            let losses =
                [("Every signal", first(every_signal)), ("Any one signal", first(one_signal))];
            format!(
                "The fading that the plan survives, with its `margin` of {margin} used up:\n\n{}",
                facts(losses)
            )
        }
        Some(Fading::Curve { losses, demands }) => {
            let mut rows = vec![["Loss", "Kept", "Total rate", "Least rate", ""].map(String::from)];
            for faded in losses {
                let Service { kept, sum_rate, rates, .. } = &faded.service;
                let least = rates.iter().flatten().copied().reduce(f64::min);
                rows.push([
                    wording::decibels(faded.loss_db),
                    or_dash(kept.map(wording::share)),
                    or_dash(sum_rate.map(wording::rate)),
                    or_dash(least.map(wording::rate)),
                    remarks(&faded.service, "rerouted").join("; "),
                ]);
            }
            let demands = demands.as_ref().map_or(String::new(), |limit| {
                let (loss, first) = (survived(limit.loss_db), printable(&listed(&limit.sessions)));
                format!("The demands hold up to a loss of {loss}. The first to break: {first}.\n")
            });
            let heading = "When every signal fades, and the schedule stays:\n".to_owned();
            paragraphs([heading, table([Right, Right, Right, Right, Left], &rows), demands])
        }
    }
}

/// Rounded down, because it is a promise, but not for the last bits of a level that is exact.
fn survived(loss_db: f64) -> String {
    wording::decibels((loss_db * 10.0 + 1e-4).floor() / 10.0)
}

fn listed(names: &[String]) -> String {
    match names.len().checked_sub(MOST_NAMES_SHOWN) {
        None | Some(0) => names.join(", "),
        Some(more) => format!("{} and {more} more", names[..MOST_NAMES_SHOWN].join(", ")),
    }
}
