//! Decompositions of a [`Matrix`]. This is the only module that names faer, which is slow to compile.

use faer::Mat;
use faer::linalg::solvers::DenseSolveCore;
use num_complex::Complex64;

use crate::Matrix;

/// Eigenvalues below this share of the largest are round-off.
const RANK_TOLERANCE: f64 = 1e-13;

impl Matrix {
    /// The eigenvalues of a symmetric matrix in rising order, and its eigenvectors as columns.
    ///
    /// Entries that are not finite give NaN.
    pub fn symmetric_eigen(&self) -> (Vec<f64>, Matrix) {
        let size = self.rows();
        let (diagonal, vectors) = self.diagonalize();
        let mut order: Vec<usize> = (0..size).collect();
        order.sort_by(|&a, &b| diagonal[(a, a)].total_cmp(&diagonal[(b, b)]));
        let values = order.iter().map(|&i| diagonal[(i, i)]).collect();
        (
            values,
            Matrix::from_fn(size, size, |i, j| vectors[(i, order[j])]),
        )
    }

    /// The symmetric square root of a positive semi-definite matrix. Its rank does not depend on the units of the rows.
    pub fn sqrt(&self) -> Matrix {
        self.map_graded_spectrum(f64::sqrt)
    }

    /// The Moore-Penrose inverse of a positive semi-definite matrix. Its rank does not depend on the units of the rows.
    pub fn pseudo_inverse(&self) -> Matrix {
        self.map_graded_spectrum(f64::recip)
    }

    /// The inverse of a square matrix; `None` if it is singular.
    pub fn inverse(&self) -> Option<Matrix> {
        let inverse = self.to_faer().partial_piv_lu().inverse();
        let inverse = Matrix::from_fn(self.rows(), self.rows(), |i, j| inverse[(i, j)]);
        inverse.max_abs().is_finite().then_some(inverse)
    }

    /// The eigenvalues of any square matrix; `None` if the iteration fails.
    pub fn eigenvalues(&self) -> Option<Vec<Complex64>> {
        self.max_abs()
            .is_finite()
            .then(|| self.to_faer().eigenvalues().ok())?
    }

    /// The eigenvalues of any square matrix, each with its eigenvector; `None` if the iteration fails.
    pub fn eigenpairs(&self) -> Option<Vec<(Complex64, Vec<Complex64>)>> {
        let eigen = self
            .max_abs()
            .is_finite()
            .then(|| self.to_faer().eigen().ok())??;
        let pair = |j: usize| {
            let (value, vector) = (eigen.S()[j], eigen.U().col(j).iter().copied().collect());
            (value, self.polished(value, vector))
        };
        Some((0..self.rows()).map(pair).collect())
    }

    /// A step of inverse iteration, if it helps. The vectors of a repeated eigenvalue come with errors of 1e-6.
    fn polished(&self, value: Complex64, vector: Vec<Complex64>) -> Vec<Complex64> {
        let (size, scale) = (self.rows(), self.max_abs());
        let length = |v: &[Complex64]| v.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        let residual = |v: &[Complex64]| {
            let row = |i: usize| {
                self.row(i)
                    .iter()
                    .zip(v)
                    .map(|(a, x)| a * x)
                    .sum::<Complex64>()
                    - value * v[i]
            };
            length(&(0..size).map(row).collect::<Vec<_>>()) / length(v)
        };
        if residual(&vector) <= 1e-14 * scale {
            return vector;
        }
        // The shifted matrix, as a real one that acts on real parts and then imaginary parts.
        let mut shifted = Matrix::zeros(2 * size, 2 * size);
        for (first, other, sign) in [(0, size, 1.0), (size, 0, -1.0)] {
            shifted.set_block(
                first,
                first,
                &(self - &Matrix::scalar(size, value.re + 1e-10 * scale)),
            );
            shifted.set_block(first, other, &Matrix::scalar(size, sign * value.im));
        }
        let parts: Vec<f64> = vector
            .iter()
            .map(|x| x.re)
            .chain(vector.iter().map(|x| x.im))
            .collect();
        let better = shifted.inverse().map(|inverse| {
            let parts = inverse.apply(&parts);
            let better: Vec<_> = (0..size)
                .map(|i| Complex64::new(parts[i], parts[size + i]))
                .collect();
            let factor = -length(&vector) / length(&better);
            better.iter().map(|x| x * factor).collect::<Vec<_>>()
        });
        better
            .filter(|better| residual(better) < residual(&vector))
            .unwrap_or(vector)
    }

    /// An inverse of a positive semi-definite matrix on its range, whatever the units of its rows.
    pub(crate) fn balanced_inverse(&self) -> Matrix {
        let (balanced, scale) = self.balanced();
        balanced.map_spectrum(f64::recip).scaled(&scale, &scale)
    }

