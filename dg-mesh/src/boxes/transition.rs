//! One row of cells that joins a fine sheet to a coarse one, at any ratio of sizes.
//!
//! Each cell has one coarse face, and opposite it the block of fine faces nearest to that. It is cut into cones from
//! its centre, which pair up across the cell's sides as body-centred tetrahedra do.

use super::band::Band;
use super::fill;
use super::fill::zip;
use super::plan::Fill;
use super::sheet::{Sheet, Vertex};
use crate::Simplex;

/// The least inradius that a transition under a curved surface may keep, of that under a flat one.
const LEAST_QUALITY: f64 = 0.55;

/// A cell's centre is so far from its fine face towards its coarse one, sideways and in height.
/// The cones on fine faces are the smallest elements, and this keeps them upright and tall.
const SIDEWAYS: f64 = 0.3;
const IN_HEIGHT: f64 = 0.55;

struct Row<'a, const D: usize> {
    band: &'a Band<'a, D>,
    coarse: &'a Sheet<D>,
    fine: &'a Sheet<D>,
}

fn cones<const D: usize>(band: &Band<D>, j: usize, emit: &mut impl FnMut(&[&Vertex<D>])) {
    let [coarse, fine] = band.coarse_and_fine();
    let row = Row { band, coarse, fine };
    for i in 0..coarse.lattice.cells()[0] {
        let centre = row.centre([i, j]);
        let fine_faces = row.block([i, j]).flat_map(|cell| fine.triangles(cell));
        for [a, b, c] in coarse.triangles([i, j]).into_iter().chain(fine_faces) {
            emit(&[&a, &b, &c, &centre]);
        }
        for (axis, upper) in [(0, false), (1, false), (0, true), (1, true)] {
            let mut node = [i, j];
            node[axis] += usize::from(upper);
            let at_wall = coarse.lattice.axes[axis].is_wall(node[axis]);
            if upper && !at_wall {
                continue;
            }
            let (long, short) = row.side(node, 1 - axis);
            if at_wall {
                zip(&long, &short, 1 - axis, |[a, b, c]| {
                    emit(&[a, b, c, &centre])
                });
                continue;
            }
            node[axis] -= 1;
            let beyond = row.centre(node);
            let rim: Vec<_> = [&long[1], &long[0]]
                .into_iter()
                .chain(&short)
                .chain([&long[1]])
                .collect();
            for edge in rim.windows(2) {
                emit(&[edge[0], edge[1], &beyond, &centre]);
            }
        }
    }
}

impl<const D: usize> Row<'_, D> {
    /// The fine node that a coarse one is joined to.
    fn snap(&self, node: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|a| self.coarse.lattice.axes[a].snap(node[a], &self.fine.lattice.axes[a]))
    }

    /// The fine cells opposite a coarse one.
    fn block(&self, [i, j]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> + use<D> {
        let (from, to) = (self.snap([i, j]), self.snap([i + 1, j + 1]));
        (from[1]..to[1]).flat_map(move |j| (from[0]..to[0]).map(move |i| [i, j]))
    }

    fn centre(&self, cell: [usize; 2]) -> Vertex<D> {
        let middle = |sheet: &Sheet<D>, cell| {
            let [x, y] = sheet.lattice.centre(cell);
            [x, y, sheet.centre_height(cell)]
        };
        let (coarse, weight) = (
            middle(self.coarse, cell),
            (1.0 - SIDEWAYS) / self.block(cell).count() as f64,
        );
        let add = |sum: [f64; 3], point: [f64; 3]| [0, 1, 2].map(|a| sum[a] + weight * point[a]);
        let [x, y, z] = self
            .block(cell)
            .map(|fine| middle(self.fine, fine))
            .fold(coarse.map(|c| SIDEWAYS * c), add);
        // The sheets are parallel, so their distance is the same everywhere.
        let rise = (IN_HEIGHT - SIDEWAYS) * (self.coarse.height([0, 0]) - self.fine.height([0, 0]));
        Vertex::inner([x, y], z + rise, self.band.first_centre(cell))
    }

    /// The coarse edge that runs from a node along an axis, and the fine edges opposite.
    fn side(&self, start: [usize; 2], axis: usize) -> ([Vertex<D>; 2], Vec<Vertex<D>>) {
        let moved = |mut node: [usize; 2], line: usize| {
            node[axis] = line;
            node
        };
        let end = moved(start, start[axis] + 1);
        let (from, to) = (self.snap(start), self.snap(end));
        let fine = (from[axis]..=to[axis])
            .map(|line| self.fine.vertex(moved(from, line)))
            .collect();
        ([start, end].map(|node| self.coarse.vertex(node)), fine)
    }
}

/// A place where curved sheets invert an element of a transition, or make it much thinner than flat ones would.
pub(super) fn distorted<const D: usize>(band: Band<D>) -> Option<[f64; D]> {
    let [coarse, fine] = band.coarse_and_fine();
    let height = coarse.height([0, 0]) - fine.height([0, 0]);
    let on = |sheet: &Sheet<D>, v: &Vertex<D>| {
        (sheet.first..sheet.first + sheet.lattice.len() as u64).contains(&v.number)
    };
    let flattened = |v: &Vertex<D>| {
        let mut position = v.position;
        position[D - 1] = if on(coarse, v) {
            height
        } else if on(fine, v) {
            0.0
        } else {
            IN_HEIGHT * height
        };
        position
    };
    let mut place = None;
    for line in 0..band.lines() {
        band.generate(line, &mut |corners| {
            let (actual, flat) = (
                Simplex::from_fn(|c| corners[c].position),
                Simplex::from_fn(|c| flattened(corners[c])),
            );
            let upright = actual.determinant().signum() == flat.determinant().signum();
            if !(upright && actual.inradius() >= LEAST_QUALITY * flat.inradius()) {
                place = Some(actual.centroid());
            }
        });
    }
    place
}

impl<const D: usize> Band<'_, D> {
    /// Gives the `D + 1` vertices of each element in one line of cells, always in the same order.
    pub fn generate(&self, line: usize, emit: &mut impl FnMut(&[&Vertex<D>])) {
        match (self.interior.fill, D) {
            (Fill::Bricks(_), _) => fill::bricks(self, line, emit),
            (Fill::Columns, 2) => fill::triangle_columns(self, emit),
            (Fill::Columns, _) => fill::body_centred(self, line, emit),
            (_, 2) => fill::triangle_row(self, emit),
            (_, _) => cones(self, line, emit),
        }
    }
}
