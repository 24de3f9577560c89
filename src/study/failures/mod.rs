//! What a plan is left with when a node is lost, or when its signals fade.
//!
//! `run` takes every node in turn, and `missing` the one case of a schedule that names a node which
//! the scenario lacks. Both hold an `outage` against the `baseline`: first the survivors' best
//! `rerouting` over the old schedule, then `replanning`. `fading` weakens the signals instead.
//! `record` has what they report, and `order` says which failure is the worse.

mod baseline;
mod fading;
mod missing;
mod order;
mod outage;
mod record;
mod replanning;
mod rerouting;
mod run;
#[cfg(test)]
mod tests;

pub use missing::{MissingNodes, study_missing_nodes};
pub use record::{CutOff, Fading, FailureStudy, Loss, Outage, Service, WeakestTransmission};
pub use run::study_failures;
