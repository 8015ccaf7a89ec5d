//! Claims as mathematics, in the symbols of the paper.

use super::math;
use crate::claims::{Binary, Comparison, Expr, Unary};
use crate::{Claim, Quantity};

/// The quantities that have a symbol. The paper's are as it prints them, without the argument G where it omits that too.
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 40] = [
    ("N", "N"), ("N_nc", r"N_{\mathrm{nc}}"), ("N_c", r"N_{\mathrm{c}}"),
    ("rho", r"\varrho"), ("rho_nc", r"\varrho_{\mathrm{nc}}"), ("rho_1", r"\varrho_1"),
    ("rho_0", r"\varrho^0"), ("rho_ct", r"\varrho_{\mathrm{ct}}"), ("f", "f"),
    ("w_max", r"\Delta"), ("w_min", r"\delta"), ("w_max_nc", r"\Delta_{\mathrm{nc}}"),
    ("norm_v", r"\|v\|"), ("girth", "g"), ("girth_c", r"g_{\mathrm{c}}"),
    ("cyc", "c(G)"), ("p", "p(G)"), ("cr_c", r"\mathit{cr}(G_{\mathrm{c}})"),
    ("cyc_c", r"c(G_{\mathrm{c}})"), ("d_c", r"d(G_{\mathrm{c}})"),
    ("transient", "n_{A,v}"), ("matrix_transient", "n_A"), ("mu", r"\mu(A)"),
    ("B_c", r"B_{\mathrm{c}}"), ("B_e", r"B_{\mathrm{e}}"), ("B_r", r"B_{\mathrm{r}}"),
    ("B_ha", r"B_{\mathrm{r}}^{\mathrm{HA}}"), ("B_ms", r"B_{\mathrm{m/s}}"),
    ("B_c_simple", r"B_{\mathrm{c}}^{\mathrm{simple}}"), ("B_c_safe", r"B_{\mathrm{c}}^{\mathrm{safe}}"),
    ("B_c_simple_safe", r"B_{\mathrm{c}}^{\mathrm{simple,safe}}"),
    ("T1", "T_1"), ("T1_ha", r"T_1^{\mathrm{HA}}"), ("T1_ct", r"T_1^{\mathrm{ct}}"),
    ("T2", "T_2"), ("T2_ha", r"T_2^{\mathrm{HA}}"), ("T2_ct", r"T_2^{\mathrm{ct}}"),
    ("T2_v", "T_{2,v}"), ("T2_v_ha", r"T_{2,v}^{\mathrm{HA}}"), ("T2_v_ct", r"T_{2,v}^{\mathrm{ct}}"),
];

/// How tightly a formula holds together. One that is looser than its place needs parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Or,
    And,
    Relation,
    Sum,
    Product,
    Fraction,
    Atom,
}

/// The inequality and its condition, as text with mathematics in it.
pub(crate) fn claim(claim: &Claim) -> String {
    let [left, right] = [claim.left(), claim.right()].map(|side| term(side, Binding::Sum));
    let relation = match (claim.is_strict(), claim.is_equation()) {
        (true, _) => "<",
        (_, true) => "=",
        _ => r"\le",
    };
    let statement = match claim.objective() {
        Some(_) => format!("${left}$"),
        None => format!("${left} {relation} {right}$"),
    };
    match claim.condition() {
        Some(condition) => format!("{statement} if ${}$", truth(condition, Binding::Or)),
        None => statement,
    }
}

/// A quantity in math mode: its symbol, or else its formula, or else its name.
pub(crate) fn symbol(quantity: Quantity) -> String {
    of_quantity(quantity).0
}

fn of_quantity(quantity: Quantity) -> (String, Binding) {
    let name = quantity.name();
    let symbol = SYMBOLS.iter().find(|symbol| symbol.0 == name);
    let text = match (symbol, quantity.formula(), name.split_once('_')) {
        (Some(symbol), ..) => symbol.1.to_owned(),
        (None, Some(formula), _) => return set(formula),
        (None, None, Some((stem, index))) => {
            format!(
                r"\mathit{{{stem}}}_{{\mathrm{{{}}}}}",
                index.replace('_', ",")
            )
        }
        (None, None, None) => format!(r"\mathit{{{name}}}"),
    };
    (text, Binding::Atom)
}

