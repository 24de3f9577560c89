//! The figures and tables of a plan on one page.

use super::choices::Choices;
use super::document::{self, document};
use super::{budget, plan_tables};
use crate::render::picture::figures::Figure;
use crate::render::picture::scene::Scene;
use crate::render::picture::svg::{Svg, escape};
use crate::render::wording::{self, counted};

/// They follow the figure of the whole network.
const DETAILS: [Figure; 5] =
    [Figure::Routes, Figure::Slots, Figure::Timeline, Figure::Bottlenecks, Figure::Progress];

pub fn page(scene: &Scene) -> String {
    let mut omissions = Vec::new();
    let warnings = document::warnings(&scene.solution.warnings, &mut omissions);
    let overview = Figure::suiting(scene);
    let bare_overview = fit(scene, overview, &mut omissions);
    let details = DETAILS.map(|figure| {
        document::figure(&figure.name(), fit(scene, figure, &mut omissions).map(|(_, svg)| svg))
    });
    let tables = plan_tables::of(scene).map(|table| table.to_html(&mut omissions));
    let rest = details.concat() + &tables.concat();

    let room = budget::PAGE - budget::FIGURE - warnings.len() - rest.len();
    let sessions = Choices::of_sessions(scene, room / 2, &mut omissions);
    let slots = Choices::of_slots(scene, room - sessions.size(), &mut omissions);
    let mut overlay = Svg::new();
    // The chosen slot lies on top.
    sessions.draw(&mut overlay);
    slots.draw(&mut overlay);
    let drawn = bare_overview.and_then(|(parts, _)| overview.draw_part(scene, parts, &overlay));
    let overview = document::figure(&overview.name(), drawn);

    // `page.css` relies on the slots' inputs coming before the sessions'.
    let inputs = slots.inputs() + &sessions.inputs();
    let nav = [sessions.labels(), slots.labels(), sessions.details(), slots.details()].concat();
    let (title, summary) = (escape(&scene.title), escape(&summary(scene)));
    let omissions = budget::note(&omissions);
    let body = format!(
        "{inputs}<nav>
{nav}</nav>
<main>
<h1>{title}</h1>
<p>{summary}</p>
<p>Choose a session to follow its flows, or a slot to see its transmissions as black arrows.</p>
{warnings}{omissions}{overview}{rest}</main>
"
    );
    document(&scene.title, &(slots.style() + &sessions.style()), &body)
}

/// As much of the figure as a page has room for, and how many parts that is.
fn fit(
    scene: &Scene,
    figure: Figure,
    omissions: &mut Vec<String>,
) -> Result<(usize, String), &'static str> {
    let (all, noun) = figure.parts(scene);
    let draw = |parts| figure.draw_part(scene, parts, &Svg::new());
    let (shown, svg) = budget::largest_that_fits(all, budget::FIGURE, draw)?;
    if shown < all {
        let name = figure.name();
        omissions.push(format!("{} of the {all} {noun} that `--figure {name}` draws", all - shown));
    }
    Ok((shown, svg))
}

fn summary(scene: &Scene) -> String {
    let solution = scene.solution;
    let objective = solution.problem.objective;
    let proof = match solution.gap.map(wording::gap) {
        Some(gap) => {
            let mean = wording::mean_rate(objective);
            format!("No plan{} can beat its {mean} by more than {gap}.", scene.restriction)
        }
        None => "How close it is to the best is not known.".into(),
    };
    format!(
        "{}, {} and {}. The plan uses {} and carries {} under the {}, for a utility of {} ({objective}). {proof}",
        counted(scene.scenario.nodes.len() as u64, "node"),
        counted(solution.sessions.len() as u64, "session"),
        wording::slots(&solution.problem.slots),
        counted(solution.slots.len() as u64, "slot"),
        wording::rate(solution.sum_rate().unwrap_or_default()),
        wording::rate_rule(solution.problem.rate),
        solution.utility.map_or("none".into(), |value| wording::utility(objective, value)),
    )
}
