//! Holding what a frame's result states against its slots. A figure or a list that the file's layout
//! lets it leave out is no claim.

use std::collections::HashMap;

use crate::model::FILE_TOLERANCE;
use crate::result::Status;
use crate::result::frame::{FrameResult, FrameSession, FrameTimes, NodeActivity};

/// By their fields' names.
type Figures<const N: usize> = [(&'static str, Option<f64>); N];

/// `actual` has the same slots, and all else from the evaluator.
pub fn faults(stated: &FrameResult, actual: &FrameResult) -> Vec<String> {
    let (mut faults, length) = (Vec::new(), stated.slots.len());
    if stated.length != Some(length) {
        faults.push(format!("`length` is not its number of slots, which is {length}"));
    }
    if stated.status == Status::Optimal && stated.lower_bound != Some(length) {
        faults.push("it is called optimal, but its `lower_bound` is not its length".to_owned());
    }
    if stated.cause.is_some() || stated.unmet_deadline.is_some() {
        faults.push("it has a frame, and a reason why there is none".to_owned());
    }
    let [own, true_times] = [stated, actual].map(|result| times(result.timing.as_ref()));
    faults.extend(differences("`timing`", own, true_times));
    let [own, all] = [stated, actual].map(|result| result.sessions.iter().map(session).collect());
    faults.extend(compare_lists("session", own, all));
    if !stated.nodes.is_empty() {
        let [own, all] = [stated, actual].map(|result| result.nodes.iter().map(node).collect());
        faults.extend(compare_lists("node", own, all));
    }
    faults
}

fn times(times: Option<&FrameTimes>) -> Figures<3> {
    [
        ("slot_seconds", times.map(|times| times.slot_seconds)),
        ("frame_seconds", times.map(|times| times.frame_seconds)),
        ("payload_bytes", times.map(|times| times.payload_bytes)),
    ]
}

fn session(session: &FrameSession) -> (&str, Figures<5>) {
    let figures = [
        ("latency", Some(session.latency as f64)),
        ("latency_seconds", session.latency_seconds),
        ("packets", session.packets.map(|count| count as f64)),
        ("deadline", session.deadline.map(|slots| slots as f64)),
        // To leave it out is to claim that nothing is lost.
        ("delivery", session.delivery.or(Some(1.0))),
    ];
    (&session.name, figures)
}

fn node(node: &NodeActivity) -> (&str, Figures<5>) {
    let figures = [
        ("sends", Some(node.sends as f64)),
        ("receives", Some(node.receives as f64)),
        ("duty_cycle", Some(node.duty_cycle)),
        ("seconds_on_air", node.seconds_on_air),
        ("seconds_receiving", node.seconds_receiving),
    ];
    (&node.name, figures)
}

/// Their order does not count.
fn compare_lists<const N: usize>(
    kind: &str,
    stated: Vec<(&str, Figures<N>)>,
    actual: Vec<(&str, Figures<N>)>,
) -> Vec<String> {
    let mut unlisted: HashMap<_, _> = actual.iter().copied().collect();
    let mut faults = Vec::new();
    for (name, own) in stated {
        match unlisted.remove(name) {
            Some(actual) => faults.extend(differences(&format!("{kind} {name}"), own, actual)),
            None => faults.push(format!("`{kind}s` has {name} twice, or the scenario lacks it")),
        }
    }
    let missing = actual.iter().filter(|(name, _)| unlisted.contains_key(name));
    faults.extend(missing.map(|(name, _)| format!("`{kind}s` lacks {name}")));
    faults
}

fn differences<const N: usize>(place: &str, stated: Figures<N>, actual: Figures<N>) -> Vec<String> {
    let difference = |((field, stated), (_, actual)): ((&str, Option<f64>), (_, Option<f64>))| {
        let stated = stated?;
        // A NaN is near nothing, and no count is near the next.
        let is_near = |actual: f64| (stated - actual).abs() <= (FILE_TOLERANCE * actual).min(0.5);
        (!actual.is_some_and(is_near)).then(|| {
            let actual = actual.map_or("none".to_owned(), |actual| actual.to_string());
            format!("{place} has a `{field}` of {stated}, but the frame gives {actual}")
        })
    };
    stated.into_iter().zip(actual).filter_map(difference).collect()
}
