//! A frame that no packet crosses, slot by slot. Packets take the paths of the fractional optimum, and
//! each slot takes the links that are furthest behind an even pace.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::guide::Guide;
use super::parameters::{FILLINGS, LIST_NOISE, LIST_WEIGHTS};
use super::timetable::{Hop, Timetable};
use crate::clock::Deadline;
use crate::model::{LinkId, RatedLink, SlotBuilder};

/// A link at one rate, with the packets that it would take.
struct Offer<'p> {
    rated: RatedLink,
    packets: &'p [usize],
    worth: f64,
}

/// It paces itself to end after `aim` slots, with weights drawn by the `seed`. `None` once it has
/// `too_long` slots, or at the deadline.
pub fn schedule<'a>(
    mut timetable: Timetable<'a>,
    guide: &Guide,
    (aim, too_long): (usize, usize),
    seed: u64,
    deadline: &Deadline,
) -> Option<Timetable<'a>> {
    let (Timetable { network, table, .. }, mut random) =
        (&timetable, ChaCha8Rng::seed_from_u64(seed));
    let (network, table) = (*network, *table);
    let [footprint, pace, lead] =
        LIST_WEIGHTS.map(|(low, high)| low * (high / low).powf(random.random()));
    let paths: Vec<Vec<LinkId>> = timetable
        .packets
        .iter()
        .map(|packet| guide.corridors[packet.session].draw_path(&mut random))
        .collect();
    // For each link, the hops after it of each packet that has yet to take it, the most last.
    let mut rests = vec![Vec::new(); network.links.len()];
    for path in &paths {
        path.iter().rev().enumerate().for_each(|(rest, link)| rests[link.0].push(rest));
    }
    rests.iter_mut().for_each(|rests| rests.sort_unstable());
    let loads: Vec<usize> = rests.iter().map(Vec::len).collect();
    loop {
        let (slot, mut queues) = (timetable.length(), BTreeMap::<LinkId, Vec<usize>>::new());
        let rest = |packet: usize| &paths[packet][timetable.packets[packet].hops.len()..];
        for packet in (0..paths.len()).filter(|&packet| !rest(packet).is_empty()) {
            queues.entry(rest(packet)[0]).or_default().push(packet);
        }
        if queues.is_empty() {
            return Some(timetable);
        } else if slot + 1 >= too_long || deadline.has_passed() {
            return None;
        }
        let mut offers = Vec::new();
        for (&link, queue) in &mut queues {
            queue.sort_by_key(|&packet| std::cmp::Reverse(rest(packet).len()));
            // Its last packet has to leave time for the hops after it, and so has the one that is next.
            let (left, first) = (&rests[link.0], rests[link.0][0] as f64);
            let due = (aim as f64 - lead * first).max(1.0)
                * (1.0 - (left.len() as f64 - 0.5) / loads[link.0] as f64);
            let due = due.min(aim as f64 - lead * rest(queue[0]).len() as f64);
            let worth = (guide.prices[link.0] + footprint * guide.footprints[link.0].sqrt())
                * (pace * (slot as f64 - due) / aim as f64).min(200.0).exp();
            let mut taken = 0;
            for rated in RatedLink::all(network, table, link) {
                if taken < queue.len() {
                    taken = queue.len().min(table.rates[rated.rate].rate as usize);
                    offers.push(Offer {
                        rated,
                        packets: &queue[..taken],
                        worth: worth * taken as f64,
                    });
                }
            }
        }
        let empty = SlotBuilder::new(network, table);
        let fillings = (0..FILLINGS).map(|turn| {
            let mode = guide
                .modes
                .get(random.random_range(0..guide.modes.len().max(1)))
                .filter(|_| turn % 2 == 1);
            fill(empty.clone(), &offers, mode.map_or(&[], |mode| &mode.0), &mut random)
        });
        let (_, chosen) = fillings.max_by(|a, b| a.0.total_cmp(&b.0))?;
        timetable.append_slot(None);
        for Offer { rated: RatedLink { link, .. }, packets, .. } in chosen {
            for &packet in *packets {
                if timetable.add_if_room(packet, Hop { link: *link, slot }) {
                    rests[link.0].pop();
                }
            }
        }
    }
}

/// Greedily, with some chance in the order, and with the links of a `mode` first.
fn fill<'o>(
    mut slot: SlotBuilder,
    offers: &'o [Offer],
    mode: &[LinkId],
    random: &mut ChaCha8Rng,
) -> (f64, Vec<&'o Offer<'o>>) {
    let mut rank = |offer: &Offer| {
        let noise = 1.0 + LIST_NOISE * random.random::<f64>().powi(2);
        (mode.binary_search(&offer.rated.link).is_ok(), (noise * offer.worth).to_bits())
    };
    let mut ranked: Vec<_> = offers.iter().map(|offer| (rank(offer), offer)).collect();
    ranked.sort_by_key(|(rank, _)| std::cmp::Reverse(*rank));
    let fits =
        |offer: &&Offer| (0..slot.channel_count()).any(|channel| slot.add(&offer.rated, channel));
    let chosen: Vec<&Offer> = ranked.into_iter().map(|(_, offer)| offer).filter(fits).collect();
    (chosen.iter().map(|offer| offer.worth).sum(), chosen)
}
