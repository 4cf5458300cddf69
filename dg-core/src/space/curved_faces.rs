//! The flux on curved faces.
//!
//! A face keeps one impedance Z for each side. The flux then passes any fields that meet the interface conditions,
//! as long as Z is definite. A fluid's is not: it has rank one, along a normal that turns on a curved face. So there
//! one side has Z = 0, and takes the other's velocity, of which it feels only the true normal part. The other side
//! takes the first one's traction, and has a definite Z that stands for both.

use dg_mesh::Neighbor;

use super::discretization::Discretization;
use super::upwind_face::UpwindFace;
use crate::matrix::dot;
use crate::{Boundary, Material, Matrix};

/// Where the normal turns by θ, the fastest wave's traction leaks into the slowest one's. Unless that one's impedance
/// is at least this many θ² of the fastest one's, the flux damps the leak so fast that the time step suffers.
pub(crate) const IMPEDANCE_FLOOR: f64 = 4.0;

/// The flux of a face, if its curve makes it differ from the discretization's own.
pub(crate) fn curved_flux<const D: usize>(
    discretization: &Discretization<D>,
    element: usize,
    face: usize,
) -> Option<UpwindFace> {
    let shifts = discretization.normal_shifts(element, face)?;
    let mesh = discretization.mesh();
    let (other, boundary) = match mesh.neighbor(element, face) {
        Neighbor::Element { element, face } => ((element, face), None),
        Neighbor::Boundary(tag) => ((element, face), Some(discretization.boundary(tag))),
    };
    let sides = [(element, face), other];
    let [inner, outer] = sides.map(|(element, _)| discretization.material(element));
    let normal = discretization.simplex(element).outward_normal(face);
    let waves = |material: &Material| {
        material
            .speeds(&normal)
            .iter()
            .filter(|&&c| c > 0.0)
            .count()
    };
    let slips = waves(inner).min(waves(outer)) < inner.velocities();
    let in_layer = sides
        .iter()
        .any(|side| discretization.stretch(side.0).is_some());
    if !(slips || in_layer || discretization.fluxes().upwind) {
        return None;
    }

    let floor = (IMPEDANCE_FLOOR * turn_squared(&normal, &shifts)).min(1.0);
    let definite = |material: &Material| {
        let slips = waves(material) < material.velocities();
        material.floored_impedance(&normal, if slips { 1.0 } else { floor })
    };
    let zero = Matrix::zeros(inner.velocities(), inner.velocities());
    let [own, beyond] = match boundary {
        None if slips => {
            // Of two fluids the lighter takes the velocity, or its pressure would shake the other too fast.
            let rank = |(element, face): (usize, usize)| {
                let material = discretization.material(element);
                let density = material.density().max_abs();
                (waves(material), density, mesh.number(element), face)
            };
            let both = &definite(inner) + &definite(outer);
            if rank(sides[0]) < rank(sides[1]) {
                [zero, both]
            } else {
                [both, zero]
            }
        }
        Some(Boundary::Rigid) if slips => [zero.clone(), zero],
        // That condition is only approximate, and a definite Z would drag on a fluid.
        Some(Boundary::Absorbing) if slips => [inner, outer].map(|side| side.impedance(&normal)),
        _ => [inner, outer].map(definite),
    };
    let admittance = &inner.admittance(outer, &(&own + &beyond))
        * boundary.map_or(1.0, |boundary| boundary.jump_factors()[1]);
    Some(UpwindFace {
        v_from_v: &Matrix::identity(own.rows()) - &(&admittance * &own),
        own,
        admittance,
    })
}

/// The square of the most that these shifts move a unit normal sideways.
pub(crate) fn turn_squared<const D: usize>(normal: &[f64; D], shifts: &[[f64; D]]) -> f64 {
    let sideways = |shift: &[f64; D]| dot(shift, shift) - dot(shift, normal).powi(2);
    shifts.iter().map(sideways).fold(0.0, f64::max)
}
