//! A first frame: each packet takes its cheapest path, and each hop the first slot with room.

use super::guide::Guide;
use super::timetable::{Hop, Timetable};
use crate::clock::Deadline;

/// Appends slots as needed. With `in_order`, each hop comes after the last. Past the deadline it looks
/// only at the last slot, so that there is a frame in any case.
pub fn add_packets(
    timetable: &mut Timetable,
    guide: &Guide,
    packets: &[usize],
    in_order: bool,
    deadline: &Deadline,
) {
    // Slots only fill up, so a link never has to look again at those before the first that had room.
    let mut first_open = vec![0; timetable.network.links.len()];
    for &packet in packets {
        let is_late = deadline.has_passed();
        let mut earliest = 0;
        for &link in &guide.corridors[timetable.packets[packet].session].cheapest {
            let known = first_open[link.0];
            let last = if is_late { timetable.length().saturating_sub(1) } else { 0 };
            let mut slot = earliest.max(known).max(last);
            loop {
                if slot == timetable.length() {
                    timetable.append_slot(None);
                }
                if timetable.add_if_room(packet, Hop { link, slot }) {
                    break;
                }
                slot += 1;
            }
            if earliest <= known {
                first_open[link.0] = slot;
            }
            earliest = if in_order { slot + 1 } else { 0 };
        }
    }
}
