//! `uwbc failures` on small seeded networks, against scenarios written without each node.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde_json::Value;

use crate::builder::{Site, number};

const NODES: usize = 5;
const RANGE: f64 = 2.5;
const RADIOS: [&str; 3] = [
    "rate = linear",
    "rate = shannon, nominal_snr = -3 dB",
    "nominal_snr = 20 dB, rate_table = [(1 Mb/s, 5 dB), (4 Mb/s, 15 dB)], capture = 3 dB",
];
const OBJECTIVES: [&str; 4] = ["proportional_fairness", "sum_rate", "min_rate", "alpha_fair(2)"];

struct Drawn {
    header: String,
    positions: Vec<(f64, f64)>,
    /// The node that does not relay.
    tag: usize,
    /// A source, its destinations, and its settings.
    sessions: Vec<(usize, Vec<usize>, &'static str)>,
}

impl Drawn {
    fn new(seed: usize) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed as u64);
        let (radio, objective) = (RADIOS[seed % 3], OBJECTIVES[seed % 4]);
        let slots = if seed < 6 { "" } else { ["slots 3", "", "slots 7"][seed % 3] };
        let header =
            format!("radio {{ {radio}, range = {RANGE} m }}\nmaximize {objective}\n{slots}");
        loop {
            let mut below = |limit: usize| random.next_u32() as usize % limit;
            let positions = (0..NODES).map(|node| (node as f64, below(9) as f64 / 3.0)).collect();
            let sessions = vec![
                (4, vec![0], ""),
                (1, vec![3, 4], "weight = 2, min_rate = 0.01 Mb/s"),
                (2, vec![below(2)], ["", "route = min_hop"][below(2)]),
            ];
            let drawn = Self { header: header.clone(), positions, tag: below(NODES), sessions };
            if (0..3).all(|session| drawn.has_path(session, NODES)) {
                return drawn;
            }
        }
    }

    fn has_path(&self, session: usize, lost: usize) -> bool {
        let (source, destinations, _) = &self.sessions[session];
        let are_near = |a: usize, b: usize| {
            let (a, b) = (self.positions[a], self.positions[b]);
            (a.0 - b.0).hypot(a.1 - b.1) <= RANGE
        };
        let mut reached = Vec::from_iter(Some(*source).filter(|&source| source != lost));
        for _ in 0..NODES {
            let sends = |from: usize| from == *source || from != self.tag;
            let is_next =
                |&to: &usize| reached.iter().any(|&from| sends(from) && are_near(from, to));
            reached = (0..NODES).filter(|&to| to != lost).filter(is_next).collect();
            if reached.iter().any(|node| destinations.contains(node)) {
                return true;
            }
        }
        false
    }

    /// `lost` is `NODES` for none.
    fn write(&self, lost: usize, sessions: &[usize]) -> String {
        let mut text = format!("{}\n", self.header);
        for (node, (x, y)) in self.positions.iter().enumerate().filter(|&(node, _)| node != lost) {
            text += &format!("node n{node} at ({x}, {y}) {{ relay = {} }}\n", node != self.tag);
        }
        for &session in sessions {
            let (source, destinations, settings) = &self.sessions[session];
            let left = destinations.iter().filter(|&&node| node != lost);
            let left = left.map(|node| format!("n{node}")).collect::<Vec<_>>().join(", ");
            text += &format!("session s{session}: n{source} -> [{left}] {{ {settings} }}\n");
        }
        text
    }
}

/// Neither plan may pass the other's bound.
#[track_caller]
fn assert_consistent(a: &Value, b: &Value, scenario: &str) {
    for (plan, bound) in [(a, b), (b, a)] {
        let (utility, bound) = (number(&plan["utility"]), number(&bound["upper_bound"]));
        assert!(utility <= bound + 1e-6 * bound.abs(), "{utility} > {bound} in\n{scenario}");
    }
}

fn check_replanning(drawn: &Drawn, lost: usize, survivors: &[usize], new: &Value) {
    let scenario = drawn.write(lost, survivors);
    let solved = Site::new(&scenario).run("solve site.uwb --gap 2% --format json").json();
    assert_eq!(new["status"], solved["status"], "{scenario}");
    if solved["status"] == "optimal" {
        assert!(number(&new["gap"]) <= 0.02);
        assert_consistent(new, &solved, &scenario);
    }
}

fn check_rerouting(drawn: &Drawn, lost: usize, mut plan: Value, old: &Value) {
    let name = format!("n{lost}");
    for slot in plan["slots"].as_array_mut().unwrap() {
        let sent = slot["transmissions"].as_array_mut().unwrap();
        sent.retain(|sent| sent["from"] != name && sent["to"] != name);
    }
    let served: Vec<_> = (0..3).filter(|&session| !old["rates"][session].is_null()).collect();
    let mut scenario = drawn.write(lost, &served);
    if old["ignores_demands"] == true {
        scenario = scenario.replace(", min_rate = 0.01 Mb/s", "");
    }
    let site = Site::new(&scenario);
    site.write("plan", plan.to_string());
    let routed = site.run("verify site.uwb plan --route --gap 2% --format json").exits(0).json();
    let (ours, theirs) = (number(&old["utility"]), number(&routed["utility"]));
    assert!((ours - theirs).abs() <= 1e-5 * theirs.abs(), "{ours} for {theirs} in\n{scenario}");
    let (best, bound) = (number(&routed["best_utility"]), number(&old["upper_bound"]));
    assert!(best <= bound + 1e-6 * bound.abs(), "{best} > {bound} in\n{scenario}");
}

#[test]
fn every_case_agrees_with_a_scenario_written_without_its_node() {
    for drawn in (0..12).map(Drawn::new) {
        let site = Site::new(&drawn.write(NODES, &[0, 1, 2]));
        let plan = site.solve("--gap 2%");
        let study =
            site.run("failures site.uwb result.json --gap 2% --format json").exits(0).json();
        assert_eq!(study["failures"].as_array().unwrap().len(), NODES);
        for case in study["failures"].as_array().unwrap() {
            let number_in = |name: &Value| name.as_str().unwrap()[1..].parse::<usize>().unwrap();
            let lost = number_in(&case["lost"][0]);
            let (survivors, cut_off): (Vec<_>, Vec<_>) =
                (0..3).partition(|&session| drawn.has_path(session, lost));
            let reported = case["cut_off"].as_array().unwrap().iter();
            let mut reported: Vec<_> = reported.map(|cut| number_in(&cut["session"])).collect();
            reported.sort_unstable();
            assert_eq!(reported, cut_off);
            if !survivors.is_empty() {
                check_replanning(&drawn, lost, &survivors, &case["replanned"]);
            }
            if !case["old_schedule"]["utility"].is_null() {
                check_rerouting(&drawn, lost, plan.clone(), &case["old_schedule"]);
            }
        }
    }
}
