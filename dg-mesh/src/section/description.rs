//! A 2D model, as it is asked for.

use super::shape::Shape;
use crate::{MeshError, Surface};

/// The longest spacing that is wanted at a point of a region. It may jump.
pub type SizeField<'a> = &'a (dyn Fn([f64; 2], u32) -> f64 + Sync);

/// What is inside a [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filling {
    /// Elements of this region.
    Region(u32),
    /// Nothing. The hole's wall has this boundary tag.
    Hole(u32),
}

/// Describes a mesh of curved triangles that follows topography, interfaces and shapes.
/// Regions are 1, 2, ... from the top, and the sides have the tags in [`side`](crate::side).
///
/// ```
/// use dg_mesh::{Filling, Section, Shape};
///
/// let (mesh, misfit) = Section::new([-4.0, -4.0], [4.0, 0.0])
///     .shapes([(Shape::circle([0.0, -2.0], 1.0)?, Filling::Hole(7))])
///     .mesh(&|_, _| 1.0, 1e-4, 5)?;
/// assert!((mesh.measure() - (32.0 - std::f64::consts::PI)).abs() < 1e-3);
/// assert!(misfit.is_none());
/// # Ok::<(), dg_mesh::MeshError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Section {
    pub(super) min: [f64; 2],
    pub(super) max: [f64; 2],
    pub(super) topography: Option<Surface>,
    pub(super) interfaces: Vec<Surface>,
    pub(super) regions: Vec<u32>,
    pub(super) shapes: Vec<(Shape, Filling)>,
    pub(super) padding: [[f64; 2]; 2],
    pub(super) padding_growth: f64,
    pub(super) corner_halvings: u32,
}

impl Section {
    /// The box between two corners.
    pub fn new(min: [f64; 2], max: [f64; 2]) -> Self {
        Self {
            min,
            max,
            topography: None,
            interfaces: Vec::new(),
            regions: Vec::new(),
            shapes: Vec::new(),
            padding: [[0.0; 2]; 2],
            padding_growth: 0.0,
            corner_halvings: 0,
        }
    }

    /// The top surface, in place of the upper corner's height.
    pub fn topography(mut self, surface: impl Into<Surface>) -> Self {
        self.topography = Some(surface.into());
        self
    }

    /// The boundaries between layers, from the top down. Each is clipped by the box, the topography
    /// and those before it, so layers may pinch out.
    pub fn interfaces(mut self, interfaces: impl IntoIterator<Item = impl Into<Surface>>) -> Self {
        self.interfaces = interfaces.into_iter().map(Into::into).collect();
        self
    }

    /// The region of each layer from the top, where that is not its own number. Layers may share one.
    /// An interface inside a region does not clip the later ones, but is clipped by them.
    pub fn regions(mut self, regions: impl IntoIterator<Item = u32>) -> Self {
        self.regions = regions.into_iter().collect();
        self
    }

    /// Shapes, which the box and the topography clip. Each covers the layers and the shapes before it.
    pub fn shapes(mut self, shapes: impl IntoIterator<Item = (Shape, Filling)>) -> Self {
        self.shapes = shapes.into_iter().collect();
        self
    }

    /// As [`BoxMesh::padding`](crate::BoxMesh::padding). Whatever meets a wall continues straight outwards.
    ///
    /// Above topography the padding belongs to the first layer, is measured from the lowest point, and has a level top.
    pub fn padding(mut self, padding: [[f64; 2]; 2]) -> Self {
        self.padding = padding;
        self
    }

    /// As [`BoxMesh::padding_growth`](crate::BoxMesh::padding_growth).
    pub fn padding_growth(mut self, g: f64) -> Self {
        self.padding_growth = g;
        self
    }

    /// Halves the size so many times, at most 16, toward re-entrant corners and the corners of interfaces,
    /// where the field is singular.
    pub fn corner_halvings(mut self, halvings: u32) -> Self {
        self.corner_halvings = halvings.min(16);
        self
    }

    /// Checks all but the surfaces.
    pub(super) fn check(&self) -> Result<(), MeshError> {
        for (i, axis) in ['x', 'z'].into_iter().enumerate() {
            let (min, max) = (self.min[i], self.max[i]);
            let replaced = i == 1 && self.topography.is_some();
            if !(min < max && (max - min).is_finite() || replaced && min.is_finite()) {
                return Err(MeshError::EmptyBox { axis, min, max });
            }
        }
        let paddings = self
            .padding
            .as_flattened()
            .iter()
            .map(|&p| ("the padding", p));
        let mut values = paddings.chain([("the padding's growth", self.padding_growth)]);
        match values.find(|(_, value)| !(value.is_finite() && *value >= 0.0)) {
            Some((what, value)) => Err(MeshError::OutOfRange {
                what,
                value,
                requirement: "finite and not negative",
            }),
            None => Ok(()),
        }
    }
}
