//! An inequality between quantities, built in or typed by a user.

use std::sync::LazyLock;

use super::expr::truth;
use super::{Comparison, Expr, ParseError, Quantity, Status, Verdict, Violation, parser, table};
use crate::algebra::{Number, Reason, Value};

/// How the id of an expression to maximize begins.
const MAXIMIZE: &str = "maximize ";

/// `left <= right`, `left < right` or `left == right`, with an optional condition.
///
/// ```
/// use mpx_core::Claim;
/// let own = Claim::parse("transient <= 2*N*N", Some("N_nc == 0"))?;
/// assert_eq!(own.id(), "transient <= 2*N*N");
/// assert_eq!(Claim::builtin("explorative").map(Claim::text), Some("transient <= B_e"));
/// # Ok::<(), mpx_core::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    id: String,
    source: Option<&'static str>,
    text: String,
    assumption: Option<String>,
    left: Expr,
    right: Expr,
    violation: Violation,
    condition: Option<Expr>,
    /// The measured quantities that it depends on, in order.
    needs: Vec<Quantity>,
    /// Whether a side depends on `norm_v`.
    needs_finite_vector: bool,
}

impl Claim {
    /// Parses `LEFT <= RIGHT`, or the same with `<`, `==`, `>=` or `>`, and the condition under which it is claimed. Its
    /// id is `text`, and its left side is the one that is said to be smaller.
    ///
    /// # Errors
    /// The first mistake in either text, with its place.
    pub fn parse(text: &str, assume: Option<&str>) -> Result<Claim, ParseError> {
        let (left, comparison, right) = parser::claim(text)?;
        let violation = match (comparison, &left) {
            (Comparison::Less, _) => Violation::AtLeast,
            (Comparison::Equal, _) => Violation::Unequal,
            (_, Expr::Quantity(quantity)) if quantity.counts_steps() => Violation::AboveCeiling,
            _ => Violation::Above,
        };
        Claim::new([text, text], [left, right], violation, assume)
    }

    /// What a search takes to find the largest value of `expression`: the claim `expression <= inf`, which nothing
    /// violates, with the id `maximize EXPRESSION`.
    ///
    /// ```
    /// let claim = mpx_core::Claim::maximizing("period", Some("N_nc == 0"))?;
    /// assert_eq!((claim.id(), claim.objective()), ("maximize period", Some("period")));
    /// # Ok::<(), mpx_core::ParseError>(())
    /// ```
    ///
    /// # Errors
    /// The first mistake in either text, with its place.
    pub fn maximizing(expression: &str, assume: Option<&str>) -> Result<Claim, ParseError> {
        let left = parser::expression(expression)?;
        let text = match left {
            Expr::Quantity(_) => format!("{expression} <= inf"),
            _ => format!("({expression}) <= inf"),
        };
        let id = format!("{MAXIMIZE}{expression}");
        let sides = [left, Expr::Number(Number::INF)];
        Claim::new([&id, &text], sides, Violation::Never, assume)
    }

    /// The claim that has this [`id`](Self::id).
    #[doc(hidden)]
    pub fn from_id(id: &str) -> Result<Claim, ParseError> {
        match (Claim::builtin(id), id.strip_prefix(MAXIMIZE)) {
            (Some(claim), _) => Ok(claim.clone()),
            (None, Some(expression)) => Claim::maximizing(expression, None),
            (None, None) => Claim::parse(id, None),
        }
    }

    fn new(
        [id, text]: [&str; 2],
        [left, right]: [Expr; 2],
        violation: Violation,
        assume: Option<&str>,
    ) -> Result<Claim, ParseError> {
        let mut needs = Vec::new();
        [&left, &right]
            .iter()
            .for_each(|side| side.for_each_measured(&mut |quantity| needs.push(quantity)));
        let needs_finite_vector = needs.contains(&Quantity::NormV);
        needs.sort_unstable();
        needs.dedup();
        let claim = Claim {
            id: id.to_owned(),
            source: None,
            text: text.to_owned(),
            assumption: None,
            left,
            right,
            violation,
            condition: None,
            needs,
            needs_finite_vector,
        };
        match assume {
            Some(condition) => claim.assuming(condition),
            None => Ok(claim),
        }
    }

    /// The same claim, under one more condition.
    ///
    /// # Errors
    /// The first mistake in the condition, with its place.
    pub fn assuming(mut self, condition: &str) -> Result<Claim, ParseError> {
        let mut parsed = parser::expression(condition)?;
        let mut text = condition.to_owned();
        parsed.for_each_measured(&mut |quantity| self.needs.push(quantity));
        self.needs.sort_unstable();
        self.needs.dedup();
        if let (Some(earlier), Some(earlier_text)) = (self.condition, self.assumption) {
            parsed = Expr::Binary(super::Binary::And, earlier.into(), parsed.into());
            text = format!("({earlier_text}) and ({text})");
        }
        Ok(Claim {
            condition: Some(parsed),
            assumption: Some(text),
            ..self
        })
    }

