//! The network with each link's total load, which stays legible however many the sessions are.

use std::collections::HashSet;

use super::overview;
use crate::render::picture::axis::{label, round_above};
use crate::render::picture::canvas::Canvas;
use crate::render::picture::map::{Arrow, Map};
use crate::render::picture::palette::colour;
use crate::render::picture::scene::Scene;
use crate::render::picture::svg::Attribute::{Class, Stroke, StrokeWidth};
use crate::render::picture::svg::Svg;
use crate::render::wording::{counted, rate};

/// Loads range more widely than flows, and a link has only one arrow.
const WIDENING: f64 = 1.5;

/// Of the `most` heaviest links. `overlay` lies above them and under the nodes.
pub fn draw(scene: &Scene, most: usize, overlay: &Svg) -> String {
    let (loads, map) = (scene.loads(), overview::map(scene));
    let shown = &loads[..loads.len().min(most)];
    let heaviest = loads.first().map_or(0.0, |link| link.load);
    let links: Vec<_> = shown.iter().map(|link| scene.link(link.from, link.to)).collect();
    let drawn: HashSet<_> = links.iter().collect();

    let mut canvas = scene.canvas("Link loads");
    overview::draw(&mut canvas, scene, &map, &links, |svg| {
        // As part of no one session, they fade when the page's reader chooses any.
        svg.group(&[Class("flows session")], "", |svg| {
            for (entry, &link) in shown.iter().zip(&links).rev() {
                let width = map.width(WIDENING * entry.load / heaviest);
                let is_two_way = drawn.contains(&[link[1], link[0]]);
                let offset = if is_two_way { width / 2.0 + 0.4 } else { 0.0 };
                let arrow = Arrow { link, width, offset, colour: colour(0), dashes: None };
                let tip = format!("{} → {}, {}", entry.from, entry.to, rate(entry.load));
                map.arrow(svg, &arrow, &tip);
            }
        });
        svg.append(overlay);
    });
    if heaviest > 0.0 {
        draw_widths(&mut canvas, &map, heaviest);
    }
    canvas.note(&scene.map_note(&format!(
        "Width is the load of {} together, up to {}. {}",
        counted(scene.solution.sessions.len() as u64, "session"),
        rate(heaviest),
        overview::node_note(scene)
    )));
    if shown.len() < loads.len() {
        canvas.note(&format!("These are the {} heaviest of {} links.", shown.len(), loads.len()));
    }
    canvas.finish()
}

/// Samples at round loads.
fn draw_widths(canvas: &mut Canvas, map: &Map, heaviest: f64) {
    let mut loads = [0.1, 0.2, 0.4].map(|part| round_above(part * heaviest)).to_vec();
    loads.dedup();
    canvas.grid(loads.len(), [124.0, 18.0], |svg, index| {
        let load = loads[index];
        let width = map.width(WIDENING * load / heaviest);
        svg.line(&[[0.0, 9.0], [27.0, 9.0]], &[Stroke(colour(0)), StrokeWidth(width)]);
        svg.text([33.0, 13.0], &[], &format!("{} Mb/s", label(load, load)));
    });
}
