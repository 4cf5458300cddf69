//! What the layer does to one element.

use serde::{Deserialize, Serialize};

use crate::matrix::dot;
use crate::{Material, Matrix};

/// One rank of H: vertices move along `direction`, by an amount that has this `gradient`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Term {
    pub direction: [f64; 3],
    pub gradient: [f64; 3],
}

/// An element's complex map x ↦ (I + ηH) x, and its damping.
///
/// With m terms it needs these auxiliary fields, after the physical ones and in this order:
/// - χ_k = η (the stretched derivative of v along direction k), for each term;
/// - y_k = η^k (the stretched divergence of σ), for k = 1 to m;
/// - φ_k = η^k σ, for k = 1 to m, but below the dimension.
///
/// All are [scaled](Self::units) to the size of memory variables.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stretch {
    pub dimension: usize,
    pub terms: Vec<Term>,
    /// α.
    pub shift: f64,
    /// The rate at which all fields decay.
    pub sponge: f64,
    /// The further rate at which the modes of the highest degree do.
    pub filter: f64,
    /// Whether some motion of its material carries no wave across a face, as a fluid's slip does.
    pub slips: bool,
    /// The size of a memory variable in a wave of unit velocity.
    pub unit: f64,
}

/// The factors from χ, y_1 and φ_1 to the stored fields, and the further one for each power of η.
pub(crate) struct Units {
    pub strain: f64,
    momentum: f64,
    impulse: f64,
    pub rate: f64,
}

impl Units {
    /// That of y_(k+1).
    pub fn momentum(&self, k: usize) -> f64 {
        self.momentum * self.rate.powi(k as i32)
    }

    /// That of φ_(k+1).
    pub fn impulse(&self, k: usize) -> f64 {
        self.impulse * self.rate.powi(k as i32)
    }
}

/// The share of [`Stretch::filter`] that modes of this degree feel.
pub(crate) fn filter_weight(degree: usize, order: usize) -> f64 {
    (degree as f64 / order as f64).powi(6)
}

impl Stretch {
    /// The number of fields φ_k, in units of the number of stresses.
    pub fn stress_powers(&self) -> usize {
        self.terms.len().min(self.dimension - 1)
    }

    pub fn auxiliary_fields(&self, material: &Material) -> usize {
        2 * self.terms.len() * material.velocities() + self.stress_powers() * material.stresses()
    }

    pub fn units(&self, material: &Material) -> Units {
        let speed = material.speed_bound();
        let density = (0..material.velocities())
            .map(|i| material.density()[(i, i)])
            .fold(0.0, f64::max);
        let rate = 8.0 * self.shift;
        Units {
            strain: self.unit * speed,
            momentum: self.unit / density,
            impulse: self.unit * rate / (density * speed),
            rate,
        }
    }

    /// H.
    pub fn matrix(&self) -> Matrix {
        Matrix::from_fn(3, 3, |i, j| {
            self.terms
                .iter()
                .map(|term| term.direction[i] * term.gradient[j])
                .sum()
        })
    }

    /// The coefficients of det(I + ηH), that of η first.
    pub fn volume(&self) -> [f64; 3] {
        invariants(&self.matrix())
    }

    /// The coefficients of η and η² in the complex normal det(I + ηH) (I + ηH)⁻ᵀ n.
    pub fn normals(&self, normal: &[f64]) -> [[f64; 3]; 2] {
        let (volume, normal) = (self.volume(), embedded(normal));
        let next = |coefficient: f64, last: [f64; 3]| {
            std::array::from_fn(|j| {
                let turned: f64 = self
                    .terms
                    .iter()
                    .map(|term| term.gradient[j] * dot(&term.direction, &last))
                    .sum();
                coefficient * normal[j] - turned
            })
        };
        let first = next(volume[0], normal);
        [first, next(volume[1], first)]
    }

    /// Whether the complex normal leaves the direction of the real one.
    pub fn bends(&self, normal: &[f64]) -> bool {
        let (first, normal) = (self.normals(normal)[0], embedded(normal));
        let along = dot(&first, &normal);
        (0..3).any(|i| (first[i] - along * normal[i]).abs() > 1e-6 * self.shift)
    }

    /// Scales all its damping.
    pub fn weaken(&mut self, factor: f64) {
        self.terms
            .iter_mut()
            .for_each(|term| term.gradient = term.gradient.map(|g| g * factor));
        (self.sponge, self.filter) = (self.sponge * factor, self.filter * factor);
    }

    /// How much further from zero the layer moves the operator's fastest eigenvalues.
    pub fn rate(&self) -> f64 {
        let rates: f64 = self
            .terms
            .iter()
            .map(|term| dot(&term.gradient, &term.gradient).sqrt())
            .sum();
        rates + self.sponge
    }
}

pub(super) fn embedded(vector: &[f64]) -> [f64; 3] {
    std::array::from_fn(|i| vector.get(i).copied().unwrap_or(0.0))
}

/// The sums of the principal minors of a 3 x 3 matrix.
pub(super) fn invariants(m: &Matrix) -> [f64; 3] {
    let cofactor = |i: usize, j: usize| {
        let ([a, b], [c, d]) = ([(i + 1) % 3, (i + 2) % 3], [(j + 1) % 3, (j + 2) % 3]);
        m[(a, c)] * m[(b, d)] - m[(a, d)] * m[(b, c)]
    };
    [
        (0..3).map(|i| m[(i, i)]).sum(),
        (0..3).map(|i| cofactor(i, i)).sum(),
        (0..3).map(|j| m[(0, j)] * cofactor(0, j)).sum(),
    ]
}