    /// Each entry times a factor for its row and one for its column.
    pub(crate) fn scaled(&self, rows: &[f64], columns: &[f64]) -> Matrix {
        Matrix::from_fn(self.rows(), self.columns(), |i, j| {
            self[(i, j)] * rows[i] * columns[j]
        })
    }

    /// F with FFᵀ equal to this positive semi-definite matrix, and as many columns as its rank.
    pub(crate) fn range_factor(&self) -> Matrix {
        let (balanced, _) = self.balanced();
        let (values, vectors) = balanced.symmetric_eigen();
        let floor = RANK_TOLERANCE * values.last().copied().unwrap_or(0.0);
        let first = values.partition_point(|&value| value <= floor);
        Matrix::from_fn(self.rows(), values.len() - first, |i, j| {
            (self[(i, i)].abs() * values[first + j]).sqrt() * vectors[(i, first + j)]
        })
    }

    /// The matrix scaled on both sides to a unit diagonal, and the factors that do it.
    pub(crate) fn balanced(&self) -> (Matrix, Vec<f64>) {
        let factor = |x: f64| {
            if x == 0.0 {
                0.0
            } else {
                x.abs().sqrt().recip()
            }
        };
        let scale: Vec<f64> = (0..self.rows()).map(|i| factor(self[(i, i)])).collect();
        (self.scaled(&scale, &scale), scale)
    }

    /// Applies a function to the positive eigenvalues of a symmetric matrix, and zeroes the others.
    /// The rows must all have one unit.
    pub(crate) fn map_spectrum(&self, function: impl Fn(f64) -> f64) -> Matrix {
        let (diagonal, vectors) = self.diagonalize();
        let largest = diagonal.max_abs();
        recompose(&diagonal, &vectors, |_| largest, function)
    }

    /// The same for rows in any units. Jacobi's method finds each eigenvalue to the round-off of the
    /// rows that its eigenvector touches, so it is measured against those alone.
    fn map_graded_spectrum(&self, function: impl Fn(f64) -> f64) -> Matrix {
        /// Rows within this ratio of one another need no such care.
        const EVEN: f64 = 1e3;
        let sizes = || (0..self.rows()).map(|i| self[(i, i)].abs());
        let least = sizes()
            .filter(|&size| size > 0.0)
            .fold(f64::INFINITY, f64::min);
        if !self.max_abs().is_finite() || sizes().all(|size| size <= EVEN * least) {
            return self.map_spectrum(function);
        }
        let (diagonal, vectors) = jacobi(self.clone());
        let touched = |k: usize| {
            let terms = sizes()
                .enumerate()
                .map(|(i, size)| size.sqrt() * vectors[(i, k)].abs());
            terms.sum::<f64>().powi(2)
        };
        recompose(&diagonal, &vectors, touched, function)
    }

    /// The largest eigenvalue of a symmetric matrix.
    pub(crate) fn largest_eigenvalue(&self) -> f64 {
        let (diagonal, _) = self.diagonalize();
        (0..self.rows())
            .map(|i| diagonal[(i, i)])
            .fold(f64::NEG_INFINITY, f64::max)
    }

    fn diagonalize(&self) -> (Matrix, Matrix) {
        let size = self.rows();
        assert_eq!(size, self.columns(), "the matrix is not square");
        let undefined = || {
            (
                Matrix::scalar(size, f64::NAN),
                Matrix::scalar(size, f64::NAN),
            )
        };
        if !self.max_abs().is_finite() {
            return undefined();
        }
        // Jacobi's method keeps exact zeros between uncoupled rows, which the kernel exploits,
        // and has no overhead at the sizes of a material.
        if size <= 32 {
            return jacobi(self.clone());
        }
        match self.to_faer().self_adjoint_eigen(faer::Side::Lower) {
            Ok(eigen) => (
                Matrix::from_fn(size, size, |i, j| if i == j { eigen.S()[i] } else { 0.0 }),
                Matrix::from_fn(size, size, |i, j| eigen.U()[(i, j)]),
            ),
            Err(_) => undefined(),
        }
    }

    fn to_faer(&self) -> Mat<f64> {
        Mat::from_fn(self.rows(), self.columns(), |i, j| self[(i, j)])
    }
}

/// Σ f(λ_k) v_k v_kᵀ over the eigenvalues that are more than the round-off of `scale(k)`.
fn recompose(
    diagonal: &Matrix,
    vectors: &Matrix,
    scale: impl Fn(usize) -> f64,
    function: impl Fn(f64) -> f64,
) -> Matrix {
    let size = diagonal.rows();
    let mut result = Matrix::zeros(size, size);
    for k in 0..size {
        if diagonal[(k, k)] <= RANK_TOLERANCE * scale(k) {
            continue;
        }
        let value = function(diagonal[(k, k)]);
        for i in 0..size {
            for j in 0..size {
                result[(i, j)] += value * (vectors[(i, k)] * vectors[(j, k)]);
            }
        }
    }
    result
}

