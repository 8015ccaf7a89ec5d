//! Holds an analysis against the reference. A failure prints the instance as a file for `mpx exact`.

use mpx::{
    Analysis, Claim, Component, Instance, InstanceBuilder, Method, Number, Options, Quantity,
    Reason, Semiring, Status, Value, Verdict, Weight,
};

use crate::reference::{self, Entry, Extended, Reference, System, apply};

/// How much of the truth an analysis has to reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    Exact,
    /// Intervals, absent values and `undecided` pass, but nothing wrong does.
    Sound,
}

pub fn with_budget(budget: u64) -> Options {
    let mut options = Options::default();
    options.budget = budget;
    options
}

pub fn with_method(method: Method) -> Options {
    let mut options = Options::default();
    options.method = method;
    options
}

pub fn weight(entry: &Entry) -> Weight {
    entry.clone().map_or(Weight::NegInf, Weight::Finite)
}

pub fn instance(system: &System) -> Instance {
    in_semiring(system, Semiring::MaxPlus)
}

/// The instance that a user of `semiring` would write for the max-plus `system`.
pub fn in_semiring(system: &System, semiring: Semiring) -> Instance {
    let mut builder = InstanceBuilder::new(system.matrix.len());
    builder.semiring(semiring);
    let negated = semiring == Semiring::MinPlus;
    for (i, row) in system.matrix.iter().enumerate() {
        for (j, entry) in row.iter().enumerate() {
            let signed = entry.clone().map(|w| if negated { -w } else { w });
            builder.edge(i, j, weight(&signed));
        }
    }
    let vector = system.vector.iter().map(weight).collect();
    builder.build().unwrap().with_vector(vector).unwrap()
}

/// The system as JSON.
pub fn show(system: &System) -> String {
    let row = |row: &Vec<Entry>| -> Vec<_> { row.iter().map(|x| weight(x).to_string()).collect() };
    let matrix: Vec<_> = system.matrix.iter().map(row).collect();
    serde_json::json!({"matrix": matrix, "vector": row(&system.vector)}).to_string()
}

pub fn number(value: &Extended) -> Option<Number> {
    match value {
        Extended::NegInf => Some(Number::NEG_INF),
        Extended::Finite(value) => Some(value.clone().into()),
        Extended::Inf => Some(Number::INF),
        Extended::Undefined => None,
    }
}

/// Whether what the engine found agrees with the truth.
pub fn agrees(found: &Value, truth: &Extended, demand: Demand) -> bool {
    match (found, number(truth)) {
        (Value::Exact(found), Some(truth)) => *found == truth,
        (Value::Absent(Reason::Undefined), None) => true,
        (Value::Interval { min, max }, Some(truth)) => {
            demand == Demand::Sound && min < max && (min..=max).contains(&&truth)
        }
        (Value::Absent(Reason::OverBudget), _) => demand == Demand::Sound,
        _ => false,
    }
}

fn verdict_agrees(found: &Verdict, truth: &reference::Verdict, demand: Demand) -> bool {
    let undecided = demand == Demand::Sound && found.status == Status::Undecided;
    let status = undecided || found.status.name() == truth.status;
    if truth.status == "not-applicable" {
        return status;
    }
    let exact = found.lhs.exact().is_some() && found.rhs.exact().is_some();
    status
        && agrees(&found.lhs, &truth.lhs, demand)
        && agrees(&found.rhs, &truth.rhs, demand)
        && found.ratio == number(&truth.ratio()).filter(|_| exact)
}

pub fn check_value(
    component: &Component,
    quantity: Quantity,
    truth: &Reference,
    demand: Demand,
    context: &str,
) {
    let (found, expected) = (component.value(quantity), truth.value(quantity.name()));
    assert!(
        agrees(found, &expected, demand),
        "{quantity} is {expected}, but the engine has {found} on {context}"
    );
}

/// Every quantity and built-in claim of one component.
pub fn check_component(component: &Component, truth: &Reference, demand: Demand, context: &str) {
    for &quantity in Quantity::ALL {
        check_value(component, quantity, truth, demand, context);
    }
    for claim in Claim::builtins() {
        let (found, expected) = (component.judge(claim), truth.claim(claim.id()));
        assert!(
            verdict_agrees(&found, &expected, demand),
            "{} is {expected:?}, but the engine has {found:?} on {context}",
            claim.id()
        );
    }
}

/// The critical graph and the eigenvectors of the component on `nodes`.
fn check_spectrum(component: &Component, truth: &Reference, nodes: &[usize], context: &str) {
    let edges = truth.critical_edges().into_iter();
    let edges: Vec<_> = edges.map(|(i, j)| (nodes[i], nodes[j])).collect();
    assert_eq!(component.critical_edges(), edges, "on {context}");
    let parts = truth.critical_components();
    let renamed = |part: &Vec<usize>| part.iter().map(|&i| nodes[i]).collect::<Vec<_>>();
    let mut found = component.critical_components();
    found.sort();
    assert_eq!(
        found,
        Vec::from_iter(parts.iter().map(renamed)),
        "on {context}"
    );
    let mut critical = renamed(&parts.concat());
    critical.sort_unstable();
    assert_eq!(component.critical_nodes(), critical, "on {context}");

    let basis: Vec<_> = component.eigenbasis().collect();
    assert_eq!(basis.len(), parts.len(), "eigenbasis of {context}");
    for vector in basis.iter().chain([&component.eigenvector()]) {
        let vector: Vec<Entry> = vector.iter().map(Number::to_rational).collect();
        assert_eq!(apply(truth.normalised(), &vector), vector, "on {context}");
    }
}

/// Everything that an analysis of `system` in `semiring` reports.
pub fn check_in(system: &System, semiring: Semiring, options: &Options) {
    let context = format!("{} as {semiring:?} with {options:?}", show(system));
    let instance = in_semiring(system, semiring);
    let analysis = Analysis::new(&instance, options).unwrap();
    let signed = |rate: &Extended| match semiring {
        Semiring::MinPlus => number(&-rate.clone()).unwrap(),
        _ => number(rate).unwrap(),
    };
    let times = system.cycle_time();
    let rho = times.iter().max().unwrap();
    assert_eq!(analysis.rho(), signed(rho), "rho of {context}");
    let times: Vec<_> = times.iter().map(signed).collect();
    assert_eq!(analysis.cycle_time(), times, "cycle time of {context}");

    let expected = system.components();
    let found: Vec<_> = analysis.components().iter().map(Component::nodes).collect();
    assert_eq!(found, expected, "components of {context}");
    for (component, nodes) in analysis.components().iter().zip(&expected) {
        let truth = Reference::new(system.restricted_to(nodes));
        check_component(component, &truth, Demand::Exact, &context);
        check_spectrum(component, &truth, nodes, &context);
    }
}

pub fn check(system: &System) {
    check_in(system, Semiring::MaxPlus, &Options::default());
}

/// The exact value of a quantity of an irreducible system.
pub fn exact(analysis: &Analysis, quantity: Quantity) -> Number {
    match analysis.components()[0].value(quantity) {
        Value::Exact(number) => number.clone(),
        other => panic!("{quantity} is not exact: {other}"),
    }
}
