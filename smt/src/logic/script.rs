//! Writes terms as one self-contained SMT-LIB 2.6 script, in the weakest standard logic that holds them.
//!
//! Both drivers and `--emit-smt` take this same text. A node only refers to older ones, so one backward pass finds what
//! the assertions reach and one forward pass writes it, with no recursion however many steps were unrolled.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::sum::Sum;
use super::terms::{Fact, Node, Terms};

/// A satisfiability question.
pub(crate) struct Query {
    /// What is asked, in words.
    pub(crate) title: String,
    /// The name of the SMT-LIB logic.
    pub(crate) logic: String,
    /// The declarations and assertions.
    pub(crate) body: String,
    /// The real constants whose values are wanted from a model.
    pub(crate) outputs: Vec<String>,
}

impl Query {
    /// The whole script. `status` is the answer where it is known already, as in a saved query.
    pub(crate) fn script(&self, status: Option<&str>) -> String {
        // Names from users' files end up in the title, and solvers differ on what else a comment may hold.
        let is_plain = |letter: char| letter == ' ' || letter.is_ascii_graphic();
        let comment = |line: &str| format!("; {}\n", line.replace(|letter| !is_plain(letter), "?"));
        let mut script: String = self.title.lines().map(comment).collect();
        script += "(set-info :smt-lib-version 2.6)\n(set-option :produce-models true)\n";
        if let Some(status) = status {
            script += &format!("(set-info :status {status})\n");
        }
        script += &format!("(set-logic {})\n", self.logic);
        script += &self.body;
        script += "(check-sat)\n";
        if !self.outputs.is_empty() && status.is_none_or(|status| status == "sat") {
            script += &format!("(get-value ({}))\n", self.outputs.join(" "));
        }
        script + "(exit)\n"
    }
}

impl Terms {
    /// The query whether the assertions have a model, and for the values of the named `outputs` in it.
    pub(crate) fn query(&self, title: String, outputs: &[(String, Sum)]) -> Query {
        let (nodes, assertions) = (self.nodes.borrow(), self.assertions.borrow());
        let mut writer = Writer::new(&nodes);
        for index in reached(
            &nodes,
            assertions.iter().map(|(fact, _)| fact.node),
            outputs,
        ) {
            writer.define(index);
        }
        let mut last_reason = "";
        for &(fact, why) in assertions.iter() {
            if why != last_reason {
                writer.line(format!("; {why}"));
                last_reason = why;
            }
            writer.assert(writer.fact(fact));
        }
        for (name, sum) in outputs {
            let value = writer.sum(sum);
            if value != *name {
                writer.define_real(name, value);
            }
        }
        writer.finish(title, outputs)
    }

    /// The query for the values of `outputs`, which follow from [given](Terms::given) numbers by linear operations alone.
    /// It is one nest of `let`, which every solver evaluates by rewriting; as equations or as `define-fun`, the same terms
    /// take z3 4.8 quadratic time. Nodes at the same distance from the inputs share a `let`, to keep the nest shallow.
    pub(crate) fn evaluation(&self, title: String, outputs: &[(String, Sum)]) -> Query {
        let nodes = self.nodes.borrow();
        let mut writer = Writer::new(&nodes);
        let (mut depths, mut layers) = (vec![0; nodes.len()], Vec::<String>::new());
        for index in reached(&nodes, [], outputs) {
            let depth = arguments(&nodes[index])
                .into_iter()
                .map(|argument| depths[argument])
                .max()
                .unwrap_or(0);
            depths[index] = depth;
            if let Some(term) = writer.term(index) {
                layers.resize(layers.len().max(depth + 1), String::new());
                layers[depth] += &format!("\n ({} {term})", writer.name(index));
                depths[index] += 1;
            }
        }
        let mut formula: String = layers
            .iter()
            .map(|layer| format!("(let ({layer})\n"))
            .collect();
        formula += "(and true";
        for (name, sum) in outputs {
            writer.line(format!("(declare-const {name} Real)"));
            formula += &format!(" (= {name} {})", writer.sum(sum));
        }
        writer.assert(formula + &")".repeat(layers.len() + 1));
        writer.finish(title, outputs)
    }
}

/// The nodes that `roots` and `outputs` depend on, oldest first.
fn reached(
    nodes: &[Node],
    roots: impl IntoIterator<Item = usize>,
    outputs: &[(String, Sum)],
) -> Vec<usize> {
    let mut reached = vec![false; nodes.len()];
    let shown = outputs
        .iter()
        .flat_map(|(_, sum)| sum.parts.keys().copied());
    roots
        .into_iter()
        .chain(shown)
        .for_each(|root| reached[root] = true);
    for (index, node) in nodes.iter().enumerate().rev() {
        if reached[index] {
            arguments(node)
                .into_iter()
                .for_each(|argument| reached[argument] = true);
        }
    }
    (1..nodes.len()).filter(|&index| reached[index]).collect()
}

fn arguments(node: &Node) -> Vec<usize> {
    let (facts, sums) = match node {
        Node::Variable(_) | Node::Given(..) => (vec![], vec![]),
        Node::Max(sums) => (vec![], sums.iter().collect()),
        Node::Choice(condition, one, other) => (vec![*condition], vec![one, other]),
        Node::Product(one, other) | Node::Floor(one, other) => (vec![], vec![one, other]),
        Node::Positive(sum) | Node::Zero(sum) => (vec![], vec![sum]),
        Node::All(facts) => (facts.clone(), vec![]),
    };
    let numbers = sums.into_iter().flat_map(|sum| sum.parts.keys().copied());
    facts.iter().map(|fact| fact.node).chain(numbers).collect()
}

