//! Plans, and their exact evaluation.

mod evaluation;
mod fit;
mod schedule;
mod table_rules;
mod violation;

pub use evaluation::{CheckedPlan, FILE_TOLERANCE, OWN_TOLERANCE};
pub use fit::{Path, PathFlow, fit, fit_flows};
pub use schedule::{Plan, SessionPlan, Slot};
pub use table_rules::{duty_violations, slot_violations};
pub use violation::Violation;
