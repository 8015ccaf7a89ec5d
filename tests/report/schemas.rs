//! The published JSON Schemas, held against real output.
//!
//! The schemas allow fields that they do not know, so that a user's copy survives a later release.
//! Here they are closed first, so that a field cannot be added to the output and not to its schema.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::report::support::*;

const LABELLED: &str = ",a,b\na,1,2\nb,3,1/2\n";
const ROUTING: &str = r#"{"nodes": 3, "edges": [[1, 1], [1, 2], [3, 2]]}"#;
const SCHEDULING: &str = r#"{"nodes": 3, "edges": [[1, 2], [3, 2]]}"#;

fn published(name: &str) -> Value {
    let text = std::fs::read_to_string(root().join(format!("schema/{name}.schema.json")));
    serde_json::from_str(&text.unwrap_or_else(|_| panic!("no schema for {name}"))).unwrap()
}

fn close(schema: &mut Value) {
    match schema {
        Value::Object(members) => {
            members.values_mut().for_each(close);
            if members.contains_key("properties") {
                members
                    .entry("additionalProperties")
                    .or_insert(false.into());
            }
        }
        Value::Array(items) => items.iter_mut().for_each(close),
        _ => {}
    }
}

/// A function that says what is wrong with a value.
fn validator(name: &str) -> impl Fn(&Value) -> Result<(), String> + use<> {
    let mut schema = published(name);
    if name != "input" {
        close(&mut schema);
    }
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:mpx:schema", schema).unwrap();
    let index = compiler.compile("urn:mpx:schema", &mut schemas).unwrap();
    move |value| {
        schemas
            .validate(value, index)
            .map_err(|error| format!("{error:#}"))
    }
}

/// Runs a command, whose words have spaces between them, and validates each line that it prints.
#[track_caller]
fn check(schema: &str, words: &str, input: &str) -> String {
    let ran = mpx(&words.split(' ').collect::<Vec<_>>(), input);
    let (validate, lines) = (validator(schema), ran.lines());
    assert!(
        ran.status < 2 && !lines.is_empty(),
        "mpx {words}: {}",
        ran.err
    );
    for line in lines {
        assert_eq!(validate(&line), Ok(()), "mpx {words}");
    }
    ran.out
}

fn assortment() -> String {
    let unreached =
        r#"{"matrix": [[null, 1], [1, null]], "vector": [0, null], "expect": {"rho": "2"}}"#;
    [COUNTEREXAMPLE, REDUCIBLE, ACYCLIC, MIN_PLUS, unreached].join("\n")
}

#[test]
fn exact_and_claims() {
    check("exact", "exact - --json", &assortment());
    check(
        "exact",
        "exact - --json --only rho --claim 1/0<=N",
        LABELLED,
    );
    assert!(check("exact", "exact - --json --budget 1", &ring(60, true)).contains("\"min\""));
    for file in files("corpus", "counterexample.json") {
        check(
            "exact",
            "exact - --json",
            &std::fs::read_to_string(file).unwrap(),
        );
    }
    let worst = "exact - --json --disturb 1/2 --only node_transients";
    check("exact", worst, OVERTAKING);
    check("exact", "exact - --json", &ring(21, false));
    let starts = "exact - --json --settle-by 2 --only eigenvectors,matrix_transient,matrix_period";
    check("exact", starts, COUNTEREXAMPLE);
    check("claims", "claims --json", "");
}

#[test]
fn a_schema_refuses_what_is_wrong() {
    let (validate, good) = (validator("exact"), exact_json(&[], COUNTEREXAMPLE));
    let faults = [
        ("/rho", json!(10)),
        ("/rho", json!("10.0")),
        ("/components/0/nodes/0", json!(0)),
        ("/components/0/values/cd", json!({"min": "1"})),
        ("/components/0/claims/soto/status", json!("fine")),
        (
            "/components/0/critical",
            json!({"nodes": [], "edges": [], "unheard_of": 1}),
        ),
    ];
    for (place, fault) in faults {
        let mut bad = good.clone();
        *bad.pointer_mut(place).unwrap() = fault;
        assert!(validate(&bad).is_err(), "{place}");
    }
}

