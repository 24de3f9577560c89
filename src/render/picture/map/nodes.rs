//! The nodes of a map, with the names that it has room for.

use std::collections::HashSet;

use super::frame::Map;
use super::labels;
use crate::render::picture::geometry::{Point, distance, text_width};
use crate::render::picture::palette::{GREY, INK, colour};
use crate::render::picture::svg::Attribute::{Class, Fill, Stroke};
use crate::render::picture::svg::Svg;
use crate::render::wording::shortened;

/// The square pixels that each name needs, on average.
const ROOM_FOR_A_NAME: f64 = 2500.0;
/// So few names never crowd a map.
const FEW: usize = 20;
/// In pixels. A name that reaches further past the next node could belong to either.
const MOST_OVERHANG: f64 = 12.0;

/// Whatever is marked is also named first.
#[derive(Clone, Copy, Default)]
pub struct Marks<'a> {
    pub filled: &'a [usize],
    /// They stand on a square.
    pub gateways: &'a [usize],
    /// The centres of badges, which names keep clear of.
    pub badges: &'a [Point],
}

/// Names keep clear of `links`.
pub fn draw_nodes(svg: &mut Svg, map: &Map, marks: Marks, links: &[[usize; 2]]) {
    let mut radii = vec![map.radius; map.nodes.len()];
    for &gateway in marks.gateways {
        let half = map.radius + 3.5;
        radii[gateway] = half;
        let style = [Class("gateway"), Fill(colour(4)), Stroke(INK)];
        svg.rectangle(map.points[gateway].map(|at| at - half), [2.0 * half; 2], &style);
    }
    for (index, node) in map.nodes.iter().enumerate() {
        let is_filled = marks.filled.contains(&index);
        let (fill, stroke) = if is_filled { (INK, INK) } else { ("white", GREY) };
        svg.group(&[Fill(fill), Stroke(stroke)], &node.name, |svg| {
            svg.circle(map.points[index], map.radius, &[]);
        });
    }
    labels::draw(svg, map, &names(map, marks, links), &radii, marks.badges, links);
}

/// Gateways first, then filled nodes, then those on `links`, then the idle ones.
fn names(map: &Map, marks: Marks, links: &[[usize; 2]]) -> Vec<(usize, String)> {
    let longest = if map.nodes.len() <= 30 { 16 } else { 8 };
    let mut names: Vec<_> =
        map.nodes.iter().map(|node| shortened(&node.name, longest)).enumerate().collect();
    let linked: HashSet<_> = links.as_flattened().iter().collect();
    let rank = |(node, _): &(usize, String)| match marks.gateways.contains(node) {
        true => None,
        false => Some((!marks.filled.contains(node), !linked.contains(node))),
    };
    names.sort_by_cached_key(rank);
    // A whole rank goes at once, since naming some of its nodes would single them out.
    while names.len() > FEW && is_crowded(map, &names) {
        let last = names.last().map(rank);
        names.retain(|name| Some(rank(name)) != last);
    }
    names
}

fn is_crowded(map: &Map, names: &[(usize, String)]) -> bool {
    let overhangs = |(node, name): &&(usize, String)| {
        let reach = text_width(name, 10.0) - MOST_OVERHANG;
        let is_near = |other: usize| distance(map.points[*node], map.points[other]) < reach;
        (0..map.points.len()).any(|other| other != *node && is_near(other))
    };
    names.len() as f64 * ROOM_FOR_A_NAME > map.size[0] * map.size[1]
        || 2 * names.iter().filter(overhangs).count() > names.len()
}
