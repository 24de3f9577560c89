//! One live line on a terminal while the work goes on.

use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::model::{Objective, Scenario};
use crate::render::wording;
use crate::solver::{Progress, ProgressHandler, Settings};

/// Runs `search` with settings that show its plan and its bound as they improve.
pub fn show_search<T>(
    quiet: bool,
    scenario: &Scenario,
    settings: &Settings,
    search: impl FnOnce(&Scenario, &Settings) -> T,
) -> T {
    show(quiet, "{spinner} {elapsed:>3}  {wide_msg}", |line| {
        line.set_message("looking for a plan");
        let on_progress = (!line.is_hidden()).then(|| -> ProgressHandler {
            let (line, objective) = (line.clone(), scenario.objective);
            Arc::new(move |progress| line.set_message(describe(progress, objective)))
        });
        search(scenario, &Settings { on_progress, ..settings.clone() })
    })
}

/// The same for a frame, whose length stands in for the utility.
pub fn show_frame_search<T>(
    quiet: bool,
    settings: &Settings,
    search: impl FnOnce(&Settings) -> T,
) -> T {
    show(quiet, "{spinner} {elapsed:>3}  {wide_msg}", |line| {
        line.set_message("looking for a frame");
        let on_progress = (!line.is_hidden()).then(|| -> ProgressHandler {
            let line = line.clone();
            Arc::new(move |progress| line.set_message(describe_frame(progress)))
        });
        search(&Settings { on_progress, ..settings.clone() })
    })
}

/// Runs `work` with a bar of so many steps.
pub fn show_steps<T>(quiet: bool, steps: usize, work: impl FnOnce(&ProgressBar) -> T) -> T {
    show(quiet, "{bar:30} {pos}/{len} {elapsed:>3}  {wide_msg}", |bar| {
        bar.set_length(steps as u64);
        work(bar)
    })
}

/// The line is hidden unless a person is watching, and is cleared afterwards.
fn show<T>(quiet: bool, template: &str, work: impl FnOnce(&ProgressBar) -> T) -> T {
    if quiet || !console::is_interactive() {
        return work(&ProgressBar::hidden());
    }
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let line = ProgressBar::no_length().with_style(style);
    line.enable_steady_tick(Duration::from_millis(100));
    let done = work(&line);
    line.finish_and_clear();
    done
}

fn describe(progress: &Progress, objective: Objective) -> String {
    let figure = |value| wording::utility(objective, value);
    let plan = progress.utility.map(|utility| format!("utility {}", figure(utility)));
    let parts = [
        progress.gap.map(|gap| format!("gap {}", wording::gap(gap))),
        plan.or(Some("no plan yet".into())),
        progress.upper_bound.map(|bound| format!("bound {}", figure(bound))),
        (progress.nodes > 0).then(|| wording::counted(progress.nodes, "tree node")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("  ")
}

fn describe_frame(progress: &Progress) -> String {
    let length = progress.utility.map(|slots| wording::counted(slots as u64, "slot"));
    let bound = progress.upper_bound.map(|slots| format!("  at least {slots}"));
    length.unwrap_or_else(|| "no frame yet".into()) + &bound.unwrap_or_default()
}
