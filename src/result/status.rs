//! How a run ended, and by what rule.

use serde::{Deserialize, Serialize};

use crate::model::Network;

/// The paper's rule can never hold when the bound is zero.
const LEAST_TOLERANCE: f64 = 1e-6;

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The gap that was asked for is proven.
    Optimal,
    /// The time ran out.
    TimeLimit,
    /// The node limit was reached, or no node was left that could be split.
    NodeLimit,
    /// The user ended the run.
    Interrupted,
    /// No plan gives every session the rate that it needs.
    Infeasible,
    /// A schedule from elsewhere is valid, but further from the bound than the gap asked for.
    Feasible,
}

impl Status {
    /// As the result file spells it.
    pub(crate) fn word(self) -> String {
        let word = serde_json::to_value(self).unwrap_or_default();
        word.as_str().unwrap_or_default().to_owned()
    }
}

/// The rule that ends a search.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tolerance {
    /// No plan beats this one's mean rate by more than the given fraction.
    Gap(f64),
    /// The paper's rule: UB − LB ≤ ε · |UB|.
    Epsilon(f64),
}

impl Tolerance {
    pub(crate) const DEFAULT: Self = Self::Gap(0.01);

    /// Whether a plan worth `utility` is close enough to `bound`.
    pub(crate) fn is_met(self, network: &Network, utility: f64, bound: f64) -> bool {
        bound <= self.ceiling(network, utility, bound)
    }

    /// What `bound` must not exceed for the rule to be met.
    pub(crate) fn ceiling(self, network: &Network, utility: f64, bound: f64) -> f64 {
        match self {
            Self::Gap(gap) => network.bound_within(utility, gap),
            Self::Epsilon(epsilon) => utility + epsilon * bound.abs(),
        }
    }

    /// The bound at which a search with a plan worth `utility` may end.
    pub(crate) fn tolerated_bound(self, network: &Network, utility: f64) -> f64 {
        match self {
            Self::Gap(gap) => network.bound_within(utility, gap * (1.0 - 1e-9)),
            Self::Epsilon(epsilon) => {
                let scale = if utility < 0.0 { 1.0 + epsilon } else { (1.0 - epsilon).max(1e-9) };
                (utility / scale).max(utility + network.margin_at(utility, LEAST_TOLERANCE))
            }
        }
    }

    /// Roughly the gap that it asks for, to scale the accuracy of a search's parts.
    pub(crate) fn as_gap(self) -> f64 {
        let (Self::Gap(fraction) | Self::Epsilon(fraction)) = self;
        fraction.clamp(1e-6, 0.2)
    }
}

/// The best plan and bound at one time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Milestone {
    /// Since the search began.
    pub seconds: f64,
    /// Of the best plan so far.
    pub utility: Option<f64>,
    /// The best proven bound so far.
    pub upper_bound: Option<f64>,
}
