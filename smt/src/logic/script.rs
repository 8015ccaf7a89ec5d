//! Writes terms as one self-contained SMT-LIB 2.6 script, in the weakest standard logic that holds them.
//!
//! Both drivers and `--emit-smt` take this same text. A node only refers to older ones, so one backward pass finds what
//! the assertions reach and one forward pass writes it, with no recursion however many steps were unrolled.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::sum::Sum;
use super::terms::{Fact, Node, Terms};

/// How a maximum is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Maxima {
    /// An unknown that is at least each argument and at most one of them: best when the solver must search.
    Bounded,
    /// A chain of `ite`: best when the arguments follow from the input, since rewriting then evaluates it.
    Chained,
}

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
        let mut script: String = self
            .title
            .lines()
            .map(|line| format!("; {line}\n"))
            .collect();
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
    pub(crate) fn query(&self, title: String, outputs: &[(String, Sum)], maxima: Maxima) -> Query {
        let nodes = self.nodes.borrow();
        let assertions = self.assertions.borrow();
        let mut reached = vec![false; nodes.len()];
        assertions
            .iter()
            .for_each(|(fact, _)| reached[fact.node] = true);
        outputs.iter().for_each(|(_, sum)| reach(sum, &mut reached));
        for (index, node) in nodes.iter().enumerate().rev() {
            if reached[index] {
                reach_arguments(node, &mut reached);
            }
        }

        let mut writer = Writer {
            nodes: &nodes,
            text: String::new(),
            integers: false,
            products: false,
        };
        (1..nodes.len())
            .filter(|&index| reached[index])
            .for_each(|index| writer.define(index, maxima));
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
        let degree = if writer.products { "N" } else { "L" };
        let sorts = if writer.integers { "IR" } else { "R" };
        Query {
            title,
            logic: format!("QF_{degree}{sorts}A"),
            body: writer.text,
            outputs: outputs.iter().map(|(name, _)| name.clone()).collect(),
        }
    }
}

fn reach(sum: &Sum, reached: &mut [bool]) {
    sum.parts.keys().for_each(|&node| reached[node] = true);
}

fn reach_arguments(node: &Node, reached: &mut [bool]) {
    if let Node::Choice(condition, ..) = node {
        reached[condition.node] = true;
    }
    match node {
        Node::Variable(_) => {}
        Node::Max(sums) => sums.iter().for_each(|sum| reach(sum, reached)),
        Node::Choice(_, one, other) | Node::Product(one, other) | Node::Floor(one, other) => {
            reach(one, reached);
            reach(other, reached);
        }
        Node::Positive(sum) | Node::Zero(sum) => reach(sum, reached),
        Node::All(facts) => facts.iter().for_each(|fact| reached[fact.node] = true),
    }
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

impl Writer<'_> {
    fn line(&mut self, line: String) {
        self.text += &line;
        self.text.push('\n');
    }

    fn assert(&mut self, formula: String) {
        self.line(format!("(assert {formula})"));
    }

    fn name(&self, index: usize) -> String {
        match &self.nodes[index] {
            Node::Variable(name) => name.clone(),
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

    fn define(&mut self, index: usize, maxima: Maxima) {
        let name = self.name(index);
        match &self.nodes[index] {
            Node::Variable(_) => self.line(format!("(declare-const {name} Real)")),
            Node::Max(sums) => {
                let arguments: Vec<String> = sums.iter().map(|sum| self.sum(sum)).collect();
                self.define_max(&name, &arguments, maxima);
            }
            Node::Choice(condition, first, second) => {
                let value = format!(
                    "(ite {} {} {})",
                    self.fact(*condition),
                    self.sum(first),
                    self.sum(second)
                );
                self.define_real(&name, value);
            }
            Node::Product(left, right) => {
                self.products = true;
                self.define_real(&name, format!("(* {} {})", self.sum(left), self.sum(right)));
            }
            Node::Floor(numerator, denominator) => {
                self.integers = true;
                self.products |= denominator.constant().is_none();
                let (top, bottom) = (self.sum(numerator), self.sum(denominator));
                self.line(format!("(declare-const t{index} Int)"));
                self.assert(format!("(<= (* {bottom} {name}) {top})"));
                self.assert(format!("(< {top} (+ (* {bottom} {name}) {bottom}))"));
            }
            Node::Positive(_) | Node::Zero(_) => {}
            Node::All(facts) => {
                let conjuncts: Vec<String> = facts.iter().map(|&fact| self.fact(fact)).collect();
                self.line(format!(
                    "(define-fun {name} () Bool (and {}))",
                    conjuncts.join(" ")
                ));
            }
        }
    }

    fn define_max(&mut self, name: &str, arguments: &[String], maxima: Maxima) {
        if maxima == Maxima::Bounded {
            let each = |relation: &str| -> String {
                let compared = |argument| format!(" ({relation} {name} {argument})");
                arguments.iter().map(compared).collect()
            };
            self.line(format!("(declare-const {name} Real)"));
            self.assert(format!("(and{} (or{}))", each(">="), each("<=")));
        } else if let [first, rest @ .., last] = arguments {
            let larger = |one: &str, other: &str| format!("(ite (>= {one} {other}) {one} {other})");
            let mut best = first.clone();
            for (position, argument) in rest.iter().enumerate() {
                let partial = format!("{name}_{position}");
                self.define_real(&partial, larger(&best, argument));
                best = partial;
            }
            self.define_real(name, larger(&best, last));
        }
    }
}
