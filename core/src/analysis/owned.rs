//! An analysis that holds its instance.

use std::sync::Arc;

use super::{Analysis, Options};
use crate::Error;
use crate::algebra::Instance;

self_cell::self_cell!(
    struct Cell {
        owner: Arc<Instance>,
        #[covariant]
        dependent: Analysis,
    }
    impl {Debug}
);

/// An [`Analysis`] together with its instance, to be stored, returned or sent to another thread.
///
/// ```
/// use mpx_core::{Instance, Options, OwnedAnalysis};
/// let owned = OwnedAnalysis::new(Instance::from_rows([[3.into()]])?, &Options::default())?;
/// let rho = std::thread::spawn(move || owned.get().rho()).join().unwrap();
/// assert_eq!(rho, 3.into());
/// # Ok::<(), mpx_core::Error>(())
/// ```
#[derive(Debug)]
pub struct OwnedAnalysis(Cell);

impl OwnedAnalysis {
    /// [`Analysis::new`], keeping the instance or a share of it.
    ///
    /// # Errors
    /// Those of [`Analysis::new`].
    pub fn new(
        instance: impl Into<Arc<Instance>>,
        options: &Options,
    ) -> Result<OwnedAnalysis, Error> {
        Cell::try_new(instance.into(), |instance| Analysis::new(instance, options))
            .map(OwnedAnalysis)
    }

    /// The analysis. What it computes stays cached here.
    pub fn get(&self) -> &Analysis<'_> {
        self.0.borrow_dependent()
    }
}
