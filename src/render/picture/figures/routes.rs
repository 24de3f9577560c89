//! Each session's routes in a panel of its own, which stays legible where the sessions are many.

use super::network::{caption, draw_alone};
use super::panels;
use crate::render::picture::map::{Marks, draw_nodes};
use crate::render::picture::scene::Scene;

pub const MOST_PANELS: usize = 30;

pub fn draw(scene: &Scene, most: usize) -> String {
    let sessions = &scene.solution.sessions;
    let mut canvas = scene.canvas("Routes");
    let shown = sessions.len().min(most);
    let headings: Vec<_> = (0..shown).map(|index| caption(scene, index)).collect();
    panels::draw(&mut canvas, scene, &headings, |svg, map, index| {
        let links = draw_alone(svg, scene, map, index);
        let ends = scene.ends(&sessions[index]);
        draw_nodes(svg, map, Marks { filled: &ends, ..Marks::default() }, &links);
    });
    canvas.note(&scene.map_note("Width is the share of the session. Under 1% is left out."));
    if shown < sessions.len() {
        canvas.note(&format!("These are the first {shown} of {} sessions.", sessions.len()));
    }
    canvas.finish()
}
