//! `uwbc failures`, and `verify --route` after a failure, against answers derived by hand.

use serde_json::{Value, json};

use crate::builder::{Site, number, snapshot};
use crate::scenarios::{FORK, ONE_LINK, RATE_UNIT, RELAY, two_pairs};

/// A tag reaches the gateway in two hops through `near`, or in three. All hear each other too well
/// to share a slot, so the tag gets 6 / 2 Mb/s one way and 6 / 3 the other.
const DETOUR: &str = "
radio { nominal_snr = 30 dB, range = 2.1 m, rate_table = [(6 Mb/s, 10 dB)], capture = 20 dB }
node tag at (0, 0)
node near at (1.6, -1.2)
node gateway at (3.2, 0)
node far1 at (0.6, 1.8)
node far2 at (2.6, 1.8)
session s: tag -> gateway
";

fn study(scenario: &str, options: &str) -> Value {
    let arguments = format!("failures site.uwb --format json --gap 0.01% {options}");
    Site::new(scenario).run(&arguments).exits(0).json()
}

fn losing<'a>(study: &'a Value, node: &str) -> &'a Value {
    study["failures"].as_array().unwrap().iter().find(|case| case["lost"][0] == node).unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((number(found) - expected).abs() <= 2e-3 * expected.abs(), "{found} for {expected}");
}

fn without_near() -> String {
    DETOUR.replace("node near at (1.6, -1.2)\n", "")
}

#[test]
fn a_lost_relay_strands_its_session_until_a_new_plan_takes_the_detour() {
    let study = study(DETOUR, "");
    let order: Vec<_> = (0..5).map(|at| study["failures"][at]["lost"][0].clone()).collect();
    assert_eq!(order, ["tag", "gateway", "near", "far1", "far2"]);
    assert_eq!(losing(&study, "tag")["cut_off"], json!([{"session": "s", "loses": "source"}]));
    assert_eq!(losing(&study, "gateway")["cut_off"][0]["loses"], "destination");
    let near = losing(&study, "near");
    assert_eq!(near["old_schedule"]["stranded"], json!(["s"]));
    assert_eq!(near["replanned"]["status"], "optimal");
    assert_near(&near["replanned"]["rates"][0], 2.0);
    assert_near(&near["replanned"]["kept"], 2.0 / 3.0);
    assert_near(&losing(&study, "far1")["old_schedule"]["rates"][0], 3.0);
    snapshot("failures_detour", &Site::new(DETOUR).run("failures site.uwb").exits(0).stdout);
}

#[test]
fn survivors_keep_their_slots_and_gain_the_others_by_replanning() {
    // With the slots of the lost session idle, 3 Mb/s. With the whole frame, 6.
    let scenario =
        DETOUR.replace("s: tag -> gateway", "a: near -> gateway\nsession b: far2 -> gateway");
    let study = study(&scenario, "");
    let (old, new) =
        (&losing(&study, "near")["old_schedule"], &losing(&study, "near")["replanned"]);
    assert_eq!(old["rates"][0], Value::Null);
    assert_near(&old["rates"][1], 3.0);
    assert_near(&old["gap"], 1.0);
    assert_near(&new["rates"][1], 6.0);
    assert_near(&new["upper_bound"], 6_f64.ln());
}

#[test]
fn restrictions_decide_who_is_cut_off() {
    let loses = |scenario: String| losing(&study(&scenario, ""), "near")["cut_off"].clone();
    let routed = |route| DETOUR.replace("-> gateway", &format!("-> gateway {{ route = {route} }}"));
    assert_eq!(loses(routed("[tag, near, gateway]"))[0]["loses"], "route");
    assert_eq!(loses(routed("min_hop")), json!([]));
    assert_eq!(
        loses(format!("{DETOUR}nodes [far1] {{ relay = false }}"))[0]["loses"],
        "every_path"
    );
    assert_eq!(loses(DETOUR.replace("-> gateway", "-> [near, gateway]")), json!([]));
}

