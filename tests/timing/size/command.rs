//! `mpx size`.

use serde_json::{Value, json};

use crate::report::support::{Folder, Ran, has, mpx, root};

/// The main line takes 104 with 2 trains, the branch 56 with 1, and the two connections 101 with 2 that
/// cannot grow. A train costs 5 on the main line and 3 on the branch.
const RAILWAY: &str = "examples/railway-costs.csv";
const PLAYER: &str = "examples/player.xml";
const SHOP: [&str; 2] = ["examples/workshop.csv", "--flow-shop"];
const RING: &str = "from,to,delay,tokens,cost\nsaw,drill,7,0,2.5\ndrill,saw,5,0,4\n";
const STUCK: &str = "from,to,delay,tokens,cost\nsaw,drill,7,0,\ndrill,saw,5,0,\nsaw,saw,1,1,1\n";

fn size(args: &[&str], input: &str) -> Ran {
    mpx(&[&["size"], args].concat(), input)
}

fn line(args: &[&str], input: &str) -> Value {
    size(&[args, &["--json"]].concat(), input).lines().remove(0)
}

#[test]
fn the_front_of_a_railway() {
    let report = line(&[RAILWAY], "");
    let front = json!([
        {"cost": "0", "rho": "56", "choice": [0, 0, 0, 0, 0, 0, 0, 0]},
        {"cost": "3", "rho": "52", "choice": [0, 0, 0, 0, 1, 0, 0, 0]},
        {"cost": "8", "rho": "104/3", "choice": [1, 0, 0, 0, 1, 0, 0, 0]},
        {"cost": "13", "rho": "101/3", "choice": [2, 0, 0, 0, 1, 0, 0, 0]},
    ]);
    assert_eq!(
        (&report["front"], &report["complete"]),
        (&front, &json!(true))
    );
    assert_eq!(
        line(&[RAILWAY, "--target", "53"], "")["front"],
        json!([front[1]])
    );
    assert_eq!(
        line(&[RAILWAY, "--target", "best"], "")["front"],
        json!([front[3]])
    );
    assert_eq!(
        line(&[RAILWAY, "--max-cost", "7.5"], "")["front"],
        json!([front[0], front[1]])
    );
    let text = size(&[RAILWAY], "").ok();
    has(
        &text,
        &[
            "3 52 7.1% +1 Central east → Lake",
            "a delay of 101 over 3 tokens. It cannot be helped",
        ],
    );
    let csv = size(&[RAILWAY, "--csv"], "").ok();
    has(
        &csv,
        &[
            "cost,rho,gain,lower_bound,complete,choice",
            ",3,52,4,3,true,add +1 Central east → Lake,",
        ],
    );
    let page = size(&[RAILWAY, "--html", "-"], "").ok();
    has(
        &page,
        &["<svg", "cost 3, cycle time 52: +1 Central east → Lake"],
    );
}

#[test]
fn a_target_has_the_unit_of_the_file() {
    let clocked = "from,to,delay,tokens,cost\na,b,0:50:00,1,1\nb,a,0:40:00,0,\n";
    assert_eq!(
        line(&["-", "--target", "30min"], clocked)["front"][0]["choice"],
        json!([2, 0])
    );
}

#[test]
fn an_empty_front_says_why() {
    for (args, input, words) in [
        (
            &[RAILWAY, "--target", "30"][..],
            "",
            &["below 101/3", "Harbour → Central east → Lake"][..],
        ),
        (
            &[RAILWAY, "--target", "40", "--max-cost", "7"],
            "",
            &["the target costs 8 or more"],
        ),
        (
            &["-"],
            STUCK,
            &["every choice deadlocks", "saw → drill → saw"],
        ),
        (
            &["-", "--target", "0"],
            RING,
            &["above 0", "saw → drill → saw"],
        ),
        (&[PLAYER, "--target", "79"], "", &["below 80", "decode"]),
        (
            &[PLAYER, "--buffer", "raw=6"],
            "",
            &["every choice deadlocks", "the buffer of raw"],
        ),
    ] {
        let ran = size(args, input);
        assert_eq!(ran.status, 1, "{args:?}");
        has(&ran.out, words);
        assert_eq!(line(args, input)["front"], json!([]));
    }
}

