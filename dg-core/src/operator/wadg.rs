//! Sets up the blocks of elements whose material or Jacobian varies.

use std::sync::Arc;

use super::layout::{Group, Layout};
use crate::kernel::curved::CurvedRules;
use crate::kernel::lanes::Real;
use crate::kernel::mixing::Mixing;
use crate::kernel::shape::Shape;
use crate::kernel::wadg::collapsed::Collapsed;
use crate::kernel::wadg::gathered::Gathered;
use crate::kernel::wadg::product::Coefficients;
use crate::space::units::Units;
use crate::{Discretization, Material, Matrix, Precision};

/// The material of a block of such elements.
pub(crate) fn coefficients<const D: usize, T: Real>(
    discretization: &Discretization<D>,
    shape: &Shape,
    rule: &Arc<Collapsed<T>>,
    units: Units,
    elements: &[u32],
) -> Coefficients<T> {
    let materials = || {
        elements
            .iter()
            .map(|&e| discretization.material(e as usize))
    };
    let variations = || materials().filter_map(Material::variation);
    let (wadg, fields) = (
        &discretization.materials().wadg,
        discretization.fields(elements[0] as usize),
    );
    let gathered = || Gathered::new(fields, wadg.rule().points().len(), elements.len());
    let is_lossy = |own: &Material| own.relaxation().or(own.drag()).is_some();
    let loss_varies = variations().any(|v| v.loss_varies)
        || discretization.is_curved(elements[0] as usize) && materials().any(is_lossy);
    let (mut inverse_mass, mut loss) = (gathered(), loss_varies.then(gathered));
    let scales = Matrix::from_fn(fields, fields, |i, j| {
        units.impedance / (units.held(i) * units.held(j))
    });
    let loss_scales = Matrix::from_fn(fields, fields, |i, j| {
        if i < shape.velocities {
            -1.0 / scales[(i, j)]
        } else {
            1.0 / scales[(i, j)]
        }
    });
    for (lane, &element) in elements.iter().enumerate() {
        for (point, sample) in discretization
            .weighted_samples(element as usize)
            .iter()
            .enumerate()
        {
            inverse_mass.set([lane, point], 0, &sample.inverse_density, &scales);
            inverse_mass.set([lane, point], shape.velocities, &sample.stiffness, &scales);
            for (first, block) in [(0, &sample.drag), (shape.velocities, &sample.relaxation)] {
                if let (Some(loss), Some(block)) = (&mut loss, block) {
                    loss.set([lane, point], first, block, &loss_scales);
                }
            }
        }
    }
    let singular = materials().any(|own| {
        own.variation()
            .map_or_else(|| own.is_fluid(), |v| v.singular)
    });
    let mut coefficients =
        Coefficients::sampled(shape, rule, &inverse_mass, loss.as_ref(), singular);
    if loss.is_none() {
        let losses: Vec<_> = elements
            .iter()
            .map(|&element| units.loss(discretization.material(element as usize)))
            .collect();
        let lossless = Matrix::zeros(fields, fields);
        let lanes: Vec<_> = losses
            .iter()
            .map(|loss| loss.as_ref().unwrap_or(&lossless))
            .collect();
        coefficients.loss = losses
            .iter()
            .any(Option::is_some)
            .then(|| Mixing::new(shape.width, &lanes));
    }
    coefficients
}

/// The memory that varying material and curved elements add to a run, from a few of its blocks.
pub(crate) fn memory_bytes<const D: usize>(
    discretization: &Discretization<D>,
    layout: &Layout,
    precision: Precision,
) -> u64 {
    const TRIED: usize = 8;
    let groups: Vec<_> = layout
        .groups
        .iter()
        .filter(|group| group.kind.wadg)
        .collect();
    if groups.is_empty() {
        return 0;
    }
    let (shape, units) = (&layout.shape, discretization.units());
    let rule = Arc::new(Collapsed::<f32>::new(D, shape.order));
    let curved_rules = Arc::new(CurvedRules::<f32>::new(D, shape.order));
    let bytes = |group: &&Group| {
        let wadg = coefficients(discretization, shape, &rule, units, &group.elements).wadg?;
        let curved = super::curved::block(discretization, shape, &curved_rules, &group.elements);
        let bytes = wadg.bytes(shape.width) + curved.map_or(0, |curved| curved.bytes());
        Some(bytes * precision.bytes() / size_of::<f32>())
    };
    let of_kind = |curved: bool| {
        let alike = || groups.iter().filter(|group| group.kind.curved == curved);
        let count = alike().count();
        let tried: Vec<usize> = alike()
            .step_by(count.div_ceil(TRIED).max(1))
            .filter_map(bytes)
            .collect();
        tried.iter().sum::<usize>() / tried.len().max(1) * count
    };
    let means: usize = discretization
        .materials()
        .list
        .iter()
        .map(Material::bytes)
        .sum();
    (of_kind(false) + of_kind(true) + means) as u64
}
