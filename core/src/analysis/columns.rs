//! The transient and period of the powers of any matrix. Column j of Aⁿ is the orbit of the start that is 0 at j and
//! −∞ elsewhere.

use super::Analysis;
use crate::algebra::{Number, Reason, Value};
use crate::budget::work;
use crate::claims::Quantity;
use crate::dynamics::{Conditions, Engine, Goal, Recurrence};

/// The work of setting out on an orbit, for each node and edge.
const START_WORK: u64 = 100;

impl Analysis<'_> {
    /// The least n from which every entry of Aⁿ, along each residue modulo the
    /// [`matrix_period`](Self::matrix_period), is an arithmetic progression or −∞ throughout.
    ///
    /// For a reducible matrix it takes N orbits, which share one budget.
    ///
    /// ```
    /// use mpx_core::{Analysis, Instance, Options, Weight};
    /// // The corner of A⁰ is −∞, and that of Aⁿ is n − 1001.
    /// let instance = Instance::from_rows([[0.into(), (-1000).into()], [Weight::NegInf, 1.into()]])?;
    /// assert_eq!(Analysis::new(&instance, &Options::default())?.matrix_transient().to_string(), "1");
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    pub fn matrix_transient(&self) -> Value {
        if self.is_irreducible() {
            return self.components()[0]
                .value(Quantity::MatrixTransient)
                .clone();
        }
        let compute = || Box::new(self.last_column_transient());
        Value::clone(self.matrix_transient.get_or_init(compute))
    }

    fn last_column_transient(&self) -> Value {
        let (instance, budget) = (self.instance(), &mut self.options().budget());
        let Ok(engine) = Engine::new(Recurrence::of(instance), &Conditions::default(), budget)
        else {
            return Value::Absent(Reason::TooLarge);
        };
        let (nodes, mut least, mut most) = (instance.node_count(), Number::ZERO, Number::ZERO);
        for column in 0..nodes {
            if !budget.afford(work([START_WORK, instance.graph().size()])) {
                return Value::between(least, Number::INF);
            }
            let entry = |node| {
                if node == column {
                    Number::ZERO
                } else {
                    Number::NEG_INF
                }
            };
            let start = engine.start(&Conditions::constant((0..nodes).map(entry).collect()));
            let found = engine.transient(&start, &Goal::LastAbove(least.clone()), budget);
            (least, most) = (least.max(found.least), most.max(found.most));
        }
        Value::between(least.clone(), most.max(least))
    }

    /// The least period of the powers of A, which is the lcm of `cyc_c` over the components: every orbit has this
    /// period, and the diagonal entry of a critical node has that of its critical component. O(E log N).
    pub fn matrix_period(&self) -> Number {
        let cyclicities = self
            .components()
            .iter()
            .map(|component| component.spectral().critical.cyclicity());
        cyclicities.fold(Number::ONE, |period, cyclicity| period.lcm(&cyclicity))
    }
}
