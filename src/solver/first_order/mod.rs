//! A primal-dual first-order method, for the searches that use no LP solver.
//!
//! `prices` rise on overloaded links and `node_prices` on nodes above `max_rate`, and `path_flows`
//! move to cheap paths. Many sessions to one destination move as one `bush`, and `fair_flow` fits
//! them to a schedule. What supplies the links is up to the caller: the annealer, or the modes of
//! `mirror_descent`. All of it works in single precision and proves nothing. Its plans pass the
//! evaluator, and its prices the exact pricer.

mod active_links;
mod bush;
mod cover;
mod fair_flow;
mod mirror_descent;
mod node_prices;
mod parameters;
mod path_flows;
mod prices;
mod step_sizes;
#[cfg(test)]
mod tests;
mod window;

pub use active_links::ActiveLinks;
pub use mirror_descent::MirrorDescent;
pub use path_flows::PathFlows;
pub use prices::Prices;
pub use step_sizes::{StepSizes, geometric};
