//! The frame from left to right, with a row for each node that takes part.

use std::collections::{BTreeMap, BTreeSet};

use crate::render::picture::canvas::WIDTH;
use crate::render::picture::geometry::text_width;
use crate::render::picture::palette::{GREY, RECEIVES, colour};
use crate::render::picture::rows::{HEADINGS, NodeRows};
use crate::render::picture::scene::{Scene, slot_heading};
use crate::render::picture::svg::Attribute::{Anchor, Bold, Class, Fill, FontSize, Stroke};
use crate::render::picture::svg::Svg;
use crate::render::wording::{fine_share, shortened, table_rate};
use crate::result::{SlotResult, Transmission};

/// The width of the column of duty cycles.
const DUTY_CYCLES: f64 = 56.0;

/// Of the first `most` slots.
pub fn draw(scene: &Scene, most: usize) -> String {
    let count = scene.solution.slots.len();
    let slots = &scene.solution.slots[..count.min(most)];
    let sent = slots.iter().flat_map(|slot| &slot.transmissions);
    let active: BTreeSet<_> = sent.flat_map(|sent| scene.link(&sent.from, &sent.to)).collect();
    let is_silent = active.is_empty();
    let rows = NodeRows::new(scene.scenario, active);
    let left = rows.left;
    let duty_cycles = &scene.solution.duty_cycles;
    let right = WIDTH - if duty_cycles.is_empty() { 12.0 } else { DUTY_CYCLES };
    let x = |time: f64| left + time * (right - left);
    // The pause that a duty cycle forces may be nearly all of the frame.
    let has_pause = scene.scenario.nodes.iter().any(|node| node.radio.duty_cycle < 1.0);
    let is_drawn = |slot: &SlotResult| !(has_pause && slot.transmissions.is_empty()) || is_silent;
    let pause: f64 = slots.iter().filter(|slot| !is_drawn(slot)).map(|slot| slot.length).sum();
    let span: f64 = slots.iter().filter(|slot| is_drawn(slot)).map(|slot| slot.length).sum();

    let mut canvas = scene.canvas("Schedule");
    canvas.strip(rows.bottom() + 28.0, |svg| {
        rows.draw(svg, right);
        draw_duty_cycles(svg, scene, &rows);
        let mut start = 0.0;
        for (number, slot) in (1..).zip(slots).filter(|(_, slot)| is_drawn(slot)) {
            let end = start + slot.length / span;
            draw_slot(svg, scene, &rows, number, slot, [x(start), x(end)]);
            start = end;
        }
        for percent in (0..=100).step_by(20) {
            let [at, y] = [x(f64::from(percent) / 100.0), rows.bottom()];
            svg.line(&[[at, y], [at, y + 5.0]], &[Stroke(GREY)]);
            let label = match (pause > 0.0 || slots.len() < count) && percent > 0 {
                true => fine_share(span * f64::from(percent) / 100.0),
                false => format!("{percent}%"),
            };
            svg.text([at, y + 18.0], &[Anchor("middle")], &label);
        }
    });
    canvas.swatches(&[(colour(0), "sends".into()), (RECEIVES, "receives".into())]);
    canvas.note(
        "One frame, with the slots' numbers along the top. They may come in any order. \
         Nodes that are always idle have no row.",
    );
    if slots.len() < count {
        canvas.note(&format!("These are the first {} of {count} slots.", slots.len()));
    } else if pause > 0.0 {
        canvas.note(&format!("The other {} of the frame is silent.", fine_share(pause)));
    }
    canvas.finish()
}

fn draw_duty_cycles(svg: &mut Svg, scene: &Scene, rows: &NodeRows) {
    let duty_cycles = &scene.solution.duty_cycles;
    if !duty_cycles.is_empty() {
        svg.text([WIDTH, HEADINGS], &[Anchor("end"), Bold], "On for");
    }
    for entry in duty_cycles.iter().filter(|entry| rows.has(scene.node(&entry.node))) {
        let place = [WIDTH, rows.baseline_of(scene.node(&entry.node))];
        svg.text(place, &[Anchor("end"), FontSize(rows.font)], &fine_share(entry.duty_cycle));
    }
}

/// What a sender's bar may say, the longest first.
fn captions(sent: &[&Transmission]) -> [String; 2] {
    let receiver = |sent: &Transmission| shortened(&sent.to, 12);
    let in_full = |sent: &Transmission| {
        let rate = sent.rate.map(|rate| format!(" at {}", table_rate(rate)));
        let channel = sent.channel.map(|channel| format!(" on channel {channel}"));
        receiver(sent) + &rate.unwrap_or_default() + &channel.unwrap_or_default()
    };
    [&in_full as &dyn Fn(&Transmission) -> String, &receiver].map(|describe| {
        format!("to {}", sent.iter().map(|sent| describe(sent)).collect::<Vec<_>>().join(", "))
    })
}

fn draw_slot(
    svg: &mut Svg,
    scene: &Scene,
    rows: &NodeRows,
    number: usize,
    slot: &SlotResult,
    [left, right]: [f64; 2],
) {
    // A gap parts the slots, unless it would swallow one.
    let width = (right - left - 1.5).max(0.75 * (right - left));
    let mut sent_by: BTreeMap<usize, Vec<&Transmission>> = BTreeMap::new();
    for sent in &slot.transmissions {
        sent_by.entry(scene.node(&sent.from)).or_default().push(sent);
    }
    let senders: BTreeSet<_> = sent_by.keys().copied().collect();
    let receivers: BTreeSet<_> = slot.transmissions.iter().map(|t| scene.node(&t.to)).collect();
    let tip = slot_heading(number, slot);
    svg.group(&[Class(&format!("slot slot-{number}"))], &tip, |svg| {
        for (nodes, fill) in [(&receivers, RECEIVES), (&senders, colour(0))] {
            let corners = nodes.iter().map(|&node| [left, rows.top_of(node)]);
            svg.rectangles(corners, [width, rows.height - 1.0], &[Fill(fill)]);
        }
        // With two transceivers, a node may do both.
        for &node in senders.intersection(&receivers) {
            let corner = [left, rows.top_of(node) + 0.75 * rows.height - 1.0];
            svg.rectangle(corner, [width, 0.25 * rows.height], &[Fill(RECEIVES)]);
        }
        if text_width(&number.to_string(), 12.0) + 2.0 < width {
            svg.text([left + width / 2.0, HEADINGS], &[Anchor("middle")], &number.to_string());
        }
        for (&sender, sent) in &sent_by {
            let fits = |text: &String| text_width(text, rows.font) + 6.0 < width;
            if let Some(text) = captions(sent).into_iter().find(fits) {
                let style = [Fill("white"), FontSize(rows.font)];
                svg.text([left + 4.0, rows.baseline_of(sender)], &style, &text);
            }
        }
    });
}
