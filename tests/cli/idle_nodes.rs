//! Nodes that no session can use.

use crate::builder::{Site, number};
use crate::scenarios::{FORK, RATE_UNIT};

#[test]
fn forty_idle_nodes_do_not_keep_the_search_from_branching() {
    // They come first, so every other node and link has a new number without them. They make a
    // dead end at `east`.
    let chain: String = (2..42).map(|x| format!("node idle{x} at ({x}, 0)\n")).collect();
    let site = Site::new(&format!("{chain}{FORK}"));
    let result = site.solve("--slots 1 --gap 3% --emit out");
    assert_eq!(result["status"], "optimal");
    let optimum = 2.0 * (RATE_UNIT / 3.0).ln();
    assert!(
        (number(&result["utility"])..=number(&result["upper_bound"]) + 1e-8)
            .contains(&(optimum + 1e-9))
    );
    let root = site.read("out/node-000000.lp");
    assert!(root.contains("q_hub_east_k1") && !root.contains("idle2"));
}
