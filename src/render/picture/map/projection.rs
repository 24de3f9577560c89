//! Where the nodes lie on the paper, before any scale is chosen.

use super::stress;
use super::view::{self, View};
use crate::model::{Node, Scenario};
use crate::render::picture::geometry::Point;

pub struct Projection<'a> {
    pub nodes: &'a [Node],
    pub points: Vec<Point>,
    pub view: View,
}

impl<'a> Projection<'a> {
    pub fn of(scenario: &'a Scenario) -> Self {
        let positions: Option<Vec<_>> = scenario.nodes.iter().map(|node| node.position).collect();
        let (points, view) = match positions {
            Some(positions) => view::clearest(&positions),
            None => {
                let mut points = stress::arrange(scenario);
                view::turn_if_tall(&mut points);
                (points, View::Schematic)
            }
        };
        Self { nodes: &scenario.nodes, points, view }
    }

    /// How far to trust the distances.
    pub fn caption(&self) -> String {
        let scale = match self.view {
            View::Top { hides_heights: false, .. } => "To scale.",
            View::Top { hides_heights: true, .. } => "To scale, from above: heights are not shown.",
            View::Oblique(_) => {
                "An oblique view, since nodes are stacked. Each axis has its own scale, as marked."
            }
            View::Schematic => {
                "Not to scale: some nodes have no position, so links place them all."
            }
        };
        match self.view {
            View::Top { is_turned: true, .. } => {
                format!("{scale} Turned a quarter clockwise: y points right, and x down.")
            }
            _ => scale.into(),
        }
    }
}
