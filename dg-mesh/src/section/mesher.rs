//! The steps from a description to a mesh.

use super::arrangement::{self, Curve};
use super::corners::{cut_at_corners, is_rough, singular};
use super::curving::curve;
use super::description::{Section, SizeField};
use super::division::{Division, Edge};
use super::filling::{fill, tangled};
use super::front::lattice;
use super::geometry::Geometry;
use super::plane::{EQUILATERAL, Point, between};
use super::sizes::{self, GRADATION, Limit, Limits};
use super::triangulation::too_close;
use crate::bernstein::MAX_DEGREE;
use crate::vector::distance;
use crate::{MAX_ELEMENTS, Mesh, MeshError};

/// A gap between curves is closed if it is under half the tolerance, and under this share of the size.
const WIDEST_GAP: f64 = 1e-3;
/// Edges that had to be straightened are halved, and the mesh made again, up to so many times.
const ATTEMPTS: usize = 5;

/// Where a mesh is farthest from a curve, relative to the size.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Misfit {
    /// The place.
    pub position: [f64; 2],
    /// How far the mesh's edge is from the curve there.
    pub distance: f64,
    /// The size that was wanted there.
    pub size: f64,
}

impl Section {
    /// About how many elements [`mesh`](Self::mesh) will make, at a cost that does not grow with their number.
    /// It leaves out those that curvature and corners add.
    pub fn estimated_elements(&self, size: SizeField) -> Result<f64, MeshError> {
        estimate(&Geometry::new(self, size, 0.0)?)
    }

    /// Near-equilateral triangles with the spacing `size`, which grows by at most about 1.5 times from one to the next.
    ///
    /// Edges on curves are polynomials of a `degree` from 1 to 10, and are shortened until they lie within `tolerance`
    /// times the size of them: down to a 64th of the size, or a quarter on rough data. If that is not enough,
    /// the worst misfit comes with the mesh.
    pub fn mesh(
        &self,
        size: SizeField,
        tolerance: f64,
        degree: usize,
    ) -> Result<(Mesh<2>, Option<Misfit>), MeshError> {
        check(tolerance, degree)?;
        let geometry = Geometry::new(self, size, (0.5 * tolerance).min(WIDEST_GAP))?;
        check_count(estimate(&geometry)?)?;
        let curves = arrangement::curves(&geometry)?;
        if curves.is_empty() {
            return Err(MeshError::Empty);
        }
        let cells = sizes::sample(&geometry, u32::MAX)?;
        let mut limits = along_curves(&geometry, &curves, &Limits::new(cells.clone()))?;
        limits.extend(&cells);
        let coarsest = limits.iter().map(|limit| limit.size).fold(0.0, f64::max);
        let wanted = Limits::new(limits);
        let curves = cut_at_corners(curves, &wanted, tolerance);
        let corners = singular(&curves, &wanted, self.corner_halvings);
        let mut division = Division::new(&curves, &wanted, corners, tolerance, degree);
        let mut attempts = 0;
        loop {
            let (points, edges) = untangle(&mut division)?;
            let lattice = lattice(&geometry, &cells, &division, &points, &edges);
            let mut triangles = fill(points, &edges, lattice, &division)?;
            let inside = |p: Point| [0, 1].map(|i| p[i].clamp(geometry.min[i], geometry.max[i]));
            triangles.pad(geometry.padding, self.padding_growth, coarsest, |p| {
                division.size(inside(p))
            });
            let (mesh, moved) = curve(&triangles, &edges, degree)?;

            let (mut misfits, mut straightened) = (Vec::new(), Vec::new());
            for (edge, moved) in edges.iter().zip(moved) {
                let [a, b] = edge.ends.map(|v| triangles.points[v]);
                let (gap, place) = edge.bend.misfit;
                let position = if gap > moved {
                    place
                } else {
                    between(a, b, 0.5)
                };
                let size = wanted.at(between(a, b, 0.5));
                if gap.max(moved) > tolerance * size {
                    misfits.push(Misfit {
                        position,
                        distance: gap.max(moved),
                        size,
                    });
                }
                let rough = || is_rough(&curves[edge.curve].line, edge.lengths[0], size);
                if moved > gap.max(tolerance * size) && !(distance(a, b) < 0.3 * size && rough()) {
                    straightened.push(edge);
                }
            }
            attempts += 1;
            if straightened.is_empty() || attempts == ATTEMPTS {
                let worst = misfits
                    .into_iter()
                    .max_by(|a, b| (a.distance / a.size).total_cmp(&(b.distance / b.size)));
                return Ok((mesh, worst));
            }
            division.split(straightened.into_iter(), false);
        }
    }
}

