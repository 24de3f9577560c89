//! How much its signals may weaken before a plan fails.

use super::baseline::{Baseline, is_short};
use super::record::{DemandLimit, FadedService, Fading, WeakestTransmission};
use super::rerouting::{have_paths, reroute};
use crate::clock::Deadline;
use crate::formulation::flow_lp::{LpCounter, best_flows};
use crate::model::{Network, RateTable, Slot, fit_flows, from_decibels, to_decibels};
use crate::result::Resolver;
use crate::solver::Settings;

/// In dB, like the next two.
const STATED_LOSSES: [f64; 4] = [1.0, 3.0, 6.0, 10.0];
/// No demand that a scenario can state survives this.
const MOST_LOSS: f64 = 400.0;
const PRECISION: f64 = 0.005;

/// `None` under a rate table if the plan is silent.
pub fn fading(baseline: &Baseline, network: &Network, settings: &Settings) -> Option<Fading> {
    let (slots, _) = Resolver::new(network).schedule(baseline.slots);
    if let Some(table) = network.table() {
        return Some(Fading::Table {
            margin_db: to_decibels(table.margin),
            every_signal: weakest(network, table, &slots, |signal, threshold, interference| {
                (signal - interference) / threshold
            })?,
            one_signal: weakest(network, table, &slots, |signal, threshold, interference| {
                signal / (threshold + interference)
            })?,
        });
    }
    let at_loss = |loss_db| {
        let (slots, capacities) = faded(network, &slots, loss_db);
        let service = reroute(baseline, network, &slots, &capacities, settings).service;
        FadedService { loss_db, service }
    };
    Some(Fading::Curve {
        losses: STATED_LOSSES.map(at_loss).into(),
        demands: demand_limit(network, &slots, &settings.deadline()),
    })
}

/// `survives` gives the factor by which a transmission may fade, from its signal, its rate's
/// threshold, and its interference times the capture ratio.
fn weakest(
    network: &Network,
    table: &RateTable,
    slots: &[Slot],
    survives: fn(f64, f64, f64) -> f64,
) -> Option<WeakestTransmission> {
    let mut all = Vec::new();
    for (number, slot) in (1..).zip(slots).filter(|(_, slot)| slot.length > 0.0) {
        for (link, reception) in slot.receptions(network, table) {
            let threshold = table.rates[slot.configs[&link].rate].threshold;
            let interference = table.capture.unwrap_or(threshold) * reception.interference;
            // Whatever a signal lacks here is the rounding that the evaluator allows.
            let factor = survives(reception.signal, threshold, interference).max(1.0);
            all.push((to_decibels(factor), number, network.link(link)));
        }
    }
    let (loss_db, slot, link) = all.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let [from, to] = link.ends().map(|node| network.scenario.name(node).to_owned());
    Some(WeakestTransmission { loss_db, slot, from, to })
}

/// With the links' capacities. To a receiver, a loss on every signal is a cut in every power. A link
/// that falls below `min_snr` carries nothing, but still interferes.
fn faded(network: &Network, slots: &[Slot], loss_db: f64) -> (Vec<Slot>, Vec<f64>) {
    let (mut slots, factor) = (slots.to_vec(), from_decibels(-loss_db));
    slots.iter_mut().flat_map(|slot| &mut slot.powers).for_each(|(_, power)| *power *= factor);
    let mut capacities = Slot::capacities(&slots, network);
    for (link, capacity) in network.links.iter().zip(&mut capacities) {
        if !network.scenario.radio.decodes(link.snr * factor) {
            *capacity = 0.0;
        }
    }
    (slots, capacities)
}

/// By bisection, as no capacity rises with the loss. Sessions without a demand give way.
fn demand_limit(network: &Network, slots: &[Slot], deadline: &Deadline) -> Option<DemandLimit> {
    let demanding = Some(network.scenario.demanding()).filter(|all| !all.is_empty())?;
    let scenario = network.scenario.with_only(&demanding);
    let network = &network.serving(&scenario);
    let short_at = |loss_db| short_of_demand(network, &faded(network, slots, loss_db).1, deadline);
    let (mut holds, mut breaks) = (0.0, 1.0);
    let mut short = short_at(breaks)?;
    while short.is_empty() {
        (holds, breaks) = (breaks, Some(2.0 * breaks).filter(|_| breaks < MOST_LOSS)?);
        short = short_at(breaks)?;
    }
    while breaks - holds > PRECISION {
        let middle = f64::midpoint(holds, breaks);
        match short_at(middle)? {
            none if none.is_empty() => holds = middle,
            some => (breaks, short) = (middle, some),
        }
    }
    let sessions = short.iter().map(|&session| network.sessions()[session].name.clone()).collect();
    Some(DemandLimit { loss_db: holds, sessions })
}

/// Under the routing that misses the demands least. `None` at the deadline.
fn short_of_demand(
    network: &Network,
    capacities: &[f64],
    deadline: &Deadline,
) -> Option<Vec<usize>> {
    let (all, has_path) = (0..network.sessions().len(), have_paths(network, capacities));
    if has_path.contains(&false) {
        return Some(all.filter(|&session| !has_path[session]).collect());
    }
    let routed = best_flows(network, capacities.to_vec(), &LpCounter::default(), deadline);
    let (flows, _) = routed.filter(|(_, is_optimal)| *is_optimal)?;
    let planned = fit_flows(network, capacities, &flows);
    Some(all.filter(|&s| is_short(planned[s].rate, network.least_rate(s))).collect())
}
