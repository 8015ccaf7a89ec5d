//! The formulas of the derived quantities, parsed once.

use std::sync::LazyLock;

use super::{Expr, Quantity, parser};

impl Quantity {
    /// The parsed formula of a derived quantity.
    #[inline]
    #[doc(hidden)]
    pub fn formula(self) -> Option<&'static Expr> {
        static FORMULAS: LazyLock<Vec<Option<Expr>>> = LazyLock::new(|| {
            let parse =
                |text| parser::expression(text).expect("the table of quantities is well-formed");
            Quantity::ALL
                .iter()
                .map(|quantity| quantity.definition().map(parse))
                .collect()
        });
        self.definition()?;
        FORMULAS[self as usize].as_ref()
    }
}
