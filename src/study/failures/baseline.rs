//! The state before a failure, against which every later plan is measured.

use std::collections::HashMap;

use super::record::{FormerRate, Service};
use crate::model::{CheckedPlan, FILE_TOLERANCE, Network, Scenario, Session};
use crate::result::{PriceCertificate, Resolver, SlotResult, Status, Tolerance};
use crate::solver::bound::SavedPrices;
use crate::solver::bound::certificate::Certificate;

/// Losing a node renumbers nodes, links and sessions, so they are known here by name.
pub struct Baseline<'a> {
    pub sessions: Vec<FormerRate>,
    pub slots: &'a [SlotResult],
    pub tolerance: Tolerance,
    scenario: &'a Scenario,
    positions: HashMap<&'a str, usize>,
    prices: Option<SavedPrices<'a>>,
}

impl<'a> Baseline<'a> {
    /// `rates` are in Mb/s, by the sessions' names.
    pub fn new(
        scenario: &'a Scenario,
        slots: &'a [SlotResult],
        rates: &HashMap<&str, f64>,
        prices: Option<SavedPrices<'a>>,
        tolerance: Tolerance,
    ) -> Self {
        let names = || scenario.sessions.iter().map(|session| session.name.as_str());
        let former = |name: &str| FormerRate { name: name.into(), rate: rates.get(name).copied() };
        let (sessions, positions) = (names().map(former).collect(), names().zip(0..).collect());
        Self { sessions, slots, tolerance, scenario, positions, prices }
    }

    /// Whether the plan gave the session any rate, for all that is known.
    pub fn served(&self, session: &Session) -> bool {
        self.sessions[self.position(session)].rate != Some(0.0)
    }

    /// The positions in `scenario` of the sessions that `service` has a rate for.
    pub fn served_by(&self, service: &Service, scenario: &Scenario) -> Vec<usize> {
        let has_rate = |&at: &usize| service.rates[self.position(&scenario.sessions[at])].is_some();
        (0..scenario.sessions.len()).filter(has_rate).collect()
    }

    /// On every plan for what is left of the network. It takes no search.
    pub fn bound(&self, network: &Network) -> f64 {
        let priced = self.prices.as_ref().map(|prices| prices.bound_for(network));
        // That demands are out of reach is for a search to find, which can also say why.
        priced
            .filter(|bound| bound.is_finite())
            .unwrap_or_else(|| Certificate::at_the_sources(network).bound())
    }

    pub fn without_plan(&self, status: Status) -> Service {
        Service {
            status,
            stranded: Vec::new(),
            ignores_demands: false,
            below_demand: Vec::new(),
            utility: None,
            upper_bound: None,
            gap: None,
            kept: None,
            sum_rate: None,
            rates: vec![None; self.sessions.len()],
            cause: None,
            error: None,
        }
    }

    pub fn measure_plan(&self, network: &Network, plan: &CheckedPlan, status: Status) -> Service {
        let rates = plan.plan().sessions.iter().map(|session| session.rate * network.rate_unit());
        self.measure(network, &rates.collect::<Vec<_>>(), status)
    }

    /// For a plan with these rates in Mb/s. It has no bound yet.
    pub fn measure(&self, network: &Network, rates: &[f64], status: Status) -> Service {
        let utility_of = |rates: &[f64]| {
            network.utility(&Vec::from_iter(rates.iter().map(|rate| rate / network.rate_unit())))
        };
        let positions = || network.sessions().iter().map(|session| self.position(session));
        let former: Option<Vec<f64>> = positions().map(|at| self.sessions[at].rate).collect();
        let utility = utility_of(rates);
        let kept = former.map(|former| network.growth(utility_of(&former), utility).exp());
        let mut service = Service {
            utility: Some(utility),
            kept: kept.filter(|kept| kept.is_finite()),
            sum_rate: Some(rates.iter().sum()),
            ..self.without_plan(status)
        };
        for (at, &rate) in positions().zip(rates) {
            let Session { name, min_rate, .. } = &self.scenario.sessions[at];
            service.rates[at] = Some(rate);
            service.below_demand.extend(is_short(rate, *min_rate).then(|| name.clone()));
        }
        service
    }

    /// Takes up a bound for the sessions and the demands that `service` has, as in `network`.
    pub fn tighten(&self, service: &mut Service, network: &Network, bound: f64) {
        let bound = service.upper_bound.map_or(bound, |known| known.min(bound));
        // Rounding may leave an optimal plan a hair above the bound.
        let bound = service.utility.map_or(bound, |utility| bound.max(utility));
        service.upper_bound = Some(bound).filter(|bound| bound.is_finite());
        let Some((utility, bound)) = service.utility.zip(service.upper_bound) else { return };
        service.gap = Some(network.gap(utility, bound)).filter(|gap| gap.is_finite());
        if service.status != Status::Infeasible && self.tolerance.is_met(network, utility, bound) {
            service.status = Status::Optimal;
        }
    }

    fn position(&self, session: &Session) -> usize {
        self.positions[session.name.as_str()]
    }
}

/// `certificate` is for `network`, and comes from a search or has passed `verify`.
pub fn saved_prices<'a>(
    network: &'a Network<'a>,
    certificate: &PriceCertificate,
) -> Option<SavedPrices<'a>> {
    let sets = Resolver::new(network).price_sets(certificate).ok()?;
    SavedPrices::new(network, &sets, certificate.bound)
}

pub fn is_short(rate: f64, demand: f64) -> bool {
    rate < demand * (1.0 - FILE_TOLERANCE)
}
