//! A row for each node, in a figure whose other direction is time.

use std::collections::BTreeSet;

use super::geometry::text_width;
use super::palette::FAINT;
use super::svg::Attribute::{Anchor, Bold, FontSize, Stroke};
use super::svg::Svg;
use crate::model::Scenario;
use crate::render::wording::shortened;

/// Room for the headings.
const TOP: f64 = 18.0;
/// The baseline of the headings.
pub const HEADINGS: f64 = TOP - 5.0;

pub struct NodeRows {
    /// In the scenario's order, with their names.
    nodes: Vec<(usize, String)>,
    pub height: f64,
    pub font: f64,
    /// Where the column of names ends.
    pub left: f64,
}

impl NodeRows {
    pub fn new(scenario: &Scenario, nodes: BTreeSet<usize>) -> Self {
        let (height, font) = if nodes.len() <= 30 { (20.0, 11.0) } else { (12.0, 9.0) };
        let named = |node: usize| (node, shortened(&scenario.nodes[node].name, 24));
        let nodes: Vec<_> = nodes.into_iter().map(named).collect();
        let left = nodes.iter().map(|(_, name)| text_width(name, font)).fold(32.0, f64::max) + 8.0;
        Self { nodes, height, font, left }
    }

    pub fn top_of(&self, node: usize) -> f64 {
        TOP + self.nodes.partition_point(|(other, _)| *other < node) as f64 * self.height
    }

    pub fn baseline_of(&self, node: usize) -> f64 {
        self.top_of(node) + self.height / 2.0 + 0.3 * self.font
    }

    pub fn bottom(&self) -> f64 {
        TOP + self.nodes.len() as f64 * self.height
    }

    pub fn has(&self, node: usize) -> bool {
        self.nodes.binary_search_by_key(&node, |(other, _)| *other).is_ok()
    }

    /// The names, and a rule under each row as far as `right`.
    pub fn draw(&self, svg: &mut Svg, right: f64) {
        svg.text([self.left - 6.0, HEADINGS], &[Anchor("end"), Bold], "Node");
        for (node, name) in &self.nodes {
            let style = [Anchor("end"), FontSize(self.font)];
            svg.text([self.left - 6.0, self.baseline_of(*node)], &style, name);
            let under = self.top_of(*node) + self.height - 0.5;
            svg.line(&[[self.left, under], [right, under]], &[Stroke(FAINT)]);
        }
    }
}
