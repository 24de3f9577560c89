//! Upper bounds from link prices.
//!
//! `lagrangian` is the bound itself. `column_generation` finds good prices for a network that the
//! exact pricer can take whole, with a restricted `master` and a `pricing_round`, and `windows` for
//! a larger one. `lowering` makes prices easier to value, and `node_limits` prices `max_rate` alone. A `certificate` is what a result keeps of them.
//! `saved_prices` bounds a part of the network from one.

pub mod certificate;
mod column_generation;
mod gateways;
mod lagrangian;
pub(super) mod lowering;
mod master;
mod node_limits;
mod pricing_round;
mod saved_prices;
mod slot_class;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod window_tests;
mod windows;

pub use column_generation::{ColumnGeneration, WORK_GROWTH};
pub use gateways::gateway_bounds;
pub use lagrangian::{LagrangianBound, lagrangian_bound};

pub use master::{MasterStart, RestrictedMaster};
pub use node_limits::node_limit_bound;
pub use pricing_round::{ExactSource, PricingRound};
pub use saved_prices::SavedPrices;
pub use slot_class::SlotClass;
pub use windows::WindowedBound;
