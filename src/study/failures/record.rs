//! What a study of failures reports, field by field.

use serde::Serialize;

use crate::result::{Problem, Status};

/// Adding a field does not change it.
pub const FORMAT: u32 = 1;

/// Serialised, this is the JSON and YAML of `uwbc failures`. Rates are in Mb/s.
#[derive(Serialize)]
pub struct FailureStudy {
    pub format: u32,
    pub problem: Problem,
    /// Of the plan before any failure, like the next two.
    pub utility: Option<f64>,
    pub upper_bound: Option<f64>,
    pub gap: Option<f64>,
    pub warnings: Vec<String>,
    /// Every list of rates is in this order.
    pub sessions: Vec<FormerRate>,
    pub fading: Option<Fading>,
    /// The worst comes first.
    pub failures: Vec<Outage>,
}

#[derive(Clone, Serialize)]
pub struct FormerRate {
    pub name: String,
    /// `None` for a schedule that came without its rates.
    pub rate: Option<f64>,
}

#[derive(Serialize)]
pub struct Outage {
    /// One node, unless a schedule names several that the scenario lacks.
    pub lost: Vec<String>,
    /// The sessions that no plan can serve any more.
    pub cut_off: Vec<CutOff>,
    /// How many sessions still have a path of links.
    pub survivors: usize,
    /// `None` without survivors, like the next.
    pub old_schedule: Option<Service>,
    pub replanned: Option<Service>,
}

#[derive(Serialize)]
pub struct CutOff {
    pub session: String,
    pub loses: Loss,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Loss {
    Source,
    Destination,
    /// A node of its fixed path.
    Route,
    EveryPath,
}

/// What the survivors get from one plan.
#[derive(Serialize)]
pub struct Service {
    /// `Infeasible` if some survivor cannot get the rate that it needs. There may still be figures:
    /// they leave out the `stranded`, and follow `ignores_demands`.
    pub status: Status,
    /// The survivors to which the schedule leaves no path.
    pub stranded: Vec<String>,
    /// Whether the demands could not all be met, so that the plan and its bound do without them.
    pub ignores_demands: bool,
    /// The sessions to which it then gives less than their `min_rate`.
    pub below_demand: Vec<String>,
    pub utility: Option<f64>,
    /// No plan for the same sessions has a higher utility, whatever its schedule.
    pub upper_bound: Option<f64>,
    pub gap: Option<f64>,
    /// Their mean rate, as the objective takes it, over the mean rate that they had before.
    pub kept: Option<f64>,
    pub sum_rate: Option<f64>,
    /// `None` for a session that the plan leaves out.
    pub rates: Vec<Option<f64>>,
    /// Why replanning is infeasible.
    pub cause: Option<String>,
    /// What cut the search short.
    pub error: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Fading {
    /// A transmission has its rate or fails.
    Table {
        /// The radio's `margin`, which both losses use up.
        margin_db: f64,
        /// When all signals fade alike, the interfering ones too.
        every_signal: WeakestTransmission,
        /// When one signal fades and its interference does not.
        one_signal: WeakestTransmission,
    },
    /// Rates fall with the signals.
    Curve {
        losses: Vec<FadedService>,
        /// `None` without demands, or if the run was cut short.
        demands: Option<DemandLimit>,
    },
}

#[derive(Serialize)]
pub struct WeakestTransmission {
    /// The most that it survives.
    pub loss_db: f64,
    /// From 1.
    pub slot: usize,
    pub from: String,
    pub to: String,
}

#[derive(Serialize)]
pub struct FadedService {
    pub loss_db: f64,
    #[serde(flatten)]
    pub service: Service,
}

#[derive(Serialize)]
pub struct DemandLimit {
    /// The most at which some routing meets every demand.
    pub loss_db: f64,
    /// Those that fall short just past it.
    pub sessions: Vec<String>,
}

impl FailureStudy {
    /// Each search for a new plan, with its outage.
    pub fn replans(&self) -> impl Iterator<Item = (&Outage, &Service)> {
        self.failures.iter().filter_map(|outage| Some((outage, outage.replanned.as_ref()?)))
    }
}
