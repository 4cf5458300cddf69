//! The kinds of error, warning and note.

use physics_viscoelastic::MaterialError;

/// The kind of an [`Error`](crate::Error) or a [`Diagnostic`](crate::Diagnostic), with its values in SI.
///
/// Positions are `[x, y, z]`, with y = 0 in 2D.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant says what its fields are")]
pub enum Cause {
    /// A number is not finite, or is outside its range.
    #[non_exhaustive]
    OutOfRange { value: f64 },
    /// No stable material has these constants.
    Inadmissible(MaterialError),
    /// A point is outside the mesh. `top` is the z of the mesh's top there, if the point is above it.
    #[non_exhaustive]
    OutsideMesh {
        position: [f64; 3],
        top: Option<f64>,
    },
    /// A source in a fluid has a moment with a shear part.
    #[non_exhaustive]
    ShearInFluid { position: [f64; 3] },
    /// The run needs more bytes of memory than are available.
    #[non_exhaustive]
    OutOfMemory { needed: f64, available: f64 },
    /// The field grew without bound, by this time.
    #[non_exhaustive]
    Unstable { time: f64 },
    /// The automatic mesh has these element sizes for its waves: one for each stratum from the top, or the least
    /// and the greatest where the size varies smoothly.
    #[non_exhaustive]
    ElementSizes { sizes: Vec<f64> },
    /// The mesh resolves frequencies only up to `resolved`, and the sources reach `highest`.
    #[non_exhaustive]
    CoarseMesh { resolved: f64, highest: f64 },
    /// The material varies faster than the elements can follow.
    RoughMaterial,
    /// At this position, the mesh misses the topography or an interface by this distance.
    #[non_exhaustive]
    RoughSurface { position: [f64; 3], distance: f64 },
    /// The receiver at this position is too near a source for the elements there.
    #[non_exhaustive]
    NearSource { position: [f64; 3], distance: f64 },
    /// One element needs steps of `dt`, far shorter than the `typical` one.
    #[non_exhaustive]
    ShortStep { dt: f64, typical: f64 },
    /// This share of a material's volume lies beyond the edges of its grid.
    #[non_exhaustive]
    BeyondGrid { share: f64 },
    /// So many mechanisms hold Q to this relative `error` over the band.
    #[non_exhaustive]
    QFit {
        mechanisms: usize,
        band: [f64; 2],
        error: f64,
    },
    /// The absorbing layer may echo, since it is thinner than `wanted`.
    #[non_exhaustive]
    ThinAbsorbingLayer { wanted: f64 },
    /// So many points lie in the absorbing layer, the first at this position.
    #[non_exhaustive]
    InAbsorbingLayer { position: [f64; 3], count: usize },
    /// So many sources do not act within the run, or only in part.
    #[non_exhaustive]
    IdleSources { count: usize },
    /// Samples this far apart alias the sources' `highest` frequency.
    #[non_exhaustive]
    Aliasing { interval: f64, highest: f64 },
    /// Only the message tells. A later release may give such a cause a variant of its own.
    Other,
}
