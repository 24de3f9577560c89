//! The shortest frame of equal slots and whole packets.

mod outcome;

pub use outcome::{CutCertificate, FrameOutcome, NoFrame};

use super::{Settings, SolveError};
use crate::model::{Frame, FrameSlot, Network, Slot};
use crate::result::Status;

/// The scenario has to have a form in packets. With `same_frame`, no packet crosses the frame's end.
pub fn shortest_frame(
    network: &Network,
    _settings: &Settings,
    _same_frame: bool,
) -> Result<FrameOutcome, SolveError> {
    let mut slots = Vec::new();
    for (session, route) in network.cheapest_routes(&network.airtimes()).into_iter().enumerate() {
        for _ in 0..network.sessions()[session].traffic.packets {
            let alone = |&link| FrameSlot {
                slot: Slot::alone(network, link),
                packets: [(link, vec![session])].into(),
            };
            slots.extend(route.links.iter().map(alone));
        }
    }
    let length = 1.0 / slots.len() as f64;
    slots.iter_mut().for_each(|slot| slot.slot.length = length);
    Ok(FrameOutcome {
        status: Status::Feasible,
        frame: Some(Frame { slots }),
        lower_bound: 1,
        certificate: None,
        cuts: None,
        infeasibility: None,
        history: Vec::new(),
    })
}
