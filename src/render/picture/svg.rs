//! The few SVG elements and attributes that the figures use. The XML writer escapes all text.

use quick_xml::Writer;
use quick_xml::escape::partial_escape;
use quick_xml::events::{BytesStart, BytesText, Event};

use super::geometry::Point;
use super::palette::INK;
use crate::render::wording::printable;

#[derive(Clone, Copy)]
pub enum Attribute<'a> {
    Class(&'a str),
    Fill(&'a str),
    FillOpacity(f64),
    Opacity(f64),
    Stroke(&'a str),
    StrokeWidth(f64),
    /// `None` for a solid line.
    Dashes(Option<&'a str>),
    RoundCaps,
    RoundJoins,
    StrokeUnderFill,
    FontSize(f64),
    Bold,
    /// `start`, `middle` or `end`.
    Anchor(&'a str),
    /// Clockwise about the origin, in degrees.
    Rotate(f64),
    Translate(Point),
    IgnoresPointer,
}

impl Attribute<'_> {
    fn name_and_value(self) -> Option<(&'static str, String)> {
        Some(match self {
            Self::Class(names) => ("class", names.into()),
            Self::Fill(colour) => ("fill", colour.into()),
            Self::FillOpacity(fraction) => ("fill-opacity", fraction.to_string()),
            Self::Opacity(fraction) => ("opacity", fraction.to_string()),
            Self::Stroke(colour) => ("stroke", colour.into()),
            Self::StrokeWidth(width) => ("stroke-width", pixels(width)),
            Self::Dashes(lengths) => ("stroke-dasharray", lengths?.into()),
            Self::RoundCaps => ("stroke-linecap", "round".into()),
            Self::RoundJoins => ("stroke-linejoin", "round".into()),
            Self::StrokeUnderFill => ("paint-order", "stroke".into()),
            Self::FontSize(size) => ("font-size", pixels(size)),
            Self::Bold => ("font-weight", "bold".into()),
            Self::Anchor(side) => ("text-anchor", side.into()),
            Self::Rotate(degrees) => ("transform", format!("rotate({degrees})")),
            Self::Translate([x, y]) => {
                ("transform", format!("translate({} {})", pixels(x), pixels(y)))
            }
            Self::IgnoresPointer => ("pointer-events", "none".into()),
        })
    }
}

/// A figure in the making. It is written as it is drawn, so no tree of elements is held.
pub struct Svg(Writer<Vec<u8>>);

impl Svg {
    pub fn new() -> Self {
        Self(Writer::new(Vec::new()))
    }

    /// `tip` is what a viewer shows under the pointer.
    pub fn group(&mut self, style: &[Attribute], tip: &str, fill: impl FnOnce(&mut Self)) {
        self.parent(tag("g", &[], style), |svg| {
            if !tip.is_empty() {
                svg.parent(tag("title", &[], &[]), |svg| svg.characters(tip));
            }
            fill(svg);
        });
    }

    pub fn shifted(&mut self, by: Point, fill: impl FnOnce(&mut Self)) {
        self.group(&[Attribute::Translate(by)], "", fill);
    }

    pub fn append(&mut self, other: &Self) {
        self.0.get_mut().extend(other.0.get_ref());
    }

    /// In bytes, so far.
    pub fn size(&self) -> usize {
        self.0.get_ref().len()
    }

    pub fn text(&mut self, [x, y]: Point, style: &[Attribute], text: &str) {
        let place = [("x", pixels(x)), ("y", pixels(y))];
        self.parent(tag("text", &place, style), |svg| svg.characters(text));
    }

    pub fn line(&mut self, points: &[Point], style: &[Attribute]) {
        self.shape("polyline", &[("points", list(points)), ("fill", "none".into())], style);
    }

    pub fn polygon(&mut self, points: &[Point], style: &[Attribute]) {
        self.shape("polygon", &[("points", list(points))], style);
    }

    pub fn circle(&mut self, [x, y]: Point, radius: f64, style: &[Attribute]) {
        self.shape("circle", &[("cx", pixels(x)), ("cy", pixels(y)), ("r", pixels(radius))], style);
    }

    pub fn rectangle(&mut self, [x, y]: Point, [width, height]: Point, style: &[Attribute]) {
        let place = [("x", x), ("y", y), ("width", width), ("height", height)];
        self.shape("rect", &place.map(|(name, value)| (name, format!("{value:.2}"))), style);
    }

    /// Rectangles of one size as one path, which keeps hundreds of them small.
    pub fn rectangles(
        &mut self,
        corners: impl Iterator<Item = Point>,
        [width, height]: Point,
        style: &[Attribute],
    ) {
        let outline = |[x, y]: Point| format!("M{x:.2} {y}h{width:.2}v{height}h-{width:.2}z");
        self.shape("path", &[("d", corners.map(outline).collect())], style);
    }

    /// A whole document, which may also stand inside HTML. It is white, to suit dark pages too.
    pub fn finish(self, title: &str, size: Point) -> String {
        let [width, height] = size.map(|length| format!("{length:.0}"));
        let root = [
            ("xmlns", "http://www.w3.org/2000/svg".into()),
            ("viewBox", format!("0 0 {width} {height}")),
            ("width", width),
            ("height", height),
            ("role", "img".into()),
            ("aria-label", writable(title)),
            ("font-family", "Helvetica, Arial, sans-serif".into()),
        ];
        let mut document = Self::new();
        let style = [Attribute::Fill(INK), Attribute::FontSize(12.0)];
        document.parent(tag("svg", &root, &style), |svg| {
            let whole = [("width", "100%".into()), ("height", "100%".into())];
            svg.shape("rect", &whole, &[Attribute::Fill("white")]);
            svg.append(&self);
        });
        String::from_utf8(document.0.into_inner()).expect("only text was written")
    }

    fn shape(&mut self, name: &str, own: &[(&str, String)], style: &[Attribute]) {
        self.write(Event::Empty(tag(name, own, style)));
    }

    fn parent(&mut self, tag: BytesStart, fill: impl FnOnce(&mut Self)) {
        self.write(Event::Start(tag.borrow()));
        fill(self);
        self.write(Event::End(tag.to_end()));
        self.write(Event::Text(BytesText::new("\n")));
    }

    fn characters(&mut self, text: &str) {
        self.write(Event::Text(BytesText::from_escaped(escape(text))));
    }

    fn write(&mut self, event: Event) {
        self.0.write_event(event).expect("memory takes every write");
    }
}

/// For the content of an XML or HTML element.
pub fn escape(text: &str) -> String {
    partial_escape(writable(text)).into_owned()
}

/// XML has no way to write control characters, nor these two.
fn writable(text: &str) -> String {
    printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

fn tag<'a>(name: &'a str, own: &[(&str, String)], style: &[Attribute]) -> BytesStart<'a> {
    let style: Vec<_> = style.iter().filter_map(|attribute| attribute.name_and_value()).collect();
    let attributes = own.iter().chain(&style).map(|(name, value)| (*name, value.as_str()));
    BytesStart::new(name).with_attributes(attributes)
}

/// To a tenth, which no eye can better.
fn pixels(length: f64) -> String {
    format!("{length:.1}").trim_end_matches(".0").to_owned()
}

fn list(points: &[Point]) -> String {
    let pairs: Vec<_> = points.iter().map(|point| point.map(pixels).join(",")).collect();
    pairs.join(" ")
}
