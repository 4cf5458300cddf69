//! Absorbing layers: where they lie, how strongly they damp, and their equations.
//!
//! Every vertex x of the layer moves to the complex position x + η X(x), with η = 1/(∂/∂t + α).
//! The method is unchanged on that complex mesh, so it is perfectly matched however the elements lie,
//! and each element has constant coefficients: those of H = ∇X.

mod absorber;
mod members;
mod side;
mod thickness;

mod faces;
mod lining;
pub(crate) mod plain;
mod stability;
mod stretch;

pub(crate) use absorber::Absorber;
pub use side::{LayerSide, Multiaxial};

pub(crate) use faces::LayerFace;
pub(crate) use stretch::{Stretch, filter_weight};

use crate::Error;
use crate::error::positive;
use crate::matrix::dot;

/// The outer part of a mesh, made to swallow waves of any physics with next to no echo.
///
/// It is a perfectly matched layer in materials where that is stable, and gains just enough
/// multiaxial damping in the others. Give it to [`Discretization::with_layer`](crate::Discretization::with_layer),
/// and leave the walls behind it [absorbing](crate::Boundary::Absorbing).
///
/// ```
/// # use dg_core::Layer;
/// // A half-space under a free surface at z = 0, for a source around 12 Hz.
/// let layer = Layer::outside([-500.0, -400.0], [500.0, f64::INFINITY], 12.0)?;
/// assert_eq!(layer.depth([530.0, -100.0]), 30.0);
/// # Ok::<(), dg_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Layer<const D: usize> {
    planes: Vec<Plane<D>>,
    frequency: f64,
}

/// Where one side of a layer starts.
#[derive(Clone, Copy, Debug)]
struct Plane<const D: usize> {
    normal: [f64; D],
    offset: f64,
}

impl<const D: usize> Plane<D> {
    /// How far a point lies beyond it.
    fn depth(&self, point: &[f64; D]) -> f64 {
        dot(&self.normal, point) - self.offset
    }

    /// Whether it cuts no element.
    fn follows_faces(&self, mesh: &dg_mesh::Mesh<D>) -> bool {
        (0..mesh.element_count()).all(|element| {
            let simplex = mesh.simplex(element);
            let reaches = |sign: f64| {
                simplex
                    .corners()
                    .iter()
                    .any(|corner| sign * self.depth(corner) > 1e-6 * simplex.diameter())
            };
            !(reaches(1.0) && reaches(-1.0))
        })
    }
}

impl<const D: usize> Layer<D> {
    /// Whatever lies outside a box, for waves around this dominant frequency.
    ///
    /// A side that the mesh does not reach beyond, or that is at infinity, has no layer.
    pub fn outside(min: [f64; D], max: [f64; D], frequency: f64) -> Result<Self, Error> {
        let mut planes = Vec::new();
        for axis in 0..D {
            if min[axis].partial_cmp(&max[axis]) != Some(std::cmp::Ordering::Less) {
                return Err(Error::Setting {
                    name: "each side of the box inside a layer",
                    requirement: "positive",
                    value: max[axis] - min[axis],
                });
            }
            for (sign, wall) in [(-1.0, min[axis]), (1.0, max[axis])] {
                let normal = std::array::from_fn(|i| if i == axis { sign } else { 0.0 });
                planes.extend(wall.is_finite().then_some(Plane {
                    normal,
                    offset: sign * wall,
                }));
            }
        }
        Ok(Self {
            planes,
            frequency: positive("a layer's frequency", frequency)?,
        })
    }

    /// How far into the layer a point lies; zero outside it.
    pub fn depth(&self, point: [f64; D]) -> f64 {
        self.planes
            .iter()
            .map(|plane| plane.depth(&point))
            .fold(0.0, f64::max)
    }
}
