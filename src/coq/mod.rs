//! Proofs in Coq of the values of one instance.
//!
//! The text that [`proof`] writes only states the engine's values. Coq computes them again, by a
//! procedure that `proofs/` proves sound for its definitions, so a wrong value does not compile.

use crate::Error;
use crate::algebra::{Instance, Number, Weight};
use crate::analysis::{Analysis, Component};
use crate::claims::Quantity;
use crate::graph::Digraph;

// Coq lists every path, counts in unary, and has no machine arithmetic.
const MAX_NODES: usize = 16;
const MAX_PATHS: usize = 20_000;
const MAX_COUNT: u64 = 5_000;
const MAX_DIGITS: usize = 100;

/// The fields of the record `quantities` in `proofs/Definitions.v`.
const FIELDS: &str = "N N_nc rho rho_nc w_min w_max_nc norm_v cr cd p cd_nc cr_c cyc_c d_c ep_c \
                      period transient onset";
/// The bounds there that do not depend on the vector, and those that need a finite one.
const PUMPING_TERMS: &str = "pump_e pump_r pump_e_simple pump_r_simple";
const BOUNDS: &str = "B_c B_c_simple B_c_safe B_c_simple_safe B_e B_r B_ha";

/// A Coq file that proves the transient, period and onset of a small irreducible instance, and the
/// values of its bounds, under the definitions of `proofs/Definitions.v`. `proofs/check FILE`
/// compiles it; writing it needs no Coq.
///
/// ```
/// use mpx::{Analysis, Instance, Options, Weight};
///
/// let instance = Instance::from_rows([[2, 0], [0, 1]].map(|row| row.map(Weight::from)))?;
/// let text = mpx::coq::proof(&Analysis::new(&instance, &Options::default())?)?;
/// assert!(text.contains("transient := 2"));
/// # Ok::<(), mpx::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] for a reducible matrix, [`Error::TooLarge`] past the limits in
/// `docs/proofs.md`, and [`Error::OverBudget`] if the engine lacks an exact value.
pub fn proof(analysis: &Analysis<'_>) -> Result<String, Error> {
    let component = match analysis.components() {
        [component] if analysis.is_irreducible() => component,
        _ => {
            return Err(Error::Invalid(
                "a Coq proof needs an irreducible matrix, as the paper's definitions do; \
                 the graph of this one is not strongly connected, or has no edge"
                    .into(),
            ));
        }
    };
    check_size(analysis.instance())?;
    let system = component.system();
    let nodes = 0..system.node_count();
    let row = |tail| list(nodes.clone().map(|head| system.weight(tail, head)));
    let rows = nodes.clone().map(row).collect::<Result<Vec<_>, _>>()?;
    let (rows, vector) = (rows.join(";\n   "), list(system.vector())?);

    let fields = each(component, FIELDS, field)?.join(";\n  ");
    let equation = |quantity, value: &Number| Ok(format!("{quantity} q == {}", rational(value)));
    let mut bounds = each(component, PUMPING_TERMS, equation)?;
    let vector_part = if system.vector().iter().all(|entry| entry.finite().is_some()) {
        bounds.extend(each(component, BOUNDS, equation)?);
        "Theorem vector_is_finite : finite_vector s.\nProof. now apply finite_by_computation. Qed."
    } else {
        "(** The vector holds −∞, so norm_v above means nothing, and the bounds that need it are left out. *)"
    };
    let bounds = bounds.join(" /\\\n  ");
    Ok(format!(
        "\
(** The values that mpx gives for one system, under the definitions of proofs/Definitions.v.
    [None] is −∞, and a min-plus system is negated. To verify this file, run proofs/check on it. *)

From Mpx Require Import Definitions Lemmas.Computation.
Open Scope Q_scope.

Definition s := from_rows
  [{rows}]
  {vector}.

Definition q := {{|
  {fields} |}}.

Theorem quantities_are_right : describes s q.
Proof. compute_quantities. Qed.

{vector_part}

Theorem bounds_are_right :
  {bounds}.
Proof. repeat apply conj; vm_compute; reflexivity. Qed.
"
    ))
}

fn too_large(cause: String) -> Error {
    Error::TooLarge(format!("too large for a Coq proof: {cause}"))
}

fn check_size(instance: &Instance) -> Result<(), Error> {
    let nodes = instance.node_count();
    if nodes > MAX_NODES {
        return Err(too_large(format!(
            "it has {nodes} nodes, and the limit is {MAX_NODES}"
        )));
    }
    let mut paths = 0;
    (0..nodes).for_each(|node| count_paths(instance.graph(), node, 0, &mut paths));
    if paths > MAX_PATHS {
        return Err(too_large(format!(
            "its graph has more than {MAX_PATHS} paths"
        )));
    }
    Ok(())
}

/// Counts the paths from `node` that avoid the set `seen`, and stops once past the limit.
fn count_paths(graph: &Digraph, node: usize, seen: u32, paths: &mut usize) {
    if seen >> node & 1 == 0 && *paths <= MAX_PATHS {
        *paths += 1;
        for &next in graph.successors(node) {
            count_paths(graph, next as usize, seen | 1 << node, paths);
        }
    }
}

/// Writes each of the named quantities with its exact value.
fn each(
    component: &Component<'_>,
    names: &str,
    write: impl Fn(Quantity, &Number) -> Result<String, Error>,
) -> Result<Vec<String>, Error> {
    let written = names.split_whitespace().map(|name| {
        let quantity = Quantity::from_name(name).expect("Coq's names are the engine's");
        let value = component.value(quantity).exact().ok_or_else(|| {
            Error::OverBudget(format!(
                "a Coq proof needs the exact value of {name}, which was not found within the budget"
            ))
        })?;
        write(quantity, value)
    });
    written.collect()
}

fn field(quantity: Quantity, value: &Number) -> Result<String, Error> {
    if quantity.is_count() && value.as_count().is_none_or(|count| count > MAX_COUNT) {
        return Err(too_large(format!(
            "{quantity} is {value}, and the limit is {MAX_COUNT}"
        )));
    }
    let term = match quantity {
        Quantity::RhoNc if value.is_finite() => format!("Some {}", rational(value)),
        Quantity::RhoNc => "None".into(),
        Quantity::NormV if !value.is_finite() => "0".into(),
        _ => rational(value),
    };
    Ok(format!("{quantity} := {term}"))
}

fn list(entries: impl IntoIterator<Item = Weight>) -> Result<String, Error> {
    let entry = |weight: Weight| match weight.finite().map(rational) {
        Some(term) if term.bytes().filter(u8::is_ascii_digit).count() > MAX_DIGITS => Err(
            too_large(format!("an entry has more than {MAX_DIGITS} digits")),
        ),
        Some(term) => Ok(format!("Some {term}")),
        None => Ok("None".into()),
    };
    let entries: Result<Vec<_>, _> = entries.into_iter().map(entry).collect();
    Ok(format!("[{}]", entries?.join("; ")))
}

/// A finite number, in lowest terms, as an argument in Coq.
fn rational(number: impl ToString) -> String {
    match number.to_string() {
        text if text.contains(['-', '/']) => format!("({})", text.replace('/', " # ")),
        text => text,
    }
}
