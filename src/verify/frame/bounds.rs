//! The lower bound that a frame's certificates prove. Networks here are those of the scenario in
//! packets.

use std::collections::HashMap;

use crate::clock::Deadline;
use crate::model::{CutSet, FILE_TOLERANCE, Network, whole_slots};
use crate::result::PriceCertificate;
use crate::result::frame::{CutPrice, CutPrices, FrameResult};
use crate::solver::bound::certificate::proven_slot_value;
use crate::verify::prices::prove;
use crate::verify::verification::{VerifyError, rejected};

const FRAME_HOLDS: &str = "its frame holds, but ";

pub fn check(
    packets: &Network,
    stated: &FrameResult,
    deadline: &Deadline,
) -> Result<(), VerifyError> {
    let mut proven = 1;
    if let Some(certificate) = &stated.certificate {
        proven = proven.max(by_prices(packets, certificate, deadline, FRAME_HOLDS)?);
    }
    if let Some(cuts) = &stated.cuts {
        proven = proven.max(by_cuts(packets, cuts, deadline)?);
    }
    if stated.problem.same_frame {
        proven = fewest_hops(packets).into_iter().flatten().fold(proven, usize::max);
    }
    match stated.lower_bound {
        Some(bound) if bound > proven => {
            Err(rejected(format!("`lower_bound` is {bound}, but its certificates prove {proven}")))
        }
        _ => Ok(()),
    }
}

/// For each session. `None` without a path.
pub fn fewest_hops(packets: &Network) -> Vec<Option<usize>> {
    let routes = packets.cheapest_routes(&vec![1.0; packets.links.len()]);
    routes.iter().map(|route| route.cost.is_finite().then_some(route.links.len())).collect()
}

/// `preamble` says what is established if the prices cannot be checked.
pub fn by_prices(
    packets: &Network,
    certificate: &PriceCertificate,
    deadline: &Deadline,
    preamble: &str,
) -> Result<usize, VerifyError> {
    let frames_a_slot = prove(packets, certificate, deadline, preamble)?;
    confirm("certificate.bound", certificate.bound, 1.0 / frames_a_slot)
}

fn by_cuts(
    packets: &Network,
    stated: &CutPrices,
    deadline: &Deadline,
) -> Result<usize, VerifyError> {
    let cuts = resolve(packets, &stated.cuts)?;
    let scenario = packets.scenario.in_transmissions();
    let network =
        Network::new(&scenario).map_err(|cause| VerifyError::Undecided(cause.to_string()))?;
    let prices = CutSet::link_prices(packets, &cuts);
    let value =
        proven_slot_value(&network, prices, stated.slot_value, deadline).ok_or_else(|| {
            VerifyError::Undecided(format!(
                "{FRAME_HOLDS}checking its cuts needs a longer time limit"
            ))
        })?;
    let is_limit = value <= stated.slot_value * (1.0 + FILE_TOLERANCE);
    if !is_limit {
        let stated = stated.slot_value;
        return Err(rejected(format!(
            "`cuts.slot_value` is {stated}, but a slot may earn {value}"
        )));
    }
    let due: f64 = cuts.iter().map(|(cut, price)| price * cut.transmissions as f64).sum();
    confirm("cuts.bound", stated.bound, due / value)
}

fn resolve(packets: &Network, cuts: &[CutPrice]) -> Result<Vec<(CutSet, f64)>, VerifyError> {
    let nodes: HashMap<_, _> =
        packets.node_ids().map(|node| (packets.scenario.name(node), node)).collect();
    let cut = |(number, CutPrice { nodes: names, price }): (usize, &CutPrice)| {
        if !(0.0..f64::INFINITY).contains(price) {
            let rule = "but must be finite and 0 or more";
            return Err(rejected(format!("cut {number}: its price is {price}, {rule}")));
        }
        let mut is_inside = vec![false; packets.node_count()];
        for name in names {
            let unknown = || rejected(format!("cut {number}: the scenario has no node {name}"));
            is_inside[nodes.get(name.as_str()).ok_or_else(unknown)?.0] = true;
        }
        Ok((CutSet::new(packets, is_inside), *price))
    };
    (1..).zip(cuts).map(cut).collect()
}

/// The whole slots that are proven, if the stated bound is.
fn confirm(field: &str, stated: f64, proven: f64) -> Result<usize, VerifyError> {
    // Prices that overflow or vanish prove nothing.
    let proven = if proven.is_finite() { proven } else { 0.0 };
    match stated <= proven * (1.0 + FILE_TOLERANCE) {
        true => Ok(whole_slots(proven)),
        false => Err(rejected(format!("`{field}` is {stated}, but the prices prove {proven:.6}"))),
    }
}
