//! `uwbc report` on a frame.

use roxmltree::{Document, Node};

use crate::builder::Site;

const LINE: &str = "
    radio { range = 1.5 m, rate_table = [(1 Mb/s, -60 dB)], channel_count = 2 }
    node gw at (0, 0)
    node a at (1, 0)
    node b at (2, 0)
    session near: a -> gw
    session \"<far>\": b -> gw";

/// Two packets fit in a slot.
const TIMING: &str = "frame { slot = 2 ms, payload = 100 B, overhead = 200 us }";

fn with_frame(scenario: &str, rows: &str) -> Site {
    let site = Site::new(scenario);
    site.write("frame.csv", format!("slot,channel,sender,receiver,rate,power,session\n{rows}"));
    site
}

fn timed() -> Site {
    let rows = "1,2,b,a,1,1,<far>\n3,1,a,gw,1,1,near\n3,1,a,gw,1,1,<far>\n";
    with_frame(&format!("{LINE}\n{TIMING}"), rows)
}

#[test]
fn slots_are_drawn_in_time_order_with_channels_packets_and_times() {
    let svg = timed().run("report site.uwb frame.csv --format svg -o -").exits(0).stdout;
    for words in ["1 to a<", "2 to gw<", "sends on channel 2", "3 slots (6.000 ms)", "&lt;far&gt;"]
    {
        assert!(svg.contains(words), "no `{words}` in {svg}");
    }
    let document = Document::parse(&svg).unwrap();
    let bar = |tip: &str| {
        let is_tip = |node: &Node| {
            node.is_element() && node.text().is_some_and(|text| text.starts_with(tip))
        };
        let bar = document.descendants().find(is_tip).unwrap().next_sibling_element().unwrap();
        ["x", "y", "width"].map(|name| bar.attribute(name).unwrap().parse::<f64>().unwrap())
    };
    let (first, third) = (bar("Slot 1: b → a"), bar("Slot 3: a → gw"));
    // The idle slot keeps its place, and the rows are in the scenario's order.
    assert_eq!(((third[0] - first[0]) / first[2]).round(), 2.0);
    assert!(third[1] < first[1]);
}

#[test]
fn a_long_frame_without_a_timing_is_wrapped_and_counts_slots() {
    let site = with_frame(LINE, "1,1,b,a,1,1,<far>\n2,1,a,gw,1,1,near\n200,1,a,gw,1,1,<far>\n");
    let svg = site.run("report site.uwb frame.csv --format svg -o -").exits(0).stdout;
    assert_eq!(svg.matches(">Node<").count(), 2);
    assert!(svg.contains(">200 slots<") && svg.contains(">2 slots<") && !svg.contains(" ms"));
}

#[test]
fn the_page_of_a_frame_has_tables_and_claims_no_unproven_bound() {
    let page = timed().run("report site.uwb frame.csv --format html -o -").exits(0).stdout;
    let page = page.replace(" class='number'", "").replace("</td><td>", "|");
    for words in
        ["shortest is not known", "near|1|3 slots (6.000 ms)|-", "1|b|a|&lt;far&gt;|2|1 Mb/s|0 dB"]
    {
        assert!(page.contains(words), "no `{words}` in {page}");
    }
    assert!(!page.contains("<far>"));
}

#[test]
fn a_faulty_frame_or_another_figure_is_refused() {
    timed()
        .run("report site.uwb frame.csv --figure routes -o f.svg")
        .exits(2)
        .complains("timeline");
    let site = with_frame(LINE, "1,1,b,a,1,1,<far>\n2,1,a,gw,1,1,near\n");
    site.run("report site.uwb frame.csv -o f.svg").exits(1).complains("<far>");
    assert!(!site.path("f.svg").exists());
}
