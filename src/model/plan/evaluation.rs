//! The exact evaluator. Every reported plan has passed it.

use super::table_rules::{duty_violations, slot_violations};
use super::{Plan, SessionPlan, Slot, Violation};
use crate::model::{LinkId, Network, NodeId};

/// The relative error allowed in the solver's own plans: rounding, and no more.
pub const OWN_TOLERANCE: f64 = 1e-9;

/// The relative error allowed in a plan from a file, which another program may have rounded.
pub const FILE_TOLERANCE: f64 = 1e-6;

/// A plan that obeys the model, with its utility.
#[derive(Clone, Debug)]
pub struct CheckedPlan {
    plan: Plan,
    utility: f64,
}

impl CheckedPlan {
    pub fn best_of(plans: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        plans.into_iter().flatten().max_by(|a, b| a.utility().total_cmp(&b.utility()))
    }

    /// Checks a plan that the solver made.
    pub fn new(network: &Network, plan: Plan) -> Result<Self, Vec<Violation>> {
        Self::within(network, plan, OWN_TOLERANCE)
    }

    /// Checks a plan, allowing each constraint the given relative error.
    pub fn within(network: &Network, plan: Plan, tolerance: f64) -> Result<Self, Vec<Violation>> {
        let mut audit = Audit { network, tolerance, violations: Vec::new() };
        audit.frame(&plan.slots);
        for (index, slot) in plan.slots.iter().enumerate() {
            audit.slot(index, slot);
        }
        // A broken schedule has no capacities to speak of.
        let schedule_holds = audit.violations.is_empty();
        audit.sessions(&plan.sessions);
        if schedule_holds {
            audit.capacities(&plan);
            audit.node_limits(&plan);
        }
        if !audit.violations.is_empty() {
            return Err(audit.violations);
        }
        let rates: Vec<f64> = plan.sessions.iter().map(|session| session.rate).collect();
        Ok(Self { utility: network.utility(&rates), plan })
    }

    /// This plan for some of the sessions of `network`, at these positions, with the others idle.
    pub fn among(&self, network: &Network, positions: &[usize]) -> Option<Self> {
        let mut sessions = vec![SessionPlan::default(); network.sessions().len()];
        for (&position, session) in positions.iter().zip(&self.plan.sessions) {
            sessions[position] = session.clone();
        }
        Self::new(network, Plan { slots: self.plan.slots.clone(), sessions }).ok()
    }

    /// This plan in a `network` that numbers the links in another way. `None` if it lacks one.
    pub fn renumbered(
        &self,
        network: &Network,
        new_id: impl Fn(LinkId) -> Option<LinkId>,
    ) -> Option<Self> {
        let mut plan = self.plan.clone();
        for slot in &mut plan.slots {
            let configs = slot.configs.iter().map(|(&link, &config)| Some((new_id(link)?, config)));
            slot.configs = configs.collect::<Option<_>>()?;
        }
        let powers = plan.slots.iter_mut().flat_map(|slot| &mut slot.powers);
        for (link, _) in powers.chain(plan.sessions.iter_mut().flat_map(|own| &mut own.flows)) {
            *link = new_id(*link)?;
        }
        Self::new(network, plan).ok()
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn utility(&self) -> f64 {
        self.utility
    }
}

struct Audit<'a> {
    network: &'a Network<'a>,
    tolerance: f64,
    violations: Vec<Violation>,
}