fn check(tolerance: f64, degree: usize) -> Result<(), MeshError> {
    let (what, value, requirement) = if !(tolerance.is_normal() && tolerance > 0.0) {
        ("the tolerance", tolerance, "finite and positive")
    } else if !(1..=MAX_DEGREE).contains(&degree) {
        (
            "the degree of the curved elements",
            degree as f64,
            "from 1 to 10",
        )
    } else {
        return Ok(());
    };
    Err(MeshError::OutOfRange {
        what,
        value,
        requirement,
    })
}

fn check_count(elements: f64) -> Result<(), MeshError> {
    let limit = MAX_ELEMENTS as f64;
    if elements <= limit {
        Ok(())
    } else {
        Err(MeshError::TooLarge { elements, limit })
    }
}

fn estimate(geometry: &Geometry) -> Result<f64, MeshError> {
    let cells = sizes::sample(geometry, 14)?;
    let (min, max, padding) = (geometry.min, geometry.max, geometry.padding);
    let count = |cell: &Limit| {
        // A cell at a wall continues through the padding.
        let extent = |i: usize| {
            let beyond = f64::from(cell.min[i] == min[i]) * padding[i][0]
                + f64::from(cell.max[i] == max[i]) * padding[i][1];
            (cell.max[i] - cell.min[i] + beyond) / cell.size
        };
        extent(0) * extent(1) * 2.0 / EQUILATERAL
    };
    let mut total: f64 = cells.iter().map(count).sum();
    // The cells can miss a thin layer, whose fine elements need several rows on each side to grow.
    let width = (max[0] - min[0]) / 64.0;
    let cell = distance(min, max) / 128.0;
    for (middle, thickness, region) in
        (0..64).flat_map(|i| geometry.layers(min[0] + (f64::from(i) + 0.5) * width))
    {
        if thickness > 0.0 && thickness < cell {
            let size = geometry.wanted(middle, region)?;
            let rows = if size < 0.5 * cell {
                thickness / size + 2.0 / GRADATION
            } else {
                0.0
            };
            total += rows * width / size * 2.0 / EQUILATERAL;
        }
    }
    Ok(total)
}

/// The sizes on both sides of the curves where they are finer than `sampled`, which can miss a thin part.
fn along_curves(
    geometry: &Geometry,
    curves: &[Curve],
    sampled: &Limits,
) -> Result<Vec<Limit>, MeshError> {
    let mut limits = Vec::new();
    for Curve { line, sides } in curves {
        let mut s = 0.0;
        while s < line.length() {
            let (point, mut size) = (line.at(s), f64::MAX);
            for region in sides.iter().filter_map(|side| side.region()) {
                size = size.min(geometry.wanted(point, region)?);
            }
            if size < geometry.resolution {
                check_count((line.length() / size).max(2.0 * MAX_ELEMENTS as f64))?;
            }
            s += 0.5 * size;
            if size < 0.99 * sampled.at(point) {
                limits.push(Limit::around(point, line.at(s), size));
            }
        }
    }
    Ok(limits)
}

/// The vertices and edges, once those whose chords cross are cut. At worst they become the curves' own segments.
fn untangle(division: &mut Division) -> Result<(Vec<Point>, Vec<Edge>), MeshError> {
    let mut before = 0;
    loop {
        let (points, edges) = division.edges();
        let tangled = tangled(&points, &edges)?;
        match tangled.first() {
            None => return Ok((points, edges)),
            Some(&i) if edges.len() == before => return Err(too_close(points[edges[i].ends[0]])),
            Some(_) => division.split(tangled.iter().map(|&i| &edges[i]), true),
        }
        before = edges.len();
    }
}
