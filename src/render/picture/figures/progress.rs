//! The best plan and the bound against time.

use crate::render::picture::chart::{Chart, Series};
use crate::render::picture::scene::Scene;
use crate::render::wording;
use crate::result::Milestone;

/// The share of the time until the last gain that is left out. The first plans and bounds are so
/// far apart that the final gap would be thinner than a line.
const WARM_UP: f64 = 0.01;

pub fn draw(scene: &Scene) -> Result<String, &'static str> {
    let solution = scene.solution;
    let last = solution.history.last().ok_or("the result has no history")?;
    // Both lines run on to the end of the search.
    let end = Milestone { seconds: last.seconds.max(solution.seconds), ..*last };
    let start = WARM_UP * last.seconds;
    let (early, late): (Vec<&Milestone>, _) =
        solution.history.iter().partition(|milestone| milestone.seconds < start);
    let first = early.last().map(|&&held| Milestone { seconds: start, ..held });
    let series = |name: &str, colour, dashed, value: fn(&Milestone) -> Option<f64>| {
        let moments = first.iter().chain(late.iter().copied()).chain([&end]);
        let points = moments.filter_map(|at| Some((at.seconds, value(at)?))).collect();
        // The lines end too close together to be read off the axis.
        let reached = value(&end).map(|value| wording::utility(solution.problem.objective, value));
        let name = format!("{name}, ending at {}", reached.as_deref().unwrap_or("none"));
        Series { name, points, colour, steps: true, dashed, ..Series::default() }
    };
    let chart = Chart {
        title: "Plan and bound against time".into(),
        hides_title: !scene.shows_titles,
        remark: Some(format!("Final gap: {}", solution.gap.map_or("unknown".into(), wording::gap))),
        x_label: "Seconds".into(),
        y_label: wording::utility_axis(solution.problem.objective),
        series: vec![
            series("Best plan", 0, false, |at| at.utility),
            series("Upper bound", 1, true, |at| at.upper_bound),
        ],
        log_x: true,
        ..Chart::default()
    };
    Ok(chart.to_svg())
}
