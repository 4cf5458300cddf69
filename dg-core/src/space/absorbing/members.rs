//! The elements that reach into one side of a layer.

use dg_mesh::Simplex;

use super::host::Host;
use super::outline::Plane;
use crate::matrix::dot;

/// A layer that is hardly an element thick keeps the rest of its thickness, and is reported as too thin.
const MOST_SETBACK: f64 = 0.6;

/// The elements that reach beyond a plane. Its figures are those of all ranks.
pub(super) struct Members<const D: usize> {
    pub plane: Plane<D>,
    /// This rank's, in rising order.
    pub elements: Vec<usize>,
    pub thickness: f64,
    /// How far the plane was moved in, so as to cut no element that is partly in the model.
    pub setback: f64,
    /// The nodes' spacing along the normal, in the coarsest element.
    pub spacing: f64,
    /// That of the fastest wave.
    pub speed: f64,
}

impl<const D: usize> Members<D> {
    /// `None` if the mesh does not reach beyond the plane. All ranks call it.
    pub fn find(mut plane: Plane<D>, host: &Host<D>) -> Option<Self> {
        let (mesh, world) = (host.mesh, &host.world);
        // The least and the greatest depth of an element, beyond round-off.
        let span = |plane: &Plane<D>, element: usize| {
            let simplex = mesh.simplex(element);
            let depths = || simplex.corners().iter().map(|corner| plane.depth(corner));
            let span = [
                depths().fold(f64::MAX, f64::min),
                depths().fold(f64::MIN, f64::max),
            ];
            span.map(|depth| {
                if depth.abs() < 1e-6 * (span[1] - span[0]) {
                    0.0
                } else {
                    depth
                }
            })
        };
        let (mut thickness, mut setback) = (0f64, 0f64);
        for [least, most] in (0..mesh.element_count()).map(|element| span(&plane, element)) {
            thickness = thickness.max(most);
            setback = setback.max(if least < 0.0 { most } else { 0.0 });
        }
        let thickness = world.greatest(thickness);
        let setback = world.greatest(setback).min(MOST_SETBACK * thickness);
        plane.offset += setback;

        let inside = |&element: &usize| span(&plane, element)[1] > 0.0;
        let elements: Vec<usize> = (0..mesh.element_count()).filter(inside).collect();
        let greatest = |value: &dyn Fn(usize) -> f64| {
            world.greatest(elements.iter().map(|&e| value(e)).fold(0.0, f64::max))
        };
        let size = greatest(&|element| extent(&mesh.simplex(element), &plane.normal));
        let speed = greatest(&|element| host.material(element).max_speed());
        (thickness > 0.0).then_some(Self {
            plane,
            elements,
            thickness: thickness - setback,
            setback,
            spacing: size / host.order as f64,
            speed,
        })
    }
}

/// An element's size along a direction; for a regular simplex, its edge.
pub(super) fn extent<const D: usize>(simplex: &Simplex<D>, direction: &[f64; D]) -> f64 {
    let slopes = simplex.barycentric_gradients();
    let squares = slopes[..=D]
        .iter()
        .map(|slope| dot(slope, direction).powi(2));
    (2.0 / squares.sum::<f64>()).sqrt()
}
