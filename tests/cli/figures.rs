//! What keeps the figures and the page of `uwbc report` legible on a real site.

use roxmltree::{Document, Node};
use serde_json::{Value, json};

use crate::builder::Site;
use crate::report::{centre, draw, solved};

const RADIO: &str = "radio { range = 1.5 m\n rate_table = [(1 Mb/s, -60 dB)] }\n";

/// `count` sessions share one relay, along the map's edge. Every link takes its turn, so each
/// session gets 1 / (2 × count) Mb/s.
fn funnel(count: usize) -> Site {
    let sessions: String = (0..count).map(|at| format!("session s{at}: a -> gw\n")).collect();
    solved(&format!("{RADIO}node a at (0, 0)\nnode b at (1, 0)\nnode gw at (2, 0)\n{sessions}"))
}

fn of_class<'a>(document: &'a Document, class: &str) -> Vec<Node<'a, 'a>> {
    document.descendants().filter(|node| node.attribute("class") == Some(class)).collect()
}

fn numbers<const N: usize>(node: Node, names: [&str; N]) -> [f64; N] {
    names.map(|name| node.attribute(name).unwrap().parse().unwrap())
}

fn points(node: Node) -> Vec<[f64; 2]> {
    let point =
        |pair: &str| <[_; 2]>::from(pair.split_once(',').unwrap()).map(|at| at.parse().unwrap());
    node.attribute("points").map_or(Vec::new(), |list| list.split(' ').map(point).collect())
}

#[test]
fn many_sessions_are_drawn_as_loads_between_gateways() {
    let site = funnel(8);
    let svg = site.run("report site.uwb result.json --format svg -o -").exits(0).stdout;
    let document = Document::parse(&svg).unwrap();
    assert_eq!(of_class(&document, "arrow").len(), 2);
    assert!(svg.contains("a → b, 0.5000 Mb/s") && svg.contains("b → gw, 0.5000 Mb/s"), "{svg}");
    let middle = |square: Node| {
        let [x, width] = numbers(square, ["x", "width"]);
        (x + width / 2.0).round()
    };
    let marked: Vec<_> = of_class(&document, "gateway").into_iter().map(middle).collect();
    assert_eq!(marked, ["a", "gw"].map(|name| centre(&svg, name)[0].round()));

    funnel(7).run("report site.uwb result.json --format svg -o -").exits(0).prints("s6: a → b");
}

#[test]
fn a_bundle_of_arrows_stays_inside_the_frame() {
    let svg = draw(&funnel(35), "network");
    let document = Document::parse(&svg).unwrap();
    let is_frame = |node: &Node| node.has_tag_name("rect") && node.has_attribute("stroke");
    let size = numbers(document.descendants().find(is_frame).unwrap(), ["width", "height"]);
    let arrows = of_class(&document, "arrow");
    assert_eq!(arrows.len(), 70);
    for point in arrows.iter().flat_map(Node::children).flat_map(points) {
        assert!((0..2).all(|side| (0.0..size[side]).contains(&point[side])), "{point:?}");
    }
}

#[test]
fn badges_cover_no_node_and_no_other_badge() {
    // The far node shrinks the links to a few pixels.
    let site = solved(&format!(
        "{RADIO}node a at (0, 0)\nnode b at (1, 0)\nnode c at (2, 0)\nnode far at (90, 0)
         session s: a -> c"
    ));
    let svg = draw(&site, "bottlenecks");
    let document = Document::parse(&svg).unwrap();
    let badges = of_class(&document, "badge");
    assert_eq!(badges.len(), 2);
    for badge in badges {
        let [x, y, radius] = numbers(badge, ["cx", "cy", "r"]);
        for other in document.descendants().filter(|n| n.has_tag_name("circle") && *n != badge) {
            let [other_x, other_y, other_radius] = numbers(other, ["cx", "cy", "r"]);
            assert!((x - other_x).hypot(y - other_y) > radius + other_radius);
        }
    }
}

