//! Who sends to whom in each slot.

use std::collections::BTreeSet;

use super::panels;
use crate::render::picture::canvas::Canvas;
use crate::render::picture::map::{Arrow, Map, Marks, draw_nodes};
use crate::render::picture::palette::colour;
use crate::render::picture::scene::{Scene, slot_heading, transmission};
use crate::render::picture::svg::Attribute::Class;
use crate::render::picture::svg::Svg;
use crate::render::wording::{share, table_rate};
use crate::result::{SlotResult, Transmission};

pub const MOST_PANELS: usize = 12;

pub fn draw(scene: &Scene, most: usize) -> String {
    let slots = &scene.solution.slots;
    let mut shown: Vec<usize> = (0..slots.len()).collect();
    shown.sort_by(|&a, &b| slots[b].length.total_cmp(&slots[a].length));
    shown.truncate(most);
    shown.sort_unstable();

    let mut canvas = scene.canvas("Slots");
    let heading = |&at: &usize| slot_heading(at + 1, &slots[at]);
    let headings: Vec<_> = shown.iter().map(heading).collect();
    panels::draw(&mut canvas, scene, &headings, |svg, map, panel| {
        let slot = &slots[shown[panel]];
        svg.group(&[Class(&format!("slot slot-{}", shown[panel] + 1))], "", |svg| {
            draw_transmissions(svg, scene, map, slot, |sent| colour(channel_index(sent)));
        });
        let links: Vec<_> = slot.transmissions.iter().map(|t| scene.link(&t.from, &t.to)).collect();
        let senders: Vec<_> = links.iter().map(|link| link[0]).collect();
        draw_nodes(svg, map, Marks { filled: &senders, ..Marks::default() }, &links);
    });
    let width = match top_rate(scene) {
        Some(rate) => {
            draw_channels(&mut canvas, shown.iter().flat_map(|&at| &slots[at].transmissions));
            format!("rate, up to {}", table_rate(rate))
        }
        None => "power, up to the sender's limit".to_owned(),
    };
    canvas.note(&scene.map_note(&format!("Filled nodes send. Width is {width}.")));
    if shown.len() < slots.len() {
        canvas.note(&format!(
            "These are the {} longest of {} slots, and fill {} of the frame.",
            shown.len(),
            slots.len(),
            share(shown.iter().map(|&at| slots[at].length).sum())
        ));
    }
    canvas.finish()
}

pub fn draw_transmissions(
    svg: &mut Svg,
    scene: &Scene,
    map: &Map,
    slot: &SlotResult,
    colour: impl Fn(&Transmission) -> &'static str,
) {
    for sent in &slot.transmissions {
        let part = top_rate(scene).map_or(sent.power, |top| sent.rate.unwrap_or(top) / top);
        let (link, width) = (scene.link(&sent.from, &sent.to), map.width(0.5 * part));
        let (colour, tip) = (colour(sent), transmission(sent));
        map.arrow(svg, &Arrow { link, width, offset: 0.0, colour, dashes: None }, &tip);
    }
}

fn top_rate(scene: &Scene) -> Option<f64> {
    Some(scene.scenario.radio.table.as_ref()?.rates.last()?.rate)
}

fn channel_index(sent: &Transmission) -> usize {
    sent.channel.map_or(0, |channel| channel - 1)
}

fn draw_channels<'a>(canvas: &mut Canvas, sent: impl Iterator<Item = &'a Transmission>) {
    let channels: BTreeSet<_> = sent.map(channel_index).collect();
    let swatch = |index: usize| (colour(index), format!("channel {}", index + 1));
    canvas.swatches(&Vec::from_iter(channels.into_iter().map(swatch)));
}
