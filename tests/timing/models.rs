//! What `mpx timing` and `mpx check` say of cycles, flow shops and dataflow graphs.

use serde_json::{Value, json};

use crate::report::support::{has, mpx, root};
use crate::timing::dataflow::pair;

const RAILWAY: &str = "examples/railway.csv";
/// Alone, a leg takes 9 and a top 7. The saw has work for 8, and so has the drill.
const SHOP: &str = "job,saw,drill\nleg,3,6\ntop,5,2\n";

/// The JSON, which must meet the schema.
fn report(arguments: &[&str], input: &str) -> Value {
    let schema = std::fs::read_to_string(root().join("schema/timing.schema.json")).unwrap();
    let mut schema: Value = serde_json::from_str(&schema).unwrap();
    schema["additionalProperties"] = false.into();
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:mpx:timing", schema).unwrap();
    let index = compiler.compile("urn:mpx:timing", &mut schemas).unwrap();
    let report = mpx(&[&["timing", "--json"], arguments].concat(), input)
        .lines()
        .remove(0);
    schemas
        .validate(&report, index)
        .unwrap_or_else(|error| panic!("{error:#}"));
    report
}

fn text(arguments: &[&str], input: &str) -> String {
    let out = mpx(&[&["timing"], arguments].concat(), input).out;
    out.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The railway's cycles take 56 with one train, and 104 and 101 with two.
#[test]
fn each_next_cycle_is_listed_once_with_its_slack() {
    let next = &report(&[RAILWAY, "--only", "next_cycles"], "")["next_cycles"];
    let sums = |next: &Value| json!([next["delay"], next["tokens"], next["slack"]]);
    let sums = Vec::from_iter(next.as_array().unwrap().iter().map(sums));
    assert_eq!(json!(sums), json!([["104", 2, "8"], ["101", 2, "11"]]));
    has(
        &text(&[RAILWAY], ""),
        &["8 104 2 Harbour → Central north → Hill → Central south → Harbour 11 101 2"],
    );
}

#[test]
fn a_cycle_carries_its_columns_and_never_ends_in_one_more() {
    let typed = "from,to,delay,type\na,b,3,run\nb,a,2,turn\nb,b,1,dwell\n";
    has(
        &text(&["-"], typed),
        &["a –[run]→ b –[turn]→ a", "b –[dwell]→ b"],
    );
    has(
        &text(&["-", "--only", "slack"], typed),
        &["b → b dwell 1 1 3/2"],
    );
    for count in 2..16 {
        let arc = |n| format!("platform {n},platform {},1\n", (n + 1) % count);
        let ring = format!("from,to,delay\n{}", String::from_iter((0..count).map(arc)));
        let said = text(&["-"], &ring);
        assert!(
            !said.contains(" 1 more") && said.contains(" more") == (count > 8),
            "{said}"
        );
    }
}

#[test]
fn the_least_ratio_is_that_of_a_real_cycle() {
    let least = report(&[RAILWAY, "--min-plus"], "");
    assert_eq!(
        json!([least["rho"], least["bottleneck"]["arcs"]]),
        json!(["101/2", [7, 5, 8, 4]])
    );
    // Nothing comes before `in`, whose loop of ratio 0 is none of the graph's.
    let fed = "from,to,delay\nin,a,1\na,b,3\nb,a,5\n";
    assert_eq!(report(&["-", "--min-plus"], fed)["rho"], "4");
    let declared = format!("# mpx-1 semiring: min-plus\n{fed}");
    assert_eq!(report(&["-", "--min-plus"], &declared)["rho"], "4");
    let none = report(&["-", "--min-plus"], "from,to,delay\na,b,3\n");
    assert_eq!(
        json!([none["rho"], none["bottleneck"]]),
        json!(["inf", null])
    );
    assert_eq!(
        mpx(
            &["timing", "-", "--min-plus"],
            "from,to,delay,tokens\na,a,3,0\n"
        )
        .status,
        1
    );

    let negated = mpx(
        &["timing", "-", "--json"],
        "from,to,delay\nin,a,-1\na,b,-3\nb,a,-5\n",
    );
    has(&negated.err, &["a → b → a of ratio -4", "--min-plus"]);
    mpx(&["timing", RAILWAY, "--min-plus", "--steps", "3"], "").refused(&["--steps"]);
    mpx(
        &["timing", RAILWAY, "--min-plus", "--only", "transient"],
        "",
    )
    .refused(&["`transient`"]);
    mpx(&["timing", "-", "--min-plus", "--flow-shop"], SHOP).refused(&["list of arcs"]);
}

#[test]
fn a_shop_is_told_in_jobs_and_machines() {
    // The leg is done at 3 + 6, and the top is then drilled for 2.
    let free = report(&["-", "--flow-shop"], SHOP);
    assert_eq!(
        json!([
            free["rho"],
            free["makespan"],
            free["utilisation"],
            free["pallets"],
            free["places"]
        ]),
        json!(["8", "11", ["1", "1"], null, [null]])
    );
    let flags = ["-", "--flow-shop", "--pallets", "1"];
    let alone = report(&flags, SHOP);
    assert_eq!(
        json!([
            alone["rho"],
            alone["makespan"],
            alone["bottleneck"]["pallets"]
        ]),
        json!(["16", "16", true])
    );
    has(
        &text(&flags, SHOP),
        &[
            "2 jobs, 2 machines, 1 pallet",
            "leg on saw to drill → top on saw to drill → leg through the pallets",
            "utilisation saw 50%, drill 50%",
            "2 14 1 leg on saw to drill → top on saw → leg",
        ],
    );
    // Without a place between them, both machines change jobs at once: max(5, 6) + max(3, 2).
    let blocked = report(
        &["-", "--flow-shop", "--buffer", "0", "--only", "bottleneck"],
        SHOP,
    );
    assert_eq!(
        json!([blocked["rho"], blocked["bottleneck"]["buffers"]]),
        json!(["9", ["saw"]])
    );
    assert!(blocked.get("makespan").is_none());
    mpx(&["timing", RAILWAY, "--only", "makespan"], "").refused(&["--flow-shop"]);
    mpx(&["timing", RAILWAY, "--pallets", "2"], "").refused(&["--pallets needs a flow shop"]);
}

#[test]
fn a_dataflow_graph_is_told_in_actors_and_channels() {
    has(
        &text(&["-"], &pair()),
        &["a0 → a1 ×3 → a0 through the channels c0, c2, c1"],
    );
    let decimal = pair().replace("time='5'", "time='5.25'");
    has(
        &text(&["-", "--unit", "ms"], &decimal),
        &["cycle time 11.25 ms"],
    );
    // With a thousand tokens for each firing of a0 and room for one less, nothing ever fires.
    let (large, flags) = (pair().replace("'3'", "'1000'"), ["-", "--buffer", "c0=999"]);
    let cycle = &report(&flags, &large)["deadlock_cycle"];
    assert_eq!(
        json!([cycle["actors"], cycle["channels"][0], cycle["buffers"]]),
        json!([["a0", "a1"], "c0", ["c0"]])
    );
    let said = text(&flags, &large);
    has(&said, &["the buffer of c0", "must be larger"]);
    assert!(!said.contains('#'), "{said}");
}

#[test]
fn the_checker_confirms_these_results() {
    let pair = pair();
    for (flags, input, names) in [
        (
            &["--flow-shop", "--pallets", "2", "--buffer", "0"][..],
            SHOP,
            &["makespan", "utilisation", "next_cycles"][..],
        ),
        (
            &["--buffer", "c0=4"],
            &pair,
            &["rho", "next_cycles", "transient"],
        ),
        (
            &["--min-plus"],
            "from,to,delay\nin,a,1\na,b,3\nb,a,5\nb,b,9\n",
            &["rho", "bottleneck"],
        ),
    ] {
        let ran = mpx(
            &[&["check", "--timing", "--json", "--strict", "-"], flags].concat(),
            input,
        );
        assert_eq!(ran.status, 0, "{}", ran.out);
        for name in names {
            assert_eq!(
                ran.lines()[0]["checks"][name]["status"],
                "confirmed",
                "{name}"
            );
        }
    }
}

#[test]
fn the_checker_refutes_a_wrong_makespan_or_utilisation() {
    let number = |number: i64| mpx::BigRational::from_integer(number.into());
    let shop = mpx_checker::Shop {
        times: [[3, 6], [5, 2]].map(|job| job.map(number).to_vec()).into(),
        pallets: None,
        places: vec![None; 2],
    };
    assert_eq!(
        [10, 11, 12].map(|end| shop.makespan(&number(end)).is_ok()),
        [false, true, false]
    );
    let shares = [1, 1].map(number);
    assert_eq!(
        [8, 9].map(|rho| shop.utilisation(&number(rho), &shares).is_ok()),
        [true, false]
    );
}