#[test]
fn demands_and_slots_that_no_plan_can_keep_are_findings() {
    let demanding = study(&DETOUR.replace("-> gateway", "-> gateway { min_rate = 2.5 Mb/s }"), "");
    let new = &losing(&demanding, "near")["replanned"];
    assert_eq!((&new["status"], &new["ignores_demands"]), (&json!("infeasible"), &json!(true)));
    assert_eq!(new["below_demand"], json!(["s"]));
    assert_near(&new["rates"][0], 2.0);

    let crowded = study(DETOUR, "--slots 2");
    let new = &losing(&crowded, "near")["replanned"];
    assert_eq!((&new["status"], &new["utility"]), (&json!("infeasible"), &Value::Null));
    assert!(new["cause"].as_str().unwrap().contains("slot"));
}

#[test]
fn a_table_survives_the_loss_that_its_weakest_transmission_has_to_spare() {
    // Each signal is 100, its threshold 10, and its interference 25 at a capture ratio of 2.
    let radio =
        "rate_table = [(1 Mb/s, 10 dB)], capture = 3.0103 dB, power_levels = [0 dB], margin = 1 dB";
    let fading = &study(&two_pairs(100.0, 1.0).replace("rate = linear", radio), "")["fading"];
    assert_near(&fading["every_signal"]["loss_db"], 10.0 * ((100.0 - 50.0) / 10_f64).log10());
    assert_near(&fading["one_signal"]["loss_db"], 10.0 * (100.0 / 60_f64).log10());
    assert_eq!(fading["one_signal"]["slot"], 1);
}

#[test]
fn a_linear_rate_fades_with_its_signal_until_the_demand_breaks() {
    let alone = 0.0025 * RATE_UNIT;
    let fading = &study(&ONE_LINK.replace("-> b", "-> b { min_rate = 10 Mb/s }"), "")["fading"];
    assert_near(&fading["losses"][1]["rates"][0], alone * 10_f64.powf(-0.3));
    assert_eq!(fading["losses"][1]["below_demand"], json!([]));
    assert_eq!(fading["losses"][3]["below_demand"], json!(["s"]));
    assert_near(&fading["demands"]["loss_db"], 10.0 * (alone / 10.0).log10());

    // The link is at -26 dB.
    let fading = &study(&format!("radio {{ min_snr = -30 dB }}{ONE_LINK}"), "")["fading"];
    assert_eq!(fading["losses"][1]["stranded"], json!([]));
    assert_eq!(fading["losses"][2]["stranded"], json!(["s"]));
    snapshot("failures_fork", &Site::new(FORK).run("failures site.uwb").exits(0).stdout);
}

#[test]
fn a_result_is_rechecked_and_never_replaced() {
    let site = Site::new(DETOUR);
    let mut result = site.solve("--slots 3");
    site.run("failures site.uwb result.json").exits(0).prints("at most 3 slots");
    site.run("failures site.uwb result.json -o result.json").exits(2).complains("the result");
    site.run("failures site.uwb result.json --slots 2").exits(2);
    result["certificate"]["bound"] = json!(0.5);
    site.write("result.json", result.to_string());
    site.run("failures site.uwb result.json").exits(1).complains("is not a result of site.uwb");
    Site::new(RELAY).run("failures site.uwb --slots 1").exits(3);
}

#[test]
fn a_name_stays_text_in_csv() {
    let site = Site::new(&DETOUR.replace("near", "\"=near\""));
    let run = site.run("failures site.uwb --format csv").exits(0).complains("fading");
    assert_eq!(run.stdout.lines().count(), 6);
    run.prints("lost,cut_off,").prints("\n'=near,0,,1,s,infeasible,,,,,,,optimal,0.69");
}

#[test]
fn a_plan_with_a_missing_node_gets_one_message_and_its_case() {
    let site = Site::new(DETOUR);
    site.solve("");
    site.write("site.uwb", without_near());
    let run = site.run("verify site.uwb result.json --route").exits(0);
    assert_eq!(run.stderr.lines().count(), 1);
    snapshot("failures_missing_node", &(run.stderr + &run.stdout));
    let case = site.run("verify site.uwb result.json --route --format json").exits(0).json();
    assert_near(&case["failures"][0]["replanned"]["kept"], 2.0 / 3.0);
    site.run("verify site.uwb result.json --route --slots 2").exits(3);

    site.write("site.uwb", without_near().replace("tag", "badge"));
    site.run("verify site.uwb result.json --route").exits(1).complains("most of its nodes");
}
