//! A line chart.

use std::collections::HashMap;

use super::axis::Axis;
use super::geometry::{Point, text_width};
use super::palette::{FAINT, GREY, colour, dashes};
use super::svg::Attribute::{
    Anchor, Bold, Class, Dashes, Fill, FillOpacity, FontSize, Rotate, Stroke, StrokeWidth,
};
use super::svg::{Attribute, Svg};

const WIDTH: f64 = 720.0;
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - 28.0;
const TOP: f64 = 44.0;
/// The part of `TOP` that only the title needs.
const TITLE: f64 = 16.0;
const BOTTOM: f64 = 340.0;
const CENTRED: &[Attribute] = &[Anchor("middle")];

#[derive(Default)]
pub struct Chart {
    pub title: String,
    pub hides_title: bool,
    /// It stands over the right end of the plot.
    pub remark: Option<String>,
    pub x_label: String,
    pub y_label: String,
    pub series: Vec<Series>,
    /// Honoured if every x is positive and they span a factor of 10.
    pub log_x: bool,
    /// A vertical line at this x, with its label.
    pub mark: Option<(f64, String)>,
    /// Replaces the round ticks, for an x that stands for something else, such as `unlimited`.
    pub x_ticks: Vec<(f64, String)>,
    /// What the series' crosses and rings stand for.
    pub crosses: &'static str,
    pub rings: &'static str,
}

#[derive(Default)]
pub struct Series {
    /// For the legend, which leaves out a series without one.
    pub name: String,
    /// (x, y), from left to right. Points that are not finite are left out.
    pub points: Vec<(f64, f64)>,
    /// (x, low, high): a shaded band around the line.
    pub band: Vec<(f64, f64, f64)>,
    /// A place in the palette, which two series may share.
    pub colour: usize,
    /// Each value holds until the next x.
    pub steps: bool,
    pub markers: bool,
    /// The x at which a cross stands on the axis.
    pub crosses: Vec<f64>,
    /// The x of the points that get a ring.
    pub rings: Vec<f64>,
    pub dashed: bool,
}

impl Chart {
    pub fn to_svg(&self) -> String {
        let (mut xs, ys): (Vec<_>, Vec<_>) = self.series.iter().flat_map(Series::extent).unzip();
        xs.extend(self.mark.iter().chain(&self.x_ticks).map(|(x, _)| x));
        xs.extend(self.series.iter().flat_map(|series| &series.crosses));
        let mut x = Axis::covering(&xs, [LEFT, RIGHT], self.log_x);
        if !self.x_ticks.is_empty() {
            x.ticks.clone_from(&self.x_ticks);
        }
        let y = Axis::covering(&ys, [BOTTOM, TOP], false);

        let mut svg = Svg::new();
        if !self.hides_title {
            svg.text([16.0, 24.0], &[FontSize(15.0), Bold], &self.title);
        }
        if let Some(remark) = &self.remark {
            svg.text([RIGHT, TOP - 8.0], &[Anchor("end"), Bold], remark);
        }
        self.draw_axes(&mut svg, &x, &y);
        if let Some((at, label)) = &self.mark {
            draw_mark(&mut svg, x.pixel(*at), label);
        }
        for series in &self.series {
            series.draw(&mut svg, |(at, value)| [x.pixel(at), y.pixel(value)]);
        }
        self.draw_crosses(&mut svg, &x);
        let height = self.draw_legend(&mut svg);
        if self.hides_title {
            let mut cropped = Svg::new();
            cropped.shifted([0.0, -TITLE], |cropped| cropped.append(&svg));
            return cropped.finish(&self.title, [WIDTH, height - TITLE]);
        }
        svg.finish(&self.title, [WIDTH, height])
    }

    fn draw_axes(&self, svg: &mut Svg, x: &Axis, y: &Axis) {
        let axis = [Stroke(GREY)];
        for (value, label) in &y.ticks {
            let at = y.pixel(*value);
            svg.line(&[[LEFT, at], [RIGHT, at]], &[Stroke(FAINT)]);
            svg.text([LEFT - 7.0, at + 4.0], &[Anchor("end")], label);
        }
        for (value, label) in &x.ticks {
            let at = x.pixel(*value);
            svg.line(&[[at, BOTTOM], [at, BOTTOM + 5.0]], &axis);
            svg.text([at, BOTTOM + 19.0], CENTRED, label);
        }
        svg.line(&[[LEFT, TOP], [LEFT, BOTTOM], [RIGHT, BOTTOM]], &axis);
        svg.text([(LEFT + RIGHT) / 2.0, BOTTOM + 39.0], CENTRED, &self.x_label);
        let upright = [Anchor("middle"), Rotate(-90.0)];
        svg.text([-(TOP + BOTTOM) / 2.0, 22.0], &upright, &self.y_label);
    }

