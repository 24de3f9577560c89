//! Names beside the nodes, where they cover no node and no other name, and few links.

use super::badges;
use super::frame::Map;
use crate::render::picture::geometry::{Point, distance, text_width};
use crate::render::picture::svg::Attribute::{
    Anchor, FontSize, IgnoresPointer, RoundJoins, Stroke, StrokeUnderFill, StrokeWidth,
};
use crate::render::picture::svg::{Attribute, Svg};

/// Keeps a name readable on top of a line.
const HALO: [Attribute; 4] = [Stroke("white"), StrokeWidth(3.0), RoundJoins, StrokeUnderFill];
const SIDES: [Point; 8] =
    [[0., -1.], [0., 1.], [1., 0.], [-1., 0.], [1., -1.], [-1., -1.], [1., 1.], [-1., 1.]];

#[derive(Clone, Copy)]
struct Area {
    centre: Point,
    half: Point,
}

impl Area {
    fn touches(&self, centre: Point, half: Point) -> bool {
        (0..2).all(|side| (self.centre[side] - centre[side]).abs() < self.half[side] + half[side])
    }

    fn is_inside(&self, size: Point) -> bool {
        let fits = |side: usize| self.half[side]..size[side] - self.half[side];
        (0..2).all(|side| fits(side).contains(&self.centre[side]))
    }
}

/// Earlier names have the first choice, and one that finds no room is left out. `radii` has how
/// far each node's mark reaches.
pub fn draw(
    svg: &mut Svg,
    map: &Map,
    names: &[(usize, String)],
    radii: &[f64],
    badges: &[Point],
    links: &[[usize; 2]],
) {
    let size = if map.radius >= 5.0 { 12.0 } else { 10.0 };
    let ink: Vec<Point> = links.iter().flat_map(|link| dots_along(map, *link)).collect();
    let nodes = map.points.iter().zip(radii);
    let marks = nodes.chain(badges.iter().map(|centre| (centre, &badges::RADIUS)));
    let mut taken: Vec<_> =
        marks.map(|(&centre, &radius)| Area { centre, half: [radius; 2] }).collect();
    let style = [[FontSize(size), Anchor("middle"), IgnoresPointer].as_slice(), &HALO].concat();
    svg.group(&style, "", |svg| {
        for (node, name) in names {
            let half = [text_width(name, size) / 2.0 + 1.0, size / 2.0];
            let beside = |side: Point| {
                let gap = radii[*node] + if side[0] * side[1] == 0.0 { 3.0 } else { 0.5 };
                let centre = [0, 1].map(|k| map.points[*node][k] + side[k] * (half[k] + gap));
                Area { centre, half }
            };
            let is_free = |area: &Area| {
                area.is_inside(map.size) && !taken.iter().any(|t| area.touches(t.centre, t.half))
            };
            // A name that is close to a second node could be taken for that one's.
            let cost = |area: &Area| {
                let near = |points: &[Point], reach: f64| {
                    points.iter().filter(|&&point| area.touches(point, [reach; 2])).count()
                };
                near(&ink, 2.0) + 20 * near(&map.points, map.radius + 6.0)
            };
            if let Some(area) = SIDES.map(beside).into_iter().filter(is_free).min_by_key(cost) {
                svg.text([area.centre[0], area.centre[1] + 0.35 * size], &[], name);
                taken.push(area);
            }
        }
    });
}

fn dots_along(map: &Map, link: [usize; 2]) -> impl Iterator<Item = Point> + use<> {
    let [from, to] = link.map(|node| map.points[node]);
    let steps = (distance(from, to) / 6.0).ceil();
    (1..steps as u32)
        .map(move |step| [0, 1].map(|k| from[k] + (to[k] - from[k]) * f64::from(step) / steps))
}
