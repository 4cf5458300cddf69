//! Extends a mesh straight outwards from the walls of its box.

use std::collections::BTreeMap;

use super::plane::Point;
use crate::side;

/// A face on the boundary, and the region of its element.
#[derive(Clone, Copy)]
pub(super) struct Face {
    pub ends: [usize; 2],
    pub tag: u32,
    pub region: u32,
}

pub(super) struct Triangles {
    pub points: Vec<Point>,
    pub elements: Vec<([usize; 3], u32)>,
    pub boundary: Vec<Face>,
}

impl Triangles {
    /// Adds whole cells outside the sides, and then below and above. `growth` is as `BoxMesh::padding_growth`.
    pub fn pad(
        &mut self,
        padding: [[f64; 2]; 2],
        growth: f64,
        coarsest: f64,
        size: impl Fn(Point) -> f64,
    ) {
        for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            if padding[axis][end] == 0.0 {
                continue;
            }
            let tag = side::of_axis::<2>(axis)[end];
            let wall = self
                .boundary
                .iter()
                .filter(|face| face.tag == tag)
                .flat_map(|face| face.ends);
            let sizes: BTreeMap<usize, f64> = wall
                .map(|vertex| (vertex, size(self.points[vertex])))
                .collect();
            let (cell, growth) = match axis {
                0 => (coarsest, growth),
                _ => (sizes.values().copied().fold(0.0, f64::max), 0.0),
            };
            let thickness = (padding[axis][end] / cell - 1e-9).ceil().max(1.0) * cell;
            let mut order: Vec<usize> = sizes.keys().copied().collect();
            order.sort_by(|&a, &b| self.points[a][1 - axis].total_cmp(&self.points[b][1 - axis]));
            let mut lines = BTreeMap::new();
            for (i, vertex) in order.into_iter().enumerate() {
                let mut line = vec![vertex];
                for share in shares(
                    thickness / cell,
                    sizes[&vertex] / cell,
                    growth * thickness,
                    i % 2 == 1,
                ) {
                    let mut point = self.points[vertex];
                    point[axis] += [-1.0, 1.0][end] * share * thickness;
                    line.push(self.points.len());
                    self.points.push(point);
                }
                lines.insert(vertex, line);
            }
            self.fill(axis, tag, &lines);
        }
    }

    /// Joins the lines that run outwards from the ends of each face of a wall.
    fn fill(&mut self, axis: usize, tag: u32, lines: &BTreeMap<usize, Vec<usize>>) {
        let (wall, others): (Vec<Face>, Vec<Face>) =
            self.boundary.iter().partition(|face| face.tag == tag);
        self.boundary.clone_from(&others);
        let mut regions: BTreeMap<usize, Vec<u32>> = BTreeMap::new();
        for face in wall {
            let [a, b] = face.ends.map(|vertex| &lines[&vertex]);
            let gap =
                |i: usize, j: usize| (self.points[a[i]][axis] - self.points[b[j]][axis]).abs();
            let (mut i, mut j) = (0, 0);
            while i + 1 < a.len() || j + 1 < b.len() {
                let base = [a[i], b[j]];
                let along_a = j + 1 == b.len() || i + 1 < a.len() && gap(i + 1, j) < gap(i, j + 1);
                (i, j) = if along_a { (i + 1, j) } else { (i, j + 1) };
                self.elements.push((
                    [base[0], base[1], if along_a { a[i] } else { b[j] }],
                    face.region,
                ));
            }
            self.boundary.push(Face {
                ends: [a[i], b[j]],
                ..face
            });
            face.ends
                .iter()
                .for_each(|&vertex| regions.entry(vertex).or_default().push(face.region));
        }
        // Where the wall ends, the boundary that meets it continues.
        for face in others {
            for vertex in face.ends {
                if let Some(&[region]) = regions.get(&vertex).map(Vec::as_slice) {
                    let faces = lines[&vertex].windows(2).map(|pair| Face {
                        ends: [pair[0], pair[1]],
                        region,
                        ..face
                    });
                    self.boundary.extend(faces);
                }
            }
        }
    }
}

/// The depths of a line's vertices, as shares of a padding that is `cells` of the coarsest size thick.
///
/// Its cells start at `ratio` times that size, and widen so that all grow alike once the depth ξ is stretched
/// to sinh(`growth` ξ). Those of a `shifted` line lie between the others, for better triangles.
fn shares(cells: f64, ratio: f64, growth: f64, shifted: bool) -> Vec<f64> {
    let own = (growth.sinh() / ratio).asinh();
    let widens = ratio < 1.0 && growth > 0.0 && own.is_finite();
    let count = (cells * if widens { own / growth } else { 1.0 / ratio } + 0.2)
        .floor()
        .max(1.0);
    let n = count as usize;
    let steps: Vec<f64> = match shifted && n >= 4 {
        true => (1..n - 1)
            .map(|i| i as f64 + 0.5 + 0.25 * (f64::from(i == n - 2) - f64::from(i == 1)))
            .collect(),
        false => (1..n).map(|i| i as f64).collect(),
    };
    let depth = |step: f64| match widens {
        true => (ratio * (own * step / count).sinh()).asinh() / growth,
        false => step / count,
    };
    steps.into_iter().map(depth).chain([1.0]).collect()
}
