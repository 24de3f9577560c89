//! The bound from cut-set inequalities, by generating both the cuts and the modes that cover them.

use super::outcome::CutCertificate;
use super::parameters::{CUT_PROOF, CUT_ROUNDS, LEAST_VIOLATION};
use super::timetable::{TimeSlot, Timetable};
use crate::lp::{Outcome, Simplex};
use crate::model::{CutSet, Link, LinkId, Network, NodeId, Prices, Slot, whole_slots};
use crate::solver::context::Context;
use crate::solver::pricing::{FeasibleSet, Mode, WorkLimit};

type PricedCuts = Vec<(CutSet, f64)>;

/// `context` is that of the scenario in transmissions. The `timetable` is complete, so its slots cover
/// every cut. `None` if the bound would not pass `known`, or at the deadline.
pub fn cut_bound(context: Context, timetable: &Timetable, known: usize) -> Option<CutCertificate> {
    let Context { network, deadline, pricers, .. } = context;
    let links: Vec<LinkId> = network.link_ids().collect();
    let (sets, heuristic) =
        ([FeasibleSet::of_links(network, &links)], (pricers.heuristic)(network, links));
    let mut modes: Vec<Mode> = timetable.slots.iter().map(|slot| mode_of(network, slot)).collect();
    let (mut cuts, mut best) = (Vec::new(), None::<CutCertificate>);
    for round in 1..=CUT_ROUNDS {
        let (lengths, priced) = cover(context, timetable.network, &modes, &cuts)?;
        let mut on_times = vec![0.0; network.links.len()];
        for (mode, length) in modes.iter().zip(&lengths) {
            mode.rates.iter().for_each(|(link, _)| on_times[link.0] += length);
        }
        let violated = violated_cuts(timetable.network, &on_times);
        let prices = Prices::of_links(CutSet::link_prices(timetable.network, &priced));
        let mut starts: Vec<&Mode> = modes.iter().collect();
        starts
            .sort_by(|a, b| b.earnings(network, &prices).total_cmp(&a.earnings(network, &prices)));
        let (estimate, mut found) = heuristic.improve(network, &prices, &starts, deadline);
        let needed: f64 = priced.iter().map(|(cut, price)| cut.transmissions as f64 * price).sum();
        let known = best.as_ref().map_or(known, |best| whole_slots(best.bound));
        if violated.is_empty() && whole_slots(needed) <= known {
            break;
        }
        // Only a bound that passes the next whole number is of use, so V need not be known any better.
        let target = whole_slots(needed / (estimate.0 * (1.0 + CUT_PROOF.1))) as f64 - 1.0;
        if target >= known as f64 && (violated.is_empty() || round.is_power_of_two()) {
            let work = WorkLimit { deadline, most_nodes: CUT_PROOF.0, tolerance: 1e-6 };
            let floor = needed / (target + 1e-3);
            let proof = pricers.exact.prove(network, &sets, &prices, floor, work)?;
            let (slot_value, bound) = (proof.value.get(), needed / proof.value.get());
            found.extend(proof.modes);
            if whole_slots(bound) > known && !deadline.has_passed() {
                best = Some(CutCertificate { cuts: priced.clone(), slot_value, bound });
            }
        }
        found.retain(|mode| mode.earnings(network, &prices) > 1.0 + 1e-6 && !modes.contains(mode));
        let is_closed =
            best.as_ref().is_some_and(|best| whole_slots(best.bound) >= timetable.length());
        if is_closed || (violated.is_empty() && found.is_empty()) {
            break;
        }
        if cuts.len() > 4 * network.node_count() && round % 8 == 0 {
            cuts = priced.into_iter().map(|(cut, _)| cut).collect();
        }
        cuts.extend(violated);
        modes.extend(found);
    }
    best
}

fn mode_of(network: &Network, slot: &TimeSlot) -> Mode {
    let mut slot: Slot = slot.builder.slot(1.0);
    slot.configs.values_mut().for_each(|config| config.rate = 0);
    Mode::of_slot(network, slot)
}

/// The modes' least lengths that cover the cuts, and the cuts that have a price there.
fn cover(
    context: Context,
    packets: &Network,
    modes: &[Mode],
    cuts: &[CutSet],
) -> Option<(Vec<f64>, PricedCuts)> {
    if cuts.is_empty() {
        return Some((vec![0.0; modes.len()], Vec::new()));
    }
    let mut lp = Simplex::prescaled();
    cuts.iter().for_each(|cut| _ = lp.add_row(f64::NEG_INFINITY, -(cut.transmissions as f64)));
    for mode in modes {
        let share = |cut: &CutSet| {
            -mode.rates.iter().map(|(link, _)| cut.share(&packets.links[link.0])).sum::<f64>()
        };
        let entries = cuts.iter().map(share).enumerate().filter(|entry| entry.1 != 0.0);
        lp.add_column(-1.0, (0.0, f64::INFINITY), entries);
    }
    (lp.solve_dual(context.deadline) == Outcome::Optimal).then_some(())?;
    let priced = cuts.iter().cloned().zip(lp.duals().iter().copied());
    Some((lp.values().to_vec(), priced.filter(|cut| cut.1 > 1e-9).collect()))
}

/// From each node a set grows along the links that are on most, on the sending side and on the receiving
/// side. The most violated cut on each way counts.
fn violated_cuts(network: &Network, on_times: &[f64]) -> Vec<CutSet> {
    let used: Vec<(&Link, f64)> =
        network.links.iter().zip(on_times.iter().copied()).filter(|on| on.1 > 1e-9).collect();
    let grown = |(seed, is_sending): (NodeId, bool)| {
        let mut is_inside = vec![!is_sending; network.node_count()];
        // A set that took in the seed's destination would no longer have its packets to send.
        let own = network
            .sessions()
            .iter()
            .filter(|session| is_sending && session.sources.contains(&seed));
        let avoided: Vec<&NodeId> = own.flat_map(|session| &session.destinations).collect();
        let (mut next, mut best) = (Some(seed), (LEAST_VIOLATION, None));
        while let Some(node) = next {
            is_inside[node.0] = is_sending;
            let cut = CutSet::new(network, is_inside.clone());
            let mut pulls = vec![0.0; network.node_count()];
            for &(link, on_time) in &used {
                pulls[if is_sending { link.to.0 } else { link.from.0 }] +=
                    on_time * cut.share(link);
            }
            let violation = (cut.transmissions as f64 - pulls.iter().sum::<f64>())
                / (cut.transmissions as f64).max(1.0).sqrt();
            if violation > best.0 {
                best = (violation, Some(cut));
            }

            let pulled =
                network.node_ids().filter(|node| pulls[node.0] > 0.0 && !avoided.contains(&node));
            next = pulled.max_by(|a, b| pulls[a.0].total_cmp(&pulls[b.0]));
        }
        best.1
    };
    let seeds = network.node_ids().flat_map(|node| [(node, true), (node, false)]);
    let mut cuts: Vec<CutSet> = seeds.filter_map(grown).collect();
    cuts.sort_by(|a, b| a.is_inside.cmp(&b.is_inside));
    cuts.dedup();
    cuts
}
