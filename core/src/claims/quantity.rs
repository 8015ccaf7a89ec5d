//! The names that claims are written in, as `quantities.rs` declares them.

use std::fmt;

use serde::{Serialize, Serializer};

use super::quantities::quantities;

/// What sort of number a quantity is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// An integer that is not negative.
    Count,
    /// A count of steps, so that a bound on it can fail by rounding alone.
    Steps,
    /// The length of a list that reports already have, and so is left out of them.
    Size,
    /// Any rational number, or an infinity.
    Rational,
    /// A rational number that only abbreviates other formulas, and so is left out of reports.
    Shorthand,
}

/// What a measured quantity can depend on besides the graph. A search varies nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dependency {
    /// The weights of the edges.
    Weights,
    /// The differences between the entries of v.
    Vector,
    /// A constant that is added to all of v.
    VectorOffset,
}

struct Declaration {
    name: &'static str,
    kind: Kind,
    meaning: &'static str,
    dependencies: &'static [Dependency],
    formula: Option<&'static str>,
    costly: bool,
}

macro_rules! declare {
    (
        measured { $($measured:ident = $name:literal, $kind:ident, [$($dependency:ident),*] $($costly:ident)?, $meaning:literal,
            component $component:expr $(, system $system:expr)?;)* }
        derived { $($derived:ident = $derived_name:literal, $derived_kind:ident, $derived_meaning:literal, $formula:literal;)* }
    ) => {
        /// A named number of an irreducible system. Later releases may add quantities at any
        /// position, so rely on the names and not on the order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Quantity {
            $(#[doc = concat!("`", $name, "`: ", $meaning, ".")] $measured,)*
            $(#[doc = concat!("`", $derived_name, "`: ", $derived_meaning, ".")] $derived,)*
        }

        impl Quantity {
            /// Every quantity: the measured ones, then the derived ones.
            pub const ALL: &'static [Quantity] = &[$(Quantity::$measured,)* $(Quantity::$derived),*];
        }

        const DECLARATIONS: &[Declaration] = &[
            $(Declaration {
                name: $name,
                kind: Kind::$kind,
                meaning: $meaning,
                dependencies: &[$(Dependency::$dependency),*],
                formula: None,
                costly: !stringify!($($costly)?).is_empty(),
            },)*
            $(Declaration {
                name: $derived_name,
                kind: Kind::$derived_kind,
                meaning: $derived_meaning,
                dependencies: &[],
                formula: Some($formula),
                costly: false,
            },)*
        ];
    };
}

quantities!(declare);

impl Quantity {
    #[doc(hidden)]
    pub const COUNT: usize = Quantity::ALL.len();

    fn declaration(self) -> &'static Declaration {
        &DECLARATIONS[self as usize]
    }

    /// The name in claims and reports.
    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    /// The quantity with this name. Case matters, and `eigenvalue` is another name for `rho`.
    pub fn from_name(name: &str) -> Option<Quantity> {
        let name = if name == "eigenvalue" { "rho" } else { name };
        let mut all = Quantity::ALL.iter().copied();
        all.find(|quantity| quantity.name() == name)
    }

    /// What it measures, in words.
    pub fn meaning(self) -> &'static str {
        self.declaration().meaning
    }

    /// The formula of a derived quantity.
    pub fn definition(self) -> Option<&'static str> {
        self.declaration().formula
    }

    /// Whether it is a whole number on every system.
    pub fn is_count(self) -> bool {
        matches!(
            self.declaration().kind,
            Kind::Count | Kind::Steps | Kind::Size
        )
    }

    /// Whether reports leave it out on a [large](crate::Component::is_large) component unless it is
    /// named.
    pub fn is_costly(self) -> bool {
        self.declaration().costly
    }

    /// Whether reports leave it out unless it is named.
    #[doc(hidden)]
    pub fn is_shorthand(self) -> bool {
        matches!(self.declaration().kind, Kind::Shorthand | Kind::Size)
    }

    pub(crate) fn counts_steps(self) -> bool {
        self.declaration().kind == Kind::Steps
    }

    /// Whether a measured quantity depends on this part of an instance.
    #[doc(hidden)]
    pub fn depends_on(self, part: Dependency) -> bool {
        self.declaration().dependencies.contains(&part)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Serialize for Quantity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
