//! A type that programs may still name.

/// A reason to damp a PML in all directions. No layer has one, since a supergrid serves in these cases.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Multiaxial {
    /// A region's material has waves whose crests move inward while their energy moves outward.
    BackwardWaves {
        /// The region, which alone is damped so.
        region: u32,
        /// The highest ratio in it, which is that at the outer wall.
        ratio: f64,
    },
    /// Strata that are much softer than others can guide such waves; only they are damped so.
    Strata {
        /// The highest impedance of the slowest wave, over the lowest.
        contrast: f64,
        /// The ratio in the softest.
        ratio: f64,
    },
    /// So can a solid between two reflecting surfaces.
    Plate {
        /// The ratio.
        ratio: f64,
    },
}
