//! The whole network on one map, with the sessions' ends and the gateways marked.

use crate::render::picture::canvas::{Canvas, WIDTH};
use crate::render::picture::map::{Map, Marks, draw_nodes};
use crate::render::picture::scene::Scene;
use crate::render::picture::svg::Svg;

pub fn map<'a>(scene: &Scene<'a>) -> Map<'a> {
    scene.map([WIDTH, if scene.scenario.nodes.len() > 60 { 780.0 } else { 600.0 }])
}

/// `arrows` draws under the nodes, along `links`.
pub fn draw(
    canvas: &mut Canvas,
    scene: &Scene,
    map: &Map,
    links: &[[usize; 2]],
    arrows: impl FnOnce(&mut Svg),
) {
    let ends: Vec<_> = scene.solution.sessions.iter().flat_map(|one| scene.ends(one)).collect();
    canvas.strip(map.size[1] + 6.0, |svg| {
        map.frame(svg);
        arrows(svg);
        let marks = Marks { filled: &ends, gateways: &scene.gateways, ..Marks::default() };
        draw_nodes(svg, map, marks, links);
    });
    map.scale_bar(canvas);
}

pub fn node_note(scene: &Scene) -> String {
    let gateways = if scene.gateways.is_empty() { "" } else { " Squares are gateways." };
    format!("Sessions start and end at filled nodes.{gateways}")
}