/// Cyclic Jacobi rotations, until the matrix is diagonal to round-off.
fn jacobi(mut matrix: Matrix) -> (Matrix, Matrix) {
    let n = matrix.rows();
    let mut vectors = Matrix::identity(n);
    let (a, v) = (matrix.as_mut_slice(), vectors.as_mut_slice());
    for _sweep in 0..50 {
        let mut rotated = false;
        for p in 0..n {
            for q in p + 1..n {
                let (app, aqq, apq) = (a[p * n + p], a[q * n + q], a[p * n + q]);
                if apq.abs() <= 1e-17 * app.abs().sqrt() * aqq.abs().sqrt() {
                    continue;
                }
                rotated = true;
                let theta = (aqq - app) / (2.0 * apq);
                let tangent = theta.signum() / (theta.abs() + (theta * theta + 1.0).sqrt());
                let cosine = (tangent * tangent + 1.0).sqrt().recip();
                let sine = tangent * cosine;
                let turn = |x: f64, y: f64| (cosine * x - sine * y, sine * x + cosine * y);
                for k in 0..n {
                    (v[k * n + p], v[k * n + q]) = turn(v[k * n + p], v[k * n + q]);
                    let (x, y) = turn(a[k * n + p], a[k * n + q]);
                    (a[k * n + p], a[p * n + k], a[k * n + q], a[q * n + k]) = (x, x, y, y);
                }
                (a[p * n + p], a[q * n + q]) = (app - tangent * apq, aqq + tangent * apq);
                (a[p * n + q], a[q * n + p]) = (0.0, 0.0);
            }
        }
        if !rotated {
            break;
        }
    }
    (matrix, vectors)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn second_difference_has_its_known_spectrum() {
        for n in [3, 9, 40] {
            let matrix = Matrix::from_fn(n, n, |i, j| [2.0, -1.0, 0.0][i.abs_diff(j).min(2)]);
            let (values, vectors) = matrix.symmetric_eigen();
            for (k, value) in values.iter().enumerate() {
                let angle = (k + 1) as f64 * std::f64::consts::PI / (n + 1) as f64;
                assert!((value - (2.0 - 2.0 * angle.cos())).abs() < 1e-13);
            }
            let rebuilt = &(&vectors * &Matrix::diagonal(&values)) * &vectors.transpose();
            assert!((&rebuilt - &matrix).max_abs() < 1e-13);
        }
    }

    #[test]
    fn a_projector_is_its_own_root_and_pseudo_inverse() {
        let n = [2.0 / 7.0, 3.0 / 7.0, 6.0 / 7.0];
        let projector = Matrix::from_fn(3, 3, |i, j| n[i] * n[j]);
        assert!((&projector.sqrt() - &projector).max_abs() < 1e-14);
        assert!((&projector.pseudo_inverse() - &projector).max_abs() < 1e-14);
    }

    #[test]
    fn rank_does_not_depend_on_units() {
        let units = [1e9, 1.0, 1e-11];
        let full = Matrix::from_rows(&[[2.0, 1.0, 0.0], [1.0, 2.0, 1.0], [0.0, 1.0, 2.0]]);
        let exact = Matrix::from_rows(&[[3.0, -2.0, 1.0], [-2.0, 4.0, -2.0], [1.0, -2.0, 3.0]]);
        let inverse = full.scaled(&units, &units).pseudo_inverse();
        assert!((&(&inverse.scaled(&units, &units) * 4.0) - &exact).max_abs() < 1e-12);

        // (n nᵀ)⁺ = n nᵀ / |n|⁴.
        let n = [0.3e9, 0.7, 1.1e-11];
        let single = Matrix::from_fn(3, 3, |i, j| n[i] * n[j]);
        let per = n.map(f64::recip);
        let ones = &single.pseudo_inverse().scaled(&per, &per) * n[0].powi(4);
        assert!((&ones - &Matrix::from_fn(3, 3, |_, _| 1.0)).max_abs() < 1e-12);
    }

    #[test]
    fn balanced_inverse_ignores_units() {
        let matrix = Matrix::from_rows(&[[4e20, 1e10], [1e10, 1.0]]);
        let inverse = matrix.balanced_inverse();
        assert!((inverse[(1, 1)] - 4.0 / 3.0).abs() < 1e-14);
        assert!((inverse[(0, 0)] * 3e20 - 1.0).abs() < 1e-14);
    }
}
