//! `frame { … }`, `packets` and `deadline` in a scenario.

use serde_json::json;
use uwbc::Scenario;

use crate::builder::{Site, snapshot};

const NODES: &str = "node gw at (0, 0)\nnode a at (5, 0)\nnode frame at (0, 5)";
const TABLE: &str = "radio { nominal_snr = 30 dB, rate_table = [(1 Mb/s, 0 dB), (4 Mb/s, 6 dB)] }";
const CHIP: &str = "radio { chip = dw1000 }";

fn site(radio: &str, frame: &str, session: &str) -> Site {
    Site::new(&format!("{radio}\n{frame}\n{NODES}\nsessions all {{ to = gw, {session} }}"))
}

#[test]
fn a_slot_holds_the_packets_that_fit_beside_its_overhead() {
    let holds = |radio, frame, slot: &str, packets: &str| {
        let run = site(radio, frame, "").run("check site.uwb").exits(0);
        run.prints(&format!("  {slot}; packets of")).prints(&format!("at each rate: {packets}\n"));
    };
    // 100 B take 800 us at 1 Mb/s, and 200 us at 4 Mb/s.
    holds(TABLE, "frame { slot = 1 ms, payload = 100 B, overhead = 200 us }", "1.000 ms", "1, 4");
    holds(
        TABLE,
        "frame { slot = 999 µs, payload = 800 bit, overhead = 0.2 ms }",
        "999.0 us",
        "0, 3",
    );
    holds(TABLE, "frame { payload = 0.1 kB, preamble = [400 us, 100 us] }", "1.200 ms", "1, 4");
    // The chip's 127 B take 12,183 us, 2,286 us and 439 us, and its guard time 100 us.
    holds(CHIP, "", "12.28 ms", "1, 5, 27");
    holds(CHIP, "frame { slot = 539 us }", "539.0 us", "0, 0, 1");
    holds(CHIP, "frame { slot = 1 ms, payload = 100 B, overhead = 200 us }", "1.000 ms", "0, 0, 6");
}

#[test]
fn what_check_prints_reads_back_as_the_same_scenario() {
    let sessions = "let ms = 7 ms\nsession one: a -> gw { packets = 3, deadline = 12 slots }
                    sessions random 2 { packets = 2, deadline = 10 * ms + 300 us }";
    for (radio, frame) in [(CHIP, ""), (TABLE, "frame { slot = 1.1 ms, payload = 33 B }")] {
        let site = site(radio, &format!("{frame}\n{sessions}"), "deadline = 40");
        let original = Scenario::load(site.path("site.uwb")).unwrap();
        for file in ["checked.json", "checked.yaml"] {
            site.run(&format!("check site.uwb -o {file}")).exits(0);
            assert_eq!(Scenario::load(site.path(file)).unwrap(), original);
        }
        let printed = site.run("check site.uwb --format json").json();
        let traffic =
            |at: usize| ["packets", "deadline"].map(|key| printed["sessions"][at][key].clone());
        assert_eq!(traffic(0), [json!(3), json!(12)]);
        assert_eq!(traffic(1)[0], json!(2));
        assert_eq!(traffic(3), [json!(null), json!(40)]);
    }
}

#[test]
fn each_mistake_gets_one_error_with_a_way_out() {
    let errors = [
        ("", "frame { slot = 1 ms, payload = 100 B }", ""),
        (TABLE, "frame { slot = 1 ms }", ""),
        (TABLE, "frame { slot = 1, payload = 100 B }", ""),
        (TABLE, "frame { slot = 0.3 ms, payload = 100 B, overhead = 200 us }", ""),
        (CHIP, "frame { slot = 500 us }", ""),
        (TABLE, "frame { payload = 100 B, preamble = [1 us] }", ""),
        (TABLE, "frame { payload = 100 B, preamble = [1 us, 1 ms] }", ""),
        (TABLE, "", "deadline = 5 ms"),
        (CHIP, "", "deadline = 5 ms"),
        (TABLE, "", "deadline = 0"),
        (TABLE, "", "packets = 1.5"),
        (TABLE, "", "packets = 50001"),
    ];
    let error =
        |(radio, frame, session)| site(radio, frame, session).run("check site.uwb").exits(1);
    snapshot("frame_settings", &errors.map(|case| error(case).stderr).concat());
}
