//! What the travel times of one part ask of the others.

/// The other parts of a mesh, all of which make the same calls.
#[doc(hidden)]
pub trait OtherParts {
    /// Replaces the values of the halo's elements by their owners'.
    fn refresh(&self, values: &mut [[[f64; 2]; 4]]);
    /// The greatest of all parts' values.
    fn greatest(&self, own: f64) -> f64;
}
