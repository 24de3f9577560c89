//! `uwbc place`, against optima derived by hand.

use serde_json::{Value, json};

use crate::builder::{Site, number, snapshot};

/// Neighbours 10 m apart have a link of 6 Mb/s, and there are channels to spare.
const RADIO: &str = "radio { nominal_snr = 40 dB, path_loss_exponent = 3, range = 11 m
    rate_table = [(6 Mb/s, 0 dB)], channel_count = 4 }\nmaximize min_rate\n";
const LINE: &str = "node a at (0, 0)\nnode b at (10, 0)\nnode c at (20, 0)\nnode d at (30, 0)
    node e at (40, 0)\n";
/// Only `mid` joins the two ends.
const SPOTS: &str = "node g at (0, 0)\nnode behind at (-9, 0)\nnode mid at (10, 0)
    node far at (20, 0)\nnode aside at (0, 9)\n";

fn site(nodes: &str, traffic: &str) -> Site {
    Site::new(&format!("{RADIO}{nodes}{traffic}"))
}

#[track_caller]
fn place(site: &Site, options: &str) -> Value {
    site.run(&format!("place site.uwb --gap 0.01% --format json {options}")).exits(0).json()
}

#[track_caller]
fn assert_optimum(study: &Value, optimum: f64) {
    assert_eq!(study["status"], "optimal");
    let (utility, bound) = (number(&study["utility"]), number(&study["upper_bound"]));
    assert!(utility <= optimum * (1.0 + 1e-8) && optimum <= bound, "{utility}, {bound}");
    assert!(bound <= utility * 1.0001);
}

#[test]
fn the_gateway_of_a_line_is_its_middle_in_either_direction() {
    for direction in ["to", "from"] {
        let study =
            place(&site(LINE, &format!("sessions all {{ {direction} = a }}")), "--gateways 1");
        // Four sessions share the gateway's time.
        assert_optimum(&study, 6.0 / 4.0);
        assert_eq!(study["gateways"], json!(["c"]));
        // At b, its neighbour receives two sessions and sends three. At a, three and four.
        for (row, turns) in [4.0, 5.0, 5.0, 7.0, 7.0].into_iter().enumerate() {
            assert!((number(&study["ranking"][row]["utility"]) * turns - 6.0).abs() < 1e-3);
        }
    }
}

#[test]
fn the_best_plan_verifies_once_the_file_names_its_gateways() {
    let traffic =
        |to| format!("sessions all {{ to = {to}, weight = 2, prefix = up_ }}\nsession own: a -> b");
    let study = place(&site(LINE, &traffic("a")), "--gateways 2 --candidates b --candidates d");
    assert_eq!(study["gateways"], json!(["b", "d"]));
    site(LINE, &traffic("[b, d]")).verify(&study["result"]).exits(0);
}

#[test]
fn a_gateways_radio_goes_with_the_role() {
    let study = place(
        &site(LINE, "sessions all { to = a }\nnodes [a] { transceivers = 2 }"),
        "--gateways 1",
    );
    // The gateway hears both sides at once, and each neighbour receives one session and sends two.
    assert_optimum(&study, 6.0 / 3.0);
    assert_eq!(study["gateway_radio"], json!(["transceivers"]));
    site(LINE, "sessions all { to = c }\nnodes [c] { transceivers = 2 }")
        .verify(&study["result"])
        .exits(0);
}

#[test]
fn a_printed_scenario_has_the_same_best_gateways() {
    let site = site(LINE, "sessions all { to = a }\nsessions all { from = a, prefix = down }");
    site.run("check site.uwb -o printed.json").exits(0);
    let study =
        site.run("place printed.json --gateways 1 --gap 0.01% --format json").exits(0).json();
    assert_optimum(&study, 6.0 / 8.0);
    assert_eq!(study["gateways"], json!(["c"]));
}

#[test]
fn a_relay_is_present_only_if_chosen_and_has_no_session() {
    for (traffic, options) in [
        ("sessions all { to = g }", "--relays 1 --candidates behind,mid,aside"),
        ("session s: far -> g", "--relays 1"),
    ] {
        let study = place(&site(SPOTS, traffic), options);
        assert_optimum(&study, 3.0);
        assert_eq!(study["relays"], json!(["mid"]));
        assert_eq!(study["ranking"].as_array().unwrap().len(), 1);
        assert_eq!(study["result"]["sessions"].as_array().unwrap().len(), 1);
    }
}

#[test]
fn too_few_relays_or_gateways_are_infeasible() {
    let run = site(LINE, "session s: a -> e").run("place site.uwb --relays 2");
    run.exits(3).complains("more relays");
    let demanding = site(LINE, "sessions all { to = a, min_rate = 2 Mb/s }");
    demanding.run("place site.uwb --gateways 1").exits(3).complains("more gateways");
    demanding.run("place site.uwb --gateways 2").exits(0);
}

#[test]
fn text_and_csv_list_the_ranking() {
    let site = site(&LINE.replace("node c", "node \"=c,\""), "sessions all { to = a }");
    let options =
        "--gateways 1 --gap 0.01% --candidates a,b --candidates =c, --runners-up 1 --threads 1";
    let text = site.run(&format!("place site.uwb {options}")).exits(0).stdout;
    let timeless: Vec<_> = text.lines().filter(|line| !line.contains("Search")).collect();
    snapshot("place_line", &timeless.join("\n"));
    site.run(&format!("place site.uwb {options} -o best.csv")).exits(0);
    let csv = site.read("best.csv");
    assert!(csv.starts_with(
        "rank,gateway_1,utility,upper_bound,gap,loss,sum_rate,least_rate\n1,\"'=c,\",1."
    ));
    assert_eq!(csv.lines().count(), 3);
}

#[test]
fn without_time_there_is_a_bound_and_no_placement() {
    let site = site("nodes grid 8 x 8 { spacing = 10 m }\n", "sessions all { to = n1 }");
    let study =
        site.run("place site.uwb --gateways 16 --time-limit 0 --format json").exits(4).json();
    // 48 sessions share the time of 16 gateways.
    assert!((number(&study["upper_bound"]) - 2.0).abs() < 1e-6);
    assert_eq!(study["gateways"], json!([]));
}

#[test]
fn a_request_that_cannot_be_met_says_what_can() {
    let all = "sessions all { to = a }";
    for (traffic, options, words) in [
        ("session s: e -> a", "--gateways 1", "write `sessions all { to = \"a\" }`"),
        (all, "--gateways 3 --candidates b,c", "than there are candidates; ask for at most 2"),
        (all, "--gateways 9", "ask for at most 4"),
        (all, "--gateways 5", "leaves no node with a session; ask for at most 4"),
        (all, "--gateways 1 --candidates b,z", "names `z`, which is no node"),
        (all, "--relays 1", "name them with `--candidates`"),
        (all, "--relays 1 --candidates a,b", "needs `a`"),
        (all, "--relays 1 --candidates b,c,d,e", "none is left"),
        (
            "sessions all { to = a }\nnodes [e] { relay = false }",
            "--relays 1 --candidates e",
            "`relay = false`",
        ),
        ("sessions all { to = a }\nsession a: b -> c", "--gateways 1", "another `prefix`"),
        (
            "sessions all { to = [a, b] }\nnodes [a] { power = 3 dB }",
            "--gateways 1",
            "different radios",
        ),
    ] {
        site(LINE, traffic).run(&format!("place site.uwb {options}")).exits(1).complains(words);
    }
    for options in ["", "--gateways 0", "--gateways 1 --relays 1"] {
        site(LINE, all).run(&format!("place site.uwb {options}")).exits(2);
    }
}
