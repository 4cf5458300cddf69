//! A layered box, as it is asked for.

use crate::{MeshError, Surface};

/// Describes a mesh of a box of layers. Regions are 1, 2, ... from the top, and boundary faces have
/// the tags in [`side`](crate::side).
///
/// ```
/// use dg_mesh::{BoxMesh, Surface};
///
/// let mesh = BoxMesh::new([0.0, 0.0, -900.0], [1000.0, 1000.0, 0.0])
///     .topography(Surface::from_fn(|x, _| 0.1 * x))
///     .interfaces([-200.0])
///     .sizes([100.0, 200.0])
///     .build()?;
/// assert_eq!(mesh.regions(), [1, 2]);
/// assert!((mesh.top_height([250.0, 400.0, 0.0]).unwrap() - 25.0).abs() < 1e-9);
/// # Ok::<(), dg_mesh::MeshError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct BoxMesh<const D: usize> {
    pub(super) min: [f64; D],
    pub(super) max: [f64; D],
    pub(super) resolution: Option<Resolution<D>>,
    pub(super) interfaces: Vec<Surface>,
    pub(super) regions: Vec<u32>,
    pub(super) topography: Option<Surface>,
    pub(super) periodic: [bool; D],
    pub(super) padding: [[f64; 2]; D],
    pub(super) padding_growth: f64,
}

#[derive(Clone, Debug)]
pub(super) enum Resolution<const D: usize> {
    Cells([usize; D]),
    Size(f64),
    Sizes(Vec<f64>),
}

impl<const D: usize> BoxMesh<D> {
    /// The box between two corners.
    pub fn new(min: [f64; D], max: [f64; D]) -> Self {
        Self {
            min,
            max,
            resolution: None,
            interfaces: Vec::new(),
            regions: Vec::new(),
            topography: None,
            periodic: [false; D],
            padding: [[0.0; 2]; D],
            padding_growth: 0.0,
        }
    }

    /// So many rectangles cut into 2 triangles, or bricks cut into 6 tetrahedra, along each axis.
    /// Layers share the rows by thickness, and each has at least one.
    pub fn cells(mut self, cells: [usize; D]) -> Self {
        self.resolution = Some(Resolution::Cells(cells));
        self
    }

    /// Near-equilateral triangles with this spacing, or body-centred tetrahedra, 12 to a cell with this side.
    /// The spacing shrinks to fit the box; elements at walls are a little wider, so as not to set the time step.
    pub fn size(mut self, size: f64) -> Self {
        self.resolution = Some(Resolution::Size(size));
        self
    }

    /// A [`size`](Self::size) for each layer, from the top. Sizes change within the coarser layer.
    pub fn sizes(mut self, sizes: impl Into<Vec<f64>>) -> Self {
        self.resolution = Some(Resolution::Sizes(sizes.into()));
        self
    }

    /// The boundaries between layers, as heights or surfaces, in any order. They must not touch or cross.
    pub fn interfaces(mut self, interfaces: impl IntoIterator<Item = impl Into<Surface>>) -> Self {
        self.interfaces = interfaces.into_iter().map(Into::into).collect();
        self
    }

    /// The region of each layer from the top, where that is not its own number. Layers may share one.
    pub fn regions(mut self, regions: impl IntoIterator<Item = u32>) -> Self {
        self.regions = regions.into_iter().collect();
        self
    }

    /// The top surface, in place of the upper corner's height.
    pub fn topography(mut self, surface: impl Into<Surface>) -> Self {
        self.topography = Some(surface.into());
        self
    }

    /// Joins the opposite sides along these axes.
    pub fn periodic(mut self, periodic: [bool; D]) -> Self {
        self.periodic = periodic;
        self
    }

    /// Adds at least this thickness outside the lower and the upper side along each axis, in whole cells.
    ///
    /// Layers and surfaces continue straight outwards, no element straddles the box's own walls,
    /// and the side tags move to the outer walls.
    pub fn padding(mut self, padding: [[f64; 2]; D]) -> Self {
        self.padding = padding;
        self
    }

    /// Tells that an absorbing layer will stretch the padding at the sides, from a depth ξ to sinh(gξ)/g.
    ///
    /// The cells of finer layers then widen outwards, so that once stretched, all grow by the same ratio.
    pub fn padding_growth(mut self, g: f64) -> Self {
        self.padding_growth = g;
        self
    }

    /// Checks all but the surfaces.
    pub(super) fn check(&self) -> Result<&Resolution<D>, MeshError> {
        let out_of_range = |what, value, requirement| {
            Err(MeshError::OutOfRange {
                what,
                value,
                requirement,
            })
        };
        for i in 0..D {
            let (axis, min, max) = (axis_name::<D>(i), self.min[i], self.max[i]);
            let replaced = i == D - 1 && self.topography.is_some();
            if !(min < max && (max - min).is_finite() || replaced && min.is_finite()) {
                return Err(MeshError::EmptyBox { axis, min, max });
            }
            if let Some(&value) = self.padding[i]
                .iter()
                .find(|p| !(p.is_finite() && **p >= 0.0))
            {
                return out_of_range("the padding", value, "finite and not negative");
            }
            if self.periodic[i] && self.padding[i] != [0.0; 2] {
                return Err(MeshError::PeriodicConflict {
                    axis,
                    with: "padding",
                });
            }
            if self.periodic[i] && replaced {
                return Err(MeshError::PeriodicConflict {
                    axis,
                    with: "topography",
                });
            }
        }
        if !(self.padding_growth.is_finite() && self.padding_growth >= 0.0) {
            return out_of_range(
                "the padding's growth",
                self.padding_growth,
                "finite and not negative",
            );
        }
        let resolution = self.resolution.as_ref().ok_or(MeshError::NoResolution)?;
        let layers = self.interfaces.len() + 1;
        let sizes = match resolution {
            Resolution::Cells(cells) if cells.contains(&0) => {
                return out_of_range("a number of cells", 0.0, "at least 1");
            }
            Resolution::Cells(_) => &[],
            Resolution::Size(size) => std::slice::from_ref(size),
            Resolution::Sizes(sizes) if sizes.len() == layers => sizes.as_slice(),
            Resolution::Sizes(sizes) => {
                return Err(MeshError::WrongCount {
                    what: "sizes, one for each layer",
                    expected: layers,
                    found: sizes.len(),
                });
            }
        };
        match sizes
            .iter()
            .find(|size| !(size.is_normal() && **size > 0.0))
        {
            Some(&size) => out_of_range("the element size", size, "finite and positive"),
            None => Ok(resolution),
        }
    }
}

pub(super) fn axis_name<const D: usize>(axis: usize) -> char {
    if axis == D - 1 { 'z' } else { ['x', 'y'][axis] }
}
