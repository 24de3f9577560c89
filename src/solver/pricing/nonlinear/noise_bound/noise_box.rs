//! A node of the search: limits on each sender's power and links, and on the noise of some links.

use crate::solver::pricing::nonlinear::power_control::PowerControl;

#[derive(Clone, Copy)]
pub struct SenderBox {
    /// Of its power. Above 0, it does not receive.
    pub low: f64,
    pub high: f64,
    /// Those that it may serve, a bit for each of its own.
    pub links: u64,
    pub tie: Option<Tie>,
}

/// The one link that a sender serves.
#[derive(Clone, Copy)]
pub struct Tie {
    pub link: usize,
    /// The noise and the interference at its receiver lie between these.
    pub least: f64,
    pub most: f64,
    /// The best multiplier found, over the slope of the chord.
    pub steepness: f64,
}

#[derive(Clone)]
pub struct NoiseBox(pub Vec<SenderBox>);

impl NoiseBox {
    pub fn at_full_power(problem: &PowerControl, loudest: usize) -> Self {
        let sender = |at: usize| SenderBox {
            low: if at == loudest { 1.0 } else { 0.0 },
            high: 1.0,
            links: u64::MAX >> (u64::BITS as usize - problem.senders[at].links.len()),
            tie: None,
        };
        Self((0..problem.senders.len()).map(sender).collect())
    }
}
