//! The constants and types that languages and their max-plus toolboxes define.

use crate::Semiring::{MaxPlus, MinPlus};
use crate::formats::number::{Entry, parse_entry};
use crate::{Number, Semiring};

/// What arithmetic a number has. A type, when it is called, leaves numbers and matrices as they are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    Real,
    Integer,
    /// Its + is a maximum or minimum. Packages disagree on which, if the name does not say.
    Tropical(Option<Semiring>),
}

const MAX: Type = Type::Tropical(Some(MaxPlus));
const MIN: Type = Type::Tropical(Some(MinPlus));

/// A name without the module before it.
pub(super) fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

pub(super) fn constant(name: &str) -> Option<(Entry, Type)> {
    let (number, kind) = match last_part(name) {
        // ScicosLab, MaxPlus.jl, and Stańczyk's toolbox for MATLAB.
        "%0" | "mp0" | "mpzero" | "mp_zero" => (Number::NEG_INF, MAX),
        "%1" | "mp1" | "mpe" | "mpone" | "mp_one" => (Number::ZERO, MAX),
        "%top" | "mptop" => (Number::INF, MAX),
        "mi0" | "mpm_zero" => (Number::INF, MIN),
        "mi1" | "mie" | "mpm_one" => (Number::ZERO, MIN),
        "TropicalInf" => (Number::INF, MIN),
        "oo" | "infty" | "Inf64" | "PINF" => (Number::INF, Type::Real),
        "NINF" | "NegativeInfinity" | "minf" => (Number::NEG_INF, Type::Real),
        "" => return None,
        // `options.eps` is no mark for no edge.
        last => {
            return parse_entry(last)
                .ok()
                .filter(|entry| entry.is_some() || last == name)
                .map(|entry| (entry, Type::Real));
        }
    };
    Some((Some(number), kind))
}

pub(in crate::formats) fn is_constant(name: &str) -> bool {
    constant(name).is_some()
}

pub(super) fn type_named(name: &str) -> Option<Type> {
    // `float64` and `TropicalMinPlusF32` come in several sizes.
    let bare = last_part(name).trim_end_matches(char::is_numeric);
    Some(
        match bare
            .strip_suffix(['F', 'I'])
            .filter(|bare| bare.starts_with("Trop"))
            .unwrap_or(bare)
        {
            "#" | "MP" | "maxplus" | "MaxPlus" | "TropicalMaxPlus" | "IsMaxPlusMatrix" | "max" => {
                MAX
            }
            "MI" | "minplus" | "MinPlus" | "TropicalMinPlus" | "IsMinPlusMatrix" | "min" => MIN,
            "Tropical" => Type::Tropical(None),
            "int" | "Int" | "Integer" | "BigInt" | "ZZ" => Type::Integer,
            "array" | "asarray" | "Array" | "matrix" | "Matrix" | "ImmutableMatrix" | "mat"
            | "tensor" | "vector" | "structure" | "full" | "dense" | "map" | "double" | "float"
            | "Float" | "BigFloat" | "Decimal" | "Fraction" | "Rational" | "Real" | "Any"
            | "object" | "sym" | "S" | "QQ" | "RR" | "RDF" | "SR" => Type::Real,
            _ => return None,
        },
    )
}
