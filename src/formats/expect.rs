//! The `expect` of a JSON instance, read and written.
//!
//! A misspelt name would make a check that never runs, so every name is checked here, where the
//! place is still known.

use serde_json::{Map, Value, json};

use super::draft::{Draft, Unplaced};
use super::error::{ReadError, Result, quoted};
use super::json::{Member, members, one_for_each_node, placed, unknown};
use super::number::parse_entry;
use super::scanner::Scanner;
use crate::{Claim, Expect, ExpectComponent, Number, Quantity, Status};

pub(super) fn read(mut scanner: Scanner<'_>, draft: &Draft) -> Result<Expect> {
    let keys = ["values", "claims", "rho", "cycle_time", "components"];
    let [values, claims, rho, cycle_time, components] =
        members(&mut scanner, &keys, "an object for `expect`")??;
    let mut expect = Expect {
        values: read_values(values)?,
        claims: read_claims(claims)?,
        rho: rho
            .map(|mut rho| placed(&mut rho.value, "a number", number))
            .transpose()?,
        cycle_time: cycle_time
            .map(|list| one_for_each_node(list, draft, "`cycle_time`", number))
            .transpose()?,
        components: Vec::new(),
    };
    if let Some(mut components) = components {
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
    Ok(ExpectComponent {
        nodes,
        values: read_values(values)?,
        claims: read_claims(claims)?,
    })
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
    let mut object = Map::new();
    if let Some(rho) = &expect.rho {
        object.insert("rho".into(), json!(rho.to_string()));
    }
    if let Some(cycle_time) = &expect.cycle_time {
        object.insert(
            "cycle_time".into(),
            cycle_time.iter().map(Number::to_string).collect(),
        );
    }
    add_checks(&mut object, &expect.values, &expect.claims);
    let component = |component: &ExpectComponent| {
        let mut object = Map::new();
        if !component.nodes.is_empty() {
            object.insert(
                "nodes".into(),
                component.nodes.iter().map(|node| node + 1).collect(),
            );
        }
        add_checks(&mut object, &component.values, &component.claims);
        object
    };
    if !expect.components.is_empty() {
        object.insert(
            "components".into(),
            expect.components.iter().map(component).collect(),
        );
    }
    object
}

fn add_checks(
    object: &mut Map<String, Value>,
    values: &[(Quantity, Number)],
    claims: &[(String, Status)],
) {
    if !values.is_empty() {
        object.insert(
            "values".into(),
            values
                .iter()
                .map(|(quantity, value)| (quantity.name(), value.to_string()))
                .collect(),
        );
    }
    if !claims.is_empty() {
        object.insert(
            "claims".into(),
            claims
                .iter()
                .map(|(id, status)| (id.as_str(), status.name()))
                .collect(),
        );
    }
}
