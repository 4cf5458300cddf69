//! Arnoldi's iteration, which finds the outermost eigenvalues of a linear map from a few products with it.

use num_complex::Complex64;

use crate::Matrix;

/// The products that are taken. They settle an eigenvalue that stands apart, and come within a tenth of a dense rim.
pub(super) const PRODUCTS: usize = 24;

/// A product that leaves the space by less than this share of itself has nothing new but round-off.
const EXHAUSTED: f64 = 1e-7;

pub(super) struct Arnoldi {
    /// Orthonormal. It has one more vector than there are columns, until the space is exhausted.
    basis: Vec<Vec<f64>>,
    /// Those of the Hessenberg matrix.
    columns: Vec<Vec<f64>>,
}

impl Arnoldi {
    pub fn new(mut start: Vec<f64>) -> Self {
        normalize(&mut start);
        Self {
            basis: vec![start],
            columns: Vec::new(),
        }
    }

    /// The vector whose product is wanted next.
    pub fn next(&self) -> Option<&[f64]> {
        self.basis.get(self.columns.len()).map(Vec::as_slice)
    }

    /// Takes that product.
    pub fn extend(&mut self, mut product: Vec<f64>) {
        let size = dot(&product, &product).sqrt();
        let mut column = Vec::with_capacity(self.basis.len() + 1);
        for vector in &self.basis {
            let share = dot(vector, &product);
            product
                .iter_mut()
                .zip(vector)
                .for_each(|(x, y)| *x -= share * y);
            column.push(share);
        }
        let rest = normalize(&mut product);
        column.push(rest);
        self.columns.push(column);
        if rest > EXHAUSTED * size {
            self.basis.push(product);
        }
    }

    /// The Ritz values on and above the real axis; NaN if the map gave any.
    pub fn ritz_values(&self) -> Vec<Complex64> {
        let size = self.columns.len();
        let entry = |i: usize, j: usize| self.columns[j].get(i).copied().unwrap_or(0.0);
        match Matrix::from_fn(size, size, entry).eigenvalues() {
            Some(values) => values.into_iter().filter(|z| z.im >= 0.0).collect(),
            None => vec![f64::NAN.into()],
        }
    }
}

fn normalize(vector: &mut [f64]) -> f64 {
    let norm = dot(vector, vector).sqrt();
    let factor = norm.recip();
    vector.iter_mut().for_each(|x| *x *= factor);
    norm
}

/// In several sums, which the compiler can put into vector lanes.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|k| sums[k] += a[k] * b[k]);
    }
    sums.iter().sum::<f64>() + crate::matrix::dot(a_rest, b_rest)
}

#[test]
fn it_finds_the_ends_of_a_known_spectrum() {
    // Blocks [a b; −b a], whose eigenvalues a ± ib lie on half of the circle of radius one about −1.
    let eigenvalue = |k: usize| Complex64::from_polar(1.0, k as f64 * 0.01) - 1.0;
    for blocks in [3, 315] {
        let place = |k: usize| 314 - k * (315 / blocks);
        let mut arnoldi = Arnoldi::new((0..2 * blocks).map(|i| 2.0 + (i as f64).sin()).collect());
        for _ in 0..PRODUCTS {
            let Some(vector) = arnoldi.next() else { break };
            let turned = |(k, pair): (usize, &[f64])| {
                let z = eigenvalue(place(k)) * Complex64::new(pair[0], pair[1]);
                [z.re, z.im]
            };
            arnoldi.extend(vector.chunks(2).enumerate().flat_map(turned).collect());
        }
        let values = arnoldi.ritz_values();
        let radius = values.iter().map(|z| z.norm()).fold(0.0, f64::max);
        assert!((1.8..2.0 + 1e-9).contains(&radius), "{radius}");
        assert!(values.iter().all(|z| (z + 1.0).norm() < 1.0 + 1e-9));
    }
}
