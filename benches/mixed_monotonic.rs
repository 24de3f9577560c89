//! The benchmark's baseline for the weighted sum rate of interfering pairs: branch-and-bound with
//! the mixed-monotonic bound of Matthiesen, Hellings, Jorswieck and Utschick (arXiv:1910.07853).
//!
//! A rate rises with its own power and falls with every other. So over a box of powers it is at
//! most what the top gives for its own and the bottom for the rest. The box with the highest bound
//! is halved along its longest side.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::error::Error;
use std::time::Instant;

const USAGE: &str =
    "usage: mixed_monotonic MATRIX SECONDS GAP RESULT.json; `benches/run pairs` runs it";
/// About 2 GB at 20 pairs. The search ends there, as at its time limit.
const MOST_OPEN_BOXES: usize = 10_000_000;

struct Pairs {
    weights: Vec<f64>,
    /// Each pair's own SNR at full power.
    signals: Vec<f64>,
    /// For each receiver, what it hears of each other sender at full power, over the noise.
    interference: Vec<Vec<f64>>,
}

impl Pairs {
    /// A line of weights, then a line for each sender with its SNR at each receiver.
    fn parse(text: &str) -> Result<Self, Box<dyn Error>> {
        let numbers = |line: &str| line.split_whitespace().map(str::parse).collect();
        let rows: Vec<Vec<f64>> = text.lines().map(numbers).collect::<Result<_, _>>()?;
        let (weights, snr) = rows.split_first().ok_or("the matrix is empty")?;
        let count = weights.len();
        if count == 0 || snr.len() != count || snr.iter().any(|row| row.len() != count) {
            return Err("the matrix needs a row and a column for each weight".into());
        }
        let heard_at =
            |to| (0..count).map(|from| if from == to { 0.0 } else { snr[from][to] }).collect();
        Ok(Self {
            weights: weights.clone(),
            signals: (0..count).map(|pair| snr[pair][pair]).collect(),
            interference: (0..count).map(heard_at).collect(),
        })
    }

    /// The weighted sum rate at the bottom of a box, and a bound on it over the box, in bit/s/Hz.
    fn rate_and_bound(&self, bottom: &[f64], splits: usize) -> (f64, f64) {
        let (mut rate, mut bound) = (0.0, 0.0);
        for (pair, heard) in self.interference.iter().enumerate() {
            let noise = 1.0 + heard.iter().zip(bottom).map(|(snr, power)| snr * power).sum::<f64>();
            let at =
                |power: f64| self.weights[pair] * (1.0 + self.signals[pair] * power / noise).log2();
            if bottom[pair] > 0.0 {
                rate += at(bottom[pair]);
            }
            bound += at(bottom[pair] + self.width(pair, splits));
        }
        (rate, bound)
    }

    /// All sides start equal, so to halve the longest is to halve them in turn.
    fn width(&self, pair: usize, splits: usize) -> f64 {
        let count = self.weights.len();
        0.5_f64.powi((splits / count + usize::from(pair < splits % count)) as i32)
    }
}

struct PowerBox {
    bound: f64,
    bottom: Box<[f64]>,
    splits: usize,
}

/// The best sum rate found, and a bound on all.
fn maximise(pairs: &Pairs, gap: f64, has_time: impl Fn() -> bool) -> (f64, f64) {
    let count = pairs.weights.len();
    let bottom: Box<[f64]> = vec![0.0; count].into();
    let (mut best, bound) = pairs.rate_and_bound(&bottom, 0);
    let (mut open, mut pruned) = (BinaryHeap::from([PowerBox { bound, bottom, splits: 0 }]), best);
    while let Some(PowerBox { bound, bottom, splits }) = open.pop() {
        if bound <= best * (1.0 + gap) || open.len() > MOST_OPEN_BOXES || !has_time() {
            pruned = pruned.max(bound);
            break;
        }
        let (side, splits, mut upper) = (splits % count, splits + 1, bottom.clone());
        upper[side] += pairs.width(side, splits);
        for bottom in [bottom, upper] {
            let (rate, bound) = pairs.rate_and_bound(&bottom, splits);
            best = best.max(rate);
            if bound > best * (1.0 + gap) {
                open.push(PowerBox { bound, bottom, splits });
            } else {
                pruned = pruned.max(bound);
            }
        }
    }
    // The process is about to end, and freeing the boxes would count towards its time.
    std::mem::forget(open);
    (best, pruned.max(best))
}

fn main() -> Result<(), Box<dyn Error>> {
    let began = Instant::now();
    let [matrix, limit, gap, output] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err(USAGE.into());
    };
    let (pairs, limit) = (Pairs::parse(&std::fs::read_to_string(matrix)?)?, limit.parse()?);
    let seconds = || began.elapsed().as_secs_f64();
    let (utility, bound) = maximise(&pairs, gap.parse()?, || seconds() < limit);
    let figures =
        format!(r#""utility": {utility}, "upper_bound": {bound}, "seconds": {}"#, seconds());
    Ok(std::fs::write(output, format!(r#"{{{figures}, "history": []}}"#))?)
}

impl Ord for PowerBox {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for PowerBox {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for PowerBox {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for PowerBox {}
