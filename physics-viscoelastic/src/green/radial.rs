//! The solution of (q² − ∇²)g = δ, and its derivatives.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

pub(super) struct Radial<const D: usize> {
    point: [f64; D],
    /// (d/(r dr))ⁿ g: enough for the strain of a moment, which has four derivatives.
    reduced: [Complex64; 5],
}

impl<const D: usize> Radial<D> {
    pub fn new(point: [f64; D], q: Complex64) -> Self {
        let r2: f64 = point.iter().map(|x| x * x).sum();
        let r = r2.sqrt();
        let decay = (-q * r).exp();
        let mut reduced = [Complex64::ZERO; 5];
        if D == 2 {
            let bessel = |order| {
                complex_bessel::besselk_scaled(order, q * r).unwrap_or(f64::NAN.into()) * decay
            };
            reduced[0] = bessel(0.0) / TAU;
            reduced[1] = -q / r * bessel(1.0) / TAU;
        } else {
            reduced[0] = decay / (4.0 * PI * r);
            reduced[1] = -(1.0 + q * r) / r2 * reduced[0];
        }
        // The differential equation, differentiated n times.
        for n in 0..3 {
            reduced[n + 2] = (q * q * reduced[n] - (2 * n + D) as f64 * reduced[n + 1]) / r2;
        }
        Self { point, reduced }
    }

    /// g, differentiated once along each of `axes`.
    pub fn derivative(&self, axes: &[usize]) -> Complex64 {
        self.derivative_of(0, axes)
    }

    /// By ∂_i f_n = x_i f_(n+1) and the product rule.
    fn derivative_of(&self, n: usize, axes: &[usize]) -> Complex64 {
        let Some((&first, rest)) = axes.split_first() else {
            return self.reduced[n];
        };
        let mut sum = self.point[first] * self.derivative_of(n + 1, rest);
        for place in (0..rest.len()).filter(|&place| rest[place] == first) {
            sum += self.derivative_of(n + 1, &[&rest[..place], &rest[place + 1..]].concat());
        }
        sum
    }
}
