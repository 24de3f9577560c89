//! An order of the slots with low latencies, by simulated annealing. Any order is as good a schedule.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::parameters::ORDERING;
use super::timetable::Timetable;
use crate::clock::Deadline;

/// No session's latency passes its horizon, and the worst does not rise.
pub fn reorder(
    timetable: &mut Timetable,
    horizons: &[Option<usize>],
    seed: u64,
    deadline: &Deadline,
) {
    let (length, mut random) = (timetable.length(), ChaCha8Rng::seed_from_u64(seed));
    // The worst latency, and the sum of the squares, which leads there and helps the others too.
    let measure = |order: &[usize]| {
        let mut positions = vec![0; length];
        order.iter().enumerate().for_each(|(position, &slot)| positions[slot] = position);
        let (mut worst, mut squares) = (0, 0.0);
        for packet in &timetable.packets {
            let latency = packet.latency(length, |slot| positions[slot]);
            if horizons[packet.session].is_some_and(|horizon| latency > horizon) {
                return None;
            }
            (worst, squares) = (worst.max(latency), squares + (latency as f64).powi(2));
        }
        Some((worst, squares))
    };
    let mut order: Vec<usize> = (0..length).collect();
    let Some(mut current) = measure(&order).filter(|_| length > 1) else { return };
    let mut best = (current, order.clone());
    let work = length + timetable.packets.iter().map(|packet| packet.hops.len()).sum::<usize>();
    let moves = (ORDERING.0 * length * length).min(ORDERING.1 / work);
    for step in (0..moves).take_while(|step| step % 64 != 0 || !deadline.has_passed()) {
        let (from, to) = (random.random_range(0..length), random.random_range(0..length));
        let slot = order.remove(from);
        order.insert(to, slot);
        let temperature =
            ORDERING.2 * (length as f64).powi(2) * (1.0 - step as f64 / moves as f64).powi(3);
        let tolerated = current.1 - temperature * random.random::<f64>().ln();
        match measure(&order).filter(|measured| measured.1 <= tolerated) {
            Some(measured) => current = measured,
            None => {
                let slot = order.remove(to);
                order.insert(from, slot);
            }
        }
        if current < best.0 {
            best = (current, order.clone());
        }
    }
    timetable.keep_slots(&best.1);
}
