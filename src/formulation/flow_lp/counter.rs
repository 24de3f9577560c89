//! Counts the linear programs that a run solves, on whichever thread.

use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Debug, Default)]
pub struct LpCounter(AtomicU64);

impl LpCounter {
    pub fn count(&self) {
        self.add(1);
    }

    pub fn add(&self, lps: u64) {
        self.0.fetch_add(lps, Ordering::Relaxed);
    }

    pub fn lps(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}
