//! A frame of equal slots: who sends and receives in each, in time order, and the latencies.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::axis::round_above;
use super::canvas::{Canvas, WIDTH, panel_width};
use super::geometry::text_width;
use super::palette::{FAINT, GREY, INK, RECEIVES, colour};
use super::rows::{HEADINGS, NodeRows};
use super::svg::Attribute::{Anchor, Class, Fill, FontSize, Stroke, StrokeWidth};
use super::svg::Svg;
use crate::model::Scenario;
use crate::render::wording::{self, counted, duration, shortened};
use crate::result::frame::{FrameResult, FrameSession, FrameTransmission};

/// A longer frame is wrapped, so that a slot stays wide enough for a digit.
const MOST_COLUMNS: usize = 110;
/// Leaves room for half of the last time's label.
const RIGHT: f64 = WIDTH - 20.0;
const LEAST_TICK_GAP: f64 = 72.0;
const LATENCY_BAR: &str = "#a8a8a8";

pub struct FrameScene<'a> {
    pub title: String,
    pub scenario: &'a Scenario,
    pub frame: &'a FrameResult,
    pub shows_titles: bool,
    nodes: HashMap<&'a str, usize>,
}

impl<'a> FrameScene<'a> {
    /// The frame has to belong to the scenario: every name in it is looked up there.
    pub fn new(name: &str, scenario: &'a Scenario, frame: &'a FrameResult) -> Self {
        let nodes = scenario.nodes.iter().map(|node| node.name.as_str()).zip(0..).collect();
        Self { title: shortened(name, 50), scenario, frame, shows_titles: true, nodes }
    }

    /// An SVG document.
    pub fn draw(&self) -> String {
        self.draw_part(self.frame.slots.len())
    }

    /// With the first `most` slots.
    pub(super) fn draw_part(&self, most: usize) -> String {
        let count = self.frame.slots.len();
        let shown = count.min(most);
        let mut canvas = Canvas::new(&format!("Frame of {}", self.title), self.shows_titles);
        let columns = shown.div_ceil(shown.div_ceil(MOST_COLUMNS).max(1)).max(1);
        for first in (0..shown).step_by(columns) {
            self.draw_band(&mut canvas, first, shown.min(first + columns), columns);
        }
        let sent = self.frame.slots[..shown].iter().flat_map(|slot| &slot.transmissions);
        let channels: BTreeSet<_> = sent.map(|sent| sent.channel).collect();
        let sends = |channel: usize| (colour(channel - 1), format!("sends on channel {channel}"));
        let legend = channels.into_iter().map(sends).chain([(RECEIVES, "receives".into())]);
        canvas.swatches(&Vec::from_iter(legend));
        canvas.note(&format!(
            "One frame of {}, in time order, with the slots' numbers along the top. A sender's \
             number is its packets. Idle nodes have no row.",
            self.span(count)
        ));
        if shown < count {
            canvas.note(&format!("These are the first {shown} of {count} slots."));
        }
        self.draw_latencies(&mut canvas);
        canvas.finish()
    }

    /// So many slots, with their time if the frame has a timing.
    pub(super) fn span(&self, slots: usize) -> String {
        let time = self.time(slots).map(|time| format!(" ({time})"));
        counted(slots as u64, "slot") + &time.unwrap_or_default()
    }

    fn time(&self, slots: usize) -> Option<String> {
        Some(duration(self.frame.timing.as_ref()?.slot_seconds * slots as f64))
    }

    /// The slots from `first` up to `end`, in a row with room for so many `columns`.
    fn draw_band(&self, canvas: &mut Canvas, first: usize, end: usize, columns: usize) {
        let sent = self.frame.slots[first..end].iter().flat_map(|slot| &slot.transmissions);
        let active = sent.flat_map(|sent| [&sent.from, &sent.to]).map(|end| self.nodes[&**end]);
        let rows = NodeRows::new(self.scenario, active.collect());
        let width = (RIGHT - rows.left) / columns as f64;
        let x = |slot: usize| rows.left + (slot - first) as f64 * width;
        let stride = |gap: f64| round_above(gap / width).max(1.0) as usize;
        let number_stride = stride(text_width(&end.to_string(), 11.0) + 6.0);
        canvas.strip(rows.bottom() + 26.0, |svg| {
            rows.draw(svg, x(end));
            for slot in (first..end).filter(|slot| (slot + 1) % number_stride == 0) {
                let style = [Anchor("middle"), FontSize(11.0)];
                svg.text([x(slot) + width / 2.0, HEADINGS], &style, &(slot + 1).to_string());
            }
            for edge in (first..=end).filter(|edge| edge % stride(LEAST_TICK_GAP) == 0) {
                let ends = [HEADINGS + 5.0, rows.bottom() + 4.0].map(|y| [x(edge), y]);
                svg.line(&ends, &[Stroke(FAINT)]);
                if let Some(time) = self.time(edge).filter(|_| edge > 0) {
                    let style = [Anchor("middle"), FontSize(11.0), Fill(GREY)];
                    svg.text([x(edge), rows.bottom() + 16.0], &style, &time);
                }
            }
            for slot in first..end {
                self.draw_slot(svg, &rows, slot, x(slot), width - 1.0);
            }
        });
    }

