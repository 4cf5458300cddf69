//! What a polynomial cannot follow of a function on a simplex.

/// Points for each coefficient of the polynomial.
const OVERSAMPLING: usize = 3;

/// A least-squares fit at irregular points, which no grid's own pattern can hide from.
pub(super) struct Residual {
    /// In barycentric coordinates.
    pub points: Vec<[f64; 4]>,
    /// The values of orthonormal polynomials there.
    basis: Vec<Vec<f64>>,
}

impl Residual {
    /// On a segment, a triangle or a tetrahedron.
    pub fn new(dimension: usize, degree: usize) -> Self {
        let powers = (0..(degree + 1).pow(dimension as u32))
            .map(|n| [0, 1, 2].map(|axis| n / (degree + 1).pow(axis) % (degree + 1)))
            .filter(|powers| powers.iter().sum::<usize>() <= degree);
        let count = (OVERSAMPLING * powers.clone().count()).max(24);
        let points: Vec<_> = (1..=count).map(|n| halton(dimension, n)).collect();
        let mut basis: Vec<Vec<f64>> = Vec::new();
        for powers in powers {
            let monomial = |point: &[f64; 4]| -> f64 {
                (0..3).map(|i| point[i].powi(powers[i] as i32)).product()
            };
            let mut values: Vec<f64> = points.iter().map(monomial).collect();
            // Twice, since monomials are nearly dependent.
            (0..2).for_each(|_| remove(&basis, &mut values));
            let norm = dot(&values, &values).sqrt();
            basis.push(values.iter().map(|value| value / norm).collect());
        }
        Self { points, basis }
    }

    /// The root mean square of what the fit leaves of these values at the points.
    pub fn of(&self, mut values: Vec<f64>) -> f64 {
        remove(&self.basis, &mut values);
        (dot(&values, &values) / (values.len() - self.basis.len()) as f64).sqrt()
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn remove(basis: &[Vec<f64>], values: &mut [f64]) {
    for own in basis {
        let part = dot(own, values);
        values.iter_mut().zip(own).for_each(|(v, b)| *v -= part * b);
    }
}

/// A point of Halton's sequence. The gaps between its sorted coordinates are spread evenly over a simplex.
fn halton(dimension: usize, index: usize) -> [f64; 4] {
    let mut cuts = [0.0, 1.0, 1.0, 1.0, 1.0];
    for (cut, base) in cuts[1..=dimension].iter_mut().zip([2, 3, 5]) {
        let digits = std::iter::successors(Some(index), |n| Some(n / base).filter(|&n| n > 0));
        let value = |(n, place): (usize, i32)| (n % base) as f64 / (base as f64).powi(place);
        // Unshaken, its points lie on a lattice.
        let shake = ((index * index) as f64 * (base as f64).sqrt()).fract() / 32.0;
        *cut = (digits.zip(1..).map(value).sum::<f64>() + shake).fract();
    }
    cuts.sort_by(f64::total_cmp);
    std::array::from_fn(|i| cuts[i + 1] - cuts[i])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_leaves_nothing_and_a_fine_ripple_leaves_itself() {
        for dimension in 1..=3 {
            let fit = Residual::new(dimension, 7);
            let of = |f: &dyn Fn(&[f64; 4]) -> f64| fit.of(fit.points.iter().map(f).collect());
            assert!(of(&|p| (1.0 + p[0] - 2.0 * p[dimension]).powi(7)) < 1e-9);
            let ripple = of(&|p| (917.0 * p[0] + 333.0 * p[dimension]).sin());
            assert!((ripple * 2f64.sqrt() - 1.0).abs() < 0.25, "{ripple}");
        }
    }
}
