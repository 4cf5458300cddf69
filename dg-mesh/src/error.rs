//! Why a mesh could not be made.

/// Why a mesh could not be made. Elements and vertices are counted from 0, in the order given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum MeshError {
    /// There are no elements.
    #[error("the mesh has no elements")]
    Empty,
    /// An array has the wrong length.
    #[error("{what}: expected {expected}, found {found}")]
    WrongCount {
        what: &'static str,
        expected: usize,
        found: usize,
    },
    /// A vertex number is out of range.
    #[error("{what} {index} refers to vertex {vertex}, but there are only {count} vertices")]
    UnknownVertex {
        what: &'static str,
        index: usize,
        vertex: u32,
        count: usize,
    },
    /// A coordinate is infinite or not a number.
    #[error(
        "element {element} has a corner at {}, which is not finite",
        place(position)
    )]
    NonFinite { element: usize, position: Vec<f64> },
    /// An element has no area or volume.
    #[error("element {element} at {} is degenerate: it has no {}", place(position), if position.len() == 2 { "area" } else { "volume" })]
    Degenerate { element: usize, position: Vec<f64> },
    /// Two elements have the same vertices.
    #[error(
        "element {element} at {} is a duplicate of element {other}",
        place(position)
    )]
    Duplicate {
        element: usize,
        other: usize,
        position: Vec<f64>,
    },
    /// More than two elements share a face.
    #[error(
        "the mesh is non-manifold: elements {elements:?} all share the face at {}",
        place(position)
    )]
    NonManifold {
        elements: Vec<usize>,
        position: Vec<f64>,
    },
    /// Two elements lie on the same side of the face that they share.
    #[error(
        "elements {other} and {element} overlap: they lie on the same side of their face at {}",
        place(position)
    )]
    Folded {
        element: usize,
        other: usize,
        position: Vec<f64>,
    },
    /// Periodic vertices do not pair up faces.
    #[error(
        "the periodic vertex at {} is on no boundary face with a matching face opposite; periodic sides must be translated copies of each other",
        place(position)
    )]
    UnmatchedPeriodic { position: Vec<f64> },
    /// The mesh would be too large.
    #[error(
        "the mesh would have about {elements:.2e} elements, and the limit is {limit:.2e}; use larger elements or a smaller model"
    )]
    TooLarge { elements: f64, limit: f64 },
    /// A box has no extent along an axis.
    #[error(
        "the box's {axis} runs from {min} to {max}; both must be finite, and max greater than min"
    )]
    EmptyBox { axis: char, min: f64, max: f64 },
    /// A size, count or thickness is out of range.
    #[error("{what} is {value}, but must be {requirement}")]
    OutOfRange {
        what: &'static str,
        value: f64,
        requirement: &'static str,
    },
    /// A box was given neither a size nor a number of cells.
    #[error("the box needs an element size or a number of cells")]
    NoResolution,
}

/// A point as "(x, z)", to seven significant digits of its largest coordinate.
pub(crate) fn place(position: &[f64]) -> String {
    let largest = position.iter().fold(0.0, |a: f64, x| a.max(x.abs()));
    let decimals = (6.0 - largest.log10().floor()).clamp(0.0, 30.0) as usize;
    let rounded = |x: &f64| format!("{x:.decimals$}").parse().unwrap_or(*x) + 0.0;
    let parts: Vec<String> = position.iter().map(|x| rounded(x).to_string()).collect();
    format!("({})", parts.join(", "))
}