    fn draw_slot(&self, svg: &mut Svg, rows: &NodeRows, slot: usize, left: f64, width: f64) {
        let mut by_node: BTreeMap<usize, Vec<(&FrameTransmission, bool)>> = BTreeMap::new();
        for sent in &self.frame.slots[slot].transmissions {
            for (end, sends) in [(&sent.from, true), (&sent.to, false)] {
                by_node.entry(self.nodes[end.as_str()]).or_default().push((sent, sends));
            }
        }
        for (node, actions) in by_node {
            // A node with several transceivers shares its row among them.
            let height = (rows.height - 1.0) / actions.len() as f64;
            let font = rows.font.min(height);
            for (place, (sent, sends)) in actions.into_iter().enumerate() {
                let top = rows.top_of(node) + place as f64 * height;
                if !sends {
                    svg.rectangle([left, top], [width, height], &[Fill(RECEIVES)]);
                    continue;
                }
                svg.group(&[Class("sends")], &tip(slot, sent), |svg| {
                    svg.rectangle([left, top], [width, height], &[Fill(colour(sent.channel - 1))]);
                    let packets = sent.packets.len().to_string();
                    let captions = [format!("{packets} to {}", shortened(&sent.to, 12)), packets];
                    if let Some(text) = captions.iter().find(|text| text_width(text, font) < width)
                    {
                        let centre = [left + width / 2.0, top + height / 2.0 + 0.35 * font];
                        svg.text(centre, &[Anchor("middle"), Fill("white"), FontSize(font)], text);
                    }
                });
            }
        }
    }

    fn draw_latencies(&self, canvas: &mut Canvas) {
        let sessions = &self.frame.sessions;
        let name = |session: &FrameSession| shortened(&session.name, 16);
        let widest = |text: &dyn Fn(&FrameSession) -> String| {
            sessions.iter().map(|one| text_width(&text(one), 11.0)).fold(0.0, f64::max) + 8.0
        };
        let (left, figures) = (widest(&name), widest(&|session| self.span(session.latency)));
        let width = panel_width(2);
        let longest = sessions.iter().map(|session| session.latency).max().unwrap_or(0).max(1);
        // A deadline far beyond every latency would squeeze the bars to nothing.
        let deadline = |session: &FrameSession| session.deadline.filter(|&at| at <= 2 * longest);
        let end = sessions.iter().filter_map(deadline).fold(longest, usize::max);
        let length = |slots: usize| (width - left - figures).max(0.0) * slots as f64 / end as f64;
        canvas.strip(12.0, |_| {});
        canvas.grid(sessions.len(), [width, 15.0], |svg, index| {
            let session = &sessions[index];
            svg.text([0.0, 11.0], &[FontSize(11.0)], &name(session));
            svg.rectangle([left, 2.0], [length(session.latency), 10.0], &[Fill(LATENCY_BAR)]);
            if let Some(at) = deadline(session).map(|slots| left + length(slots)) {
                svg.line(&[[at, 0.0], [at, 14.0]], &[Stroke(INK), StrokeWidth(2.0)]);
            }
            let place = [width - figures + 6.0, 11.0];
            svg.text(place, &[FontSize(11.0)], &self.span(session.latency));
        });
        let has_marks = sessions.iter().any(|session| deadline(session).is_some());
        canvas.note(&format!(
            "Each session's latency: the longest that a packet takes from the start of its frame.{}",
            if has_marks { " A black mark is a deadline." } else { "" }
        ));
    }
}

fn tip(slot: usize, sent: &FrameTransmission) -> String {
    format!(
        "Slot {}: {} → {}, {}, channel {}, packets of {}",
        slot + 1,
        sent.from,
        sent.to,
        wording::table_rate(sent.rate),
        sent.channel,
        sent.packets.join(", ")
    )
}