    /// The paper's inequalities as printed, and the repaired forms. They are parsed once.
    pub fn builtins() -> &'static [Claim] {
        static CLAIMS: LazyLock<Vec<Claim>> =
            LazyLock::new(|| table::ROWS.iter().map(Claim::from_row).collect());
        &CLAIMS
    }

    /// The bounds on Full Reversal, which are no claims about every matrix and so not among the [`builtins`](Self::builtins).
    #[doc(hidden)]
    pub fn of_reversal() -> &'static [Claim] {
        static CLAIMS: LazyLock<Vec<Claim>> =
            LazyLock::new(|| table::REVERSAL_ROWS.iter().map(Claim::from_row).collect());
        &CLAIMS
    }

    /// The claim in a row of a table.
    fn from_row(&[id, source, text, condition]: &[&'static str; 4]) -> Claim {
        let parsed = Claim::parse(text, (!condition.is_empty()).then_some(condition));
        Claim {
            id: id.to_owned(),
            source: Some(source),
            ..parsed.expect("the table of claims is well-formed")
        }
    }

    /// The built-in claim with this id.
    pub fn builtin(id: &str) -> Option<&'static Claim> {
        let row = table::ROWS.iter().position(|[known, ..]| *known == id)?;
        Some(&Claim::builtins()[row])
    }

    /// The id of a built-in claim, or the text of a typed one.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Where the paper states a built-in claim.
    pub fn source(&self) -> Option<&str> {
        self.source
    }

    /// The inequality as written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The condition as written.
    pub fn assumption(&self) -> Option<&str> {
        self.assumption.as_deref()
    }

    /// Whether this is a built-in repaired bound, which no instance should violate.
    pub fn is_safe(&self) -> bool {
        self.source.is_some() && self.id.ends_with("-safe")
    }

    /// Whether it is written with `<` or `>`, so that equal sides violate it.
    pub fn is_strict(&self) -> bool {
        self.violation == Violation::AtLeast
    }

    /// Whether it is written with `==`, so that it is tight or violated.
    pub fn is_equation(&self) -> bool {
        self.violation == Violation::Unequal
    }

    /// The expression that was given to [`maximizing`](Self::maximizing).
    pub fn objective(&self) -> Option<&str> {
        self.id.strip_prefix(MAXIMIZE)
    }

    #[doc(hidden)]
    pub fn violation(&self) -> Violation {
        self.violation
    }

    #[doc(hidden)]
    pub fn left(&self) -> &Expr {
        &self.left
    }

    #[doc(hidden)]
    pub fn right(&self) -> &Expr {
        &self.right
    }

    #[doc(hidden)]
    pub fn condition(&self) -> Option<&Expr> {
        self.condition.as_ref()
    }

    /// The measured quantities that the sides and the condition depend on.
    #[doc(hidden)]
    pub fn needs(&self) -> &[Quantity] {
        &self.needs
    }

    /// Whether the left side is a count of steps, so that the claim can fail by rounding.
    #[doc(hidden)]
    pub fn counts_steps(&self) -> bool {
        self.violation == Violation::AboveCeiling
    }

    /// Judges the claim, asking `lookup` only for what it needs. `lookup` may answer `None` for a
    /// derived quantity. Nothing is allocated while the numbers are small.
    #[doc(hidden)]
    pub fn judge(&self, mut lookup: impl FnMut(Quantity) -> Option<Value>) -> Verdict {
        if self.needs_finite_vector && lookup(Quantity::NormV) == Some(Value::Exact(Number::INF)) {
            return Verdict::not_applicable();
        }
        let applies = match self
            .condition
            .as_ref()
            .map(|condition| condition.evaluate(&mut lookup))
        {
            None => Some(true),
            Some(Value::Absent(Reason::Undefined)) => Some(false),
            Some(value) => truth(&value),
        };
        if applies == Some(false) {
            return Verdict::not_applicable();
        }
        let (lhs, rhs) = (
            self.left.evaluate(&mut lookup),
            self.right.evaluate(&mut lookup),
        );
        let status = match Status::of(&lhs, &rhs, self.violation) {
            status if applies == Some(true) || status == Status::NotApplicable => status,
            _ => Status::Undecided,
        };
        Verdict::new(lhs, rhs, status)
    }
}
