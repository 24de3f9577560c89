//! No run destroys an input, another scenario, or a plan that it cannot replace.

use std::fs;

use crate::builder::Site;
use crate::scenarios::RELAY;

const TABLE: &str = "name,x,y\na,0,0\nb,1,0\nc,3,0\n";
const LINKS: &str = "from,to,gain (dB)\na,b,-3\nb,c,-6\n";

fn importing_site() -> Site {
    let site =
        Site::new("nodes from \"nodes.csv\"\ngains from \"links.csv\"\nsession s: a -> c\nslots 2");
    site.write("nodes.csv", TABLE);
    site.write("links.csv", LINKS);
    site
}

#[test]
fn no_command_replaces_a_file_that_the_scenario_reads() {
    let site = importing_site();
    site.solve("");
    let commands = [
        "solve site.uwb",
        "check site.uwb --format yaml",
        "relax site.uwb",
        "compare site.uwb",
        "sweep site.uwb --over slots=2",
        "verify site.uwb result.json --route",
    ];
    for command in commands {
        for file in ["nodes.csv", "./links.csv"] {
            site.run(&format!("{command} -o {file}"))
                .exits(2)
                .complains("would replace the imported file");
        }
    }
    assert_eq!([site.read("nodes.csv"), site.read("links.csv")], [TABLE, LINKS]);
    assert!(!site.path("nodes.points").exists());
}

#[cfg(unix)]
#[test]
fn an_input_is_known_under_any_link() {
    let site = importing_site();
    site.solve("");
    fs::hard_link(site.path("nodes.csv"), site.path("hard.svg")).unwrap();
    std::os::unix::fs::symlink("links.csv", site.path("model.row")).unwrap();
    std::os::unix::fs::symlink("result.json", site.path("result.html")).unwrap();
    site.run("report site.uwb -o hard.svg").exits(2).complains("nodes.csv");
    site.run("export site.uwb -o model.nl").exits(2).complains("links.csv");
    site.run("report site.uwb result.json -o result.html").exits(2).complains("the result");
    let mut routing = site.command("verify site.uwb - --route -o result.json");
    let run = routing.stdin(fs::File::open(site.path("result.json")).unwrap()).output().unwrap();
    assert_eq!(run.status.code(), Some(2));
}

#[test]
fn a_result_replaces_no_other_scenario() {
    let site = Site::new(RELAY);
    site.run("check site.uwb -o saved.yaml").exits(0);
    site.run("check site.uwb -o saved.json").exits(0);
    site.write("draft.uwb", "# nothing yet");
    site.write("broken.txt", "node a at (0, 0)\nsesion s: a -> b");
    for file in ["saved.yaml", "saved.json", "draft.uwb", "broken.txt"] {
        let before = site.read(file);
        for command in
            ["solve site.uwb", "sweep site.uwb --over slots=2", "check site.uwb --format text"]
        {
            site.run(&format!("{command} -o {file}"))
                .exits(2)
                .complains("would replace the scenario");
        }
        assert_eq!(site.read(file), before);
    }
    site.run("check site.uwb --slots 5 -o saved.yaml").exits(0);
    site.run("check site.uwb --format yaml -o draft.uwb").exits(2);
}

#[test]
fn every_output_replaces_an_earlier_one() {
    let site = Site::new(RELAY);
    let commands = [
        ("solve", "txt json yaml"),
        ("check", "txt"),
        ("relax", "lp mps"),
        ("export --slots 2", "nl"),
        ("compare", "txt csv json yaml"),
        ("sweep --over slots=1..2", "txt csv json yaml svg"),
        ("report", "svg pdf html"),
    ];
    for (command, endings) in commands {
        for ending in endings.split(' ').flat_map(|ending| [ending; 2]) {
            site.run(&format!("{command} site.uwb -o out.{ending}")).exits(0);
        }
    }
}

#[test]
fn a_read_only_file_stays_as_it_is() {
    let site = Site::new(RELAY);
    site.write("final.json", "submitted");
    let mut permissions = fs::metadata(site.path("final.json")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(site.path("final.json"), permissions).unwrap();
    site.run("solve site.uwb --emit out -o final.json").exits(1).complains("read-only");
    assert_eq!(site.read("final.json"), "submitted");
    assert!(!site.path("out").exists());
}

#[cfg(unix)]
#[test]
fn a_dangling_link_gets_its_target() {
    use std::os::unix::fs::symlink;
    let site = Site::new(RELAY);
    fs::create_dir(site.path("runs")).unwrap();
    symlink("runs/newest.json", site.path("latest.json")).unwrap();
    symlink("7.json", site.path("runs/newest.json")).unwrap();
    site.run("solve site.uwb -o latest.json").exits(0);
    assert!(site.path("latest.json").is_symlink() && site.path("runs/newest.json").is_symlink());
    site.run("verify site.uwb runs/7.json").exits(0);
    symlink("loop.json", site.path("loop.json")).unwrap();
    site.run("solve site.uwb -o loop.json").exits(1).complains("loop");
}

#[cfg(unix)]
#[test]
fn standard_output_is_appended_to_under_its_own_name_too() {
    let site = Site::new(RELAY);
    site.write("log", "earlier\n");
    let log = fs::File::options().append(true).open(site.path("log")).unwrap();
    assert!(site.command("solve site.uwb -o /dev/stdout").stdout(log).status().unwrap().success());
    assert!(site.read("log").starts_with("earlier\nOptimal"));
}

#[test]
fn a_run_without_a_plan_keeps_the_plan_on_disk() {
    let site = Site::new(RELAY);
    for (file, marker) in
        [("r.json", "\"utility\": null"), ("r.yaml", "utility: null"), ("r.txt", "no plan")]
    {
        site.run(&format!("solve site.uwb -o {file}")).exits(0);
        let plan = site.read(file);
        for (options, code) in [("--slots 1", 3), ("--time-limit 0", 4)] {
            let run = site.run(&format!("solve site.uwb {options} --quiet -o {file}")).exits(code);
            run.complains(&format!("{file} keeps its plan")).prints(marker);
            assert_eq!(site.read(file), plan);
        }
    }
}

#[test]
fn a_result_without_a_plan_replaces_its_like() {
    let site = Site::new(RELAY);
    site.run("solve site.uwb --time-limit 0 -o r.json").exits(4);
    assert_eq!(site.run("solve site.uwb --slots 1 -o r.json").exits(3).stdout, "");
    assert!(site.read("r.json").contains("infeasible"));
}

#[test]
fn a_study_without_a_plan_keeps_the_table_on_disk() {
    let site = Site::new(RELAY);
    for study in ["compare site.uwb --slots ", "sweep site.uwb --over slots="] {
        site.run(&format!("{study}2 -o table.csv")).exits(0);
        let table = site.read("table.csv");
        site.run(&format!("{study}1 -o table.csv"))
            .exits(3)
            .complains("keeps")
            .prints("infeasible");
        assert_eq!(site.read("table.csv"), table);
    }
}

#[test]
fn a_sweep_that_cannot_save_fails_even_when_quiet() {
    let site = Site::new(RELAY);
    let sweep = "sweep site.uwb --over slots=2 --quiet --save points";
    site.run(sweep).exits(0);
    for point in site.path("points").read_dir().unwrap() {
        let point = point.unwrap().path();
        fs::remove_file(&point).unwrap();
        fs::create_dir(&point).unwrap();
    }
    site.run(sweep).exits(1).prints("optimal").complains("could not save 2 results");
}
