//! Weights y for which m(ω) = 1 − Σ y_l / (1 + iωτ_l) has a constant Q over a band.
//!
//! Im m = Re m / Q is linear in y (Emmerich and Korn 1987). Its normal equations are a polynomial in
//! 1/Q whose coefficients depend on the band alone, so each fit is one tiny solve.

use std::array;
use std::f64::consts::{FRAC_PI_2, TAU};

use num_complex::Complex64;

pub(crate) const MOST_MECHANISMS: usize = 10;
const SAMPLES: usize = 97;

/// One number for each mechanism, then zeros.
pub(crate) type Weights = [f64; MOST_MECHANISMS];
type Square = [Weights; MOST_MECHANISMS];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct QFit {
    pub taus: Vec<f64>,
    /// The coefficients of 1, 1/Q and 1/Q² in the normal matrix.
    normal: Box<[Square; 3]>,
    /// The coefficients of 1/Q and 1/Q² on the right-hand side.
    right: [Weights; 2],
    /// If given, all weights are multiples of these.
    pub proportions: Option<Weights>,
}

/// Angular frequencies, evenly spaced in their logarithm, over a band in Hz.
pub(crate) fn samples([low, high]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..SAMPLES).map(move |i| TAU * low * (high / low).powf(i as f64 / (SAMPLES - 1) as f64))
}

/// Jacobi's sc(fraction · K), for the modulus whose complement is `complement`, by the
/// arithmetic-geometric mean.
fn jacobi_sc(fraction: f64, complement: f64) -> f64 {
    fn amplitude(angle: f64, a: f64, b: f64) -> f64 {
        if a - b <= 1e-15 * a {
            return angle;
        }
        let next = amplitude(2.0 * angle, 0.5 * (a + b), (a * b).sqrt());
        0.5 * (next + ((a - b) / (a + b) * next.sin()).asin())
    }
    amplitude(fraction * FRAC_PI_2, 1.0, complement).tan()
}

impl QFit {
    /// For weak loss the best Σ y ωτ / (1 + ω²τ²) is Zolotarev's approximation to a constant, so the
    /// times are its poles.
    pub fn new(band: [f64; 2], count: usize) -> Self {
        let [low, high] = band;
        let pole = |l: usize| low * jacobi_sc((l as f64 + 0.5) / count as f64, low / high);
        let taus: Vec<f64> = (0..count).map(|l| 1.0 / (TAU * pole(l))).collect();

        let mut normal = Box::new([Square::default(); 3]);
        let mut right = [Weights::default(); 2];
        for omega in samples(band) {
            let real: Vec<f64> = taus
                .iter()
                .map(|tau| 1.0 / (1.0 + (omega * tau).powi(2)))
                .collect();
            let imaginary: Vec<f64> = taus
                .iter()
                .zip(&real)
                .map(|(tau, re)| omega * tau * re)
                .collect();
            for i in 0..count {
                right[0][i] += imaginary[i];
                right[1][i] += real[i];
                for j in 0..count {
                    normal[0][i][j] += imaginary[i] * imaginary[j];
                    normal[1][i][j] += imaginary[i] * real[j] + real[i] * imaginary[j];
                    normal[2][i][j] += real[i] * real[j];
                }
            }
        }
        Self {
            taus,
            normal,
            right,
            proportions: None,
        }
    }

    /// The greatest relative error in Q over a band, for `loss` = 1/Q.
    pub fn worst_error(&self, band: [f64; 2], loss: f64) -> f64 {
        let weights = self.weights(loss, &Weights::default());
        let moduli = samples(band).map(|omega| self.relative_modulus(&weights, omega));
        moduli
            .map(|m| (m.re / m.im * loss - 1.0).abs())
            .fold(0.0, f64::max)
    }

    /// m(ω), the modulus over its unrelaxed value.
    pub fn relative_modulus(&self, weights: &Weights, omega: f64) -> Complex64 {
        let lost = self
            .taus
            .iter()
            .zip(weights)
            .map(|(tau, y)| y / Complex64::new(1.0, omega * tau));
        1.0 - lost.sum::<Complex64>()
    }

    /// The non-negative weights that, added to `given`, best fit `loss` = 1/Q.
    pub fn weights(&self, loss: f64, given: &Weights) -> Weights {
        let count = self.taus.len();
        let mut normal = Square::default();
        let mut right = Weights::default();
        let [constant, linear, quadratic] = &*self.normal;
        for i in 0..count {
            right[i] = loss * (self.right[0][i] + loss * self.right[1][i]);
            for j in 0..count {
                normal[i][j] = constant[i][j] + loss * (linear[i][j] + loss * quadratic[i][j]);
                right[i] -= normal[i][j] * given[j];
            }
        }
        let Some(proportions) = &self.proportions else {
            return solve_non_negative(&normal, &right, count);
        };
        let along = |row: &Weights| row.iter().zip(proportions).map(|(a, b)| a * b).sum::<f64>();
        let size = along(&right) / along(&normal.map(|row| along(&row)));
        proportions.map(|share| share * size.max(0.0))
    }
}

/// Minimises ½xᵀAx − bᵀx over x ≥ 0 by Murty's least-index pivoting, which ends for any definite A.
///
/// It starts with every variable free, which is nearly always the answer.
fn solve_non_negative(a: &Square, b: &Weights, count: usize) -> Weights {
    let slack = 1e-12 * b.iter().fold(0.0, |largest, b| b.abs().max(largest));
    let mut free = [true; MOST_MECHANISMS];
    let mut x = Weights::default();
    for _ in 0..1 << count {
        x = solve_free(a, b, &free[..count]);
        let descends = |i: usize| b[i] - (0..count).map(|j| a[i][j] * x[j]).sum::<f64>() > slack;
        match (0..count).find(|&i| if free[i] { x[i] < 0.0 } else { descends(i) }) {
            Some(i) => free[i] = !free[i],
            None => break,
        }
    }
    array::from_fn(|i| x[i].max(0.0))
}

/// Solves Ax = b in the free variables, with the others zero.
fn solve_free(a: &Square, b: &Weights, free: &[bool]) -> Weights {
    let (mut a, mut x) = (*a, *b);
    let count = free.len();
    for p in (0..count).filter(|&p| free[p]) {
        for i in p + 1..count {
            let factor = a[i][p] / a[p][p];
            x[i] -= factor * x[p];
            for j in p + 1..count {
                a[i][j] -= factor * a[p][j];
            }
        }
    }
    for p in (0..count).rev() {
        let known: f64 = (p + 1..count).map(|j| a[p][j] * x[j]).sum();
        x[p] = if free[p] {
            (x[p] - known) / a[p][p]
        } else {
            0.0
        };
    }
    x
}
