//! The flux on faces that touch a layer.

use dg_mesh::Neighbor;

use super::discretization::Discretization;
use crate::{Boundary, FluxMatrices, Matrix};

/// The impedance lent to motion that carries no wave across a face, as a share of the largest.
const WELD: f64 = 0.3;

/// The upwind flux, which a layer needs in order to be stable, by the impedances of the two sides.
pub(crate) struct AbsorbingFace {
    pub own: Matrix,
    /// (Z⁻ + Z⁺)⁺, times the boundary's factor.
    pub admittance: Matrix,
    outer: Matrix,
    boundary: Option<Boundary>,
}

impl AbsorbingFace {
    /// The flux of a face, if the layer makes it differ from the discretization's own.
    pub fn new<const D: usize>(
        discretization: &Discretization<D>,
        element: usize,
        face: usize,
    ) -> Option<Self> {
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
        Some(Self {
            own,
            admittance,
            outer,
            boundary,
        })
    }

    /// On a boundary, these act on the jumps to an outer state of zero.
    pub fn matrices(&self) -> FluxMatrices {
        let v_from_v = match self.boundary {
            Some(Boundary::Rigid) => Matrix::identity(self.own.rows()),
            Some(Boundary::Free) => &self.own * 0.0,
            _ => &self.admittance * &self.outer,
        };
        FluxMatrices {
            t_from_v: &self.own * &v_from_v,
            t_from_t: &self.own * &self.admittance,
            v_from_v,
            v_from_t: self.admittance.clone(),
        }
    }

    /// As [`new`](Self::new) for the plain operator, which must also be told that a fluid sticks to
    /// a rigid wall in the layer; the tuned kernel's upwind flux has it so everywhere.
    pub fn plain<const D: usize>(
        discretization: &Discretization<D>,
        element: usize,
        face: usize,
    ) -> Option<FluxMatrices> {
        let sticks = || {
            let Neighbor::Boundary(tag) = discretization.mesh().neighbor(element, face) else {
                return None;
            };
            discretization
                .pml(element)
                .filter(|_| discretization.boundary(tag) == Boundary::Rigid)?;
            let own = discretization
                .material(element)
                .impedance(&discretization.simplex(element).outward_normal(face));
            Some(Self {
                admittance: &own * 0.0,
                outer: own.clone(),
                own,
                boundary: Some(Boundary::Rigid),
            })
        };
        Self::new(discretization, element, face)
            .or_else(sticks)
            .map(|face| face.matrices())
    }
}
