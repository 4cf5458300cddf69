//! Where an absorbing layer lies.

use crate::Error;
use crate::error::positive;
use crate::matrix::dot;

/// The outer part of a mesh, made to swallow waves of any physics with next to no echo.
///
/// It is a perfectly matched layer (PML) in plain isotropic models, and a supergrid in all others: see
/// [`AbsorbingKind`]. Give it to [`Discretization::with_absorbing_layer`](crate::Discretization::with_absorbing_layer),
/// and leave the walls behind it [absorbing](crate::Boundary::Absorbing).
///
/// ```
/// # use dg_core::AbsorbingLayer;
/// // A half-space under a free surface at z = 0, for a source around 12 Hz.
/// let layer = AbsorbingLayer::outside([-500.0, -400.0], [500.0, f64::INFINITY], 12.0)?;
/// assert_eq!(layer.depth([530.0, -100.0]), 30.0);
/// # Ok::<(), dg_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct AbsorbingLayer<const D: usize> {
    pub(super) planes: Vec<Plane<D>>,
    pub(super) frequency: f64,
    pub(super) duration: f64,
    pub(super) only_supergrid: bool,
}

/// How a [`AbsorbingLayer`] takes waves away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AbsorbingKind {
    /// A perfectly matched layer, two or three elements thick. It is used only where no wave that runs
    /// into it can be backward, with its crests moving against its energy.
    Pml,
    /// Growing elements with viscosity and a sponge, about ten thick. It cannot gain energy.
    Supergrid,
}

/// The record that a layer is made for unless it is told, in dominant periods.
const PERIODS: f64 = 20.0;

/// Where one side of a layer starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plane<const D: usize> {
    pub(super) normal: [f64; D],
    pub(super) offset: f64,
}

impl<const D: usize> Plane<D> {
    /// How far a point lies beyond it.
    pub fn depth(&self, point: &[f64; D]) -> f64 {
        dot(&self.normal, point) - self.offset
    }
}

impl<const D: usize> AbsorbingLayer<D> {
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
        Ok(Self::new(
            planes,
            positive("a layer's frequency", frequency)?,
        ))
    }

    pub(super) fn new(planes: Vec<Plane<D>>, frequency: f64) -> Self {
        Self {
            planes,
            frequency,
            duration: PERIODS / frequency,
            only_supergrid: false,
        }
    }

    /// Makes it for a record of this length, and not for one of 20 dominant periods.
    ///
    /// The longer the record, the more closely waves can graze a side, and the further the layer must reach.
    pub fn duration(self, duration: f64) -> Result<Self, Error> {
        let duration = positive("a layer's duration", duration)?;
        Ok(Self { duration, ..self })
    }

    /// Makes it a [supergrid](AbsorbingKind::Supergrid) even where a PML would do.
    pub fn supergrid(self) -> Self {
        Self {
            only_supergrid: true,
            ..self
        }
    }

    /// How far into the layer a point lies; zero outside it.
    pub fn depth(&self, point: [f64; D]) -> f64 {
        self.planes
            .iter()
            .map(|plane| plane.depth(&point))
            .fold(0.0, f64::max)
    }
}
