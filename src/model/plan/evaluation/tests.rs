use super::*;
use crate::model::{Node, NodeId, Radio, Scenario, Session, Slots};

/// a, b and c stand 1 m apart in a row, so each hop has an SNR of 0.01. a sends to c.
fn relay() -> Scenario {
    let node = |name: &str, x| Node {
        name: name.into(),
        position: Some([x, 0.0, 0.0]),
        radio: Default::default(),
    };
    Scenario {
        radio: Radio { range: 1.0, ..Radio::default() },
        slots: Slots::AtMost(2),
        nodes: vec![node("a", 0.0), node("b", 1.0), node("c", 2.0)],
        gains: Default::default(),
        set: Default::default(),
        provenance: Default::default(),
        timing: None,
        objective: Default::default(),
        sessions: vec![Session {
            name: "s".into(),
            sources: vec![NodeId(0)],
            destinations: vec![NodeId(2)],
            weight: 1.0,
            min_rate: 0.0,
            routing: Default::default(),
            traffic: Default::default(),
        }],
    }
}

const A_B: LinkId = LinkId(0);
const B_A: LinkId = LinkId(1);
const B_C: LinkId = LinkId(2);

fn taking_turns() -> Plan {
    Plan {
        slots: [A_B, B_C].map(|link| Slot::new(0.5, vec![(link, 1.0)])).to_vec(),
        sessions: vec![SessionPlan { rate: 0.005, flows: vec![(A_B, 0.005), (B_C, 0.005)] }],
    }
}

fn violations_after(change: impl FnOnce(&mut Plan)) -> Vec<String> {
    let scenario = relay();
    let network = Network::new(&scenario).unwrap();
    let mut plan = taking_turns();
    change(&mut plan);
    let violations = CheckedPlan::new(&network, plan).err().unwrap_or_default();
    violations.iter().map(|violation| violation.describe(&network)).collect()
}

#[test]
fn a_feasible_plan_is_worth_the_logarithm_of_its_rate() {
    let scenario = relay();
    let checked = CheckedPlan::new(&Network::new(&scenario).unwrap(), taking_turns()).unwrap();
    assert!((checked.utility() - (37.5 / 2_f64.ln()).ln()).abs() < 1e-12);
}

#[test]
fn the_frame_must_be_filled_by_the_slots_allowed() {
    assert_eq!(
        violations_after(|plan| plan.slots.push(Slot::new(-0.25, vec![]))),
        [
            "the plan has 3 slots, but the problem allows 2",
            "slot 3: its length is -0.25, not between 0 and 1",
            "the slot lengths add up to 0.75, not to 1",
        ]
    );
}

#[test]
fn a_sender_shares_one_power_limit_among_its_links() {
    assert_eq!(
        violations_after(|plan| plan.slots[1].powers.push((B_A, 0.5))),
        ["slot 2: node b sends at 1.5 times its power limit"]
    );
}

#[test]
fn a_node_cannot_send_while_it_receives() {
    assert_eq!(
        violations_after(|plan| plan.slots[0].powers.push((B_C, 1e-12))),
        ["slot 1: node b both sends and receives"]
    );
}

#[test]
fn a_link_is_listed_once_in_a_slot() {
    assert_eq!(
        violations_after(|plan| plan.slots[0].powers = vec![(A_B, 0.5), (A_B, 0.5)]),
        ["slot 1: a -> b is listed more than once"]
    );
}

#[test]
fn flow_is_conserved() {
    assert_eq!(
        violations_after(|plan| plan.sessions[0].flows.truncate(1)),
        [
            "session s: 54.10106 Mb/s vanishes at node b",
            "session s: 54.10106 Mb/s comes from nowhere at node c",
        ]
    );
}

#[test]
fn power_sent_to_another_receiver_interferes() {
    // b -> c is left with an SINR of 0.005 / 1.005 for half of the frame.
    assert_eq!(
        violations_after(|plan| plan.slots[1].powers = vec![(B_A, 0.5), (B_C, 0.5)]),
        ["link b -> c carries 54.10106 Mb/s, but the schedule gives it 26.91595 Mb/s"]
    );
}

#[test]
fn every_session_needs_a_rate() {
    assert_eq!(
        violations_after(|plan| plan.sessions[0] = SessionPlan::default()),
        ["session s: its rate is 0 Mb/s, but must be positive"]
    );
    assert_eq!(
        violations_after(|plan| plan.sessions.clear()),
        ["the plan has 0 sessions, but the scenario has 1"]
    );
}

#[test]
fn no_number_may_be_negative_infinite_or_nan() {
    let places: [fn(&mut Plan) -> &mut f64; 4] = [
        |plan| &mut plan.slots[0].length,
        |plan| &mut plan.slots[0].powers[0].1,
        |plan| &mut plan.sessions[0].rate,
        |plan| &mut plan.sessions[0].flows[0].1,
    ];
    for (index, place) in places.iter().enumerate() {
        for bad in [-0.1, f64::INFINITY, f64::NAN] {
            assert!(!violations_after(|plan| *place(plan) = bad).is_empty(), "{bad} at {index}");
        }
    }
}

#[test]
fn a_plan_from_a_file_may_be_rounded_but_our_own_may_not() {
    let scenario = relay();
    let network = Network::new(&scenario).unwrap();
    let mut plan = taking_turns();
    plan.slots[0].length -= 1e-7;
    assert!(CheckedPlan::new(&network, plan.clone()).is_err());
    assert!(CheckedPlan::within(&network, plan, FILE_TOLERANCE).is_ok());
}
