//! What the solver asks of an engine, whether that is one process or many.

use super::encoding::Encoding;
use crate::{Error, Material, Matrix, Signal};

/// What a step did.
pub(crate) struct Progress {
    pub element_updates: u64,
    /// A bound on the rise of √(2 · energy).
    pub inflow: f64,
}

/// An element's fields, with a row for each and a column for each mode.
pub(crate) struct Unknowns {
    pub modes: Matrix,
    /// The rows after so many belong to an absorbing layer.
    pub physical: usize,
}

/// Reads an element's saved bytes, given its number and, if that is known here, how many unknowns it has.
pub(crate) type Saved<'a> = dyn FnMut(usize, Option<usize>) -> Result<Vec<u8>, Error> + 'a;

/// An element's measure and material, for its energy.
pub(crate) type Weights<'a> = dyn Fn(usize) -> (f64, &'a Material) + Sync + 'a;

/// An engine of either precision. Fields go in and out in SI units, with a row for each field
/// and a column for each mode.
pub(crate) trait AnyEngine: FieldView {
    /// Advances from `start` to `end`, which differ by `dt` up to round-off.
    fn step(&mut self, start: f64, end: f64, dt: f64) -> Progress;

    /// Shows the state a time `dt` ahead, and then goes back.
    fn peek(&mut self, time: f64, dt: f64, look: &mut dyn FnMut(&dyn FieldView));

    /// Adds `factor` times each channel's signal at the share `theta` of the last step.
    fn sample(&self, theta: f64, signal: Signal, factor: f64, channels: &mut [f64]);

    fn amplitude(&self) -> f64;

    /// Replaces the whole state by that at `time`, whose velocities are of about this amplitude.
    fn load(&mut self, time: f64, amplitude: f64, modes: &mut dyn FnMut(usize) -> Matrix);

    /// [Loads](Self::load) the saved bytes of `count` elements, unless reading one of them fails.
    fn restore(
        &mut self,
        time: f64,
        amplitude: f64,
        encoding: Encoding,
        count: usize,
        next: &mut Saved,
    ) -> Result<(), Error> {
        let elements = (0..count).map(|element| next(element, None));
        let mut elements = elements.collect::<Result<Vec<_>, _>>()?;
        self.load(time, amplitude, &mut |element| {
            encoding.decode(&std::mem::take(&mut elements[element]))
        });
        Ok(())
    }
}

/// An engine's state, to look at.
pub(crate) trait FieldView: Send + Sync {
    /// An element's fields, unless it is never updated.
    fn unknowns(&self, element: usize) -> Option<Unknowns>;

    /// Says which elements' modes will be asked for, in case they must be fetched.
    fn will_read(&self, _elements: &mut dyn Iterator<Item = usize>) {}

    /// The energy, and the element that holds the most.
    fn energy(&self, time: f64, weights: &Weights) -> (f64, usize);
}
