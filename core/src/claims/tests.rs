use super::*;
use crate::algebra::{Number, Reason, Value};

/// Evaluates with `cd` in [2, 4], `rho_1` in [−∞, −1], and every other quantity 3.
fn value(text: &str) -> String {
    parser::expression(text)
        .unwrap()
        .evaluate(&mut lookup)
        .to_string()
}

fn lookup(quantity: Quantity) -> Option<Value> {
    Some(match quantity {
        Quantity::Cd => Value::between(2, 4),
        Quantity::Rho1 => Value::between(Number::NEG_INF, -1),
        _ => Value::of(3),
    })
}

fn mistake(text: &str) -> String {
    Claim::parse(text, None).unwrap_err().to_string()
}

#[test]
fn operators_bind_as_in_mathematics() {
    let cases = [
        ("1 + 2*N - 4/8", "13/2"),
        ("-N^2", "-9"),
        ("2^N^2", "512"),
        ("N^-2", "1/9"),
        ("N - 2 - 1", "0"),
        ("12/N/2", "2"),
        ("0.1 + 1.5e-1", "1/4"),
        ("ceil(-N/2) + floor(N/2)", "0"),
        ("max(1, N, 2) * min(N, inf)", "9"),
        ("not N == 4 and 1 < 0 or N ≥ 3", "1"),
        ("if(N > 0, 7, 1/0)", "7"),
        ("N < 0 and 1/0 > 1", "0"),
        ("(-1)^(10^30 + N)", "-1"),
        ("N/inf", "0"),
        ("1 + 2*7 mod N", "3"),
        ("mod(-7, N) + 10*(7 % -N)", "-18"),
        ("mod(7/2, N)", "1/2"),
        ("gcd(12, -18, 5*N) + gcd(0, 0)", "3"),
        ("lcm(4, -2*N, 10) + lcm(0, N)", "60"),
        ("gcd(6^40, N^50)/3^39", "3"),
    ];
    cases
        .iter()
        .for_each(|(text, expected)| assert_eq!(value(text), *expected, "{text}"));
    for text in [
        "N/0",
        "inf - inf",
        "0*inf",
        "inf/inf",
        "N^(N/2)",
        "max(1/0, cd)",
        "mod(N, 0)",
        "mod(N, inf)",
        "mod(inf, N)",
        "gcd(N/2, cd)",
        "lcm(N, inf)",
    ] {
        assert_eq!(value(text), "undefined", "{text}");
    }
}

#[test]
fn intervals_contain_every_possible_result() {
    let unknown = Reason::OverBudget.to_string();
    let cases = [
        ("N - 2*cd", "[-5, -1]"),
        ("(cd - 3)^2", "[0, 1]"),
        ("6/(N - rho_1)", "[0, 3/2]"),
        ("max(cd, 5)", "5"),
        ("if(cd == 3, 1, 9)", "[1, 9]"),
        ("cd != 3", "[0, 1]"),
        ("cd <= 4", "1"),
        ("mod(cd, 5)", "[2, 4]"),
        ("mod(cd, 3)", "[0, 3]"),
        ("gcd(cd, 3)", "[1, 3]"),
        ("gcd(cd - 3, 0)", "[0, 1]"),
        ("lcm(-cd, 3)", "[3, 12]"),
        ("gcd(cd/2, 3)", &unknown),
        ("mod(3, cd - 3)", &unknown),
        ("1/(cd - 3)", &unknown),
        ("(cd - 3)*inf", &unknown),
        ("if(cd == 3, 1, 1/0)", &unknown),
    ];
    cases
        .iter()
        .for_each(|(text, expected)| assert_eq!(value(text), *expected, "{text}"));
}

#[test]
fn a_status_is_given_only_if_all_values_agree_on_it() {
    let cases = [
        ("transient <= cd + 2", None, Status::Holds),
        ("transient <= cd + 1", None, Status::Undecided),
        ("transient <= 2 + cd/5", None, Status::Rounding),
        ("N <= 2 + cd/5", None, Status::Violated),
        ("transient <= 1 + cd/3", None, Status::Undecided),
        ("transient <= cd/2", None, Status::Violated),
        ("3 >= transient", None, Status::Tight),
        ("transient < 4", None, Status::Holds),
        ("3 > transient", None, Status::Violated),
        ("transient < 5/2", None, Status::Violated),
        ("transient < cd - 1", None, Status::Violated),
        ("transient < cd + 1", None, Status::Undecided),
        ("inf < inf", None, Status::Violated),
        ("transient == N", None, Status::Tight),
        ("transient == 5/2", None, Status::Violated),
        ("transient == 4", None, Status::Violated),
        ("transient == cd", None, Status::Undecided),
        ("cd == 5", None, Status::Violated),
        ("N <= 0", Some("cd == 3"), Status::Undecided),
        ("N <= 0", Some("cd > 4"), Status::NotApplicable),
        ("cd <= 1/0", None, Status::NotApplicable),
        ("N <= N^(N^20)", None, Status::Undecided),
    ];
    for (text, assume, status) in cases {
        assert_eq!(
            Claim::parse(text, assume).unwrap().judge(lookup).status,
            status,
            "{text}"
        );
    }
}

/// A maximum over values that are only bounded would prove nothing.
#[test]
fn an_expression_to_maximize_is_undecided_unless_it_is_exact() {
    let status = |text| Claim::maximizing(text, None).unwrap().judge(lookup).status;
    assert_eq!(["N", "cd"].map(status), [Status::Holds, Status::Undecided]);
}

#[test]
fn a_mistake_is_shown_with_a_caret_and_the_nearest_name() {
    let expected = "column 1: unknown name `transeint`; did you mean `transient`? \
        `mpx claims` lists the quantities\n  transeint <= N\n  ^";
    assert_eq!(mistake("transeint <= N"), expected);
    assert!(mistake("ep <= n").contains("did you mean `N`?"));
    assert!(mistake("lambda <= 1").contains("did you mean `rho`?"));
    for far in ["rank <= N", "x <= N", "abs(N) <= N"] {
        assert!(!mistake(far).contains("did you mean"), "{far}");
    }
    assert!(mistake("ep <= 2N").starts_with("column 8: expected an operator"));
    assert!(mistake("ep != N").contains("LEFT <= RIGHT"));
    assert!(mistake("ep <= gcd(N)").contains("two or more"));
    assert!(mistake("ep <= (N").starts_with("column 9: expected `)`"));
    assert!(mistake("ep <= N^0.5").contains("must be an integer"));
    assert!(mistake("ep <= 1.2.3").contains("is not a number"));
}

#[test]
fn expressions_past_a_limit_are_refused() {
    let deep = format!("N <= {}N", "(".repeat(5_000));
    let long = format!("N <= N{}", "+N".repeat(2_000));
    for text in [
        "N <= 2^2^2^2^2^2",
        "N <= 1e999999999",
        &deep,
        &long,
        &"(".repeat(100_000),
    ] {
        assert!(mistake(text).contains("the limit"), "{}", mistake(text));
    }
    let longest = Claim::parse(&format!("N <= N{}", "+N".repeat(1_000)), None).unwrap();
    assert_eq!(longest.judge(lookup).rhs, Value::of(3_003));
}
