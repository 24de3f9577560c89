//! `uwbc verify`.

use std::path::PathBuf;
use std::time::Instant;

use clap::{Arg, Args};

use super::failure::Failure;
use super::failures::unless_searched;
use super::input::{self, Input};
use super::output::Output;
use super::progress::show_search;
use super::saved::{Saved, recheck_frame};
use super::search_options::SearchOptions;
use super::values::Format;
use super::{console, signals};
use crate::language::Overrides;
use crate::model::Scenario;
use crate::render;
use crate::result::frame::FrameFile;
use crate::result::{Problem, Schedule, SessionResult, SlotResult, Solution, Status};
use crate::solver::Settings;
use crate::study::failures::{MissingNodes, study_missing_nodes};
use crate::study::route::{RouteError, route_schedule};

#[derive(Args)]
#[command(mut_args = adapt_shared_option)]
pub struct Verify {
    #[command(flatten)]
    input: Input,

    /// Its plan or frame in JSON or YAML, a frame in CSV, or - for standard input
    result: PathBuf,

    /// Take only the slots and powers, route them optimally, and measure them against the bound
    #[arg(long)]
    route: bool,

    #[command(flatten)]
    search: SearchOptions,

    /// The form of the routed result [default: by the extension of --output, or else text]
    #[arg(long)]
    format: Option<Format>,

    #[command(flatten)]
    output: Output,
}

/// A plain recheck searches for nothing and writes no result, so it refuses the options for those.
fn adapt_shared_option(option: Arg) -> Arg {
    match option.get_id().as_str() {
        "file" | "result" | "route" => option,
        "set" => {
            option.help("Give a `let` another value, with --route or for a frame of only slots")
        }
        "time_limit" => {
            option.help("Give up after this long: seconds, or a time such as 90s or 5m")
        }
        "quiet" => option.help("Print errors only, and the result of --route"),
        _ => option.requires("route").help_heading("With --route"),
    }
}

impl Verify {
    pub fn run(&self) -> Result<(), Failure> {
        if self.route { self.route() } else { self.recheck() }
    }

    fn recheck(&self) -> Result<(), Failure> {
        signals::end_process();
        let saved = input::read(&self.result, |bytes| {
            Saved::parse(bytes, |error| match Schedule::parse(bytes) {
                Ok(Schedule { problem: None, .. }) => {
                    format!("{error}; for a plan with only slots and powers, add `--route`")
                }
                _ => error.to_string(),
            })
        })?;
        let states_values = !matches!(saved, Saved::Frame(FrameFile::Slots(_)));
        if states_values && !self.input.overrides()?.set.is_empty() {
            let advice = "a result states its own values; leave `--set` out, or add `--route`";
            return Err(Failure::Usage(advice.to_owned()));
        }
        let solution = match saved {
            Saved::Plan(solution) => solution,
            Saved::Frame(file) => return self.recheck_frame(&file),
        };
        // Waiting on a pipe from `uwbc solve` is that command's time, not this one's.
        let began = Instant::now();
        let scenario = self.input.load_for(&solution.problem, self.output.quiet)?;
        let time_limit = self.search.time_limit.saturating_sub(began.elapsed());
        let settings = Settings { time_limit, ..Settings::default() };
        let verified = crate::verify(&scenario, &solution, &settings)?;
        if self.output.quiet {
            verified.other_rate.iter().for_each(|note| console::warning(note));
            return Ok(());
        }
        Output::STANDARD.write_text(&render::describe_verification(&solution, &verified))
    }

    fn recheck_frame(&self, file: &FrameFile) -> Result<(), Failure> {
        let quiet = self.output.quiet;
        let (_, frame) = recheck_frame(&self.input, file, self.search.time_limit, quiet)?;
        match quiet {
            true => Ok(()),
            false => Output::STANDARD.write_text(&render::describe_verified_frame(&frame)),
        }
    }

    fn route(&self) -> Result<(), Failure> {
        let quiet = self.output.quiet;
        self.output.protect_input("the plan", &self.result)?;
        let (Schedule { slots, problem }, bytes) = input::read(&self.result, |bytes| {
            Schedule::parse(bytes).map(|schedule| (schedule, bytes.to_vec()))
        })?;
        let scenario = self.input.load_with(&self.overrides(problem)?, quiet)?;
        self.output.prepare(&scenario)?;
        if let Some(missing) = MissingNodes::find(&scenario, &slots) {
            let former = Solution::parse(&bytes).map(|result| result.sessions).unwrap_or_default();
            return self.route_without(&missing, &scenario, &slots, &former);
        }
        let route = |scenario: &_, shown: &_| route_schedule(scenario, &slots, shown);
        let routed = show_search(quiet, &scenario, &self.search.settings(), route)
            .map_err(|error| self.refuse(error))?;
        let format = self.output.format(self.format);
        self.output.write(|out| format.write(&routed, render::describe_routed_schedule, out))?;
        self.output.warn(&scenario, &routed.result.warnings);
        Failure::unless_solved(&routed.result)
    }

    fn route_without(
        &self,
        missing: &MissingNodes,
        scenario: &Scenario,
        slots: &[SlotResult],
        former: &[SessionResult],
    ) -> Result<(), Failure> {
        let study =
            |scenario: &_, shown: &_| study_missing_nodes(scenario, slots, former, missing, shown);
        let study = show_search(self.output.quiet, scenario, &self.search.settings(), study)
            .map_err(|error| self.refuse(error))?;
        let replanned = study.failures[0].replanned.as_ref();
        let output = self.output.for_study(replanned.is_some_and(|new| new.utility.is_some()));
        let format = self.output.format(self.format);
        output.write(|out| format.write(&study, render::describe_one_failure, out))?;
        self.output.warn(scenario, &study.warnings);
        unless_searched(&study)?;
        match replanned {
            None => Err(Failure::Infeasible("no session has a path; add a relay".to_owned())),
            Some(new) if new.status == Status::Infeasible => {
                Err(Failure::Infeasible(new.cause.clone().unwrap_or_default()))
            }
            Some(new) if new.utility.is_none() => Err(Failure::NoPlan(new.status)),
            Some(_) => Ok(()),
        }
    }

    /// What a result says was solved, under what the command line says.
    fn overrides(&self, solved: Option<Problem>) -> Result<Overrides, Failure> {
        let given = self.input.overrides()?;
        let (slots, set) = solved.map(|problem| (problem.slots, problem.set)).unzip();
        Ok(Overrides {
            // Fixed lengths are the scenario's to state, and no option gives them.
            slots: given.slots.or(slots.filter(|slots| slots.lengths().is_none())),
            set: set.into_iter().flatten().chain(given.set).collect(),
        })
    }

    fn refuse(&self, error: RouteError) -> Failure {
        let plan = self.result.display();
        match error {
            // `Failure::Rejected` would cut the list short.
            RouteError::Violations(violations) => {
                violations.iter().for_each(|violation| console::error(violation));
                let count = render::wording::counted(violations.len() as u64, "violation");
                Failure::Error(format!("the schedule in {plan} has {count}"))
            }
            RouteError::Unrouted => Failure::Error(format!(
                "the routing of {plan} was cut short; raise `--time-limit`, or leave out \
                 transmissions that carry next to nothing"
            )),
            RouteError::Search(error) => error.into(),
        }
    }
}
