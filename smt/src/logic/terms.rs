//! A shared graph of terms and formulas that folds constants as it is built.
//!
//! Every node but a variable is a total function of older nodes. Building one therefore constrains nothing, and a query
//! need only spell out the nodes that its assertions reach. An encoding can build freely, and a product of unknowns that
//! ends up unused does not make the query nonlinear.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::ops::Not;

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::sum::{Sum, rational};

/// A formula: a Boolean node, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Fact {
    pub(super) node: usize,
    pub(super) negated: bool,
}

impl Fact {
    pub(crate) const TRUE: Fact = Fact::known(true);
    pub(crate) const FALSE: Fact = Fact::known(false);

    pub(crate) const fn known(truth: bool) -> Fact {
        Fact {
            node: 0,
            negated: !truth,
        }
    }
}

impl Not for Fact {
    type Output = Fact;

    fn not(self) -> Fact {
        Fact {
            negated: !self.negated,
            ..self
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Variable(String),
    /// A number that is kept from folding.
    Given(String, Sum),
    Max(Vec<Sum>),
    Choice(Fact, Sum, Sum),
    Product(Sum, Sum),
    /// The floor of a quotient whose denominator is positive.
    Floor(Sum, Sum),
    Positive(Sum),
    Zero(Sum),
    All(Vec<Fact>),
}

/// The nodes of one query, and what it asserts.
pub(crate) struct Terms {
    pub(super) nodes: RefCell<Vec<Node>>,
    pub(super) assertions: RefCell<Vec<(Fact, &'static str)>>,
    index: RefCell<HashMap<Node, usize>>,
    positive: RefCell<HashSet<Sum>>,
}

impl Terms {
    pub(crate) fn new() -> Terms {
        Terms {
            // The empty conjunction is `Fact::TRUE`.
            nodes: RefCell::new(vec![Node::All(Vec::new())]),
            assertions: RefCell::default(),
            index: RefCell::default(),
            positive: RefCell::default(),
        }
    }

    pub(super) fn intern(&self, node: Node) -> usize {
        *self
            .index
            .borrow_mut()
            .entry(node)
            .or_insert_with_key(|node| {
                let mut nodes = self.nodes.borrow_mut();
                nodes.push(node.clone());
                nodes.len() - 1
            })
    }

    fn fact(&self, node: Node) -> Fact {
        Fact {
            node: self.intern(node),
            negated: false,
        }
    }

    /// The real unknown of that name.
    pub(crate) fn variable(&self, name: impl Into<String>) -> Sum {
        Sum::node(self.intern(Node::Variable(name.into())))
    }

    /// A named number that nothing is computed from on this side, so that the solver must do it.
    pub(crate) fn given(&self, name: String, value: BigRational) -> Sum {
        Sum::node(self.intern(Node::Given(name, Sum::number(value))))
    }

    /// Adds an assertion; `why` becomes a comment for whoever reads the query.
    pub(crate) fn assert(&self, fact: Fact, why: &'static str) {
        if fact != Fact::TRUE {
            self.assertions.borrow_mut().push((fact, why));
        }
    }

    /// Asserts `sum > 0` and remembers it, so that dividing by `sum` needs no case for its sign.
    pub(crate) fn assert_positive(&self, sum: &Sum, why: &'static str) {
        self.assert(self.is_positive(sum), why);
        self.positive.borrow_mut().insert(sum.clone());
    }

    /// Whether some assertion has folded to false, so that no solver is needed.
    pub(crate) fn is_contradictory(&self) -> bool {
        self.assertions
            .borrow()
            .iter()
            .any(|(fact, _)| *fact == Fact::FALSE)
    }

    /// Reads `sum` as a choice whose first branch is a constant. A count of steps is a chain of these, and taking it
    /// apart turns its comparisons into plain formulas and keeps its products linear.
    fn as_choice(&self, sum: &Sum) -> Option<(Fact, Sum, Sum)> {
        let (&node, factor) = sum
            .parts
            .first_key_value()
            .filter(|_| sum.parts.len() == 1)?;
        match &self.nodes.borrow()[node] {
            Node::Choice(condition, first, second) if first.constant().is_some() => {
                let offset = Sum::number(sum.offset.clone());
                let branch = |branch: &Sum| &branch.times(factor) + &offset;
                Some((*condition, branch(first), branch(second)))
            }
            _ => None,
        }
    }

    fn known_sign(&self, sum: &Sum) -> Option<i8> {
        let positive = self.positive.borrow();
        match sum.constant() {
            Some(value) => Some(i8::from(value.is_positive()) - i8::from(value.is_negative())),
            None if positive.is_empty() => None,
            None if positive.contains(sum) => Some(1),
            None => positive.contains(&-sum).then_some(-1),
        }
    }

    pub(crate) fn is_positive(&self, sum: &Sum) -> Fact {
        if let Some(sign) = self.known_sign(sum) {
            Fact::known(sign > 0)
        } else if let Some((condition, first, second)) = self.as_choice(sum) {
            self.either(
                condition,
                self.is_positive(&first),
                self.is_positive(&second),
            )
        } else {
            self.fact(Node::Positive(sum.clone()))
        }
    }

    pub(crate) fn is_zero(&self, sum: &Sum) -> Fact {
        if let Some(sign) = self.known_sign(sum) {
            Fact::known(sign == 0)
        } else if let Some((condition, first, second)) = self.as_choice(sum) {
            self.either(condition, self.is_zero(&first), self.is_zero(&second))
        } else {
            self.fact(Node::Zero(sum.clone()))
        }
    }

    pub(crate) fn less(&self, left: &Sum, right: &Sum) -> Fact {
        self.is_positive(&(right - left))
    }

    pub(crate) fn at_most(&self, left: &Sum, right: &Sum) -> Fact {
        !self.less(right, left)
    }

    pub(crate) fn equal(&self, left: &Sum, right: &Sum) -> Fact {
        self.is_zero(&(left - right))
    }

    pub(crate) fn all(&self, facts: impl IntoIterator<Item = Fact>) -> Fact {
        let mut facts: Vec<Fact> = facts
            .into_iter()
            .filter(|&fact| fact != Fact::TRUE)
            .collect();
        facts.sort_unstable();
        facts.dedup();
        match facts[..] {
            [] => Fact::TRUE,
            [only] => only,
            [Fact::FALSE, ..] => Fact::FALSE,
            _ if facts.windows(2).any(|pair| pair[0] == !pair[1]) => Fact::FALSE,
            _ => self.fact(Node::All(facts)),
        }
    }

    pub(crate) fn any(&self, facts: impl IntoIterator<Item = Fact>) -> Fact {
        !self.all(facts.into_iter().map(Not::not))
    }

    /// `first` if `condition` holds, else `second`.
    pub(crate) fn either(&self, condition: Fact, first: Fact, second: Fact) -> Fact {
        if first == second {
            return first;
        }
        self.any([self.all([condition, first]), self.all([!condition, second])])
    }

    /// `first` if `condition` holds, else `second`.
    pub(crate) fn choice(&self, condition: Fact, first: &Sum, second: &Sum) -> Sum {
        if condition == Fact::TRUE || first == second {
            first.clone()
        } else if condition == Fact::FALSE {
            second.clone()
        } else {
            Sum::node(self.intern(Node::Choice(condition, first.clone(), second.clone())))
        }
    }

    /// 1 if `fact` holds, else 0.
    pub(crate) fn indicator(&self, fact: Fact) -> Sum {
        self.choice(fact, &Sum::integer(1), &Sum::integer(0))
    }

    /// The largest of `sums`, or `None`, which stands for −∞, if there are none.
    pub(crate) fn max(&self, sums: impl IntoIterator<Item = Sum>) -> Option<Sum> {
        let mut sums: Vec<Sum> = sums.into_iter().collect();
        sums.sort_unstable();
        sums.dedup();
        if sums.len() <= 1 || sums.iter().all(|sum| sum.constant().is_some()) {
            return sums.pop();
        }
        Some(Sum::node(self.intern(Node::Max(sums))))
    }

    /// The least of `sums`, or `None` if there are none.
    pub(crate) fn min(&self, sums: impl IntoIterator<Item = Sum>) -> Option<Sum> {
        self.max(sums.into_iter().map(|sum| -&sum)).map(|sum| -&sum)
    }

    pub(crate) fn product(&self, left: &Sum, right: &Sum) -> Sum {
        let orders = [(left, right), (right, left)];
        for (one, other) in orders {
            if let Some(factor) = one.constant() {
                return other.times(factor);
            }
        }
        for (one, other) in orders {
            if let Some((condition, first, second)) = self.as_choice(one) {
                return self.choice(
                    condition,
                    &self.product(&first, other),
                    &self.product(&second, other),
                );
            }
        }
        let node = Node::Product(left.min(right).clone(), left.max(right).clone());
        Sum::node(self.intern(node))
    }

    /// ⌊`numerator` / `denominator`⌋. The caller guarantees that the denominator is positive in every model.
    pub(crate) fn floor(&self, numerator: &Sum, denominator: &Sum) -> Sum {
        match (
            numerator.constant(),
            denominator.constant(),
            self.as_choice(numerator),
        ) {
            (Some(top), Some(bottom), _) if !bottom.is_zero() => {
                Sum::number((top / bottom).floor())
            }
            // A count of steps is rounded branch by branch, which needs no integer unknown within the horizon.
            (_, Some(_), Some((condition, first, second))) => self.choice(
                condition,
                &self.floor(&first, denominator),
                &self.floor(&second, denominator),
            ),
            _ => Sum::node(self.intern(Node::Floor(numerator.clone(), denominator.clone()))),
        }
    }

    pub(crate) fn is_integer(&self, sum: &Sum) -> Fact {
        self.equal(sum, &self.floor(sum, &Sum::number(rational(1))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_fold() {
        let terms = Terms::new();
        let x = terms.variable("x");
        let above = &x + &Sum::integer(1);
        assert_eq!(terms.less(&x, &above), Fact::TRUE);
        assert_eq!(terms.equal(&x, &above), Fact::FALSE);
        let open = terms.is_positive(&x);
        assert_eq!(terms.all([open, !open]), Fact::FALSE);
        assert_eq!(terms.any([open, Fact::TRUE]), Fact::TRUE);
        assert_eq!(terms.equal(&terms.indicator(open), &Sum::integer(1)), open);
        assert_eq!(
            terms.max([3, -7, 5].map(Sum::integer)),
            Some(Sum::integer(5))
        );
        assert_eq!(
            terms.floor(&Sum::integer(-7), &Sum::integer(2)),
            Sum::integer(-4)
        );
    }
}
