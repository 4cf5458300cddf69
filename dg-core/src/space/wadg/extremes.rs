//! Bounds on how fast anything happens in an element whose material varies.
//!
//! A flux with the impedance Z damps a jump of traction at a rate that goes with Z⁻¹ A_nᵀQ_sA_n,
//! and a jump of velocity at one that goes with ρ⁻¹Z. In a constant material both are the wave
//! speeds. Here Z is that of the mean, while Q_s and ρ are those of any sample. The waves themselves
//! are no faster than the geometric mean of the two.

use std::sync::Arc;

use crate::physics::variation::Sample;
use crate::{Material, Matrix};

/// The sample with the largest factor over the mean material.
#[derive(Clone, Copy)]
pub(super) struct Worst {
    pub factor: f64,
    pub sample: usize,
}

pub(super) struct Extremes {
    pub stiffest: Worst,
    pub lightest: Worst,
    pub speed_factor: f64,
}

impl Extremes {
    pub fn new(mean: &Material, normals: &[Vec<f64>], samples: &[Sample]) -> Self {
        let start = Worst {
            factor: 1.0,
            sample: 0,
        };
        let (mut stiffest, mut lightest, mut square_factor) = (start, start, 1f64);
        let ([root, inverse_root], count) = (mean.density_factors(), mean.velocities());
        let (mut stiffness, mut lightness) =
            (Matrix::zeros(count, count), Matrix::zeros(count, count));
        for normal in normals {
            // In the mean's polarisations the matrices are nearly diagonal, so row sums bound them tightly.
            let (squares, waves) = mean
                .per_density(&mean.christoffel(normal))
                .symmetric_eigen();
            let top = squares[count - 1];
            let strains = (&mean.coupling(normal) * &(inverse_root * &waves)).transpose();
            let momenta = (root * &waves).transpose();
            let scales = |power: f64| -> Vec<f64> {
                let scale = |square: &f64| {
                    if *square > 1e-13 * top {
                        (square / top).powf(power)
                    } else {
                        0.0
                    }
                };
                squares.iter().map(scale).collect()
            };
            let (admittances, impedances, ones) = (scales(-0.25), scales(0.25), vec![1.0; count]);
            for (sample, material) in samples.iter().enumerate() {
                congruence(&strains, &material.stiffness, &mut stiffness);
                congruence(&momenta, &material.inverse_density, &mut lightness);
                for (worst, factor) in [
                    (&mut stiffest, row_bound(&stiffness, &admittances) / top),
                    (&mut lightest, row_bound(&lightness, &impedances)),
                ] {
                    if factor > worst.factor {
                        *worst = Worst { factor, sample };
                    }
                }
                square_factor = square_factor
                    .max(row_bound(&stiffness, &ones) * row_bound(&lightness, &ones) / top);
            }
        }
        Self {
            stiffest,
            lightest,
            speed_factor: square_factor.sqrt(),
        }
    }

    pub fn rate_factor(&self) -> f64 {
        self.stiffest.factor.max(self.lightest.factor)
    }
}

/// Writes T M Tᵀ, for the leading block of a symmetric M.
fn congruence(t: &Matrix, m: &Matrix, out: &mut Matrix) {
    let (count, size, stride) = (t.rows(), t.columns(), m.columns());
    let (t, m, out) = (t.as_slice(), m.as_slice(), out.as_mut_slice());
    let mut product = [0.0; 12];
    let product = &mut product[..size];
    for (i, row) in t.chunks_exact(size).enumerate() {
        product.fill(0.0);
        for (k, factor) in row.iter().enumerate() {
            for (sum, entry) in product.iter_mut().zip(&m[k * stride..][..size]) {
                *sum += factor * entry;
            }
        }
        for j in 0..=i {
            let entry = crate::matrix::dot(product, &t[j * size..][..size]);
            (out[i * count + j], out[j * count + i]) = (entry, entry);
        }
    }
}

/// Gershgorin's bound on the eigenvalues of a matrix whose rows and columns are scaled.
fn row_bound(matrix: &Matrix, scales: &[f64]) -> f64 {
    let rows = matrix.as_slice().chunks_exact(scales.len()).zip(scales);
    rows.filter(|(_, scale)| **scale > 0.0)
        .map(|(row, scale)| {
            scale
                * row
                    .iter()
                    .zip(scales)
                    .map(|(entry, scale)| entry.abs() * scale)
                    .sum::<f64>()
        })
        .fold(0.0, f64::max)
}

/// A bound on the rate at which a loss (S or R) changes the fields through a inverse mass matrix (Q_s or ρ⁻¹).
/// Projection brings together the loss of one point and the inverse mass matrix of another.
/// `size` bounds the part of the loss in question, from an entry and its mirror image.
pub(super) fn loss_rate(
    mean_response: &Matrix,
    samples: &[Sample],
    parts: fn(&Sample) -> (&Matrix, &Option<Arc<Matrix>>),
    size: fn(f64, f64) -> f64,
) -> f64 {
    let count = mean_response.rows();
    let units: Vec<f64> = (0..count).map(|i| mean_response[(i, i)].sqrt()).collect();
    let mut losses: Vec<_> = samples
        .iter()
        .filter_map(|sample| parts(sample).1.as_ref())
        .collect();
    losses.dedup_by(|a, b| Arc::ptr_eq(a, b));
    if losses.is_empty() {
        return 0.0;
    }
    // The roots of a diagonal matrix that no sample's loss exceeds.
    let root = |i: usize| {
        let sum = |loss: &Matrix| -> f64 {
            (0..count)
                .map(|j| size(loss[(i, j)], loss[(j, i)]) * units[j])
                .sum()
        };
        let largest = losses.iter().map(|loss| sum(loss)).fold(0.0, f64::max);
        if units[i] > 0.0 {
            (largest / units[i]).sqrt()
        } else {
            0.0
        }
    };
    let roots: Vec<f64> = (0..count).map(root).collect();
    samples
        .iter()
        .map(|sample| row_bound(parts(sample).0, &roots))
        .fold(0.0, f64::max)
}
