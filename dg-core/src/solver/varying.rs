//! Sets up the blocks and the sources of elements whose material varies.

use std::sync::Arc;

use super::layout::Layout;
use super::source::Piece;
use super::units::Units;
use crate::kernel::{Coefficients, Collapsed, Gathered, Mixing, Real, Shape};
use crate::reference::Basis;
use crate::{Discretization, Material, Matrix, Precision};

/// The material of a block of such elements.
pub(super) fn coefficients<const D: usize, T: Real>(
    discretization: &Discretization<D>,
    shape: &Shape,
    rule: &Arc<Collapsed<T>>,
    units: Units,
    elements: &[u32],
) -> Coefficients<T> {
    let variations = || {
        elements
            .iter()
            .filter_map(|&element| discretization.material(element as usize).variation())
    };
    let (varying, fields) = (
        discretization.varying(),
        discretization.fields(elements[0] as usize),
    );
    let gathered = || Gathered::new(fields, varying.rule().points().len(), elements.len());
    let (mut response, mut loss) = (
        gathered(),
        variations().any(|v| v.loss_varies).then(gathered),
    );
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
        for (point, sample) in varying
            .samples(discretization.mesh(), element as usize)
            .enumerate()
        {
            response.set([lane, point], 0, &sample.inverse_density, &scales);
            response.set([lane, point], shape.velocities, &sample.stiffness, &scales);
            for (first, block) in [(0, &sample.drag), (shape.velocities, &sample.relaxation)] {
                if let (Some(loss), Some(block)) = (&mut loss, block) {
                    loss.set([lane, point], first, block, &loss_scales);
                }
            }
        }
    }
    let singular = variations().any(|v| v.singular);
    let mut coefficients = Coefficients::sampled(shape, rule, &response, loss.as_ref(), singular);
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

/// The memory that varying material adds to a run, from a few of its blocks.
pub(super) fn memory_bytes<const D: usize>(
    discretization: &Discretization<D>,
    layout: &Layout,
    precision: Precision,
) -> u64 {
    const TRIED: usize = 8;
    let groups: Vec<_> = layout
        .groups
        .iter()
        .filter(|group| group.kind.varying)
        .collect();
    if groups.is_empty() {
        return 0;
    }
    let (shape, units) = (&layout.shape, discretization.units());
    let rule = Arc::new(Collapsed::<f32>::new(D, shape.order));
    let tried: Vec<usize> = groups
        .iter()
        .step_by(groups.len().div_ceil(TRIED))
        .filter_map(|group| {
            coefficients(discretization, shape, &rule, units, &group.elements).varying
        })
        .map(|varying| varying.bytes(shape.width) * precision.bytes() / size_of::<f32>())
        .collect();
    let means: usize = discretization.materials().iter().map(Material::bytes).sum();
    (tried.iter().sum::<usize>() / tried.len() * groups.len() + means) as u64
}

/// The pieces of a point source in one element, given its `force` and the piece that a constant material would get.
///
/// The force goes through the weight-adjusted ρ⁻¹, like every other. Of a stress rate, each point
/// takes only what its material can bear: shear stress left in a fluid would push it for ever.
pub(super) fn source_pieces<const D: usize>(
    discretization: &Discretization<D>,
    force: &[f64],
    piece: Piece,
) -> Vec<Piece> {
    let (element, material) = (piece.element, discretization.material(piece.element));
    let Some(variation) = material.variation() else {
        return vec![piece];
    };
    let (velocities, fields) = (material.velocities(), material.fields());
    let acts = |values: &[f64]| values.iter().any(|&value| value != 0.0);
    let weigh = variation.density_varies && acts(force);
    let restrict = variation.singular && acts(&piece.rates[velocities..]);
    if !weigh && !restrict {
        return vec![piece];
    }
    let (mesh, varying) = (discretization.mesh(), discretization.varying());
    let force: Vec<f64> = force
        .iter()
        .map(|force| force / discretization.simplex(element).measure())
        .collect();
    let mut stress_rate = piece.rates[velocities..].to_vec();
    stress_rate.resize(fields - velocities, 0.0);
    let basis = Basis::new(D, discretization.order());
    let mut modes = Matrix::zeros(fields, basis.len());
    let points = varying.rule().points().iter().zip(varying.rule().weights());
    for ((point, weight), sample) in points.zip(varying.samples(mesh, element)) {
        let mut borne = stress_rate.clone();
        if restrict {
            let leading = sample
                .stiffness
                .block(0, 0, material.stresses(), material.stresses());
            let strain = leading
                .balanced_inverse()
                .apply(&stress_rate[..material.stresses()]);
            borne[..material.stresses()].copy_from_slice(&leading.apply(&strain));
        }
        let values = basis.values(point);
        let delta = weight * crate::matrix::dot(&values, &piece.profile);
        for (field, rate) in sample
            .inverse_density
            .apply(&force)
            .iter()
            .chain(&borne)
            .enumerate()
        {
            for (mode, value) in values.iter().enumerate() {
                modes[(field, mode)] += rate * delta * value;
            }
        }
    }
    Piece::of_modes(element, &modes).collect()
}
