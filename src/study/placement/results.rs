//! What a placement study gives, as plain data.

use serde::Serialize;

use super::request::Role;
use crate::model::Objective;
use crate::result::{RunSettings, Solution, Status};

/// Adding a field does not change it.
pub const FORMAT: u32 = 1;

#[derive(Debug, Serialize)]
pub struct PlacementResult {
    pub format: u32,
    pub version: &'static str,
    pub role: Role,
    pub count: usize,
    pub objective: Objective,
    pub settings: RunSettings,
    pub status: Status,
    /// Those chosen, or beside relays those of `sessions all`.
    pub gateways: Vec<String>,
    pub relays: Vec<String>,
    pub utility: Option<f64>,
    /// No plan of any placement is worth more.
    pub upper_bound: Option<f64>,
    pub gap: Option<f64>,
    /// The best placement, and then the runners-up.
    pub ranking: Vec<RankedPlacement>,
    /// The same for the placements that are not in the ranking.
    pub others_bound: Option<f64>,
    pub candidates: Vec<String>,
    /// How many there are, if a number can hold that.
    pub placements: Option<f64>,
    /// For how many of them the solver ran.
    pub solved: usize,
    /// The settings of the scenario's gateways that went with the role.
    pub gateway_radio: Vec<&'static str>,
    pub seconds: f64,
    /// Why no placement has a plan.
    pub cause: Option<String>,
    /// What cut the study short.
    pub error: Option<String>,
    /// The plan of the best placement. Its bound holds for that placement alone.
    pub result: Option<Solution>,
}

#[derive(Debug, Serialize)]
pub struct RankedPlacement {
    pub nodes: Vec<String>,
    pub utility: f64,
    /// For this placement alone.
    pub upper_bound: Option<f64>,
    pub gap: Option<f64>,
    /// The fraction of the best placement's mean rate that it lacks.
    pub loss: f64,
    /// In Mb/s.
    pub sum_rate: f64,
    pub least_rate: f64,
}
