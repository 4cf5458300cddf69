//! A solid with any matrices, and random fields of them.

use std::f64::consts::TAU;

use dg_core::{Constitutive, Coupling, Matrix, SymmetricHyperbolic};
use dg_mesh::{BoxMesh, Mesh};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Clone, Debug)]
pub struct Rock<const D: usize> {
    pub stiffness: Matrix,
    pub density: Matrix,
    pub relaxation: Option<Matrix>,
    pub drag: Option<Matrix>,
}

const STRAINS: [Coupling; 9] = [
    Coupling::new(0, 0, 0, 1.0),
    Coupling::new(1, 1, 1, 1.0),
    Coupling::new(0, 2, 1, 1.0),
    Coupling::new(1, 2, 0, 1.0),
    Coupling::new(2, 3, 2, 1.0),
    Coupling::new(0, 4, 2, 1.0),
    Coupling::new(2, 4, 0, 1.0),
    Coupling::new(1, 5, 2, 1.0),
    Coupling::new(2, 5, 1, 1.0),
];

/// The stresses are xx, yy, xy, and in 3D also zz, xz, yz.
impl<const D: usize> SymmetricHyperbolic<D> for Rock<D> {
    const VELOCITIES: usize = D;
    const STRESSES: usize = 3 * (D - 1);
    const COUPLINGS: &'static [Coupling] = STRAINS.split_at(D * D).0;

    fn constitutive(&self) -> Constitutive {
        Constitutive::Stiffness(self.stiffness.clone())
    }

    fn density(&self) -> Matrix {
        self.density.clone()
    }

    fn relaxation(&self) -> Option<Matrix> {
        self.relaxation.clone()
    }

    fn drag(&self) -> Option<Matrix> {
        self.drag.clone()
    }
}

impl<const D: usize> Rock<D> {
    pub fn isotropic(density: f64, vp: f64, vs: f64) -> Self {
        let (mu, normal) = (density * vs * vs, |i: usize| [0, 1, 3].contains(&i));
        let entry = |i: usize, j: usize| match (normal(i) && normal(j), i == j) {
            (true, true) => density * vp * vp,
            (true, false) => density * vp * vp - 2.0 * mu,
            (false, true) => mu,
            (false, false) => 0.0,
        };
        Self {
            stiffness: Matrix::from_fn(Self::STRESSES, Self::STRESSES, entry),
            density: Matrix::scalar(D, density),
            relaxation: None,
            drag: None,
        }
    }
}

/// Repeatable numbers between −1 and 1.
pub fn noise(mut seed: u64) -> impl FnMut() -> f64 {
    move || {
        seed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (seed ^ (seed >> 31)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ (mixed >> 29)) >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }
}

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

pub fn unit_box<const D: usize>(cells: [usize; D], periodic: bool) -> Mesh<D> {
    let cut = BoxMesh::new([0.0; D], [1.0; D]).cells(cells);
    cut.periodic([periodic; D]).build().unwrap()
}

/// A random anisotropic, lossy material that is smooth and has the period one.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    pub seed: u64,
    pub memory: usize,
    /// Whether Q_s, ρ, S and R vary.
    pub varies: [bool; 4],
    /// Whether the memory variables' columns are multiples of one another, as with a uniform Q.
    pub alike: bool,
}

pub fn recipes() -> impl Strategy<Value = Recipe> {
    (any::<u64>(), 0..4usize, 1..16u8, any::<bool>()).prop_map(|(seed, memory, bits, alike)| {
        Recipe {
            seed,
            memory,
            varies: [0, 1, 2, 3].map(|k| bits >> k & 1 == 1),
            alike,
        }
    })
}

impl Recipe {
    pub fn at<const D: usize>(&self, x: [f64; D]) -> Rock<D> {
        let mut next = noise(self.seed);
        let mut field = |rows: usize, columns: usize, varies: bool| {
            Matrix::from_fn(rows, columns, |i, j| {
                let (mean, phase) = (next(), TAU * (x[(i + j) % D] + next()));
                (mean + if varies { 0.5 * phase.sin() } else { 0.0 }) / (columns as f64).sqrt()
            })
        };
        let square = |factor: Matrix| &factor * &factor.transpose();
        let positive = |factor: Matrix| &Matrix::identity(factor.rows()) + &square(factor);
        // A loss need not be symmetric.
        let loss = |factor: Matrix| &(&factor - &factor.transpose()) + &square(factor);

        let (stresses, memory) = (Rock::<D>::STRESSES, self.memory);
        let relaxed = positive(field(stresses, stresses, self.varies[0]));
        let mut columns = field(stresses, memory, self.varies[0]);
        if self.alike {
            columns = Matrix::from_fn(stresses, memory, |i, j| columns[(i, 0)] / (j as f64 - 1.3));
        }
        let mut stiffness = Matrix::identity(stresses + memory);
        stiffness.set_block(0, stresses, &columns);
        stiffness.set_block(stresses, 0, &columns.transpose());
        stiffness.set_block(0, 0, &(&relaxed + &square(columns)));
        // Far from one, so that a wrong unit shows.
        let (density, size) = (50.0, stresses + memory);
        let unit = |i: usize| {
            if i < stresses {
                f64::sqrt(density)
            } else {
                1.0
            }
        };
        let relaxation = loss(field(size, size, self.varies[2]));
        Rock {
            stiffness: Matrix::from_fn(size, size, |i, j| stiffness[(i, j)] * unit(i) * unit(j)),
            density: &positive(field(D, D, self.varies[1])) * density,
            relaxation: (memory > 0 || self.varies[2]).then(|| {
                Matrix::from_fn(size, size, |i, j| {
                    -0.3 * relaxation[(i, j)] / (unit(i) * unit(j))
                })
            }),
            drag: (self.varies[3] || self.alike)
                .then(|| &loss(field(D, D, self.varies[3])) * (0.3 * density)),
        }
    }
}
