//! Dataflow graphs in the XML of SDF3. A buffer is written as the channel of its free space, which
//! bounds it in every tool and needs no flag.

use std::collections::HashSet;
use std::fmt::Write as _;

use quick_xml::escape::escape;

use super::numbers::plain;
use crate::timing::{Channel, Dataflow, Phases};

/// Entries for each phase, with the initial ones before a `;` as in Kiter's files.
fn phases<T>(list: &Phases<T>, entry: impl Fn(&T) -> String) -> String {
    let joined = |entries: &[T]| Vec::from_iter(entries.iter().map(&entry)).join(",");
    match list.initial.is_empty() {
        true => joined(&list.periodic),
        false => format!("{};{}", joined(&list.initial), joined(&list.periodic)),
    }
}

pub(super) fn write(graph: &Dataflow, name: Option<&str>) -> String {
    let (actors, mut channels) = (graph.actors(), graph.channels().to_vec());
    let mut names =
        HashSet::<String>::from_iter(channels.iter().map(|channel| channel.name.clone()));
    for channel in graph.channels() {
        if let Some(size) = channel.size {
            let mut space = channel.space(size);
            while !names.insert(space.name.clone()) {
                space.name += "_space";
            }
            channels.push(space);
        }
    }
    let (mut ports, mut links, mut lists) =
        (vec![String::new(); actors.len()], String::new(), Vec::new());
    for (
        Channel {
            name,
            from,
            to,
            produced,
            consumed,
            tokens,
            ..
        },
        port,
    ) in channels.iter().zip(1..)
    {
        for (actor, kind, rates) in [(*from, "out", produced), (*to, "in", consumed)] {
            let rates = phases(rates, u64::to_string);
            _ = writeln!(
                ports[actor],
                r#"        <port name="{kind}{port}" type="{kind}" rate="{rates}"/>"#
            );
            lists.push(rates);
        }
        let [name, from, to] = [name, &actors[*from].name, &actors[*to].name].map(escape);
        _ = writeln!(
            links,
            r#"      <channel name="{name}" srcActor="{from}" srcPort="out{port}" dstActor="{to}" dstPort="in{port}" initialTokens="{tokens}"/>"#
        );
    }
    let (mut nodes, mut properties) = (String::new(), String::new());
    for (index, (actor, ports)) in actors.iter().zip(ports).enumerate() {
        let (name, times) = (escape(&actor.name), phases(graph.times(index), plain));
        _ = writeln!(
            nodes,
            "      <actor name=\"{name}\" type=\"{name}\">\n{ports}      </actor>"
        );
        _ = writeln!(
            properties,
            r#"      <actorProperties actor="{name}">
        <processor type="p" default="true"><executionTime time="{times}"/></processor>
      </actorProperties>"#
        );
        lists.push(times);
    }
    let has_phases = lists.iter().any(|list| list.contains([',', ';']));
    let (kind, name) = (
        if has_phases { "csdf" } else { "sdf" },
        escape(name.unwrap_or("graph")),
    );
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<sdf3 type="{kind}" version="1.0">
  <applicationGraph name="{name}">
    <{kind} name="{name}" type="{name}">
{nodes}{links}    </{kind}>
    <{kind}Properties>
{properties}    </{kind}Properties>
  </applicationGraph>
</sdf3>
"#
    )
}
