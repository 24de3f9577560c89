//! The slots of a result, and how hard they work the radios.

use super::table::Align::{Left, Right};
use super::table::table;
use crate::render::wording::{self, counted};
use crate::result::{SlotResult, Solution, Transmission};

/// Keeps a line of the schedule within 100 columns.
const TRANSMISSIONS_WIDTH: usize = 80;
/// A schedule is cut short once it has passed both of these.
const SLOTS_ALWAYS_SHOWN: usize = 12;
const MOST_LINES: usize = 60;
const MOST_NODES_NAMED: usize = 4;
/// A power above this shows as the limit.
const FULL_POWER: f64 = 0.9995;

/// The slots come longest first.
pub fn schedule(slots: &[SlotResult]) -> String {
    let top_rate = transmissions(slots).filter_map(|sent| sent.rate).reduce(f64::max);
    let defaults = match top_rate {
        Some(rate) => format!("at {}, on channel 1 and at full power", wording::table_rate(rate)),
        None => "at full power".to_owned(),
    };
    let heading = ["Slot", "Length", &format!("Transmissions, {defaults} unless stated")];
    let mut rows = vec![heading.map(String::from)];
    for (index, slot) in slots.iter().enumerate() {
        if index >= SLOTS_ALWAYS_SHOWN && rows.len() > MOST_LINES {
            let rest = wording::fine_share(slots[index..].iter().map(|slot| slot.length).sum());
            let count = counted((slots.len() - index) as u64, "more slot");
            rows.push([String::new(), rest, format!("{count}; `--format yaml` lists them all")]);
            break;
        }
        let mut heading = [(index + 1).to_string(), wording::fine_share(slot.length)];
        for line in wrapped(slot.transmissions.iter().map(|sent| entry(sent, top_rate))) {
            let [number, length] = std::mem::take(&mut heading);
            rows.push([number, length, line]);
        }
    }
    table([Right, Right, Left], &rows)
}

/// Under a rate table: the nodes that are on for longest.
pub fn busiest_nodes(solution: &Solution) -> Option<String> {
    transmissions(&solution.slots).find(|sent| sent.rate.is_some())?;
    let mut nodes: Vec<_> = solution.duty_cycles.iter().filter(|n| n.duty_cycle > 0.0).collect();
    // Rounding must not decide the order of nodes that are equally busy.
    nodes.sort_by_key(|entry| -(entry.duty_cycle * 1e9).round() as i64);
    let named = nodes.iter().take(MOST_NODES_NAMED).map(|entry| {
        format!("{} {}", wording::shortened(&entry.node, 24), wording::fine_share(entry.duty_cycle))
    });
    let rest = if nodes.len() > MOST_NODES_NAMED { ", ..." } else { "" };
    Some(named.collect::<Vec<_>>().join(", ") + rest)
}

/// Under a rate table: the transmission that is closest to failing.
pub fn least_spare_margin(solution: &Solution) -> Option<String> {
    let margins =
        transmissions(&solution.slots).filter_map(|sent| Some((sent.spare_margin_db?, sent)));
    let (least, sent) = margins.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(format!("{} at the least, on {} -> {}", wording::decibels(least), sent.from, sent.to))
}

fn transmissions(slots: &[SlotResult]) -> impl Iterator<Item = &Transmission> {
    slots.iter().flat_map(|slot| &slot.transmissions)
}

pub(super) fn entry(sent: &Transmission, top_rate: Option<f64>) -> String {
    let settings = [
        sent.rate.filter(|_| sent.rate != top_rate).map(wording::table_rate),
        sent.channel.filter(|&channel| channel != 1).map(|channel| format!("channel {channel}")),
        (sent.power < FULL_POWER).then(|| match top_rate {
            Some(_) => wording::decibels(10.0 * sent.power.log10()),
            None => wording::share(sent.power),
        }),
    ];
    match settings.into_iter().flatten().collect::<Vec<_>>().join(", ").as_str() {
        "" => format!("{} -> {}", sent.from, sent.to),
        settings => format!("{} -> {} ({settings})", sent.from, sent.to),
    }
}

pub(super) fn wrapped(mut entries: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = entries.next().unwrap_or_else(|| "none".to_owned());
    for entry in entries {
        if line.chars().count() + entry.chars().count() + 2 > TRANSMISSIONS_WIDTH {
            lines.push(std::mem::replace(&mut line, entry) + ",");
        } else {
            line.extend([", ", &entry]);
        }
    }
    lines.push(line);
    lines
}

#[test]
fn a_long_schedule_ends_with_the_sum_of_the_rest() {
    let text = schedule(&vec![SlotResult { length: 0.01, transmissions: Vec::new() }; 100]);
    assert_eq!(text.lines().count(), 62);
    assert!(text.ends_with("40.0%  40 more slots; `--format yaml` lists them all\n"), "{text}");
}
