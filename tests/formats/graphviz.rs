//! DOT, against Graphviz itself.

use std::collections::BTreeMap;

use mpx::formats::{ReadOptions, read_event_graphs};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::formats::Want::Gives;
use crate::formats::check;

#[test]
#[rustfmt::skip]
fn names_ports_and_defaults_mean_what_they_do_in_graphviz() {
    check([
        (r#"digraph{ "a"+"b" -> c [weight=1]; c -> ab [weight=2]; }"#, Gives("ab,c | -inf 1; 2 -inf")),
        ("digraph{ \"a\\\nb\" -> c [weight=1]; c -> ab [weight=2]; }", Gives("ab,c | -inf 1; 2 -inf")),
        ("digraph{ a:p:n -> b:q [weight=1]; b->a[weight=2] }", Gives("a,b | -inf 1; 2 -inf")),
        ("digraph{ subgraph s {edge[weight=5]; a->b} subgraph s {b->a} }", Gives("a,b | -inf 5; 5 -inf")),
        ("strict digraph{ edge[weight=1]; a->b[weight=5]; b->a; a->b[color=red]; }", Gives("a,b | -inf 5; 1 -inf")),
    ]);
}

struct Writer {
    random: Xoshiro256PlusPlus,
    arrow: &'static str,
}

impl Writer {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.random_range(0..choices.len())].into()
    }

    fn attributes(&mut self) -> String {
        let weight = self.random.random_range(1..100);
        self.pick(&[
            "",
            "[color=red]",
            "[delay=#]",
            "[delay=\"#\"; style=bold][color=blue,]",
            "[key=k, delay=#]",
        ])
        .replace('#', &weight.to_string())
    }

    fn side(&mut self, depth: usize) -> String {
        match self.random.random_range(0..if depth < 3 { 5 } else { 3 }) {
            0..3 => self.pick(&[
                "a",
                "b",
                "\"a\"",
                "ab",
                "\"a\" + \"b\"",
                "\"a\\\nb\"",
                "<b>",
                "c:p",
                "c:p:n",
                "a, c",
                "\"q\\\"\"",
                "Köln",
                "-.5",
            ]),
            _ => {
                self.pick(&["", "subgraph ", "subgraph s ", "SubGraph t "])
                    + &self.body(depth + 1, "")
            }
        }
    }

    fn body(&mut self, depth: usize, start: &str) -> String {
        let (mut text, arrow) = (format!("{{ {start}"), self.arrow);
        for _ in 0..self.random.random_range(1..4) {
            text += &match self.random.random_range(0..6) {
                0 => format!("edge [delay={}]", self.random.random_range(1..100)),
                1 => self.pick(&["rank=same", "node [delay=3]", "a [shape=box]", "d"]),
                2 => format!(
                    "{0} {1} {2} {1} {3} {4}",
                    self.side(depth),
                    arrow,
                    self.side(depth),
                    self.side(depth),
                    self.attributes()
                ),
                _ => format!(
                    "{} {} {} {}",
                    self.side(depth),
                    arrow,
                    self.side(depth),
                    self.attributes()
                ),
            };
            text += &self.pick(&["; ", ";\n", "; // a -> b\n", " /* } */; "]);
        }
        text + "}"
    }
}

/// How often each (from, to, delay) occurs.
type Arcs = BTreeMap<[String; 3], usize>;

#[test]
#[ignore = "needs Graphviz"]
fn random_graphs_have_the_edges_that_dot_finds() {
    let mut writer = Writer {
        random: Xoshiro256PlusPlus::seed_from_u64(3),
        arrow: "",
    };
    let graph = |case: usize| {
        let (kind, arrow) = [
            ("digraph", "->"),
            ("strict digraph", "->"),
            ("graph", "--"),
            ("strict graph", "--"),
        ][case % 4];
        writer.arrow = arrow;
        let body = writer.body(1, "edge [delay=0]; ");
        format!(
            "{kind} {}\n",
            body.replace(
                "key=k,",
                if kind.starts_with("strict") {
                    ""
                } else {
                    "key=k,"
                }
            )
        )
    };
    let graphs: Vec<String> = (0..200).map(graph).collect();
    let mut dot = assert_cmd::Command::new("dot");
    let drawn = dot
        .args(["-Kosage", "-Tdot_json"])
        .write_stdin(graphs.concat())
        .output()
        .unwrap()
        .stdout;
    let drawn = Vec::from_iter(
        serde_json::Deserializer::from_slice(&drawn)
            .into_iter::<Value>()
            .map(Result::unwrap),
    );
    assert_eq!(drawn.len(), graphs.len());
    for (text, drawn) in graphs.iter().zip(drawn) {
        let (mut wanted, mut found) = (Arcs::new(), Arcs::new());
        for edge in drawn["edges"].as_array().into_iter().flatten() {
            let name = |end: &str| {
                drawn["objects"][edge[end].as_u64().unwrap() as usize]["name"]
                    .as_str()
                    .unwrap()
                    .to_owned()
            };
            let (tail, head, delay) = (name("tail"), name("head"), edge["delay"].as_str().unwrap());
            if drawn["directed"] == false && tail != head {
                *wanted
                    .entry([head.clone(), tail.clone(), delay.into()])
                    .or_default() += 1;
            }
            *wanted.entry([tail, head, delay.into()]).or_default() += 1;
        }
        let reading = read_event_graphs(text, &ReadOptions::default());
        let graph = reading
            .ok()
            .map(|mut reading| reading.graphs.remove(0).unwrap());
        for (graph, arc) in graph
            .iter()
            .flat_map(|graph| graph.arcs().map(move |arc| (graph, arc)))
        {
            let name = |event: usize| graph.labels().unwrap()[event].clone();
            *found
                .entry([name(arc.from), name(arc.to), arc.delay.to_string()])
                .or_default() += 1;
        }
        assert_eq!(found, wanted, "{text}");
    }
}
