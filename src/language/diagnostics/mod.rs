//! Errors and warnings: what they say, by subject, and how they look (`render`).
//!
//! A problem is one variant, with its message, code and hint as attributes. A field called
//! `similar` holds the "did you mean".

mod chips;
mod files;
mod formulas;
mod frames;
mod gains;
mod generators;
mod lets;
mod objectives;
mod phrases;
mod problem;
mod radios;
mod render;
mod restrictions;
mod signals;
pub mod structure;
mod syntax;
mod tables;
mod traffic;
mod values;
mod wording;

use std::collections::HashSet;
use std::sync::Arc;
use std::{fmt, mem};

pub use chips::ChipProblem;
pub use files::unreadable;
pub use frames::FrameProblem;
pub use gains::{GainProblem, link_wording};
pub use generators::GeneratorProblem;
pub use lets::LetProblem;
pub use objectives::ObjectiveProblem;
pub use phrases::Kind;
pub use problem::Problem;
pub use radios::RadioProblem;
pub use restrictions::RestrictionProblem;
pub use signals::SignalProblem;
pub use syntax::{Expected, Mistake, SyntaxProblem};
pub use tables::table_wording;
pub use traffic::TrafficProblem;
pub use values::{Found, ValueProblem};

use super::limits::MOST_ERRORS;
use super::source::{Place, Source, Span};
use render::Diagnostic;
use wording::Wording;

/// Collects the problems of one scenario. Spans are in the scenario's own text.
pub struct Report {
    source: Arc<Source>,
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    /// Values that have had their error. Whatever else is found wrong with them follows from it.
    suppressed: HashSet<Span>,
    /// The names of the `let`s, for "did you mean".
    pub lets: Vec<String>,
    /// Whether the scenario is in YAML or JSON, where a hint cannot show a statement.
    pub is_document: bool,
}

impl Report {
    pub fn new(source: Arc<Source>) -> Self {
        Self {
            source,
            diagnostics: Vec::new(),
            errors: 0,
            suppressed: HashSet::new(),
            lets: Vec::new(),
            is_document: false,
        }
    }

    /// Runs `read` with spans that are in `source`.
    pub fn within<T>(&mut self, source: &Arc<Source>, read: impl FnOnce(&mut Self) -> T) -> T {
        let own =
            (mem::replace(&mut self.source, Arc::clone(source)), mem::take(&mut self.suppressed));
        let result = read(self);
        (self.source, self.suppressed) = own;
        result
    }

    /// Whether a problem at `span` would be kept, and so is worth the search for a hint.
    pub fn would_keep(&self, span: &Span) -> bool {
        !self.is_full() && !self.suppressed.contains(span)
    }

    /// Drops later problems at exactly `span`, since an error already accounts for it.
    pub fn suppress(&mut self, span: &Span) {
        self.suppressed.insert(span.clone());
    }

    pub fn let_names(&self) -> impl Iterator<Item = &str> {
        self.lets.iter().map(String::as_str)
    }

    pub fn place(&self, span: &Span) -> Place {
        self.source.place(span)
    }

    pub fn add(&mut self, span: &Span, problem: impl Into<Wording>) {
        self.add_at(self.place(span), None, problem);
    }

    pub fn add_pair(&mut self, span: &Span, other: &Span, problem: impl Into<Wording>) {
        self.add_at(self.place(span), Some(self.place(other)), problem);
    }

    /// For something that the file lacks.
    pub fn add_at_end(&mut self, problem: impl Into<Wording>) {
        let end = self.source.text.trim_end().len();
        self.add(&(end..end), problem);
    }

    pub fn add_at(&mut self, place: Place, other: Option<Place>, problem: impl Into<Wording>) {
        let is_suppressed =
            Arc::ptr_eq(&place.source, &self.source) && self.suppressed.contains(&place.span);
        let wording: Wording = problem.into();
        let is_excess = wording.is_warning && self.diagnostics.len() >= MOST_ERRORS;
        if !(self.is_full() || is_suppressed || is_excess) {
            self.push(Diagnostic { wording, place: Some(place), other });
        }
    }

    pub fn add_without_place(&mut self, problem: impl Into<Wording>) {
        self.push(Diagnostic { wording: problem.into(), place: None, other: None });
    }

    fn push(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(!diagnostic.wording.is_warning);
        self.diagnostics.push(diagnostic);
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Whether further problems would be dropped.
    pub fn is_full(&self) -> bool {
        self.errors >= MOST_ERRORS
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn finish(mut self) -> Result<Warnings, LoadError> {
        self.diagnostics.sort_by_key(|found| found.place.as_ref().map(Place::reading_order));
        if self.is_full() {
            self.add_without_place(Problem::TooManyErrors);
        }
        if self.has_errors() {
            Err(LoadError(self.diagnostics))
        } else {
            Ok(Warnings(self.diagnostics))
        }
    }
}

/// Why a scenario could not be read: all of its errors, in the order of the file.
///
/// It displays as a line for each error. [`LoadError::render`] adds excerpts and hints.
#[derive(Debug)]
pub struct LoadError(Vec<Diagnostic>);

impl LoadError {
    pub(super) fn without_place(wording: Wording) -> Self {
        Self(vec![Diagnostic { wording, place: None, other: None }])
    }

    /// Each error with its code, an excerpt of the file and a hint. `colour` adds ANSI colours.
    pub fn render(&self, colour: bool) -> String {
        render::render(&self.0, colour)
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.0.iter().map(render::one_line).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for LoadError {}

/// What is legal in a scenario but probably not meant.
#[derive(Debug)]
pub struct Warnings(Vec<Diagnostic>);

impl Warnings {
    /// A line for each, with its place.
    pub fn sentences(&self) -> Vec<String> {
        self.0.iter().map(render::one_line).collect()
    }

    /// Empty when there are none.
    pub fn render(&self, colour: bool) -> String {
        render::render(&self.0, colour)
    }
}
