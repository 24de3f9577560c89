//! The network with every session's flows.

use std::collections::BTreeMap;

use super::overview;
use crate::render::picture::canvas::Canvas;
use crate::render::picture::geometry::text_width;
use crate::render::picture::map::{Arrow, Map};
use crate::render::picture::palette::{colour, dashes};
use crate::render::picture::scene::{Scene, rate_of};
use crate::render::picture::svg::Attribute::{Class, Dashes, Stroke, StrokeWidth};
use crate::render::picture::svg::Svg;
use crate::render::wording::{self, shortened};
use crate::result::{Flow, SessionResult};

/// Flows below this share of their session would only be clutter.
const LEAST_SHARE: f64 = 0.01;
const ARROW_GAP: f64 = 0.8;
/// Of the arrows side by side on one link. With their heads, they fit in a map's padding.
const WIDEST_BUNDLE: f64 = 19.0;

/// Lays the arrows of each link side by side, on its right.
struct Bundles {
    /// The rate that gets the widest arrow, in Mb/s.
    heaviest: f64,
    /// What all widths and gaps are multiplied by, so that no bundle is too wide.
    squeeze: f64,
    /// The width of the arrows drawn so far.
    taken: BTreeMap<[usize; 2], f64>,
}

/// `overlay` lies above the flows and under the nodes.
pub fn draw(scene: &Scene, overlay: &Svg) -> String {
    let (sessions, map) = (&scene.solution.sessions, overview::map(scene));
    let flows = || sessions.iter().flat_map(visible_flows);
    let heaviest = flows().map(|flow| flow.rate).fold(f64::MIN_POSITIVE, f64::max);
    let mut widths = BTreeMap::<_, f64>::new();
    for flow in flows() {
        let width = map.width(flow.rate / heaviest) + ARROW_GAP;
        *widths.entry(scene.link(&flow.from, &flow.to)).or_default() += width;
    }
    let squeeze = WIDEST_BUNDLE / widths.values().copied().fold(WIDEST_BUNDLE, f64::max);
    let mut bundles = Bundles { heaviest, squeeze, taken: BTreeMap::new() };

    let mut canvas = scene.canvas("Flows");
    overview::draw(&mut canvas, scene, &map, &Vec::from_iter(widths.into_keys()), |svg| {
        svg.group(&[Class("flows")], "", |svg| {
            (0..sessions.len()).for_each(|index| bundles.draw(svg, scene, &map, index));
        });
        svg.append(overlay);
    });
    draw_legend(&mut canvas, scene);
    let note = format!(
        "Width is rate, up to {}. Flows under 1% of their session are left out. {}",
        wording::rate(heaviest),
        overview::node_note(scene)
    );
    canvas.note(&scene.map_note(&note));
    canvas.finish()
}

/// One session, with each width as a share of it. Returns the links drawn.
pub fn draw_alone(svg: &mut Svg, scene: &Scene, map: &Map, index: usize) -> Vec<[usize; 2]> {
    let heaviest = scene.solution.sessions[index].rate.max(f64::MIN_POSITIVE);
    let mut bundles = Bundles { heaviest, squeeze: 1.0, taken: BTreeMap::new() };
    bundles.draw(svg, scene, map, index);
    bundles.taken.into_keys().collect()
}

impl Bundles {
    fn draw(&mut self, svg: &mut Svg, scene: &Scene, map: &Map, index: usize) {
        let session = &scene.solution.sessions[index];
        let (colour, dashes, gap) = (colour(index), dashes(index), self.squeeze * ARROW_GAP);
        svg.group(&[Class(&class(index))], "", |svg| {
            for flow in visible_flows(session) {
                let link = scene.link(&flow.from, &flow.to);
                let width = self.squeeze * map.width((flow.rate / self.heaviest).min(1.0));
                let taken = self.taken.entry(link).or_insert(gap / 2.0);
                let offset = *taken + width / 2.0;
                *taken += width + gap;
                let rate = wording::rate(flow.rate);
                let tip = format!("{}: {} → {}, {rate}", session.name, flow.from, flow.to);
                map.arrow(svg, &Arrow { link, width, offset, colour, dashes }, &tip);
            }
        });
    }
}

pub fn visible_flows(session: &SessionResult) -> impl Iterator<Item = &Flow> {
    session.flows.iter().filter(|flow| flow.rate > LEAST_SHARE * session.rate)
}

fn class(index: usize) -> String {
    format!("session session-{}", index + 1)
}

pub fn caption(scene: &Scene, index: usize) -> String {
    let session = &scene.solution.sessions[index];
    let name = shortened(&session.name, 12);
    let [from, to] =
        session.ends().map(|ends| shortened(&ends.join(" or "), 12 * ends.len().min(2)));
    format!("{name}: {from} → {to}, {}", rate_of(session))
}

fn draw_legend(canvas: &mut Canvas, scene: &Scene) {
    let captions: Vec<_> = (0..scene.solution.sessions.len()).map(|s| caption(scene, s)).collect();
    let widest = captions.iter().map(|text| text_width(text, 12.0)).fold(0.0, f64::max);
    canvas.grid(captions.len(), [widest + 28.0, 18.0], |svg, index| {
        svg.group(&[Class(&class(index))], &scene.solution.sessions[index].name, |svg| {
            let stroke = [Stroke(colour(index)), StrokeWidth(3.0), Dashes(dashes(index))];
            svg.line(&[[0.0, 9.0], [27.0, 9.0]], &stroke);
            svg.text([33.0, 13.0], &[], &captions[index]);
        });
    });
}
