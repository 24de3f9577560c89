//! A figure that is filled from top to bottom.

use super::geometry::{Point, text_width};
use super::palette::GREY;
use super::svg::Attribute::{Bold, Fill, FontSize};
use super::svg::Svg;

const MARGIN: f64 = 16.0;
/// Of the content, between the margins.
pub const WIDTH: f64 = 860.0;
const PANEL_GAP: f64 = 12.0;
const LINE: f64 = 18.0;

pub struct Canvas {
    svg: Svg,
    title: String,
    /// The height that is used so far.
    top: f64,
}

impl Canvas {
    /// A title that is not shown still names the figure to a screen reader.
    pub fn new(title: &str, shows_title: bool) -> Self {
        let mut svg = Svg::new();
        if shows_title {
            svg.text([MARGIN, 24.0], &[FontSize(15.0), Bold], title);
        }
        Self { svg, title: title.into(), top: if shows_title { 36.0 } else { MARGIN } }
    }

    /// `draw` has its origin at the top left of a strip of this height.
    pub fn strip(&mut self, height: f64, draw: impl FnOnce(&mut Svg)) {
        self.svg.shifted([MARGIN, self.top], draw);
        self.top += height;
    }

    /// Fills rows with `count` cells of this size. `draw` gets the number of each.
    pub fn grid(&mut self, count: usize, [width, height]: Point, draw: impl Fn(&mut Svg, usize)) {
        let columns = (((WIDTH + PANEL_GAP + 1.0) / (width + PANEL_GAP)) as usize).max(1);
        self.strip(count.div_ceil(columns) as f64 * height, |svg| {
            for index in 0..count {
                let [column, row] = [index % columns, index / columns].map(|at| at as f64);
                svg.shifted([column * (width + PANEL_GAP), row * height], |svg| draw(svg, index));
            }
        });
    }

    /// What each colour stands for.
    pub fn swatches(&mut self, entries: &[(&str, String)]) {
        let widest = entries.iter().map(|(_, text)| text_width(text, 12.0)).fold(0.0, f64::max);
        self.grid(entries.len(), [widest + 30.0, LINE], |svg, index| {
            let (fill, meaning) = &entries[index];
            svg.rectangle([0.0, 3.0], [18.0, 11.0], &[Fill(fill)]);
            svg.text([24.0, 13.0], &[], meaning);
        });
    }

    /// A paragraph of small print.
    pub fn note(&mut self, text: &str) {
        let mut lines = vec![String::new()];
        for word in text.split_inclusive(' ') {
            match lines.last_mut() {
                Some(line) if text_width(line, 12.0) + text_width(word, 12.0) < WIDTH => {
                    *line += word;
                }
                _ => lines.push(word.into()),
            }
        }
        for line in lines {
            self.strip(LINE, |svg| svg.text([0.0, 14.0], &[Fill(GREY)], &line));
        }
    }

    pub fn finish(self) -> String {
        self.svg.finish(&self.title, [WIDTH + 2.0 * MARGIN, self.top + MARGIN])
    }
}

/// The width of each of so many panels in a row.
pub fn panel_width(columns: usize) -> f64 {
    (WIDTH + PANEL_GAP) / columns as f64 - PANEL_GAP
}
