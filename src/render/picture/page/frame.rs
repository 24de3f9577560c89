//! The figure and tables of a frame on one page.

use super::budget;
use super::document::{self, document};
use super::table::Table;
use crate::render::picture::frame::FrameScene;
use crate::render::picture::svg::escape;
use crate::render::text::radio_settings;
use crate::render::wording::{self, counted, duration};
use crate::result::frame::{FrameResult, FrameSession, NodeActivity};

/// There is nothing to choose, and so no side bar.
const STYLE: &str = "body { display: block; max-width: 56rem; margin: auto; }\n";

pub fn frame_page(scene: &FrameScene) -> String {
    let frame = scene.frame;
    let mut omissions = Vec::new();
    let warnings = document::warnings(&frame.warnings, &mut omissions);
    let tables = [latencies(scene), nodes(frame), transmissions(frame), settings(scene)];
    let tables = tables.map(|table| table.to_html(&mut omissions)).concat();
    let (count, room) = (frame.slots.len(), budget::PAGE - warnings.len() - tables.len());
    let drawn = budget::largest_that_fits(count, room, |most| Ok(scene.draw_part(most)));
    if let Some((shown, _)) = drawn.as_ref().ok().filter(|(shown, _)| *shown < count) {
        omissions
            .push(format!("{} of the {count} slots that `--figure timeline` draws", count - shown));
    }
    let figure = document::figure("timeline", drawn.map(|(_, svg)| svg));
    let (title, summary) = (escape(&scene.title), escape(&summary(scene)));
    let omissions = budget::note(&omissions);
    let body = format!(
        "<main>\n<h1>{title}</h1>\n<p>{summary}</p>\n{warnings}{omissions}{figure}{tables}</main>\n"
    );
    document(&scene.title, STYLE, &body)
}

fn summary(scene: &FrameScene) -> String {
    let frame = scene.frame;
    let proof = match frame.lower_bound {
        Some(bound) if bound >= frame.slots.len() => "No frame is shorter.".into(),
        Some(bound) => format!("No frame is shorter than {}.", counted(bound as u64, "slot")),
        None => "How close it is to the shortest is not known.".into(),
    };
    format!(
        "{} and {}. The frame has {}. {proof}",
        counted(scene.scenario.nodes.len() as u64, "node"),
        counted(frame.sessions.len() as u64, "session"),
        scene.span(frame.slots.len())
    )
}

fn or_dash(cell: Option<String>) -> String {
    cell.unwrap_or_else(|| "-".into())
}

fn latencies(scene: &FrameScene) -> Table {
    let row = |session: &FrameSession| {
        vec![
            session.name.clone(),
            or_dash(session.packets.map(|packets| packets.to_string())),
            scene.span(session.latency),
            or_dash(session.deadline.map(|slots| scene.span(slots))),
        ]
    };
    Table {
        heading: "Latencies",
        titles: vec!["Session", "Packets", "Latency", "Deadline"],
        text_columns: 1,
        rows: scene.frame.sessions.iter().map(row).collect(),
    }
}

fn nodes(frame: &FrameResult) -> Table {
    let row = |node: &NodeActivity| {
        vec![
            node.name.clone(),
            node.sends.to_string(),
            node.receives.to_string(),
            wording::fine_share(node.duty_cycle),
            or_dash(node.seconds_on_air.filter(|&time| time > 0.0).map(duration)),
        ]
    };
    Table {
        heading: "Nodes",
        titles: vec!["Node", "Sends", "Receives", "Duty cycle", "Time on air"],
        text_columns: 1,
        rows: frame.nodes.iter().filter(|node| node.sends + node.receives > 0).map(row).collect(),
    }
}

fn transmissions(frame: &FrameResult) -> Table {
    let rows = (1_usize..).zip(&frame.slots).flat_map(|(number, slot)| {
        slot.transmissions.iter().map(move |sent| {
            vec![
                number.to_string(),
                sent.from.clone(),
                sent.to.clone(),
                sent.packets.join(", "),
                sent.channel.to_string(),
                wording::table_rate(sent.rate),
                wording::decibels(10.0 * sent.power.log10()),
            ]
        })
    });
    Table {
        heading: "Transmissions",
        titles: vec!["Slot", "From", "To", "Packets of", "Channel", "Rate", "Power"],
        text_columns: 4,
        rows: rows.collect(),
    }
}

fn settings(scene: &FrameScene) -> Table {
    let (problem, timing) = (&scene.frame.problem, scene.frame.timing.as_ref());
    let values: Vec<_> = problem.set.iter().map(|(name, to)| format!("{name} = {to}")).collect();
    let of_frame = [
        ("Slot", timing.map(|timing| duration(timing.slot_seconds))),
        ("Payload", timing.map(|timing| format!("{} bytes", timing.payload_bytes))),
        ("Same frame", Some(if problem.same_frame { "yes" } else { "no" }.into())),
        ("Values set", Some(values.join(", ")).filter(|values| !values.is_empty())),
    ];
    let known = |(label, value): (&str, Option<String>)| Some(vec![label.to_owned(), value?]);
    let mut rows: Vec<_> = of_frame.into_iter().filter_map(known).collect();
    rows.extend(radio_settings(scene.scenario).into_iter().map(Vec::from));
    Table { heading: "Settings", titles: vec!["Setting", "Value"], text_columns: 2, rows }
}