/// A formula where a number is due. A condition counts as 1 or 0, which Iverson's brackets say.
fn term(expr: &Expr, place: Binding) -> String {
    match set(expr) {
        (text, binding) if binding <= Binding::Relation => enclosed("[", &text, "]"),
        (text, binding) if binding < place => enclosed("(", &text, ")"),
        (text, _) => text,
    }
}

/// A formula where a condition is due. Any number but 0 counts as true.
fn truth(expr: &Expr, place: Binding) -> String {
    match set(expr) {
        (text, binding) if binding > Binding::Relation => format!(r"{text} \ne 0"),
        (text, binding) if binding < place => enclosed("(", &text, ")"),
        (text, _) => text,
    }
}

/// Delimiters of a fixed size, unlike `\left` and `\right`, let a long formula break across lines.
fn enclosed(open: &str, text: &str, close: &str) -> String {
    match text.contains(r"\frac") {
        true => format!(r"\bigl{open}{text}\bigr{close}"),
        false => format!("{open}{text}{close}"),
    }
}

fn set(expr: &Expr) -> (String, Binding) {
    use Binding::*;
    match expr {
        Expr::Number(number) => {
            let text = math(number, true);
            let is_plain = !text.contains(['-', '/', '^']);
            (text, if is_plain { Atom } else { Sum })
        }
        Expr::Quantity(quantity) => of_quantity(*quantity),
        Expr::Unary(Unary::Negate, a) => (format!("-{}", term(a, Product)), Sum),
        Expr::Unary(Unary::Ceil, a) => (enclosed(r"\lceil ", &term(a, Sum), r"\rceil "), Atom),
        Expr::Unary(Unary::Floor, a) => (enclosed(r"\lfloor ", &term(a, Sum), r"\rfloor "), Atom),
        Expr::Unary(Unary::Not, a) => (format!(r"\lnot({})", truth(a, Or)), Relation),
        Expr::Binary(operator, a, b) => binary(*operator, a, b),
        Expr::Compare(comparison, a, b) => {
            let sign = match comparison {
                Comparison::Less => "<",
                Comparison::AtMost => r"\le",
                Comparison::Equal => "=",
                Comparison::Unequal => r"\ne",
                Comparison::AtLeast => r"\ge",
                Comparison::Greater => ">",
            };
            (
                format!("{} {sign} {}", term(a, Sum), term(b, Sum)),
                Relation,
            )
        }
        Expr::If(condition, then, otherwise) => {
            let (then, otherwise) = (term(then, Sum), term(otherwise, Sum));
            let condition = truth(condition, Or);
            let rows = format!(
                r"{then} & \mbox{{if }} {condition} \\ {{{otherwise}}} & \mbox{{otherwise}}"
            );
            (
                format!(r"\left\{{\begin{{array}}{{ll}} {rows} \end{{array}}\right\}}"),
                Atom,
            )
        }
    }
}

