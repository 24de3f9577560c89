//! The `uwbc` command. Nothing outside this module prints.
//!
//! Each command has a file of its name. They share `input` and `output` for files, `search_options`
//! and `values` for options, `console` and `progress` for standard error, `signals`, and `failure`
//! for messages and exit codes.

mod check;
mod compare;
mod completions;
mod console;
mod export;
mod failure;
mod failures;
mod frame;
mod input;
mod output;
mod place;
mod progress;
mod relax;
mod report;
mod saved;
mod search_options;
mod signals;
mod solve;
mod sweep;
mod values;
mod verify;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::lp;
use failure::Failure;

const EXIT_CODES: &str = "\
Exit codes:
  0  There is a plan (read its status), or the check passed
  1  Bad input, a failed verification, or a file that could not be read or written
  2  Bad usage
  3  The scenario is infeasible
  4  A limit came before any plan";

#[derive(Parser)]
#[command(name = "uwbc", version, about, after_help = EXIT_CODES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the best plan, and prove how close to optimal it is
    Solve(solve::Solve),
    /// Find the shortest repeating frame of equal slots and whole packets
    Frame(frame::Frame),
    /// Report every error and warning in a scenario, and summarise it or print it in full
    Check(check::Check),
    /// Recheck a saved result without an LP solver
    Verify(verify::Verify),
    /// Write the root relaxation as an LP or MPS file
    Relax(relax::Relax),
    /// Write the model for other solvers: nonlinear, or a MILP with a rate table
    Export(export::Export),
    /// Solve once for each value of `slots` or of a `let`
    Sweep(sweep::Sweep),
    /// Set the optimum beside simpler policies for routing and scheduling
    Compare(compare::Compare),
    /// Show what the loss of each node costs, and how much fading a plan survives
    Failures(failures::Failures),
    /// Choose the best gateways or relays, and prove a bound over all placements
    Place(place::Place),
    /// Draw a plan or a frame as a figure in SVG, PDF or PNG, or as an HTML page
    Report(report::Report),
    /// Print a script that completes uwbc's commands in a shell
    Completions {
        /// The shell to write the script for
        shell: clap_complete::Shell,
    },
    /// Solve one relaxation with the built-in CBC, on behalf of `--lp-solver files`
    #[command(hide = true)]
    SolveRelaxation {
        /// An LP or MPS file
        file: PathBuf,
        /// Where to write its solution
        solution: PathBuf,
    },
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Solve(command) => command.run(),
        Command::Frame(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Relax(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Sweep(command) => command.run(),
        Command::Compare(command) => command.run(),
        Command::Failures(command) => command.run(),
        Command::Place(command) => command.run(),
        Command::Report(command) => command.run(),
        Command::Completions { shell } => completions::print(shell, &Arguments::command()),
        Command::SolveRelaxation { file, solution } => {
            lp::solve_file(&file, &solution).map_err(Failure::Error)
        }
    };
    outcome.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
