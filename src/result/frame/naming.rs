//! From a checked frame to the scenario's names and to real times.

use super::record::{
    FrameProblem, FrameResult, FrameSession, FrameSlotResult, FrameTimes, FrameTransmission,
    NodeActivity,
};
use crate::model::{CheckedFrame, Frame, FrameSlot, Network, RateTable, Scenario, Slot};
use crate::result::problem::RunSettings;
use crate::result::record::FORMAT;
use crate::result::status::Status;

impl FrameResult {
    /// Without a frame or a bound.
    pub fn empty(scenario: &Scenario, same_frame: bool, status: Status) -> Self {
        let fingerprint = Some(scenario.frame_fingerprint());
        Self {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            problem: FrameProblem { same_frame, set: scenario.set.clone(), fingerprint },
            settings: RunSettings::default(),
            status,
            length: None,
            lower_bound: None,
            seconds: 0.0,
            cause: None,
            unmet_deadline: None,
            warnings: scenario.provenance.warnings.clone(),
            timing: None,
            sessions: Vec::new(),
            slots: Vec::new(),
            nodes: Vec::new(),
            certificate: None,
            cuts: None,
            history: Vec::new(),
        }
    }

    /// Fills in the frame and all that follows from it alone.
    pub fn with_frame(mut self, network: &Network, checked: &CheckedFrame) -> Self {
        let table = network.table().expect("a checked frame has a rate table");
        let (frame, sessions) = (checked.frame(), sessions(network.scenario, checked));
        self.warnings.extend(loss_warning(&sessions).filter(|new| !self.warnings.contains(new)));
        Self {
            length: Some(frame.slots.len()),
            timing: network.scenario.timing.as_ref().map(|timing| FrameTimes {
                slot_seconds: timing.slot,
                frame_seconds: tidy(frame.slots.len() as f64 * timing.slot),
                payload_bytes: timing.payload / 8.0,
            }),
            sessions,
            slots: frame.slots.iter().map(|slot| named_slot(network, table, slot)).collect(),
            nodes: nodes(network, table, frame),
            ..self
        }
    }
}

/// Drops the last bits, which products of decimals get wrong.
fn tidy(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}

fn sessions(scenario: &Scenario, checked: &CheckedFrame) -> Vec<FrameSession> {
    let slot = scenario.timing.as_ref().map(|timing| timing.slot);
    let all = scenario.sessions.iter().zip(checked.journeys()).enumerate();
    all.map(|(index, (session, journey))| FrameSession {
        name: session.name.clone(),
        latency: journey.latency,
        latency_seconds: slot.map(|slot| tidy(journey.latency as f64 * slot)),
        packets: Some(session.traffic.packets),
        deadline: scenario.deadline_in_slots(index),
        delivery: (journey.delivery < 1.0).then(|| tidy(journey.delivery)),
    })
    .collect()
}

fn loss_warning(sessions: &[FrameSession]) -> Option<String> {
    let lossy = sessions.iter().filter_map(|session| Some((session.delivery?, &session.name)));
    let (least, name) = lossy.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(format!(
        "the frame uses lossy links and sends no packet again, so as few as {}% of session {name}'s \
         arrive; raise `packets` to send copies, or `block` the worst links",
        tidy(least * 1e3).floor() / 10.0
    ))
}

fn named_slot(network: &Network, table: &RateTable, slot: &FrameSlot) -> FrameSlotResult {
    let mut sent: Vec<_> = slot.slot.configured().collect();
    sent.sort_by_key(|&(link, ..)| link);
    let transmissions = sent.into_iter().map(|(link, power, config)| {
        let [from, to] = network.link(link).ends().map(|end| network.scenario.name(end).to_owned());
        let sessions = slot.packets.get(&link).into_iter().flatten();
        FrameTransmission {
            from,
            to,
            power,
            rate: table.rates[config.rate].rate,
            channel: config.channel + 1,
            packets: sessions.map(|&session| network.sessions()[session].name.clone()).collect(),
        }
    });
    FrameSlotResult { transmissions: transmissions.collect() }
}

fn nodes(network: &Network, table: &RateTable, frame: &Frame) -> Vec<NodeActivity> {
    let timing = network.scenario.timing.as_ref();
    // For each node, as a sender and as a receiver: the transmissions, and their time.
    let mut totals = vec![[(0, 0.0); 2]; network.node_count()];
    for slot in &frame.slots {
        for (link, _, config) in slot.slot.configured() {
            let packets = slot.packets.get(&link).map_or(0, Vec::len) as f64;
            let time =
                timing.map_or(0.0, |own| own.overhead + packets * own.airtime(table, config.rate));
            for (side, node) in network.link(link).ends().into_iter().enumerate() {
                let (count, seconds) = &mut totals[node.0][side];
                (*count, *seconds) = (*count + 1, *seconds + time);
            }
        }
    }
    let slots: Vec<_> = frame.slots.iter().map(|slot| slot.slot.clone()).collect();
    let all = network.node_ids().zip(totals).zip(Slot::duty_cycles(&slots, network));
    all.map(|((node, [sending, receiving]), duty_cycle)| NodeActivity {
        name: network.scenario.name(node).to_owned(),
        sends: sending.0,
        receives: receiving.0,
        duty_cycle: tidy(duty_cycle).min(1.0),
        seconds_on_air: timing.map(|_| tidy(sending.1)),
        seconds_receiving: timing.map(|_| tidy(receiving.1)),
    })
    .collect()
}
