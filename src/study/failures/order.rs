//! Which failure is the worse.
//!
//! Utilities over different sessions cannot be compared: a sum of logarithms may rise or fall when
//! a term goes. So the order counts sessions, and holds survivors against their own former rates.

use std::cmp::Reverse;

use super::record::{Outage, Service};
use crate::result::Status;

/// Shares that agree to one part in this many tie, so that rounding does not decide.
const STEPS: f64 = 1e4;

/// The worst has the least.
pub fn rank(outage: &Outage) -> impl Ord + use<> {
    let (old, new) = (outage.old_schedule.as_ref(), outage.replanned.as_ref());
    let is_infeasible = new.is_some_and(|new| new.status == Status::Infeasible);
    let has_no_plan = is_infeasible && new.is_some_and(|new| !new.ignores_demands);
    let unserved = outage.cut_off.len() + if has_no_plan { outage.survivors } else { 0 };
    let stranded = old.map_or(0, |old| old.stranded.len());
    // Where survivors only gain from the traffic that is gone, what happens meanwhile decides.
    let [new_loss, old_loss] = [new, old].map(|plan| kept(plan).min(STEPS as u64));
    (Reverse(unserved), Reverse(is_infeasible), new_loss, Reverse(stranded), old_loss, kept(new))
}

fn kept(service: Option<&Service>) -> u64 {
    // Survivors that had no rate before have lost nothing.
    let planned = service.filter(|service| service.utility.is_some());
    planned.map_or(0, |service| service.kept.map_or(u64::MAX, |kept| (kept * STEPS).round() as u64))
}
