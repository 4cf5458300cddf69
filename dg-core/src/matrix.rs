//! Small dense matrices: material constants, flux coefficients and reference operators.

use std::ops::{Add, Index, IndexMut, Mul, Neg, Sub};

use smallvec::SmallVec;

/// A dense matrix of `f64`, stored by rows.
///
/// Arithmetic on mismatched shapes panics, as slice indexing does.
///
/// ```
/// use dg_core::Matrix;
///
/// let m = Matrix::from_rows(&[[2.0, 1.0], [1.0, 2.0]]);
/// let root = m.sqrt();
/// assert!((&(&root * &root) - &m).max_abs() < 1e-14);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    // Face matrices are built by the million, so those up to 3 x 3 stay off the heap.
    entries: SmallVec<[f64; 9]>,
}

impl Matrix {
    /// A matrix of zeros.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let entries = SmallVec::from_elem(0.0, rows * columns);
        Self {
            rows,
            columns,
            entries,
        }
    }

    /// The identity.
    pub fn identity(size: usize) -> Self {
        Self::scalar(size, 1.0)
    }

    /// `value` times the identity.
    pub fn scalar(size: usize, value: f64) -> Self {
        Self::from_fn(size, size, |i, j| if i == j { value } else { 0.0 })
    }

    /// A diagonal matrix.
    pub fn diagonal(values: &[f64]) -> Self {
        Self::from_fn(values.len(), values.len(), |i, j| {
            if i == j { values[i] } else { 0.0 }
        })
    }

    /// The matrix whose entry (i, j) is `entry(i, j)`.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        for (i, row) in matrix.entries.chunks_exact_mut(columns.max(1)).enumerate() {
            for (j, value) in row.iter_mut().enumerate() {
                *value = entry(i, j);
            }
        }
        matrix
    }

    /// The matrix with these rows.
    pub fn from_rows<const COLUMNS: usize>(rows: &[[f64; COLUMNS]]) -> Self {
        Self::from_fn(rows.len(), COLUMNS, |i, j| rows[i][j])
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One row.
    pub fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.columns..][..self.columns]
    }

    /// All entries, row after row.
    pub fn as_slice(&self) -> &[f64] {
        &self.entries
    }

    pub(crate) fn as_mut_slice(&mut self) -> &mut [f64] {
        &mut self.entries
    }

    /// The `rows` by `columns` block whose first entry is (`row`, `column`).
    pub fn block(&self, row: usize, column: usize, rows: usize, columns: usize) -> Self {
        Self::from_fn(rows, columns, |i, j| self[(row + i, column + j)])
    }

    /// Overwrites the block whose first entry is (`row`, `column`).
    pub fn set_block(&mut self, row: usize, column: usize, block: &Self) {
        for i in 0..block.rows {
            for j in 0..block.columns {
                self[(row + i, column + j)] = block[(i, j)];
            }
        }
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)])
    }

    /// The product with a vector.
    pub fn apply(&self, vector: &[f64]) -> Vec<f64> {
        assert_eq!(vector.len(), self.columns, "the shapes differ");
        (0..self.rows).map(|i| dot(self.row(i), vector)).collect()
    }

    /// The largest magnitude of an entry; NaN if any entry is.
    pub fn max_abs(&self) -> f64 {
        let larger = |largest: f64, x: &f64| {
            if x.abs() > largest || x.is_nan() {
                x.abs()
            } else {
                largest
            }
        };
        self.entries.iter().fold(0.0, larger)
    }

    fn zip(&self, other: &Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        assert_eq!(
            (self.rows, self.columns),
            (other.rows, other.columns),
            "the shapes differ"
        );
        let mut result = self.clone();
        for (a, b) in result.entries.iter_mut().zip(&other.entries) {
            *a = combine(*a, *b);
        }
        result
    }
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        assert!(j < self.columns, "no such column");
        &self.entries[i * self.columns + j]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut f64 {
        assert!(j < self.columns, "no such column");
        &mut self.entries[i * self.columns + j]
    }
}

impl Add for &Matrix {
    type Output = Matrix;

    fn add(self, other: Self) -> Matrix {
        self.zip(other, |a, b| a + b)
    }
}

impl Sub for &Matrix {
    type Output = Matrix;

    fn sub(self, other: Self) -> Matrix {
        self.zip(other, |a, b| a - b)
    }
}

impl Neg for &Matrix {
    type Output = Matrix;

    fn neg(self) -> Matrix {
        self * -1.0
    }
}

impl Mul<f64> for &Matrix {
    type Output = Matrix;

    fn mul(self, factor: f64) -> Matrix {
        self.zip(self, |a, _| a * factor)
    }
}

impl Mul for &Matrix {
    type Output = Matrix;

    fn mul(self, other: Self) -> Matrix {
        assert_eq!(self.columns, other.rows, "the shapes differ");
        let mut product = Matrix::zeros(self.rows, other.columns);
        for (i, row) in product
            .entries
            .chunks_exact_mut(other.columns.max(1))
            .enumerate()
        {
            for (k, &factor) in self.row(i).iter().enumerate() {
                if factor != 0.0 {
                    for (sum, entry) in row.iter_mut().zip(other.row(k)) {
                        *sum += factor * entry;
                    }
                }
            }
        }
        product
    }
}