impl Audit<'_> {
    /// Each rule is stated as what must hold, so that a NaN, which fails every comparison, breaks it.
    fn require(&mut self, holds: bool, violation: Violation) {
        if !holds {
            self.violations.push(violation);
        }
    }

    fn is_fraction(&self, value: f64) -> bool {
        (0.0..=1.0 + self.tolerance).contains(&value)
    }

    fn frame(&mut self, slots: &[Slot]) {
        if let Some(allowed) = self.network.scenario.slots.count() {
            // A duty cycle may call for a pause, which takes none of the slots.
            let counts = |slot: &&Slot| !(slot.powers.is_empty() && self.network.has_duty_cycles());
            let used = slots.iter().filter(counts).count();
            self.require(used <= allowed, Violation::TooManySlots { used, allowed });
        }
        if let Some(fixed) = self.network.scenario.slots.lengths() {
            let mut lists = [fixed.to_vec(), slots.iter().map(|slot| slot.length).collect()];
            lists.iter_mut().for_each(|lengths| lengths.sort_by(f64::total_cmp));
            let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= self.tolerance * a;
            let agree = fixed.len() == slots.len() && lists[0].iter().zip(&lists[1]).all(is_near);
            self.require(agree, Violation::NotTheFixedLengths);
        }
        for (slot, &Slot { length, .. }) in slots.iter().enumerate() {
            self.require(self.is_fraction(length), Violation::BadLength { slot, length });
        }
        let total: f64 = slots.iter().map(|slot| slot.length).sum();
        self.require((total - 1.0).abs() <= self.tolerance, Violation::FrameNotFilled { total });
    }

    fn slot(&mut self, slot: usize, planned: &Slot) {
        let mut receives = vec![false; self.network.node_count()];
        for &(link, power) in &planned.powers {
            self.require(self.is_fraction(power), Violation::BadPower { slot, link, power });
            receives[self.network.link(link).to.0] |= power > 0.0;
        }
        let mut links: Vec<LinkId> = planned.powers.iter().map(|&(link, _)| link).collect();
        links.sort_unstable();
        for same in links.chunk_by(|a, b| a == b) {
            self.require(same.len() == 1, Violation::RepeatedTransmission { slot, link: same[0] });
        }
        if let Some(table) = self.network.table() {
            return self.violations.extend(slot_violations(
                self.network,
                table,
                (slot, planned),
                self.tolerance,
            ));
        }
        for (node, total) in self.network.node_ids().zip(planned.totals(self.network)) {
            if total > 0.0 {
                let over = Violation::OverPowerLimit { slot, node, total };
                self.require(self.is_fraction(total), over);
                self.require(!receives[node.0], Violation::SendsAndReceives { slot, node });
            }
        }
    }

    fn sessions(&mut self, sessions: &[SessionPlan]) {
        if sessions.len() != self.network.sessions().len() {
            self.violations.push(Violation::SessionCount { planned: sessions.len() });
            return;
        }
        for (index, session) in sessions.iter().enumerate() {
            let known = self.violations.len();
            self.amounts(index, session);
            if self.violations.len() == known {
                self.conservation(index, session);
            }
        }
    }

    fn amounts(&mut self, session: usize, planned: &SessionPlan) {
        let (rate, known) = (planned.rate, self.violations.len());
        let is_allowed = rate > 0.0 || (rate == 0.0 && self.network.may_idle(session));
        self.require(is_allowed && rate.is_finite(), Violation::BadRate { session, rate });
        let least = self.network.least_rate(session);
        let meets_demand = least == 0.0 || rate >= least * (1.0 - self.tolerance);
        self.require(meets_demand, Violation::BelowDemand { session, rate });
        for &(link, flow) in &planned.flows {
            let bad = Violation::BadFlow { session, link, flow };
            self.require(flow >= 0.0 && flow.is_finite(), bad);
            if flow != 0.0 && !self.network.may_use(session, link) {
                let violation = match self.network.barred_relay(session, link) {
                    Some(node) => Violation::BarredRelay { session, node },
                    None => Violation::OffRoute { session, link },
                };
                // A relay shows on the link into it, and again on the link out of it.
                if !self.violations[known..].contains(&violation) {
                    self.violations.push(violation);
                }
            }
        }
    }

    fn conservation(&mut self, session: usize, planned: &SessionPlan) {
        let ends = &self.network.sessions()[session];
        let mut surpluses = vec![0.0; self.network.node_count()];
        for &(link, flow) in &planned.flows {
            surpluses[self.network.link(link).from.0] -= flow;
            surpluses[self.network.link(link).to.0] += flow;
        }
        offer(&mut surpluses, &ends.sources, planned.rate);
        offer(&mut surpluses, &ends.destinations, -planned.rate);
        for (node, surplus) in self.network.node_ids().zip(surpluses) {
            let conserved = surplus.abs() <= self.tolerance * planned.rate;
            self.require(conserved, Violation::NotConserved { session, node, surplus });
        }
    }

    fn node_limits(&mut self, plan: &Plan) {
        if self.network.has_duty_cycles() {
            self.violations.extend(duty_violations(self.network, &plan.slots, self.tolerance));
        }
        let Some(limit) = self.network.node_rate_limit() else { return };
        let mut loads = vec![0.0; self.network.node_count()];
        for &(link, flow) in plan.sessions.iter().flat_map(|session| &session.flows) {
            self.network.link(link).ends().iter().for_each(|node| loads[node.0] += flow);
        }
        for (node, load) in self.network.node_ids().zip(loads) {
            self.require(
                load <= limit * (1.0 + self.tolerance),
                Violation::OverMaxRate { node, load },
            );
        }
    }

    fn capacities(&mut self, plan: &Plan) {
        let capacities = Slot::capacities(&plan.slots, self.network);
        let mut loads = vec![0.0; capacities.len()];
        for &(link, flow) in plan.sessions.iter().flat_map(|session| &session.flows) {
            loads[link.0] += flow;
        }
        // Rounding may leave a trace of flow on a link that is never on. Measuring it against the
        // slowest session keeps it too small to matter to any.
        let slowest = plan.sessions.iter().map(|session| session.rate).reduce(f64::min);
        let trace = self.tolerance * slowest.unwrap_or(0.0).max(0.0);
        for (link, (load, capacity)) in
            self.network.link_ids().zip(loads.into_iter().zip(capacities))
        {
            let fits = load <= capacity * (1.0 + self.tolerance) + trace;
            self.require(fits, Violation::OverCapacity { link, load, capacity });
        }
    }
}

/// Adds `amount` to the surpluses of `ends`, in the split that cancels them. What is left over goes
/// to one end. A source that takes data in, or a destination that gives it out, keeps its surplus.
fn offer(surpluses: &mut [f64], ends: &[NodeId], amount: f64) {
    let (mut left, mut last) = (amount, ends[0]);
    for &end in ends {
        if surpluses[end.0] * amount.signum() <= 0.0 {
            left += std::mem::take(&mut surpluses[end.0]);
            last = end;
        }
    }
    surpluses[last.0] += left;
}

#[cfg(test)]
mod tests;