fn numeral(value: &BigRational) -> String {
    if value.is_negative() {
        format!("(- {})", numeral(&-value))
    } else if value.is_integer() {
        format!("{value}.0")
    } else {
        format!("(/ {}.0 {}.0)", value.numer(), value.denom())
    }
}

struct Writer<'a> {
    nodes: &'a [Node],
    text: String,
    integers: bool,
    products: bool,
}

impl<'a> Writer<'a> {
    fn new(nodes: &'a [Node]) -> Writer<'a> {
        Writer {
            nodes,
            text: String::new(),
            integers: false,
            products: false,
        }
    }

    fn finish(self, title: String, outputs: &[(String, Sum)]) -> Query {
        let degree = if self.products { "N" } else { "L" };
        let sorts = if self.integers { "IR" } else { "R" };
        Query {
            title,
            logic: format!("QF_{degree}{sorts}A"),
            body: self.text,
            outputs: outputs.iter().map(|(name, _)| name.clone()).collect(),
        }
    }

    fn line(&mut self, line: String) {
        self.text += &line;
        self.text.push('\n');
    }

    fn assert(&mut self, formula: String) {
        self.line(format!("(assert {formula})"));
    }

    fn name(&self, index: usize) -> String {
        match &self.nodes[index] {
            Node::Variable(name) | Node::Given(name, _) => name.clone(),
            Node::Floor(..) => format!("(to_real t{index})"),
            _ => format!("t{index}"),
        }
    }

    fn sum(&self, sum: &Sum) -> String {
        let multiple = |(&node, factor): (&usize, &BigRational)| {
            if factor.is_one() {
                self.name(node)
            } else if (-factor).is_one() {
                format!("(- {})", self.name(node))
            } else {
                format!("(* {} {})", numeral(factor), self.name(node))
            }
        };
        let mut addends: Vec<String> = sum.parts.iter().map(multiple).collect();
        if addends.is_empty() || !sum.offset.is_zero() {
            addends.push(numeral(&sum.offset));
        }
        match &addends[..] {
            [only] => only.clone(),
            _ => format!("(+ {})", addends.join(" ")),
        }
    }

    fn fact(&self, fact: Fact) -> String {
        match (&self.nodes[fact.node], fact.negated) {
            _ if fact.node == 0 => (!fact.negated).to_string(),
            (Node::Positive(sum), false) => format!("(> {} 0.0)", self.sum(sum)),
            (Node::Positive(sum), true) => format!("(<= {} 0.0)", self.sum(sum)),
            (Node::Zero(sum), false) => format!("(= {} 0.0)", self.sum(sum)),
            (Node::Zero(sum), true) => format!("(distinct {} 0.0)", self.sum(sum)),
            (_, false) => self.name(fact.node),
            (_, true) => format!("(not {})", self.name(fact.node)),
        }
    }

    fn define_real(&mut self, name: &str, value: String) {
        self.line(format!("(declare-const {name} Real)"));
        self.assert(format!("(= {name} {value})"));
    }

    /// The node as a term over older ones. `None` for an unknown, and for a comparison, which is written where it is used.
    fn term(&self, index: usize) -> Option<String> {
        Some(match &self.nodes[index] {
            Node::Variable(_) | Node::Floor(..) | Node::Positive(_) | Node::Zero(_) => return None,
            Node::Given(_, value) => self.sum(value),
            Node::Max(sums) => self.larger(sums),
            Node::Choice(condition, first, second) => {
                format!(
                    "(ite {} {} {})",
                    self.fact(*condition),
                    self.sum(first),
                    self.sum(second)
                )
            }
            Node::Product(left, right) => format!("(* {} {})", self.sum(left), self.sum(right)),
            Node::All(facts) => {
                let conjuncts: Vec<String> = facts.iter().map(|&fact| self.fact(fact)).collect();
                format!("(and {})", conjuncts.join(" "))
            }
        })
    }

    fn larger(&self, sums: &[Sum]) -> String {
        if let [only] = sums {
            return self.sum(only);
        }
        let (one, other) = sums.split_at(sums.len() / 2);
        format!(
            "(let ((a {}) (b {})) (ite (>= a b) a b))",
            self.larger(one),
            self.larger(other)
        )
    }

    fn define(&mut self, index: usize) {
        let (name, node) = (self.name(index), &self.nodes[index]);
        match node {
            Node::Variable(_) => self.line(format!("(declare-const {name} Real)")),
            // For a search, bounds serve the simplex better than a tree of `ite`.
            Node::Max(sums) => {
                let each = |relation: &str| -> String {
                    sums.iter()
                        .map(|sum| format!(" ({relation} {name} {})", self.sum(sum)))
                        .collect()
                };
                let bounds = format!("(and{} (or{}))", each(">="), each("<="));
                self.line(format!("(declare-const {name} Real)"));
                self.assert(bounds);
            }
            Node::Floor(numerator, denominator) => {
                self.integers = true;
                self.products |= denominator.constant().is_none();
                let (top, bottom) = (self.sum(numerator), self.sum(denominator));
                self.line(format!("(declare-const t{index} Int)"));
                self.assert(format!("(<= (* {bottom} {name}) {top})"));
                self.assert(format!("(< {top} (+ (* {bottom} {name}) {bottom}))"));
            }
            _ => match (self.term(index), node) {
                (None, _) => {}
                (Some(term), Node::All(_)) => {
                    self.line(format!("(define-fun {name} () Bool {term})"))
                }
                (Some(term), _) => {
                    self.products |= matches!(node, Node::Product(..));
                    self.define_real(&name, term);
                }
            },
        }
    }
}
