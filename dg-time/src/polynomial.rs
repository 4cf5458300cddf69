//! Stability polynomials, and the stepper that one defines for linear systems.

use num_traits::Float;

/// The polynomial P for which a step of u' = Lu gives P(dt L) u.
///
/// As a stepper it evaluates P by Horner's rule. That has the order of P on u' = Lu, but second
/// order at most on other systems.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial {
    coefficients: Vec<f64>,
}

impl Polynomial {
    /// The polynomial with these coefficients, the constant first.
    pub fn new(mut coefficients: Vec<f64>) -> Self {
        while coefficients.last() == Some(&0.0) {
            coefficients.pop();
        }
        Self { coefficients }
    }

    /// Eight stages and fourth order, with a stability region fitted to the spectra of upwind DG
    /// operators by the method of Ketcheson and Ahmadia (2012). `tools/fit_stepper.py` is that fit.
    pub fn upwind_fitted() -> Self {
        let over_exponential = [
            1.0, 1.0, 1.0, 1.0, 1.0, 0.913935, 0.685646, 0.361873, 0.097288,
        ];
        let factorial = |k: usize| (1..=k).product::<usize>() as f64;
        Self::new(
            over_exponential
                .iter()
                .enumerate()
                .map(|(k, share)| share / factorial(k))
                .collect(),
        )
    }

    /// The coefficients, the constant first.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The order of accuracy on linear systems: the degree up to which P is the exponential's series.
    pub fn order(&self) -> usize {
        let mut factorial = 1.0;
        let matching = self
            .coefficients
            .iter()
            .enumerate()
            .take_while(|&(k, coefficient)| {
                factorial *= k.max(1) as f64;
                (coefficient * factorial - 1.0).abs() < 1e-10
            });
        matching.count().saturating_sub(1)
    }

    /// |P(re + i im)|: the growth in one step of a mode with that value of dt λ.
    pub fn amplification<T: Float>(&self, re: T, im: T) -> T {
        let horner = |(x, y): (T, T), &coefficient: &f64| {
            (
                x * re - y * im + T::from(coefficient).unwrap_or_else(T::nan),
                x * im + y * re,
            )
        };
        let (x, y) = self
            .coefficients
            .iter()
            .rev()
            .fold((T::zero(), T::zero()), horner);
        x.hypot(y)
    }

    /// The largest dt such that no step up to it makes a mode with the eigenvalue re + i im grow.
    pub fn stable_step(&self, re: f64, im: f64) -> f64 {
        let modulus = re.hypot(im);
        let stable = |radius: f64| {
            self.amplification(radius * re / modulus, radius * im / modulus) <= 1.0 + 1e-12
        };
        // No consistent polynomial of degree s is stable beyond 2s².
        let reach = 2.0 * ((self.coefficients.len() - 1) as f64).powi(2) + 1.0;
        let mut radii = (1..)
            .map(|i| f64::from(i) / 32.0)
            .take_while(|&radius| radius <= reach);
        let Some(mut outside) = radii.find(|&radius| modulus > 0.0 && !stable(radius)) else {
            return f64::INFINITY;
        };
        let mut inside = outside - 1.0 / 32.0;
        for _ in 0..30 {
            let middle = 0.5 * (inside + outside);
            *(if stable(middle) {
                &mut inside
            } else {
                &mut outside
            }) = middle;
        }
        inside / modulus
    }
}
