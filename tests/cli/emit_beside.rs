//! `--emit` leaves the search as it is.

use serde_json::Value;

use crate::builder::{Site, number};
use crate::scenarios::FORK;

fn tree(site: &Site) -> Vec<Value> {
    site.read("out/tree.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_result_is_the_same_and_each_file_proves_its_nodes_bound() {
    let site = Site::new(FORK);
    let [plain, emitting] = ["", "--emit out"].map(|emit| {
        let mut result = site.solve(&format!("--slots 1 --gap 3% --threads 2 {emit}"));
        (result["seconds"], result["history"]) = (Value::Null, Value::Null);
        result
    });
    assert_eq!(plain, emitting);
    let tree = tree(&site);
    assert_eq!(tree.len() as f64, number(&plain["nodes"]));
    for node in tree.iter().filter(|node| node["lp_status"] != "infeasible") {
        assert!(number(&node["bound"]) <= number(&node["safe_bound"]) + 1e-6, "{node}");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_during_the_writing_leaves_a_true_tree_and_a_warning() {
    // The search takes a moment for the root, and CBC far longer for its file.
    let site = Site::new(
        "radio { range = 3 m }\nnodes grid 4 x 4 { spacing = 1 m }\nsessions random 4\nslots 24",
    );
    let arguments = "solve site.uwb --gap 20% --threads 1 --emit out --format json";
    let mut child = site.command(arguments).spawn().unwrap();
    while !site.path("out/node-000000.lp").exists() {
        assert_eq!(child.try_wait().unwrap(), None, "the run ended by itself");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    crate::builder::send_signal(&child, "INT");
    let run = crate::builder::Run::from(child.wait_with_output().unwrap());
    site.verify(&run.exits(0).complains("wrote and solved 0 of").json()).exits(0);
    let [root] = &tree(&site)[..] else { panic!("only the root was begun") };
    assert_eq!([&root["file"], &root["lp_status"]], ["node-000000.lp", "stopped"]);
}
