//! `uwbc report`. `tests/solvers/test_page.py` tries the page in a browser.

use roxmltree::{Document, Node};
use serde_json::{Value, json};

use crate::builder::{Site, number};

const FIGURES: [&str; 6] = ["network", "routes", "slots", "timeline", "bottlenecks", "progress"];

const RELAY: &str = "
    let far = 4 m
    radio { range = 3.5 m }
    node a at (0, 0)
    node b at (1, 0)
    node c at (far, 0)
    session s: a -> c";

/// Draws the last result that the site verified.
#[track_caller]
pub fn draw(site: &Site, figure: &str) -> String {
    site.run(&format!("report site.uwb result.json --figure {figure} -o f.svg")).exits(0);
    let svg = site.read("f.svg");
    Document::parse(&svg).unwrap();
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    svg
}

pub fn solved(scenario: &str) -> Site {
    let site = Site::new(scenario);
    site.solve("");
    site
}

pub fn centre(svg: &str, name: &str) -> [f64; 2] {
    let document = Document::parse(svg).unwrap();
    let is_tip = |node: &Node| node.has_tag_name("title") && node.text() == Some(name);
    let circle = document.descendants().find(is_tip).unwrap().next_sibling_element().unwrap();
    ["cx", "cy"].map(|side| circle.attribute(side).unwrap().parse().unwrap())
}

fn apart(svg: &str, a: &str, b: &str) -> f64 {
    let [a, b] = [a, b].map(|name| centre(svg, name));
    (a[0] - b[0]).hypot(a[1] - b[1])
}

#[test]
fn without_a_result_it_solves_and_draws_the_flows_to_scale() {
    let site = Site::new(RELAY);
    site.run("report site.uwb -o plan.svg").exits(0);
    let svg = site.read("plan.svg");
    assert!(svg.contains("s: a → b") && svg.contains("s: b → c") && svg.contains("To scale"));
    assert!((apart(&svg, "b", "c") / apart(&svg, "a", "b") - 3.0).abs() < 0.01);
}

#[test]
fn a_result_is_drawn_under_its_own_values() {
    let site = Site::new(RELAY);
    site.solve("--set far=3m --slots 2");
    let svg = draw(&site, "network");
    assert!((apart(&svg, "b", "c") / apart(&svg, "a", "b") - 2.0).abs() < 0.01);
}

#[test]
fn a_policy_is_drawn_with_its_own_routes_and_bound() {
    let site = Site::new(&RELAY.replace("3.5 m", "5 m").replace("(1, 0)", "(2, 0)"));
    site.run("report site.uwb -o best.html").exits(0);
    site.run("report site.uwb --policy min_hop -o direct.html").exits(0);
    assert!(site.read("best.html").contains("s: a → b"));
    let direct = site.read("direct.html");
    assert!(!direct.contains("s: a → b") && direct.contains("No plan under min_hop can beat"));
    site.run("report site.uwb --policy equal_slots -o f.svg").exits(2).complains("--slots");
}

#[test]
fn the_weak_hop_is_the_bottleneck() {
    // Its signal is a ninth of the other's, so it takes nine tenths of the frame.
    assert!(draw(&solved(RELAY), "bottlenecks").contains("b → c: 90.0%"));
}

#[test]
fn names_stay_text_in_every_figure() {
    let site = solved(&RELAY.replace("node b", "node \"</script>&\"").replace(" s:", " \"<b>\":"));
    for figure in FIGURES {
        assert!(!draw(&site, figure).contains("</script>"));
    }
    assert!(apart(&draw(&site, "network"), "a", "</script>&") > 0.0);
    site.run("report site.uwb result.json -o page.html").exits(0);
    let page = site.read("page.html");
    assert!(!page.contains("</script>") && !page.contains("<b>"));
    assert_eq!(page.matches("<svg").count(), FIGURES.len());
}

#[test]
fn stacked_nodes_do_not_hide_each_other() {
    let site = solved(&RELAY.replace("(1, 0)", "(0, 0, 1)").replace("(far, 0)", "(3, 1, 2)"));
    let svg = draw(&site, "network");
    assert!(svg.contains("oblique") && apart(&svg, "a", "b") > 30.0);
}

