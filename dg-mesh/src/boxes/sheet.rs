//! A lattice of vertices on a surface.

use std::array::from_fn;
use std::sync::Arc;

use super::axis::Axis;
use super::side;

/// A vertex, as any process that generates part of the box sees it.
#[derive(Clone, Copy)]
pub(super) struct Vertex<const D: usize> {
    pub position: [f64; D],
    pub number: u64,
    /// The number of the periodic image that stands for all of them.
    pub image: u64,
    /// Bit `tag` is set for each outer side that it lies on.
    pub sides: u8,
}

impl<const D: usize> Vertex<D> {
    /// One that is on no side.
    pub fn inner([x, y]: [f64; 2], z: f64, number: u64) -> Self {
        Self {
            position: from_fn(|i| if i == D - 1 { z } else { [x, y][i] }),
            number,
            image: number,
            sides: 0,
        }
    }
}

/// The horizontal positions of a sheet's vertices, which are counted along x first.
pub(super) struct Lattice<const D: usize> {
    pub axes: [Axis; 2],
    pub periodic: [bool; D],
}

impl<const D: usize> Lattice<D> {
    pub fn len(&self) -> usize {
        self.axes[0].lines.len() * self.axes[1].lines.len()
    }

    pub fn cells(&self) -> [usize; 2] {
        [self.axes[0].cells(), self.axes[1].cells()]
    }

    pub fn nodes(&self) -> impl Iterator<Item = [usize; 2]> + use<D> {
        let [nx, ny] = self.cells();
        (0..=ny).flat_map(move |j| (0..=nx).map(move |i| [i, j]))
    }

    pub fn index(&self, [i, j]: [usize; 2]) -> usize {
        j * self.axes[0].lines.len() + i
    }

    pub fn position(&self, node: [usize; 2]) -> [f64; 2] {
        from_fn(|a| self.axes[a].lines[node[a]])
    }

    pub fn centre(&self, cell: [usize; 2]) -> [f64; 2] {
        from_fn(|a| self.axes[a].centres[cell[a]])
    }

    /// The node's periodic image on the lower sides.
    pub fn wrap(&self, node: [usize; 2]) -> [usize; 2] {
        from_fn(|a| {
            if self.periodic[a] && node[a] == self.axes[a].cells() {
                0
            } else {
                node[a]
            }
        })
    }

    pub fn sides(&self, node: [usize; 2]) -> u8 {
        let along = |a: usize| {
            let [low, high] = side::of_axis::<D>(a);
            u8::from(node[a] == 0) << low | u8::from(node[a] == self.axes[a].cells()) << high
        };
        (0..D - 1).map(along).sum()
    }
}

pub(super) struct Sheet<const D: usize> {
    pub lattice: Arc<Lattice<D>>,
    /// For each node, or one for all.
    pub heights: Vec<f64>,
    /// The number of its first vertex.
    pub first: u64,
    /// The same for its periodic image.
    pub first_image: u64,
    /// The bit of the top or the bottom, if it is one.
    pub sides: u8,
}

impl<const D: usize> Sheet<D> {
    pub fn height(&self, node: [usize; 2]) -> f64 {
        match self.heights[..] {
            [everywhere] => everywhere,
            _ => self.heights[self.lattice.index(node)],
        }
    }

    /// At the middle of a cell, which is on the diagonal that cuts it.
    pub fn centre_height(&self, [i, j]: [usize; 2]) -> f64 {
        let [[x0, y0], [x1, y1], [x, y]] = [
            self.lattice.position([i, j]),
            self.lattice.position([i + 1, j + 1]),
            self.lattice.centre([i, j]),
        ];
        // The centre of a cell at a wall is a little off the middle.
        let (s, t) = ((x - x0) / (x1 - x0), (y - y0) / (y1 - y0));
        let (start, corner) = (
            self.height([i, j]),
            self.height(if s > t { [i + 1, j] } else { [i, j + 1] }),
        );
        start + s.max(t) * (corner - start) + s.min(t) * (self.height([i + 1, j + 1]) - corner)
    }

    pub fn vertex(&self, node: [usize; 2]) -> Vertex<D> {
        let lattice = &self.lattice;
        Vertex {
            image: self.first_image + lattice.index(lattice.wrap(node)) as u64,
            sides: self.sides | lattice.sides(node),
            ..Vertex::inner(
                lattice.position(node),
                self.height(node),
                self.first + lattice.index(node) as u64,
            )
        }
    }

    /// The two triangles of a cell.
    pub fn triangles(&self, [i, j]: [usize; 2]) -> [[Vertex<D>; 3]; 2] {
        let (start, end) = (self.vertex([i, j]), self.vertex([i + 1, j + 1]));
        [
            [start, self.vertex([i + 1, j]), end],
            [start, self.vertex([i, j + 1]), end],
        ]
    }
}