    /// Those of several series at one x stand above each other.
    fn draw_crosses(&self, svg: &mut Svg, x: &Axis) {
        let mut stacked = HashMap::<u64, f64>::new();
        for series in &self.series {
            for &at in &series.crosses {
                let below = stacked.entry(at.to_bits()).or_default();
                let centre = [x.pixel(at), (BOTTOM - 10.0 * *below).max(TOP)];
                let colour = colour(series.colour);
                svg.group(&[Class("no-plan")], self.crosses, |svg| cross(svg, centre, colour));
                *below += 1.0;
            }
        }
    }

    /// Returns the y at which it ends.
    fn draw_legend(&self, svg: &mut Svg) -> f64 {
        let [mut x, mut y] = [LEFT, BOTTOM + 62.0];
        for series in self.series.iter().filter(|series| !series.name.is_empty()) {
            let width = 52.0 + text_width(&series.name, 12.0);
            if x > LEFT && x + width > WIDTH {
                [x, y] = [LEFT, y + 18.0];
            }
            svg.line(&[[x, y - 4.0], [x + 26.0, y - 4.0]], &series.stroke());
            svg.text([x + 32.0, y], &[], &series.name);
            x += width;
        }
        let symbols: [(&str, bool, Symbol); 2] = [
            (self.crosses, self.series.iter().any(|series| !series.crosses.is_empty()), cross),
            (self.rings, self.series.iter().any(|series| !series.rings.is_empty()), ring),
        ];
        for (meaning, _, draw) in symbols.into_iter().filter(|&(_, is_used, _)| is_used) {
            y += if x > LEFT { 18.0 } else { 0.0 };
            draw(svg, [LEFT + 13.0, y - 4.0], GREY);
            svg.text([LEFT + 32.0, y], &[], meaning);
            x = RIGHT;
        }
        y + 14.0
    }
}

fn draw_mark(svg: &mut Svg, x: f64, label: &str) {
    svg.line(&[[x, TOP], [x, BOTTOM]], &[Stroke(GREY), Dashes(Some("3 3"))]);
    let (shift, anchor) = if x < (LEFT + RIGHT) / 2.0 { (6.0, "start") } else { (-6.0, "end") };
    svg.text([x + shift, BOTTOM - 8.0], &[Anchor(anchor), Fill(GREY)], label);
}

type Symbol = fn(&mut Svg, Point, &str);

fn cross(svg: &mut Svg, [x, y]: Point, colour: &str) {
    for rise in [4.0, -4.0] {
        svg.line(&[[x - 4.0, y - rise], [x + 4.0, y + rise]], &[Stroke(colour), StrokeWidth(2.0)]);
    }
}

fn ring(svg: &mut Svg, centre: Point, colour: &str) {
    svg.circle(centre, 6.5, &[Fill("none"), Stroke(colour)]);
}

fn is_finite(&(x, y): &(f64, f64)) -> bool {
    x.is_finite() && y.is_finite()
}

impl Series {
    fn extent(&self) -> impl Iterator<Item = (f64, f64)> {
        self.points.iter().copied().filter(is_finite).chain(self.band_outline())
    }

    fn band_outline(&self) -> impl Iterator<Item = (f64, f64)> {
        let lows = self.band.iter().map(|&(x, low, _)| (x, low));
        lows.chain(self.band.iter().rev().map(|&(x, _, high)| (x, high))).filter(is_finite)
    }

    fn stroke(&self) -> [Attribute<'static>; 3] {
        let dashes = if self.dashed { Some("5 4") } else { dashes(self.colour) };
        [Stroke(colour(self.colour)), StrokeWidth(2.0), Dashes(dashes)]
    }

    fn draw(&self, svg: &mut Svg, pixel: impl Fn((f64, f64)) -> Point) {
        let fill = Fill(colour(self.colour));
        if !self.band.is_empty() {
            let outline: Vec<_> = self.band_outline().map(&pixel).collect();
            svg.polygon(&outline, &[fill, FillOpacity(0.18)]);
        }
        let points: Vec<_> = self.points.iter().copied().filter(is_finite).map(&pixel).collect();
        let mut path: Vec<Point> = Vec::new();
        for &point in &points {
            if let (true, Some(&[_, held])) = (self.steps, path.last()) {
                path.push([point[0], held]);
            }
            path.push(point);
        }
        svg.line(&path, &self.stroke());
        let ringed = self.points.iter().filter(|point| self.rings.contains(&point.0));
        for point in ringed.copied().filter(is_finite) {
            ring(svg, pixel(point), colour(self.colour));
        }
        // One point makes no line.
        if self.markers || points.len() == 1 {
            points.iter().for_each(|&point| svg.circle(point, 3.2, &[fill]));
        }
    }
}
