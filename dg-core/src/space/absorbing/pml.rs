//! The perfectly matched layer (PML) in one element.
//!
//! Every vertex x moves to the complex position x + η X(x), where η = 1/(∂/∂t + α) and X is the damping d
//! times the depth. The method is unchanged on that complex mesh, so it is perfectly matched however the
//! elements lie, and each element has constant coefficients: those of H = ∇X.

use serde::{Deserialize, Serialize};

use crate::matrix::dot;
use crate::{Material, Matrix};

/// α over the dominant angular frequency, at least. It lets static fields settle.
const SHIFT: f64 = 0.25;

/// The greatest d/α in 2D and 3D, which bounds the phase of the stretch 1 + dη on any mesh. Where two sides meet
/// in 3D, a face's penalty carries the product of two stretches, and feeds the jumps if d/α passes 2 + √8.
const DAMPING_OVER_SHIFT: [f64; 2] = [16.0, 4.0];

/// The decay of the highest modes, over the damping. Unresolved modes are backward waves, and grow without it.
const FILTER: f64 = 0.3;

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
pub(crate) struct Pml {
    pub dimension: usize,
    pub terms: Vec<Term>,
    /// α.
    pub shift: f64,
    /// The rate at which the modes of the highest degree decay.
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

/// The share of [`Pml::filter`] that modes of this degree feel.
pub(crate) fn filter_weight(degree: usize, order: usize) -> f64 {
    (degree as f64 / order as f64).powi(6)
}

impl Pml {
    /// The α that goes with this damping, and this dominant angular frequency.
    pub fn least_shift(dimension: usize, damping: f64, angular: f64) -> f64 {
        (SHIFT * angular).max(damping / DAMPING_OVER_SHIFT[dimension - 2])
    }

    /// From each side's term for a unit of damping, and its damping.
    pub fn new(
        dimension: usize,
        sides: &[(Term, f64)],
        shift: f64,
        material: &Material,
        unit: f64,
    ) -> Self {
        let blend = |share: f64| {
            let term = |&(term, damping): &(Term, f64)| Term {
                gradient: std::array::from_fn(|i| {
                    damping * (share * term.gradient[i] + (1.0 - share) * term.direction[i])
                }),
                ..term
            };
            Self {
                dimension,
                terms: sides.iter().map(term).collect(),
                shift,
                filter: FILTER * sides.iter().map(|side| side.1).sum::<f64>(),
                slips: material.speeds(&[0.48, 0.6, 0.64])[0] == 0.0,
                unit,
            }
        };
        // An element that straddles the layer's start is skewed, so that it damps negatively in some
        // direction. If α does not outweigh that, the element moves toward the map of its neighbours.
        let outweighed = |pml: &Self| {
            let matrix = pml.matrix();
            (&(&matrix + &matrix.transpose()) * -1.0).largest_eigenvalue() <= shift
        };
        let blends = [1.0, 0.75, 0.5, 0.25, 0.1].into_iter().map(blend);
        let mut pml = { blends }.find(outweighed).unwrap_or_else(|| blend(0.0));
        if pml.terms.len() > dimension {
            let matrix = pml.matrix();
            let row = |axis: usize| Term {
                direction: [0, 1, 2].map(|i| f64::from(i == axis)),
                gradient: embedded(matrix.row(axis)),
            };
            pml.terms = (0..dimension).map(row).collect();
        }
        pml
    }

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

    /// These physical fields, followed by the χ and y that a wave along each side's normal would have left.
    pub fn with_auxiliary(&self, material: &Material, fields: &Matrix) -> Matrix {
        let (count, columns, units) = (
            material.velocities(),
            fields.columns(),
            self.units(material),
        );
        let mut all = Matrix::zeros(material.fields() + self.auxiliary_fields(material), columns);
        all.set_block(0, 0, fields);
        let stress = fields.block(count, 0, material.stresses(), columns);
        let strain = |term: &Term| {
            let traction = &material.coupling(&term.direction).transpose() * &stress;
            &(&material.christoffel(&term.direction).pseudo_inverse() * &traction) * units.strain
        };
        let momentum =
            &(material.density() * &fields.block(0, 0, count, columns)) * units.momentum(0);
        for (k, values) in self.terms.iter().map(strain).chain([momentum]).enumerate() {
            all.set_block(material.fields() + k * count, 0, &values);
        }
        all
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

    /// How much further from zero the layer moves the operator's fastest eigenvalues.
    pub fn rate(&self) -> f64 {
        let rate = |term: &Term| dot(&term.gradient, &term.gradient).sqrt();
        self.terms.iter().map(rate).sum()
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
