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
    /// A face to be curved is not in the mesh.
    #[error("the mesh has no face {face} of an element {element}")]
    UnknownFace { element: usize, face: usize },
    /// A higher-order node is not a point of an element's lattice.
    #[error(
        "node {index} is not on an element of the mesh, or its steps do not sum to the degree, {degree}"
    )]
    UnknownNode { index: usize, degree: usize },
    /// A point of a curved element is infinite or not a number.
    #[error("the curved surface is not finite near {}", place(position))]
    NonFiniteCurve { position: Vec<f64> },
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
    /// An axis is periodic, and has something that periodic sides cannot have.
    #[error("the box is periodic along {axis}, so it cannot have {with} on those sides")]
    PeriodicConflict { axis: char, with: &'static str },
    /// A surface has no data.
    #[error("the surface has no heights")]
    EmptySurface,
    /// A surface has a point that is not finite, or absurdly far away.
    #[error(
        "the surface has a point at {}, which is not finite or is out of range",
        place(position)
    )]
    BadSurfacePoint { position: Vec<f64> },
    /// A layer has no thickness somewhere. Interfaces are counted from 1, in the order given.
    /// `position` is horizontal, and `None` for two planes.
    #[error("{lower} (z = {}) is not below {upper} (z = {}){}; interfaces must lie inside the box and must not touch or cross, so give a layer that pinches out a small thickness", number(heights[1], heights), number(heights[0], heights), horizontal(position))]
    SurfacesCross {
        upper: String,
        lower: String,
        heights: [f64; 2],
        position: Option<Vec<f64>>,
    },
    /// A shape encloses nothing.
    #[error("the shape has no area")]
    EmptyShape,
    /// A shape's outline crosses itself.
    #[error("the shape's outline crosses itself at {}", place(position))]
    ShapeCrossesItself { position: Vec<f64> },
    /// Curves lie too close together to be told apart.
    #[error(
        "the curves near {} lie too close together to be meshed; make them meet, or move them apart",
        place(position)
    )]
    CurvesTooClose { position: Vec<f64> },
    /// A surface has different heights on two periodic sides.
    #[error("the box is periodic along {axis}, but {surface} passes through {} and has z = {} on the opposite side", place(position), number(*opposite, position))]
    SurfaceNotPeriodic {
        surface: String,
        axis: char,
        position: Vec<f64>,
        opposite: f64,
    },
}

/// To seven significant digits of the largest among its companions, which hides round-off around zero.
fn number(value: f64, companions: &[f64]) -> String {
    let finite = companions.iter().filter(|x| x.is_finite());
    let largest = finite.fold(value.abs(), |a, x| a.max(x.abs()));
    if largest > 1e15 {
        return format!("{value:.6e}");
    }
    let decimals = (6.0 - largest.log10().floor()).clamp(0.0, 30.0) as usize;
    (format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0).to_string()
}

fn place(position: &[f64]) -> String {
    let parts: Vec<String> = position.iter().map(|&x| number(x, position)).collect();
    format!("({})", parts.join(", "))
}

fn horizontal(position: &Option<Vec<f64>>) -> String {
    match position.as_deref() {
        None => String::new(),
        Some(&[x]) => format!(" at x = {}", number(x, &[])),
        Some(position) => format!(" at (x, y) = {}", place(position)),
    }
}