#[test]
fn search_and_merge() {
    check(
        "search",
        "search --json --maximize period --n 3 --rank 2 --budget 500",
        "",
    );
    check(
        "search",
        "search --json --bound critical-simple --n 3 --budget 2000",
        "",
    );
    check(
        "sweep",
        "search --json --claim ep<=2*N --n 2..6 --budget 2000",
        "",
    );
    let shard = |number: u32| {
        check(
            "search",
            &format!(
                "search --json --bound critical --n 2 --engine exhaustive --weights 0..2 --shard {number}/2"
            ),
            "",
        )
    };
    check("search", "merge --json -", &(shard(1) + &shard(2)));
}

#[test]
fn timetables() {
    let example = "examples/timetable-activities.csv --times examples/timetable-events.csv --json";
    let all = "--late 1=30 --recovery 1 --disturb 30 --only stable,margin,bottleneck,circuit,buffers,recovery_matrix";
    for flags in ["--period 60", "--period 60 --budget 100", "--period 58"] {
        check(
            "timetable",
            &format!("timetable {example} {flags} {all}"),
            "",
        );
    }
    check("check", &format!("check {example} --period 60"), "");
}

#[test]
fn the_cross_check() {
    check("check", "check - --json", &assortment());
}

#[test]
fn the_constructions_of_the_paper() {
    for input in [assortment().as_str(), LABELLED] {
        check("simulate", "simulate - --json --steps 3", input);
        check("simulate", "simulate - --json --at 1000000", input);
        check("power", "power - 3 --json", input);
        check("star", "star - --json --normalise", input);
        check("cycles", "cycles - --json", input);
        check("walk", "walk - --json --from 2 --length 1000000", input);
    }
    assert!(
        mpx(&["star", "-", "--json"], LABELLED)
            .lines()
            .iter()
            .map(validator("star"))
            .eq([Ok(())])
    );
    check("csr", "csr - --json --scheme ct", COUNTEREXAMPLE);
    check("walk", "walk - --json --walk 1,2,1,3,3", COUNTEREXAMPLE);
    check("reversal", "reversal - --json", ROUTING);
    check("reversal", "reversal - --json", SCHEDULING);
}

#[test]
fn generated_instances_are_valid_input() {
    check("input", "gen wielandt --n 3..5", "");
    check("input", "reversal - --emit", ROUTING);
}

#[test]
fn every_command_with_json_output_has_a_schema() {
    // These two write instances.
    for name in commands()
        .iter()
        .filter(|name| !["gen", "convert"].contains(&name.as_str()))
    {
        if mpx(&[name, "--help"], "")
            .ok()
            .lines()
            .any(|line| line.trim_start().starts_with("--json"))
        {
            let title = published(if name == "merge" { "search" } else { name })["title"].clone();
            has(title.as_str().unwrap(), &[&format!("mpx {name} --json")]);
        }
    }
}

/// Each file stands alone, so that any validator can use it. What they share must not drift apart.
#[test]
fn shared_definitions_are_the_same_in_every_file() {
    let mut seen: BTreeMap<String, Value> = BTreeMap::new();
    for file in files("schema", ".schema.json")
        .iter()
        .filter(|file| !file.ends_with("input.schema.json"))
    {
        let schema: Value = serde_json::from_str(&std::fs::read_to_string(file).unwrap()).unwrap();
        for (name, definition) in schema["$defs"].as_object().into_iter().flatten() {
            assert_eq!(
                seen.entry(name.clone()).or_insert(definition.clone()),
                definition,
                "{name} in {file:?}"
            );
        }
    }
    assert!(seen.contains_key("number"));
}
