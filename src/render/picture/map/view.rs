//! The direction from which to look at a site, so that its nodes do not hide each other.

use crate::render::picture::geometry::{Point, bounds, distance, scale_to_fit};

/// Views are judged at about the size of a whole figure, in pixels.
const ROOM: Point = [780.0, 560.0];
const TOUCHING: f64 = 9.0;
const AMPLY_APART: f64 = 36.0;
const MOST_NODES_JUDGED: usize = 64;
/// Height over width. Below it, turning gains too little to be worth the reader's effort.
const TALL: f64 = 1.25;

const RIGHT: Point = [1.0, 0.0];
const UP: Point = [0.0, -1.0];
const NOWHERE: Point = [0.0, 0.0];

#[derive(Clone, Copy)]
pub enum View {
    /// From above, in metres. A tall site is turned a quarter clockwise.
    Top { hides_heights: bool, is_turned: bool },
    /// Where a metre along x, y and z leads on the paper.
    Oblique([Point; 3]),
    /// Made up from the links.
    Schematic,
}

pub fn clearest(positions: &[[f64; 3]]) -> (Vec<Point>, View) {
    let mut from_above = project(positions, [RIGHT, UP, NOWHERE]);
    let is_turned = turn_if_tall(&mut from_above);
    if !is_stacked(positions, &from_above) {
        let hides_heights = positions.iter().any(|position| position[2] != positions[0][2]);
        return (from_above, View::Top { hides_heights, is_turned });
    }
    let judged = oblique_views().map(|(axes, cost)| (clarity(positions, axes) - cost, axes));
    let best = judged.max_by(|a, b| a.0.total_cmp(&b.0)).expect("there are views to choose from");
    (project(positions, best.1), View::Oblique(best.1))
}

/// A figure is wider than it is high. Returns whether the points were turned.
pub fn turn_if_tall(points: &mut [Point]) -> bool {
    let (_, [width, height]) = bounds(points);
    let is_tall = height > TALL * width;
    if is_tall {
        points.iter_mut().for_each(|point| *point = [-point[1], point[0]]);
    }
    is_tall
}

fn project(positions: &[[f64; 3]], axes: [Point; 3]) -> Vec<Point> {
    let place = |at: &[f64; 3]| [0, 1].map(|side| (0..3).map(|k| at[k] * axes[k][side]).sum());
    positions.iter().map(place).collect()
}

/// Whether two nodes touch when seen from above, and are apart mainly in height.
fn is_stacked(positions: &[[f64; 3]], from_above: &[Point]) -> bool {
    let scale = scale_to_fit(bounds(from_above).1, ROOM);
    (0..positions.len()).any(|a| {
        (0..a).any(|b| {
            let apart = distance(from_above[a], from_above[b]);
            apart * scale < TOUCHING && (positions[a][2] - positions[b][2]).abs() > 2.0 * apart
        })
    })
}

/// Two axes keep their true shape and the third slants, with height always leading up. A long
/// third axis pulls floors or walls apart, but distorts, and so has a cost.
fn oblique_views() -> impl Iterator<Item = ([Point; 3], f64)> {
    let slants = [15.0, 30.0, 45.0, 60.0, 75.0].map(f64::to_radians).into_iter();
    slants.flat_map(|slant| {
        [0.35, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0].into_iter().flat_map(move |length| {
            let depth = [length * slant.cos(), -length * slant.sin()];
            let cost = 0.02 * f64::ln(length).abs();
            [[RIGHT, UP, depth], [RIGHT, depth, UP], [depth, RIGHT, UP]].map(|axes| (axes, cost))
        })
    })
}

/// From 0, where every node hides another, to 1, where all have room.
fn clarity(positions: &[[f64; 3]], axes: [Point; 3]) -> f64 {
    let points = project(positions, axes);
    let scale = scale_to_fit(bounds(&points).1, ROOM);
    let judged = (0..points.len()).step_by(points.len().div_ceil(MOST_NODES_JUDGED));
    let room_around = |node: usize| {
        let others = (0..points.len()).filter(|&other| other != node);
        let gaps = others.map(|other| scale * distance(points[node], points[other]));
        (gaps.fold(AMPLY_APART, f64::min) / AMPLY_APART).sqrt()
    };
    judged.clone().map(room_around).sum::<f64>() / judged.len() as f64
}
