//! Orders points along a Hilbert curve, after Hamilton, "Compact Hilbert indices" (2006).

use crate::Mesh;

/// A Hilbert curve through the cube that encloses a box. Points with close keys are close.
#[derive(Clone, Debug)]
pub struct HilbertCurve<const D: usize> {
    origin: [f64; D],
    scale: f64,
    /// For an orientation of the curve and an octant: the octant's rank, and the orientation within it.
    steps: [[(u8, u8); 8]; 24],
}

impl<const D: usize> HilbertCurve<D> {
    pub(crate) const BITS: usize = 20;

    /// The curve for the box between two corners, scaled alike along every axis.
    pub fn new((min, max): ([f64; D], [f64; D])) -> Self {
        let side = (0..D).map(|i| max[i] - min[i]).fold(0.0, f64::max);
        let octants = 1usize << D;
        let gray = |i: usize| i ^ (i >> 1);
        let rotate = |bits: usize, by: usize| (bits << by | bits >> (D - by)) % octants;
        let mut steps = [[(0, 0); 8]; 24];
        for state in 0..D * octants {
            let (axis, entry) = (state / octants, state % octants);
            let turn = (axis + 1) % D;
            for rank in 0..octants {
                let (inner_entry, inner_axis) = match rank {
                    0 => (0, 0),
                    _ => (
                        gray((rank - 1) & !1),
                        ((rank - 1) | 1).trailing_ones() as usize,
                    ),
                };
                let next = (turn + inner_axis) % D * octants + (entry ^ rotate(inner_entry, turn));
                steps[state][rotate(gray(rank), turn) ^ entry] = (rank as u8, next as u8);
            }
        }
        Self {
            origin: min,
            scale: f64::from(1 << Self::BITS) / side,
            steps,
        }
    }

    /// How far along the curve a point is. Points outside the cube count as on its surface.
    #[inline]
    pub fn key(&self, point: [f64; D]) -> u64 {
        self.key_of_cell(self.cell(point))
    }

    /// The finest cell of the curve that holds a point.
    #[inline]
    pub(crate) fn cell(&self, point: [f64; D]) -> [usize; D] {
        std::array::from_fn(|i| {
            (((point[i] - self.origin[i]) * self.scale) as usize).min((1 << Self::BITS) - 1)
        })
    }

    #[inline]
    pub(crate) fn key_of_cell(&self, cell: [usize; D]) -> u64 {
        let (mut key, mut state) = (0, 0);
        for bit in (0..Self::BITS).rev() {
            let octant: usize = (0..D).map(|i| (cell[i] >> bit & 1) << i).sum();
            let (rank, next) = self.steps[state][octant];
            key = key << D | u64::from(rank);
            state = usize::from(next);
        }
        key
    }
}

/// The elements in the order in which a Hilbert curve visits their centroids.
pub fn curve_order<const D: usize>(mesh: &Mesh<D>) -> Vec<u32> {
    let curve = HilbertCurve::new(mesh.bounds());
    let mut keyed: Vec<(u64, u32)> = (0..mesh.element_count())
        .map(|e| (curve.key(mesh.simplex(e).centroid()), e as u32))
        .collect();
    keyed.sort_unstable();
    keyed.iter().map(|&(_, element)| element).collect()
}
