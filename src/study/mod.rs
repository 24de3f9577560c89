//! Many solves that answer one question. Each gives plain data, which `render` presents.
//!
//! `sweep` solves a grid of values, `compare` sets the optimum beside simpler policies, and `route`
//! routes a schedule from another program. `failures` takes each node away from a plan, and
//! `placement` chooses gateways or relays.

pub mod compare;
pub mod failures;
pub mod placement;
pub mod route;
pub mod sweep;
