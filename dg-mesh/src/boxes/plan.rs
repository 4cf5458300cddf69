//! The sheets and bands of a box, before any vertex is placed.

use super::axis::{Pattern, Span};
use super::description::BoxMesh;
use super::strata::Strata;

/// Where a sheet lies, and how fine it is.
#[derive(Clone, Copy)]
pub(super) struct Level {
    /// The horizon that it follows, if any.
    pub horizon: Option<usize>,
    /// Its height above that horizon, or above zero.
    pub offset: f64,
    pub size: f64,
}

/// What fills a band.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fill {
    /// So many rows of cut bricks.
    Bricks(f64),
    /// So many rows of triangles.
    Rows(f64),
    /// Columns of vertices, each with as many as its height takes.
    Columns,
    /// One row that joins sheets of different sizes.
    Transition,
}

/// A band, as planned.
#[derive(Clone, Copy)]
pub(super) struct Course {
    pub fill: Fill,
    pub layer: usize,
}

/// Course `c` lies between levels `c` and `c + 1`, from the top.
pub(super) struct Plan<'a, const D: usize> {
    pub spec: &'a BoxMesh<D>,
    pub strata: &'a Strata,
    pub pattern: Pattern,
    pub spans: Vec<Span>,
    pub levels: Vec<Level>,
    pub courses: Vec<Course>,
}

impl<const D: usize> Plan<'_, D> {
    pub fn mean_height(&self, level: Level) -> f64 {
        level.offset
            + level
                .horizon
                .map_or(0.0, |h| self.strata.horizons[h].heights.mean)
    }

    /// The cells of a sheet.
    pub fn cells(&self, level: Level) -> f64 {
        self.spans
            .iter()
            .map(|span| span.cells(level.size).iter().sum::<f64>())
            .product()
    }

    /// About how many elements there will be.
    pub fn elements(&self) -> f64 {
        let elements = |(course, pair): (&Course, &[Level])| {
            let (top, bottom) = (self.cells(pair[0]), self.cells(pair[1]));
            let (fine, coarse) = (top.max(bottom), top.min(bottom));
            let thickness = self.mean_height(pair[0]) - self.mean_height(pair[1]);
            match (course.fill, D) {
                (Fill::Bricks(rows) | Fill::Rows(rows), _) => {
                    fine * rows * if D == 2 { 2.0 } else { 6.0 }
                }
                (Fill::Columns, _) => {
                    fine * self.pattern.rows(thickness, pair[0].size)
                        * if D == 2 { 2.0 } else { 12.0 }
                }
                (Fill::Transition, 2) => fine + coarse,
                (Fill::Transition, _) => {
                    2.0 * fine + 8.0 * coarse + 2.0 * fine.sqrt() * coarse.sqrt()
                }
            }
        };
        let total: f64 = self
            .courses
            .iter()
            .zip(self.levels.windows(2))
            .map(elements)
            .sum();
        if total.is_nan() { f64::INFINITY } else { total }
    }
}
