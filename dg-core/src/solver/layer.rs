//! The coefficients of a block in an absorbing layer, in the kernel's units.

use super::units::Units;
use crate::kernel::{Buffer, LayerBlock, Mixing, Real, Shape};
use crate::layer::{Equations, filter_weight};
use crate::reference::Basis;
use crate::{Discretization, Matrix};

/// The layer of these elements, which are all of one kind; `None` if they lie outside it.
pub(super) fn block<const D: usize, T: Real>(
    discretization: &Discretization<D>,
    basis: &Basis,
    shape: &Shape,
    units: Units,
    elements: &[u32],
) -> Option<Box<LayerBlock<T>>> {
    let mut lanes = Vec::new();
    for element in elements.iter().map(|&element| element as usize) {
        let (stretch, simplex) = (
            discretization.stretch(element)?,
            discretization.mesh().simplex(element),
        );
        lanes.push((
            Equations::new(stretch, discretization.material(element), &simplex),
            stretch,
            simplex,
        ));
    }
    let mixing = |matrix: &dyn Fn(usize) -> Matrix| {
        let matrices: Vec<Matrix> = (0..lanes.len()).map(matrix).collect();
        Mixing::new(shape.width, &matrices.iter().collect::<Vec<_>>())
    };
    let (velocities, physical) = (
        shape.velocities,
        discretization.fields(elements[0] as usize),
    );
    let auxiliary = discretization.unknowns(elements[0] as usize) - physical;
    let (unit, impedance) = (units.of(physical), units.impedance);

    let traction = |face: usize, lane: usize| &lanes[lane].0.tractions[face] * (unit / impedance);
    let lifted = |face: usize| {
        mixing(&|lane| {
            &traction(face, lane) * (lanes[lane].2.face_measure(face) / lanes[lane].2.measure())
        })
    };
    let shown = |face: usize| {
        mixing(&|lane| {
            // The outgoing wave is Z v − t; other fluxes show v, then t.
            let mut matrix = Matrix::zeros(shape.shown_fields(), auxiliary);
            matrix.set_block(
                matrix.rows() - velocities,
                0,
                &(&traction(face, lane) * if shape.upwind { -1.0 } else { 1.0 }),
            );
            matrix
        })
    };
    let drive = |lane: usize| {
        let matrix = &lanes[lane].0.drive;
        Matrix::from_fn(matrix.rows(), auxiliary, |i, j| {
            matrix[(i, j)] * unit * units.of(i) / impedance
        })
    };
    let from_fields = |lane: usize| {
        let (matrix, stresses) = (&lanes[lane].0.from_fields, shape.stresses);
        let mut whole = Matrix::zeros(auxiliary, physical + auxiliary);
        whole.set_block(
            0,
            velocities,
            &(&matrix.block(0, 0, auxiliary, stresses) * (impedance / unit)),
        );
        whole.set_block(
            0,
            physical,
            &matrix.block(0, stresses, auxiliary, auxiliary),
        );
        whole
    };

    let mut decay = Buffer::zeros(basis.len() * shape.width);
    for (mode, rates) in basis.modes.iter().zip(decay.chunks_exact_mut(shape.width)) {
        let weight = filter_weight(mode.iter().sum(), basis.order);
        for (rate, (_, stretch, _)) in rates.iter_mut().zip(&lanes) {
            *rate = T::of(-stretch.sponge - weight * stretch.filter);
        }
    }
    Some(Box::new(LayerBlock {
        auxiliary,
        tractions: (0..=D).map(lifted).collect(),
        shown: (0..=D).map(shown).collect(),
        drive: mixing(&drive),
        from_fields: mixing(&from_fields),
        from_force: mixing(&|lane| &lanes[lane].0.from_force * (impedance / unit)),
        from_faces: mixing(&|lane| &lanes[lane].0.from_faces * unit.recip()),
        identity: Mixing::new(
            shape.width,
            &vec![&Matrix::identity(physical + auxiliary); lanes.len()],
        ),
        decay,
    }))
}

/// The unit in which the kernel holds memory variables, and the layer's fields after them.
pub(crate) fn memory_unit<const D: usize>(discretization: &Discretization<D>) -> f64 {
    Units::new(discretization.materials()).of(usize::MAX)
}