fn binary(operator: Binary, a: &Expr, b: &Expr) -> (String, Binding) {
    use Binding::*;
    let function = |name: &str, open, close| {
        let operands = [a, b].map(|operand| operands(operator, operand)).concat();
        (
            name.to_owned() + &enclosed(open, &operands.join(", "), close),
            Atom,
        )
    };
    match operator {
        Binary::Add => match term(b, Sum) {
            right if right.starts_with('-') => (format!("{} + ({right})", term(a, Sum)), Sum),
            right => (format!("{} + {right}", term(a, Sum)), Sum),
        },
        Binary::Subtract => (format!("{} - {}", term(a, Sum), term(b, Product)), Sum),
        Binary::Multiply if a == b => (format!("{{{}}}^2", term(a, Atom)), Fraction),
        Binary::Multiply => {
            // The parser reads 2*N*N as (2*N)*N.
            let (a, right) = match a {
                Expr::Binary(Binary::Multiply, first, last) if **last == *b => {
                    (&**first, binary(operator, b, b).0)
                }
                _ => (a, term(b, Product)),
            };
            let left = term(a, Product);
            // Side by side, 2 and a fraction would read as a mixed number, and g and (N - 1) as a function.
            let is_clear = (matches!(a, Expr::Number(_)) || left.ends_with(')'))
                && !right
                    .trim_start_matches('{')
                    .starts_with(|c: char| c.is_ascii_digit())
                && !right.starts_with(r"\frac");
            let sign = if is_clear { r"\," } else { r" \cdot " };
            (format!("{left}{sign}{right}"), Product)
        }
        Binary::Divide => (
            format!(r"\frac{{{}}}{{{}}}", term(a, Sum), term(b, Sum)),
            Fraction,
        ),
        Binary::Power => (
            format!("{{{}}}^{{{}}}", term(a, Atom), term(b, Sum)),
            Fraction,
        ),
        Binary::Mod => (
            enclosed(
                "(",
                &format!(r"{} \bmod {}", term(a, Fraction), term(b, Fraction)),
                ")",
            ),
            Atom,
        ),
        Binary::Max => function(r"\max", r"\{", r"\}"),
        Binary::Min => function(r"\min", r"\{", r"\}"),
        Binary::Gcd => function(r"\gcd", "(", ")"),
        Binary::Lcm => function(r"\mathop{\mathrm{lcm}}", "(", ")"),
        Binary::And => (format!(r"{} \land {}", truth(a, And), truth(b, And)), And),
        // Not every reader takes "and" to bind more tightly.
        Binary::Or => (
            format!(r"{} \lor {}", truth(a, Relation), truth(b, Relation)),
            Or,
        ),
    }
}

/// The operands of `max(a, b, c)` and its like, which the parser has nested in pairs.
fn operands(function: Binary, expr: &Expr) -> Vec<String> {
    match expr {
        Expr::Binary(inner, a, b) if *inner == function => {
            [operands(function, a), operands(function, b)].concat()
        }
        _ => vec![term(expr, Binding::Sum)],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_symbol_belongs_to_a_quantity() {
        for (name, _) in SYMBOLS {
            assert_eq!(Quantity::from_name(name).map(Quantity::name), Some(name));
        }
    }

    #[test]
    fn parentheses_keep_the_meaning() {
        for (typed, expected) in [
            ("transient <= 2*N*N", r"n_{A,v} \le 2\,{N}^2"),
            ("N*N > ep", r"\mathit{ep} < {N}^2"),
            ("f == N - (p - 1)", "f = N - (p(G) - 1)"),
            (
                "f <= N - gap",
                r"f \le N - (\varrho - \varrho_{\mathrm{nc}})",
            ),
            ("f <= (N/2)^2", r"f \le {\bigl(\frac{N}{2}\bigr)}^{2}"),
            ("f <= (-N)^f - -N^f", r"f \le {(-N)}^{f} - (-{N}^{f})"),
            ("f <= 2*(N/3)*4", r"f \le 2 \cdot \frac{N}{3} \cdot 4"),
            (
                "f <= max(f, 2, min(N, 3))",
                r"f \le \max\{f, 2, \min\{N, 3\}\}",
            ),
            ("f <= 1 + (N > 2)", r"f \le 1 + [N > 2]"),
        ] {
            let set = claim(&Claim::parse(typed, None).unwrap());
            assert_eq!(set, format!("${expected}$"));
        }
        let conditional = Claim::parse("f <= 1", Some("(N == 1 or f) and not N > 2")).unwrap();
        assert_eq!(
            claim(&conditional),
            r"$f \le 1$ if $(N = 1 \lor f \ne 0) \land \lnot(N > 2)$"
        );
    }
}
