//! Choosing a slot or a session, without a script.
//!
//! Each choice is a hidden radio button at the start of the body, with an id such as `slot-3`.
//! While it is checked, a style rule shows everything that has that id as a class.

use super::budget;
use crate::render::picture::figures::{Figure, draw_transmissions, network, overview};
use crate::render::picture::map::Map;
use crate::render::picture::palette::{INK, colour};
use crate::render::picture::scene::{Scene, rate_of, slot_heading, transmission};
use crate::render::picture::svg::Attribute::{Class, IgnoresPointer, Opacity};
use crate::render::picture::svg::{Svg, escape};
use crate::render::wording::{counted, share};
use crate::result::{SessionRoute, routes};

/// More than the bytes of a choice's input, style rules and enclosing tags.
const MARKUP: usize = 500;
const MOST_ROUTES_SHOWN: usize = 8;

struct Choice {
    /// In HTML, like `details`.
    label: String,
    details: String,
    /// What it adds to the map of the whole network.
    overlay: Svg,
}

impl Choice {
    fn size(&self) -> usize {
        MARKUP + self.label.len() + self.details.len() + self.overlay.size()
    }
}

pub struct Choices {
    kind: &'static str,
    heading: &'static str,
    /// The first, number 0, chooses all.
    choices: Vec<Choice>,
}

impl Choices {
    pub fn of_slots(scene: &Scene, room: usize, omissions: &mut Vec<String>) -> Self {
        let map = overview::map(scene);
        let each = (0..scene.solution.slots.len()).map(|index| slot(scene, &map, index));
        Self::new("slot", "Slots", each, room, omissions)
    }

    pub fn of_sessions(scene: &Scene, room: usize, omissions: &mut Vec<String>) -> Self {
        let map = overview::map(scene);
        let each = (0..scene.solution.sessions.len()).map(|index| session(scene, &map, index));
        Self::new("session", "Sessions", each, room, omissions)
    }

    /// As many as fit in `room` bytes.
    fn new(
        kind: &'static str,
        heading: &'static str,
        each: impl ExactSizeIterator<Item = Choice>,
        room: usize,
        omissions: &mut Vec<String>,
    ) -> Self {
        let count = each.len();
        let mut choices = budget::first_that_fit(each, room, Choice::size);
        if choices.len() < count {
            let rest = count - choices.len();
            omissions.push(format!("the last {rest} of {count} {kind}s to choose from"));
        }
        let all = Choice { label: "All".into(), details: String::new(), overlay: Svg::new() };
        choices.insert(0, all);
        Self { kind, heading, choices }
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        self.choices.iter().map(Choice::size).sum()
    }

    pub fn draw(&self, svg: &mut Svg) {
        for (at, choice) in self.choices.iter().enumerate().skip(1) {
            let class = format!("when-chosen {}-{at}", self.kind);
            svg.group(&[Class(&class)], "", |svg| svg.append(&choice.overlay));
        }
    }

    /// A line for each choice, from its id.
    fn lines(&self, line: impl Fn(&str, &Choice) -> String) -> String {
        let numbered = self.choices.iter().enumerate();
        numbered.map(|(at, choice)| line(&format!("{}-{at}", self.kind), choice) + "\n").collect()
    }

    pub fn inputs(&self) -> String {
        self.lines(|id, choice| {
            let checked = if choice.details.is_empty() { " checked" } else { "" };
            format!("<input type='radio' name='{}' id='{id}'{checked}>", self.kind)
        })
    }

    pub fn style(&self) -> String {
        self.lines(|id, _| {
            format!(
                "#{id}:checked ~ * .{id} {{ display: block; opacity: 1; }}\n\
                 #{id}:checked ~ nav [for={id}] {{ background: #222; color: white; }}\n\
                 #{id}:focus-visible ~ nav [for={id}] {{ outline: 2px solid #0072b2; }}"
            )
        })
    }

    pub fn labels(&self) -> String {
        let labels = self.lines(|id, choice| format!("<label for='{id}'>{}</label>", choice.label));
        format!("<h2>{}</h2>\n<div class='choices'>\n{labels}</div>\n", self.heading)
    }

    pub fn details(&self) -> String {
        self.lines(|id, Choice { details, .. }| {
            format!("<section class='when-chosen {id}'>{details}</section>")
        })
    }
}

fn slot(scene: &Scene, map: &Map, index: usize) -> Choice {
    let slot = &scene.solution.slots[index];
    let heading = slot_heading(index + 1, slot);
    let details = list(&heading, slot.transmissions.iter().map(transmission));
    let mut overlay = Svg::new();
    draw_transmissions(&mut overlay, scene, map, slot, |_| INK);
    Choice { label: (index + 1).to_string(), details, overlay }
}

fn session(scene: &Scene, map: &Map, index: usize) -> Choice {
    let session = &scene.solution.sessions[index];
    let line = |route: SessionRoute| format!("{}: {}", share(route.share), route.nodes.join(" → "));
    let mut lines: Vec<_> = routes(session).map(line).collect();
    if lines.len() > MOST_ROUTES_SHOWN {
        let rest = lines.drain(MOST_ROUTES_SHOWN..).len();
        lines.push(format!("and {}", counted(rest as u64, "narrower route")));
    }
    let label = format!("<i style='background: {}'></i>{}", colour(index), escape(&session.name));
    let heading = format!("{}: {}", session.name, rate_of(session));
    let mut overlay = Svg::new();
    // A band marks the session, whose arrows may be thin.
    overlay.group(&[Opacity(0.22), IgnoresPointer], "", |svg| {
        for flow in network::visible_flows(session) {
            map.highlight(svg, scene.link(&flow.from, &flow.to), colour(index));
        }
    });
    if Figure::suiting(scene) == Figure::Loads {
        network::draw_alone(&mut overlay, scene, map, index);
    }
    Choice { label, details: list(&heading, lines.into_iter()), overlay }
}

fn list(heading: &str, lines: impl Iterator<Item = String>) -> String {
    let items: String = lines.map(|line| format!("<li>{}</li>", escape(&line))).collect();
    format!("<h2>{}</h2><ul>{items}</ul>", escape(heading))
}
