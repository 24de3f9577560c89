//! Numbers in rings beside links, where they cover no node and no other number.

use super::frame::Map;
use crate::render::picture::geometry::{Point, distance};
use crate::render::picture::svg::Attribute::{Anchor, Bold, Class, Fill, FontSize, Stroke};
use crate::render::picture::svg::Svg;

pub const RADIUS: f64 = 7.5;
/// From the middle of a link, for a badge that touches its arrow.
const NEAREST: f64 = 13.0;
const STEP: f64 = 7.0;
const STEPS: u32 = 24;
/// Clockwise from the link's right, in degrees.
const TURNS: [f64; 12] = [0., 180., 30., -30., 150., -150., 60., -60., 120., -120., 90., -90.];

/// A centre for each link's badge. Earlier links have the first choice.
pub fn place(map: &Map, links: &[[usize; 2]]) -> Vec<Point> {
    let mut centres: Vec<Point> = Vec::new();
    for &link in links {
        let [middle, right] = [0.0, 1.0].map(|offset| map.middle(link, offset));
        let heading = (right[1] - middle[1]).atan2(right[0] - middle[0]);
        let around = |step: u32| {
            let reach = NEAREST + STEP * f64::from(step);
            TURNS.map(|turn| {
                let (sin, cos) = (heading + turn.to_radians()).sin_cos();
                [middle[0] + reach * cos, middle[1] + reach * sin]
            })
        };
        let is_inside =
            |at: &Point| (0..2).all(|k| (RADIUS..map.size[k] - RADIUS).contains(&at[k]));
        let overlaps = |at: &Point| {
            let within = |points: &[Point], radius: f64| {
                points.iter().filter(|&&other| distance(*at, other) < RADIUS + radius + 2.0).count()
            };
            within(&map.points, map.radius) + within(&centres, RADIUS)
        };
        let nearest = (0..STEPS).flat_map(around).filter(is_inside).min_by_key(overlaps);
        centres.push(nearest.unwrap_or(middle));
    }
    centres
}

/// Numbered from 1. A line ties each to its link, since it may have had to stand far off.
pub fn draw(svg: &mut Svg, map: &Map, links: &[[usize; 2]], centres: &[Point], colour: &str) {
    for (&link, &centre) in links.iter().zip(centres) {
        svg.line(&[map.middle(link, 0.0), centre], &[Stroke(colour)]);
    }
    for (number, &[x, y]) in (1_usize..).zip(centres) {
        svg.circle([x, y], RADIUS, &[Class("badge"), Fill("white"), Stroke(colour)]);
        svg.text([x, y + 3.5], &[Anchor("middle"), FontSize(10.0), Bold], &number.to_string());
    }
}
