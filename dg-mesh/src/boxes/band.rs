//! The elements between two sheets: their columns of vertices.

use super::column::{Column, Levels};
use super::plan::Fill;
use super::sheet::{Sheet, Vertex};

/// What a band has besides its sheets.
pub(super) struct Interior {
    pub fill: Fill,
    pub layer: usize,
    pub region: u32,
    pub levels: Levels,
    /// The number of the first inner vertex above each node.
    pub corners: Vec<u64>,
    /// The same for each cell, by its first node.
    pub centres: Vec<u64>,
}

/// The elements between two sheets.
#[derive(Clone, Copy)]
pub(super) struct Band<'a, const D: usize> {
    pub top: &'a Sheet<D>,
    pub bottom: &'a Sheet<D>,
    pub interior: &'a Interior,
}

impl<'a, const D: usize> Band<'a, D> {
    pub fn region(&self) -> u32 {
        self.interior.region
    }

    pub fn coarse_and_fine(&self) -> [&'a Sheet<D>; 2] {
        if self.top.lattice.len() <= self.bottom.lattice.len() {
            [self.top, self.bottom]
        } else {
            [self.bottom, self.top]
        }
    }

    /// How many lines of cells it has along y.
    pub fn lines(&self) -> usize {
        self.coarse_and_fine()[0].lattice.cells()[1].max(1)
    }

    pub fn corner_column(&self, node: [usize; 2]) -> Column {
        let (bottom, top) = (self.bottom.height(node), self.top.height(node));
        match self.interior.fill {
            Fill::Bricks(rows) => Column::even(bottom, top, rows as usize),
            _ => {
                let shifted = D == 2 && self.top.lattice.wrap(node)[0] % 2 == 1;
                self.interior
                    .levels
                    .column(bottom, top, if shifted { 0.5 } else { 0.0 })
            }
        }
    }

    pub fn centre_column(&self, cell: [usize; 2]) -> Column {
        self.interior.levels.column(
            self.bottom.centre_height(cell),
            self.top.centre_height(cell),
            0.0,
        )
    }

    /// The vertices above a node, from the bottom sheet's to the top sheet's.
    pub fn corners(&self, node: [usize; 2]) -> Vec<Vertex<D>> {
        let (lattice, column) = (&self.top.lattice, self.corner_column(node));
        let [first, first_image] =
            [node, lattice.wrap(node)].map(|n| self.interior.corners[lattice.index(n)]);
        let (position, sides) = (lattice.position(node), lattice.sides(node));
        let inner = (0..column.rows as u64 - 1).map(|k| Vertex {
            image: first_image + k,
            sides,
            ..Vertex::inner(position, column.height(k as f64 + 1.0), first + k)
        });
        [self.bottom.vertex(node)]
            .into_iter()
            .chain(inner)
            .chain([self.top.vertex(node)])
            .collect()
    }

    /// The vertices in the middle of a stack of cells, from the bottom.
    pub fn centres(&self, cell: [usize; 2]) -> Vec<Vertex<D>> {
        let (column, position, first) = (
            self.centre_column(cell),
            self.top.lattice.centre(cell),
            self.first_centre(cell),
        );
        (0..column.rows as u64)
            .map(|k| Vertex::inner(position, column.height(k as f64 + 0.5), first + k))
            .collect()
    }

    /// The number of the lowest of them. A transition may ask before they are numbered.
    pub fn first_centre(&self, cell: [usize; 2]) -> u64 {
        self.interior
            .centres
            .get(self.coarse_and_fine()[0].lattice.index(cell))
            .copied()
            .unwrap_or(u64::MAX)
    }
}
