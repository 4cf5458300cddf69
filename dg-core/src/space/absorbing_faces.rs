//! The flux on faces that touch a layer.

use dg_mesh::Neighbor;

use super::discretization::Discretization;
use super::upwind_face::UpwindFace;
use crate::{Boundary, Matrix};

/// The impedance lent to motion that carries no wave across a face, as a share of the largest.
const WELD: f64 = 0.3;

/// The upwind flux, which a layer needs in order to be stable, if it differs from the discretization's own.
pub(crate) fn layer_flux<const D: usize>(
    discretization: &Discretization<D>,
    element: usize,
    face: usize,
) -> Option<UpwindFace> {
    let (other, boundary) = match discretization.mesh().neighbor(element, face) {
        Neighbor::Element { element, .. } => (element, None),
        Neighbor::Boundary(tag) => (element, Some(discretization.boundary(tag))),
    };
    let stretches = || {
        [element, other]
            .into_iter()
            .filter_map(|element| discretization.stretch(element))
    };
    stretches().next()?;
    let normal = discretization.simplex(element).outward_normal(face);
    // A fluid slips along the real face, but should along the complex one. Inside a fluid
    // nothing slips at all, so where the two differ, the sides are tied together.
    let welded = boundary != Some(Boundary::Rigid)
        && stretches().all(|stretch| stretch.pml().is_some_and(|pml| pml.slips))
        && (stretches().filter_map(|stretch| stretch.pml())).any(|pml| pml.bends(&normal));
    if discretization.fluxes().upwind && !welded {
        return None;
    }
    let materials = [element, other].map(|element| discretization.material(element));
    let [mut own, mut outer] = materials.map(|material| material.impedance(&normal));
    if welded {
        let sum = &own + &outer;
        let slip = &Matrix::identity(sum.rows()) - &sum.map_spectrum(|_| 1.0);
        for impedance in [&mut own, &mut outer] {
            *impedance = &*impedance + &(&slip * (WELD * impedance.largest_eigenvalue()));
        }
    }
    let admittance = &materials[0].admittance(materials[1], &(&own + &outer))
        * boundary.map_or(1.0, |boundary| boundary.jump_factors()[1]);
    let v_from_v = match boundary {
        Some(Boundary::Rigid) => Matrix::identity(own.rows()),
        Some(Boundary::Free) => &own * 0.0,
        _ => &admittance * &outer,
    };
    Some(UpwindFace {
        own,
        admittance,
        v_from_v,
    })
}

/// For the plain operator, which must be told that a fluid sticks to a rigid wall in a PML.
/// The tuned kernel's upwind flux has it so everywhere.
pub(crate) fn sticking_flux<const D: usize>(
    discretization: &Discretization<D>,
    element: usize,
    face: usize,
) -> Option<UpwindFace> {
    let Neighbor::Boundary(tag) = discretization.mesh().neighbor(element, face) else {
        return None;
    };
    discretization
        .pml(element)
        .filter(|_| discretization.boundary(tag) == Boundary::Rigid)?;
    let own = discretization
        .material(element)
        .impedance(&discretization.simplex(element).outward_normal(face));
    Some(UpwindFace {
        admittance: &own * 0.0,
        v_from_v: Matrix::identity(own.rows()),
        own,
    })
}