#[test]
fn nodes_without_positions_are_laid_out() {
    let site = Site::new(include_str!("../../models/survey.uwb"));
    site.write("survey.csv", include_str!("../../models/survey.csv"));
    site.solve("--gap 20%");
    let svg = draw(&site, "network");
    assert!(svg.contains("Not to scale") && apart(&svg, "store", "gateway") > 30.0);
}

#[test]
fn a_session_without_a_rate_is_said_to_have_none() {
    let site = solved(&format!("{RELAY}\nsession near: a -> b\nmaximize sum_rate"));
    assert!(draw(&site, "network").contains("s: a → c, not served"));
    FIGURES.iter().for_each(|figure| drop(draw(&site, figure)));
    site.run("report site.uwb result.json -o page.html").exits(0);
}

#[test]
fn a_bare_result_with_hundreds_of_slots_is_drawn_as_far_as_it_goes() {
    let site = Site::new(RELAY);
    let mut result = site.solve("");
    let split = |slot: &Value| {
        let length = number(&slot["length"]) / 150.0;
        vec![json!({ "length": length, "transmissions": slot["transmissions"] }); 150]
    };
    result["slots"] = result["slots"].as_array().unwrap().iter().flat_map(split).collect();
    result["certificate"] = Value::Null;
    result["history"] = json!([]);
    site.write("result.json", result.to_string());

    assert!(draw(&site, "slots").contains("the 12 longest of 300 slots"));
    assert!(draw(&site, "timeline").contains("Slot 300:"));
    site.run("report site.uwb result.json --figure bottlenecks -o b.svg")
        .exits(1)
        .complains("no link prices");
    site.run("report site.uwb result.json -o page.html").exits(0);
    assert!(site.read("page.html").contains("the result has no history"));
}

#[test]
fn a_result_of_another_scenario_is_refused() {
    let site = solved(RELAY);
    for other in [RELAY.replace("node b", "node d"), RELAY.replace("(1, 0)", "(0.6, 0)")] {
        site.write("site.uwb", other);
        site.run("report site.uwb result.json -o f.svg").exits(1).complains("is not a result of");
        assert!(!site.path("f.svg").exists());
    }
}

#[test]
fn without_a_fingerprint_only_what_was_rechecked_is_repeated() {
    let site = Site::new(RELAY);
    let draw = |mut result: Value| {
        result["problem"]["fingerprint"] = Value::Null;
        // They list every node, and so would tie the result to its scenario too.
        result["duty_cycles"] = json!([]);
        site.write("result.json", result.to_string());
        site.run("report site.uwb result.json -o page.html")
    };
    let (mut unpriced, priced) = (site.solve("--slots 2"), site.solve(""));
    draw(priced).exits(0);
    assert!(site.read("page.html").contains("No plan can beat"));

    // The plan still holds, but a relay half-way along the weak hop beats it.
    site.write("site.uwb", format!("{RELAY}\nnode d at (2.5, 0)"));
    unpriced["certificate"] = Value::Null;
    draw(unpriced).exits(0);
    let page = site.read("page.html");
    assert!(!page.contains("can beat") && page.contains("Upper bound, ending at none"));

    let mut infeasible = site.run("solve site.uwb --slots 1 --format json").exits(3).json();
    infeasible["cause"] = json!("that of another scenario");
    draw(infeasible).exits(3).complains("needs a relay");
}

#[test]
fn an_infeasible_scenario_has_no_picture() {
    let site = Site::new(RELAY);
    site.run("report site.uwb --set far=9m -o f.svg").exits(3);
    assert!(!site.path("f.svg").exists());
}

#[test]
fn options_that_would_be_ignored_are_bad_usage() {
    let site = Site::new(RELAY);
    site.run("report site.uwb").exits(2).complains("--output");
    site.run("report site.uwb -o f.gif").exits(2).complains(".svg");
    site.run("report site.uwb -o f.html --figure slots").exits(2).complains("every figure");
    for option in ["--slots 2", "--set far=3m", "--gap 5%", "--policy min_hop"] {
        site.run(&format!("report site.uwb result.json -o f.svg {option}")).exits(2);
    }
}
