//! The `expect` of a JSON instance, read and written.
//!
//! A misspelt name would make a check that never runs, so every name is checked here, where the
//! place is still known.

use serde_json::{Map, Value, json};

use super::draft::{Draft, Unplaced};
use super::error::{ReadError, Result, quoted};
use super::members::{Member, members, one_for_each_node, placed, unknown};
use super::number::parse_entry;
use super::scanner::Scanner;
use crate::{Claim, Expect, ExpectComponent, Number, Quantity, Status};

#[rustfmt::skip]
const KEYS: [&str; 12] = [
    "values", "claims", "components", "rho", "eigenvalue", "transient", "period", "worst_transient",
    "cycle_time", "node_transients", "eigenvector", "worst_start",
];

pub(super) fn read(mut scanner: Scanner<'_>, draft: &Draft) -> Result<Expect> {
    let mut found = members(&mut scanner, &KEYS, "an object for `expect`")??;
    let mut take = |name: &str| found[KEYS.iter().position(|&key| key == name)?].take();
    let one = |member: Option<Member<'_>>| {
        let read = member.map(|mut member| placed(&mut member.value, "a number", number));
        read.transpose()
    };
    let mut list = |name: &str| {
        let read =
            take(name).map(|list| one_for_each_node(list, draft, &format!("`{name}`"), number));
        read.transpose()
    };
    let mut expect = Expect::default();
    expect.cycle_time = list("cycle_time")?;
    expect.node_transients = list("node_transients")?;
    expect.eigenvector = list("eigenvector")?;
    expect.worst_start = list("worst_start")?;
    expect.values = read_values(take("values"))?;
    expect.claims = read_claims(take("claims"))?;
    expect.rho = one(take("rho"))?;
    expect.transient = one(take("transient"))?;
    expect.period = one(take("period"))?;
    expect.worst_transient = one(take("worst_transient"))?;
    if let Some(mut eigenvalue) = take("eigenvalue") {
        let once = |text: &str| match expect.rho {
            Some(_) => Err("`eigenvalue` is another name for `rho`; give one of them".to_owned()),
            None => number(text),
        };
        expect.rho = Some(placed(&mut eigenvalue.value, "a number", once)?);
    }
    if let Some(mut components) = take("components") {
        components
            .value
            .list("a list of components", |scanner, _| {
                expect.components.push(read_component(scanner, draft)?);
                Ok(())
            })?;
    }
    Ok(expect)
}

fn read_component(scanner: &mut Scanner<'_>, draft: &Draft) -> Result<ExpectComponent> {
    let [listed, values, claims] = members(
        scanner,
        &["nodes", "values", "claims"],
        "an object for a component",
    )??;
    let mut nodes = Vec::new();
    if let Some(mut listed) = listed {
        listed.value.list("a list of nodes", |scanner, _| {
            nodes.push(placed(scanner, "a node number", |text| draft.node(text))?);
            Ok(())
        })?;
    }
    let mut component = ExpectComponent::default();
    component.nodes = nodes;
    component.values = read_values(values)?;
    component.claims = read_claims(claims)?;
    Ok(component)
}

fn number(text: &str) -> Unplaced<Number> {
    parse_entry(text)?.ok_or_else(|| {
        format!(
            "{} is not a number; write \"-inf\" or \"inf\" for an infinity",
            quoted(text)
        )
    })
}

fn read_values(values: Option<Member<'_>>) -> Result<Vec<(Quantity, Number)>> {
    let quantity = |name: &str| {
        let names = Quantity::ALL.iter().map(|quantity| quantity.name());
        Quantity::from_name(name).ok_or_else(|| unknown("quantity", name, names))
    };
    read_pairs(values, quantity, number)
}

fn read_claims(claims: Option<Member<'_>>) -> Result<Vec<(String, Status)>> {
    let claim = |id: &str| match Claim::builtin(id) {
        Some(_) => Ok(id.to_owned()),
        None if id.contains(['<', '>', '≤', '≥']) => Claim::parse(id, None)
            .map(|_| id.to_owned())
            .map_err(|error| format!("in this claim, {error}")),
        None => Err(unknown(
            "claim",
            id,
            Claim::builtins().iter().map(Claim::id),
        )),
    };
    let status = |name: &str| {
        Status::from_name(name).ok_or_else(|| {
            unknown(
                "status",
                name,
                Status::ALL.iter().map(|status| status.name()),
            )
        })
    };
    read_pairs(claims, claim, status)
}

fn read_pairs<K, V>(
    object: Option<Member<'_>>,
    read_key: impl Fn(&str) -> Unplaced<K>,
    read_value: impl Fn(&str) -> Unplaced<V>,
) -> Result<Vec<(K, V)>> {
    let mut pairs = Vec::new();
    if let Some(mut object) = object {
        object.value.object("an object", |scanner, key, offset| {
            let key = read_key(key).map_err(|cause| ReadError::at(offset, cause))?;
            pairs.push((
                key,
                placed(scanner, "a text in double quotes", &read_value)?,
            ));
            Ok(())
        })?;
    }
    Ok(pairs)
}

/// The parts of `expect` that name anything.
pub(super) fn to_json(expect: &Expect) -> Map<String, Value> {
    let component = |component: &ExpectComponent| {
        let nodes: Vec<usize> = component.nodes.iter().map(|node| node + 1).collect();
        let (values, claims) = (object(&component.values), object(&component.claims));
        without_empty(json!({"nodes": nodes, "values": values, "claims": claims}))
    };
    without_empty(json!({
        "rho": expect.rho,
        "cycle_time": expect.cycle_time,
        "transient": expect.transient,
        "period": expect.period,
        "node_transients": expect.node_transients,
        "eigenvector": expect.eigenvector,
        "worst_transient": expect.worst_transient,
        "worst_start": expect.worst_start,
        "values": object(&expect.values),
        "claims": object(&expect.claims),
        "components": expect.components.iter().map(component).collect::<Vec<_>>(),
    }))
}

fn object(pairs: &[(impl ToString, impl ToString)]) -> Value {
    let texts = pairs
        .iter()
        .map(|(key, value)| (key.to_string(), value.to_string()));
    texts.collect()
}

fn without_empty(object: Value) -> Map<String, Value> {
    let mut members = object.as_object().cloned().unwrap_or_default();
    members.retain(|_, value| ![json!(null), json!([]), json!({})].contains(value));
    members
}