#[test]
fn a_refusal_says_what_to_give() {
    size(&["-"], RING).refused(&["no end", "--target", "--max-cost"]);
    size(&["-", "--target", "best"], RING).refused(&["no end"]);
    for cost in ["0", "-1"] {
        size(&["-"], &RING.replace("2.5", cost)).refused(&["cost", "above 0"]);
    }
    size(&["examples/railway.csv"], "").refused(&["nothing to vary", "`cost`", "--vary all"]);
    size(&[RAILWAY, "--vary", "pallets"], "").refused(&["--flow-shop"]);
    size(&[RAILWAY, "--min-plus"], "").refused(&["largest ratio"]);
    size(&SHOP, "").refused(&["--vary pallets", "--vary buffers"]);
    size(
        &[&SHOP[..], &["--vary", "pallets", "--pallets", "2"]].concat(),
        "",
    )
    .refused(&["nothing to vary"]);
    size(&[PLAYER, "--buffer", "20"], "").refused(&["nothing to vary", "--buffer"]);
    let folder = Folder::new();
    size(&[RAILWAY, "--out", &folder.path("a.xml")], "").refused(&["only dataflow graphs"]);
    size(&[RAILWAY, PLAYER, "--out", &folder.path("a.csv")], "").refused(&["one system"]);
}

#[test]
fn without_a_budget_a_choice_comes_with_a_lower_bound() {
    let args = ["-", "--target", "1", "--budget", "0"];
    let report = line(&args, RING);
    let [cost, bound] = ["cost", "lower_bound"].map(|key| {
        report["front"][0][key]
            .as_str()
            .unwrap()
            .parse::<mpx::Number>()
            .unwrap()
    });
    // Twelve tokens at 2.5 are the optimum.
    assert!(report["complete"] == false && bound <= 30.into() && cost >= 30.into());
    has(&size(&args, RING).ok(), &["a gap of", "--budget"]);
}

#[test]
fn a_saved_system_has_the_cycle_time_of_its_point() {
    let folder = Folder::new();
    let shop = [&SHOP[..], &["--vary", "buffers", "--pallets", "4"]].concat();
    let odd = r#"{"events": 3, "labels": ["=1+1", "idle", "a,\"b\""], "vector": [0, 2, 0], "arcs": [[3, 1, "1/3", 0], [1, 3, 4, 1]]}"#;
    let cases = [
        &[RAILWAY, "--target", "40"][..],
        &[PLAYER, "--max-cost", "15"],
        &shop,
        &["-", "--vary", "all", "--max-cost", "2"],
    ];
    for (case, args) in cases.into_iter().enumerate() {
        let endings = ["csv", "tsv", "xlsx", "json", "d", "xml"];
        for ending in &endings[..if args[0] == PLAYER { 6 } else { 5 }] {
            let path = folder.path(&format!("{case}.{ending}"));
            let report = line(&[args, &["--out", &path]].concat(), odd);
            let timing = mpx(&["timing", &path, "--json", "--only", "rho"], "")
                .lines()
                .remove(0);
            assert_eq!(
                timing["rho"],
                report["front"].as_array().unwrap().last().unwrap()["rho"],
                "{path}"
            );
            assert_eq!(timing["labels"], report["labels"], "{path}");
        }
    }
    // What is left of the limits stays with the arcs.
    assert_eq!(
        line(&[&folder.path("0.csv"), "--target", "best"], "")["front"][0]["cost"],
        "5"
    );
}

#[test]
fn every_form_of_json_meets_the_schema() {
    let text = std::fs::read_to_string(root().join("schema/size.schema.json")).unwrap();
    let mut schema: Value = serde_json::from_str(&text).unwrap();
    for object in ["", "/properties/front/items", "/properties/bottleneck"] {
        schema.pointer_mut(object).unwrap()["additionalProperties"] = false.into();
    }
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:mpx:size", schema).unwrap();
    let index = compiler.compile("urn:mpx:size", &mut schemas).unwrap();
    for args in [
        &[RAILWAY][..],
        &[PLAYER],
        &["-"],
        &[&SHOP[..], &["--vary", "pallets"]].concat(),
    ] {
        for flags in [
            &[][..],
            &["--budget", "0"],
            &["--max-cost", "0"],
            &["--only", "front"],
        ] {
            let report = line(&[args, flags].concat(), STUCK);
            schemas
                .validate(&report, index)
                .unwrap_or_else(|error| panic!("{error:#}"));
        }
    }
}
