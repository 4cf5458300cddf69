//! The coefficients of a block of curved elements.

use std::sync::Arc;

use crate::kernel::curved::{CurvedBlock, CurvedFace, CurvedRules};
use crate::kernel::lanes::Real;
use crate::kernel::shape::Shape;
use crate::kernel::wadg::collapsed::{Collapsed, Entry};
use crate::{Coupling, Discretization};

/// Those of these elements, which are all of one kind; `None` if they are straight.
///
/// The A_i are the same in the kernel's units, so nothing is converted.
pub(crate) fn block<const D: usize, T: Real>(
    discretization: &Discretization<D>,
    shape: &Shape,
    rules: &Arc<CurvedRules<T>>,
    elements: &[u32],
) -> Option<Box<CurvedBlock<T>>> {
    let first = Some(elements[0] as usize).filter(|&e| discretization.is_curved(e))?;
    let couplings = discretization.material(first).couplings();
    let elements = || elements.iter().map(|&element| element as usize);
    let (velocities, stresses) = (shape.velocities, shape.stresses);

    let mut tables = vec![Vec::new(); D * D];
    for element in elements() {
        let slopes = discretization.simplex(element).barycentric_gradients();
        for metric in discretization.metrics(element) {
            let shifts =
                (0..D).flat_map(|face| metric.shift(&slopes[face].map(|x| -(D as f64) * x)));
            tables
                .iter_mut()
                .zip(shifts)
                .for_each(|(table, x)| table.push(x));
        }
    }
    let pairs = (0..D).flat_map(|face| {
        let first = stresses + face * velocities;
        let entries = couplings.iter().map(move |c| entry(c, first, face * D));
        entries.flat_map(|entry| [entry, entry.transposed()])
    });
    let size = stresses + D * velocities;
    let inside = rules
        .inside
        .sampled([size; 2], pairs.collect(), &tables, shape.width);

    let face = |face: usize| {
        elements().find(|&element| discretization.is_face_curved(element, face))?;
        let straight = || vec![[0.0; D]; discretization.face_rule().points().len()];
        let shifts: Vec<[f64; D]> = elements()
            .flat_map(|e| {
                discretization
                    .normal_shifts(e, face)
                    .unwrap_or_else(straight)
            })
            .collect();
        Some(face_products(shape, &rules.face, couplings, &shifts))
    };
    Some(Box::new(CurvedBlock {
        rules: rules.clone(),
        inside,
        faces: (0..=D).map(face).collect(),
    }))
}

fn face_products<const D: usize, T: Real>(
    shape: &Shape,
    rule: &Collapsed<T>,
    couplings: &[Coupling],
    shifts: &[[f64; D]],
) -> CurvedFace<T> {
    let table = |axis: usize| shifts.iter().map(|shift| shift[axis]).collect();
    let tables: Vec<Vec<f64>> = (0..D).map(table).collect();
    let entries = || couplings.iter().map(|c| entry(c, 0, 0));
    let transposed = entries().map(Entry::transposed).collect();
    let (velocities, stresses) = (shape.velocities, shape.stresses);
    CurvedFace {
        strain: rule.sampled(
            [stresses, velocities],
            entries().collect(),
            &tables,
            shape.width,
        ),
        traction: rule.sampled([velocities, stresses], transposed, &tables, shape.width),
    }
}

/// A coupling as an entry of A(δ), where the velocities and the components of δ start at these places.
fn entry(coupling: &Coupling, first_velocity: usize, first_table: usize) -> Entry {
    Entry {
        row: coupling.stress,
        column: first_velocity + coupling.velocity,
        table: first_table + coupling.axis,
        factor: coupling.value,
    }
}
