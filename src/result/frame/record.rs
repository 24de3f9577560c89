//! The result file of `uwbc frame`, field by field.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::result::problem::RunSettings;
use crate::result::record::PriceCertificate;
use crate::result::status::{Milestone, Status};

/// A frame and a bound on the length of every other. Lengths and latencies are in slots, and times
/// in seconds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrameResult {
    pub format: u32,
    #[serde(default)]
    pub version: String,
    #[serde(default)]
    pub problem: FrameProblem,
    #[serde(default)]
    pub settings: RunSettings,
    pub status: Status,
    /// `None` without a frame.
    pub length: Option<usize>,
    /// No frame is shorter. `None` where none exists.
    pub lower_bound: Option<usize>,
    /// The length of the run.
    #[serde(default)]
    pub seconds: f64,
    /// Why no frame exists, when the status is [`Status::Infeasible`].
    pub cause: Option<String>,
    /// The figures behind that cause, when it lies in the deadlines.
    pub unmet_deadline: Option<UnmetDeadline>,
    #[serde(default)]
    pub warnings: Vec<String>,
    /// `None` without a frame, or if the scenario has no timing.
    pub timing: Option<FrameTimes>,
    /// In the scenario's order. Empty without a frame.
    pub sessions: Vec<FrameSession>,
    /// In time order. Empty without a frame.
    pub slots: Vec<FrameSlotResult>,
    /// In the scenario's order. Empty without a frame.
    #[serde(default)]
    pub nodes: Vec<NodeActivity>,
    /// Its `bound` is a length, and its rates are packets a slot.
    pub certificate: Option<PriceCertificate>,
    pub cuts: Option<CutPrices>,
    /// A milestone's `utility` is the length, and its `upper_bound` the lower bound.
    #[serde(default, with = "history")]
    pub history: Vec<Milestone>,
}

/// What was asked for, beside the scenario's file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct FrameProblem {
    /// Whether no packet may cross the frame's end.
    pub same_frame: bool,
    /// The values that replaced those of the scenario's `let`s, as they were written.
    pub set: BTreeMap<String, String>,
    /// A hash of all in the scenario that bears on a frame.
    pub fingerprint: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrameTimes {
    pub slot_seconds: f64,
    pub frame_seconds: f64,
    /// Of one packet.
    pub payload_bytes: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrameSession {
    pub name: String,
    /// The most slots that a packet takes from the start of its frame.
    pub latency: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latency_seconds: Option<f64>,
    /// In each frame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub packets: Option<usize>,
    /// In whole slots.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadline: Option<usize>,
    /// The least chance that a packet arrives, where that is below 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delivery: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FrameSlotResult {
    /// Empty in an idle slot.
    pub transmissions: Vec<FrameTransmission>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrameTransmission {
    pub from: String,
    pub to: String,
    /// A fraction of the sender's greatest power.
    pub power: f64,
    /// In Mb/s.
    pub rate: f64,
    /// From 1.
    pub channel: usize,
    /// The session of each packet.
    pub packets: Vec<String>,
}

/// What one node does in a frame.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NodeActivity {
    pub name: String,
    /// How many transmissions it sends.
    pub sends: usize,
    pub receives: usize,
    /// The share of the slots in which it is on, in the mean over its transceivers.
    pub duty_cycle: f64,
    /// For how long it sends, overheads included. Only with timing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds_on_air: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds_receiving: Option<f64>,
}

/// Prices on cut-set inequalities, which count whole transmissions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CutPrices {
    /// The length that they prove.
    pub bound: f64,
    /// No slot earns more at these prices.
    pub slot_value: f64,
    pub cuts: Vec<CutPrice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CutPrice {
    /// The set that packets have to leave.
    pub nodes: Vec<String>,
    pub price: f64,
}

/// Sessions that all have to arrive within `deadline` slots, and need more even by themselves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnmetDeadline {
    pub sessions: Vec<String>,
    pub deadline: usize,
    pub needed: usize,
    /// For these sessions alone, without duty cycles. `None` where one session's hops are the proof.
    pub certificate: Option<PriceCertificate>,
}

/// In the file, a milestone's figures have the names of the result's own.
mod history {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::result::status::Milestone;

    #[derive(Serialize, Deserialize)]
    struct Entry {
        seconds: f64,
        length: Option<usize>,
        lower_bound: Option<usize>,
    }

    pub fn serialize<S: Serializer>(history: &[Milestone], out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(history.iter().map(|milestone| Entry {
            seconds: milestone.seconds,
            length: milestone.utility.map(|slots| slots as usize),
            lower_bound: milestone.upper_bound.map(|slots| slots as usize),
        }))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Milestone>, D::Error> {
        let milestone = |entry: Entry| Milestone {
            seconds: entry.seconds,
            utility: entry.length.map(|slots| slots as f64),
            upper_bound: entry.lower_bound.map(|slots| slots as f64),
        };
        Ok(Vec::deserialize(input)?.into_iter().map(milestone).collect())
    }
}
