//! The trace operators of the orthonormal basis, factored into small dense blocks.
//!
//! On a triangle, the modes of degree e reach only the first e + 1 modes of an edge, so a trace is
//! one square block for each degree; on the last edge those blocks are diagonal. A tetrahedron's
//! modes form several such triangles, and its last two faces treat each triangle alone. Its first
//! two faces are the same as the third, once the modes have been rotated in small groups.

use super::lanes::Real;
use crate::element::modal::Basis;
use crate::{MAX_ORDER, Matrix};

/// The number of entries in square blocks of the sizes 1 to `count`.
pub(super) const fn squares(count: usize) -> usize {
    count * (count + 1) * (2 * count + 1) / 6
}

/// The number of modes in a triangle of `count` degrees.
pub(super) const fn triangular(count: usize) -> usize {
    count * (count + 1) / 2
}

/// Square blocks of rising size, each stored input by input.
pub(super) type Blocks<T> = [T; squares(MAX_ORDER + 1)];

/// A map made of square blocks, and its transpose.
#[derive(Clone)]
pub(super) struct Pair<T> {
    pub forward: Blocks<T>,
    pub transposed: Blocks<T>,
}

/// One triangle of modes, and the face modes that it reaches.
pub(super) struct Triangle<T> {
    pub degrees: usize,
    pub first_mode: usize,
    pub first_face_mode: usize,
    pub trace: Pair<T>,
}

pub(super) struct FaceTables<T> {
    pub rotation: Option<Pair<T>>,
    pub diagonal: bool,
    pub triangles: Vec<Triangle<T>>,
}

pub(crate) struct Tables<T> {
    pub modes: usize,
    pub face_modes: usize,
    /// The modes below the highest degree: the only ones that the volume terms read.
    pub low_modes: Vec<u8>,
    pub(super) faces: Vec<FaceTables<T>>,
    /// For each size, the groups of modes that a rotation mixes; the last is of the highest degree.
    pub(super) groups: Vec<Vec<[u8; MAX_ORDER + 1]>>,
}

impl<T: Real> Tables<T> {
    pub fn new(basis: &Basis) -> Self {
        let (dimension, order) = (basis.dimension, basis.order);
        let face = |face: usize| {
            let rotated = dimension == 3 && face < 2;
            FaceTables {
                rotation: rotated.then(|| rotation(order, face)),
                diagonal: face == dimension,
                triangles: triangles(basis, &basis.trace(if rotated { 2 } else { face })),
            }
        };
        let place = |mode: [usize; 3]| {
            basis
                .modes
                .iter()
                .position(|&other| other == mode)
                .unwrap_or(0) as u8
        };
        let groups = |m: usize| {
            (0..=order - m)
                .map(|k| std::array::from_fn(|i| place([i, m.saturating_sub(i), k])))
                .collect()
        };
        Self {
            modes: basis.len(),
            face_modes: face_modes(dimension, order),
            low_modes: (0..basis.len())
                .filter(|&i| basis.modes[i].iter().sum::<usize>() < order)
                .map(|i| i as u8)
                .collect(),
            faces: (0..=dimension).map(face).collect(),
            groups: if dimension == 3 {
                (0..=order).map(groups).collect()
            } else {
                Vec::new()
            },
        }
    }
}

pub(super) fn face_modes(dimension: usize, order: usize) -> usize {
    if dimension == 2 {
        order + 1
    } else {
        triangular(order + 1)
    }
}

fn triangles<T: Real>(basis: &Basis, trace: &Matrix) -> Vec<Triangle<T>> {
    let count = if basis.dimension == 2 {
        1
    } else {
        basis.order + 1
    };
    let (mut first_mode, mut first_face_mode) = (0, 0);
    let triangle = |i: usize| {
        let degrees = basis.order + 1 - i;
        let trace = pair(degrees, |degree, row, column| {
            trace[(
                first_face_mode + row,
                first_mode + triangular(degree) + column,
            )]
        });
        let triangle = Triangle {
            degrees,
            first_mode,
            first_face_mode,
            trace,
        };
        first_mode += triangular(degrees);
        first_face_mode += degrees;
        triangle
    };
    (0..count).map(triangle).collect()
}

/// The blocks that turn a triangle's trace on its last edge into that on another edge.
fn rotation<T: Real>(order: usize, edge: usize) -> Pair<T> {
    let triangle = Basis::new(2, order);
    let (wanted, last) = (triangle.trace(edge), triangle.trace(2));
    pair(order + 1, |degree, row, column| {
        wanted[(row, triangular(degree) + column)] / last[(row, triangular(degree) + row)]
    })
}

fn pair<T: Real>(count: usize, entry: impl Fn(usize, usize, usize) -> f64) -> Pair<T> {
    let mut pair = Pair {
        forward: [T::of(0.0); _],
        transposed: [T::of(0.0); _],
    };
    for block in 0..count {
        for row in 0..=block {
            for column in 0..=block {
                let value = T::of(entry(block, row, column));
                pair.forward[squares(block) + column * (block + 1) + row] = value;
                pair.transposed[squares(block) + row * (block + 1) + column] = value;
            }
        }
    }
    pair
}
