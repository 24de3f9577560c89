//! What a search for a frame ends with.

use crate::model::{CutSet, Disconnection, Frame};
use crate::result::{Milestone, Status};
use crate::solver::bound::certificate::Certificate;

#[derive(Debug)]
pub struct FrameOutcome {
    /// `Optimal` only when the frame is as short as the bound, and `Feasible` when the search gave up
    /// or met the gap.
    pub status: Status,
    /// On the scenario's own links and rates.
    pub frame: Option<Frame>,
    /// No frame has fewer slots.
    pub lower_bound: usize,
    /// For [`Scenario::in_packets`](crate::Scenario), on its links. One over its bound is one on the
    /// length.
    pub certificate: Option<Certificate>,
    pub cuts: Option<CutCertificate>,
    pub infeasibility: Option<NoFrame>,
    /// The utility is the length, and the bound the lower one.
    pub history: Vec<Milestone>,
}

/// Prices on cut-set inequalities, and the length that they prove.
#[derive(Clone, Debug)]
pub struct CutCertificate {
    pub cuts: Vec<(CutSet, f64)>,
    /// No slot earns more at those prices.
    pub slot_value: f64,
    pub bound: f64,
}

/// Why no frame exists. Sessions are positions in the scenario.
#[derive(Debug)]
pub enum NoFrame {
    Disconnected(Disconnection),
    /// Its shortest path has more hops than its deadline has slots.
    TooManyHops {
        session: usize,
        hops: usize,
    },
    /// These sessions all have to arrive within `deadline` slots, and need more even by themselves.
    /// The certificate is for the scenario in packets, with them `due_together`.
    TooManyPackets {
        sessions: Vec<usize>,
        deadline: usize,
        needed: usize,
        certificate: Box<Certificate>,
    },
}