#[test]
fn a_tall_site_is_turned_and_not_mirrored_or_stretched() {
    let site = solved(&format!(
        "{RADIO}node a at (0, 0)\nnode east at (1, 0)\nnode north at (0, 10)\nsession s: a -> east"
    ));
    let svg = draw(&site, "network");
    assert!(svg.contains("Turned") && svg.contains(">1 m<"), "{svg}");
    let [a, east, north] = ["a", "east", "north"].map(|name| centre(&svg, name));
    let metre = (north[0] - a[0]) / 10.0;
    assert!(metre > 60.0 && north[1] == a[1] && east[0] == a[0]);
    assert!((east[1] - a[1] - metre).abs() < 0.2);
    let document = Document::parse(&svg).unwrap();
    let bar = document.descendants().map(points).find(|points| points.len() == 4).unwrap();
    assert!((bar[3][0] - bar[0][0] - metre).abs() < 0.2);
}

#[test]
fn every_figure_can_drop_its_title() {
    let site = funnel(1);
    for figure in ["network", "loads", "routes", "slots", "timeline", "bottlenecks", "progress"] {
        for (option, is_shown) in [("", true), (" --no-title", false)] {
            let svg = draw(&site, &format!("{figure}{option}"));
            let document = Document::parse(&svg).unwrap();
            let title = document.root_element().attribute("aria-label").unwrap();
            assert_eq!(svg.contains(&format!(">{title}<")), is_shown, "{figure}{option}");
        }
    }
}

#[test]
fn the_page_has_the_gap_and_tables() {
    let site = funnel(1);
    let summary = site.run("report site.uwb result.json --format html -o -").exits(0).stdout;
    let page = summary.replace(" class='number'", "").replace("</td><td>", "|");
    let gap = page.split("by more than ").nth(1).unwrap().split_inclusive('%').next().unwrap();
    for words in [
        &format!("Final gap: {gap}"),
        ">Node</text>",
        "s0|a|gw|0.5000 Mb/s|1|2",
        "a|b|1|0.5000 Mb/s|0.5000 Mb/s|100.0%",
        "Range|1.500 m",
    ] {
        assert!(page.contains(words), "no `{words}`");
    }
    assert!(!page.contains("Left out"));
}

#[test]
fn a_page_stays_under_10_mb_and_says_what_it_lacks() {
    // Long names make a small plan as bulky as a large one.
    let [a, b] = ["a", "b"].map(|letter| letter.repeat(6000));
    let site =
        Site::new(&format!("{RADIO}node {a} at (0, 0)\nnode {b} at (1, 0)\nsession s: {a} -> {b}"));
    let mut result = site.solve("");
    let slot = json!({ "length": 0.001, "transmissions": result["slots"][0]["transmissions"] });
    result["slots"] = Value::Array(vec![slot; 1000]);
    site.write("result.json", result.to_string());
    site.run("report site.uwb result.json -o page.html").exits(0);
    let page = site.read("page.html");
    assert!(page.len() < 10_000_000, "{}", page.len());
    assert!(page.contains("of 1000 slots to choose from") && page.contains("id='slot-100'"));
}

#[test]
fn a_pdf_embeds_the_built_in_font() {
    let site = funnel(1);
    site.run("report site.uwb result.json -o f.PDF").exits(0);
    let bytes = std::fs::read(site.path("f.PDF")).unwrap();
    let pdf = String::from_utf8_lossy(&bytes);
    assert!(pdf.starts_with("%PDF-") && pdf.contains("/FontFile2"));
    assert!(pdf.contains("+DejaVuSans-Bold") && pdf.contains("/MediaBox [0 0 669 "));
}

#[test]
fn a_png_has_its_title_in_ink() {
    let site = funnel(1);
    site.run("report site.uwb result.json --format png -o f.svg").exits(0);
    let image = resvg::tiny_skia::Pixmap::load_png(site.path("f.svg")).unwrap();
    assert_eq!(image.width(), 2676);
    // Only the title stands in the top 30 pixels of the SVG.
    let top = &image.pixels()[..3 * 30 * 2676];
    assert!(top.iter().filter(|pixel| pixel.red() < 64).count() > 1000);
}
