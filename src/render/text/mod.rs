//! Text for people: a file for each thing that a command prints, and the `table` that they share.

mod comparison;
mod failures;
mod frame;
mod network;
mod placement;
mod radios;
mod relaxation;
mod routed_schedule;
mod schedule;
mod solution;
mod sweep;
mod table;
mod verification;

pub use comparison::describe_comparison;
pub use failures::{describe_fading, describe_failures, describe_one_failure};
pub use frame::{describe_frame, describe_verified_frame};
pub use network::{describe_network, radio_settings};
pub use placement::describe_placement;
pub use relaxation::describe_relaxation;
pub use routed_schedule::describe_routed_schedule;
pub use solution::describe_solution;
pub use sweep::{describe_findings, describe_sweep};
pub use verification::{caveats, describe_verification};
