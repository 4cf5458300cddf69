//! The eigenvalues of the elements with the shortest steps, together with their neighbours.

use dg_mesh::CUT;
use num_complex::Complex64;

use super::eigenvalues::EnergyOperator;
use crate::element::modal::Basis;
use crate::space::submesh::Submesh;
use crate::{Boundary, Discretization};

/// One element in so many is measured, which keeps the cost to a few hundredths of a short run.
const SHARE: usize = 64;

/// The least and the most velocities and stresses that are measured. A small mesh is thus measured whole.
const UNKNOWNS: [usize; 2] = [1 << 13, 1 << 17];

/// An element is left out unless it is so much faster than the first one that does not fit, as none is on a regular mesh.
const STANDS_OUT: f64 = 1.02;

pub(super) struct Patch {
    /// This rank's own.
    pub elements: Vec<usize>,
    pub spectrum: Vec<Complex64>,
}

impl Patch {
    /// The fastest elements by these rates, if any stand out. All ranks call it.
    pub fn measure<const D: usize>(
        discretization: &Discretization<D>,
        rates: &[f64],
        basis: &Basis,
    ) -> Option<Self> {
        let (world, count) = (discretization.world(), discretization.element_count());
        let material = discretization.material(0);
        let unknowns = basis.len() * (material.velocities() + material.stresses());
        let wanted = (count / SHARE).clamp(UNKNOWNS[0] / unknowns, UNKNOWNS[1] / unknowns);
        let least = count.checked_sub(wanted + 1).map_or(0.0, |slower| {
            let mut own: Vec<f64> = discretization.own_elements().map(|e| rates[e]).collect();
            STANDS_OUT * world.nth_least(&mut own, slower)
        });
        let elements: Vec<usize> = discretization
            .own_elements()
            .filter(|&e| rates[e] > least)
            .collect();
        if world.all(elements.is_empty()) {
            return None;
        }
        let pieces = world.gather(Submesh::around(discretization, elements.iter().copied()));
        let own = (world.rank() == 0).then(|| spectrum(discretization, pieces, basis));
        let spectrum = world.merge(own.flatten(), Option::or)?;
        let spectrum = spectrum
            .into_iter()
            .map(|[re, im]| Complex64::new(re, im))
            .collect();
        Some(Self { elements, spectrum })
    }
}

fn spectrum<const D: usize>(
    discretization: &Discretization<D>,
    pieces: Vec<Submesh>,
    basis: &Basis,
) -> Option<Vec<[f64; 2]>> {
    let (mesh, stretches) = Submesh::join(pieces, discretization.mesh().bounds());
    let count = Some(mesh.element_count()).filter(|&count| count > 0)?;
    let walls = match mesh.boundary_tags().contains(&CUT) {
        true => &[Boundary::Rigid, Boundary::Free][..],
        false => &[Boundary::Rigid],
    };
    let patch = discretization.on(mesh).ok()?.with_stretches(&stretches);
    let mut spectrum = Vec::new();
    for &wall in walls {
        let operator = EnergyOperator::new(&patch.clone().with_boundary(CUT, wall), basis)?;
        spectrum.extend(
            operator
                .ritz_values(count, &|_| [1.0; 2])
                .concat()
                .iter()
                .map(|z| [z.re, z.im]),
        );
    }
    Some(spectrum)
}
