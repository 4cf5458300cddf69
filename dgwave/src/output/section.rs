//! The part of the mesh that a view shows, as simplices inside its elements.

use dg_core::{Boundary, Discretization};
use dg_mesh::{Mesh, Neighbor};

use super::snapshot_table::View;
use crate::Point;
use crate::spatial::embed;

/// A triangle, or a tetrahedron, whose corners are barycentric coordinates in an element.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patch {
    pub element: usize,
    /// A triangle leaves the last at zero.
    corners: [[f64; 4]; 4],
}

fn vertex(i: usize) -> [f64; 4] {
    [0, 1, 2, 3].map(|j| f64::from(i == j))
}

impl Patch {
    fn triangle(element: usize, [a, b, c]: [[f64; 4]; 3]) -> Self {
        Self {
            element,
            corners: [a, b, c, [0.0; 4]],
        }
    }

    /// A point of the patch, in its element.
    pub fn barycentric(&self, own: &[f64; 4]) -> [f64; 4] {
        [0, 1, 2, 3].map(|j| (0..4).map(|i| own[i] * self.corners[i][j]).sum())
    }

    pub fn corners<const D: usize>(&self, mesh: &Mesh<D>) -> [Point; 4] {
        let mut points = [[0.0; 3]; 4];
        for (j, &number) in mesh.element(self.element).iter().enumerate() {
            let vertex = embed(mesh.vertices()[number as usize]);
            for (point, corner) in points.iter_mut().zip(&self.corners) {
                (0..3).for_each(|axis| point[axis] += corner[j] * vertex[axis]);
            }
        }
        points
    }

    /// Orders the corners so that a tetrahedron's volume, or a triangle's normal along `towards`, is positive.
    fn oriented<const D: usize>(mut self, mesh: &Mesh<D>, towards: Option<Point>) -> Self {
        let [origin, a, b, c] = self.corners(mesh);
        let [a, b, c] = [a, b, c].map(|point| [0, 1, 2].map(|i| point[i] - origin[i]));
        let c = towards.unwrap_or(c);
        let volume: f64 = (0..3)
            .map(|i| c[i] * (a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]))
            .sum();
        if volume < 0.0 {
            self.corners.swap(1, 2);
        }
        self
    }
}

/// The patches of a view, element by element.
pub(super) fn patches<const D: usize>(
    discretization: &Discretization<D>,
    view: View,
) -> impl Iterator<Item = Patch> {
    let mesh = discretization.mesh();
    // A plane along faces takes them from the elements above it, unless there are none.
    let flip = matches!(view, View::Slice { axis, at } if at >= embed(mesh.bounds().1)[axis]);
    (0..mesh.element_count()).flat_map(move |element| match view {
        View::Whole if D == 2 => vec![Patch::triangle(element, [0, 1, 2].map(vertex)).oriented(mesh, Some([0.0, -1.0, 0.0]))],
        View::Whole => vec![Patch { element, corners: [0, 1, 2, 3].map(vertex) }.oriented(mesh, None)],
        View::Slice { axis, at } => cut(mesh, element, axis, at, flip),
        View::FreeSurface => (0..=D)
            .filter(|&face| matches!(mesh.neighbor(element, face), Neighbor::Boundary(tag) if discretization.boundary(tag) == Boundary::Free))
            .map(|face| {
                let outward = embed(mesh.simplex(element).outward_normal(face));
                Patch::triangle(element, [1, 2, 3].map(|i| vertex((face + i) % 4))).oriented(mesh, Some(outward))
            })
            .collect(),
    })
}

/// Where a plane cuts a tetrahedron: in nothing, a triangle, or a quadrilateral as two triangles.
fn cut<const D: usize>(
    mesh: &Mesh<D>,
    element: usize,
    axis: usize,
    at: f64,
    flip: bool,
) -> Vec<Patch> {
    let sign = if flip { -1.0 } else { 1.0 };
    let mut heights = [0, 1, 2, 3]
        .map(|i| sign * (mesh.vertices()[mesh.element(element)[i] as usize][axis] - at));
    let extent = heights
        .iter()
        .fold(0.0, |largest: f64, h| largest.max(h.abs()));
    heights
        .iter_mut()
        .filter(|h| h.abs() < 1e-9 * extent)
        .for_each(|h| *h = 0.0);
    if heights.iter().all(|&h| h > 0.0) || heights.iter().all(|&h| h <= 0.0) {
        return Vec::new();
    }
    let (above, below): (Vec<usize>, Vec<usize>) = (0..4).partition(|&i| heights[i] > 0.0);
    let edges = match (&above[..], &below[..]) {
        (&[a, b], &[c, d]) => vec![(a, c), (a, d), (b, d), (b, c)],
        _ => above
            .iter()
            .flat_map(|&a| below.iter().map(move |&b| (a, b)))
            .collect(),
    };
    let crossing = |(a, b): (usize, usize)| {
        let share = heights[a] / (heights[a] - heights[b]);
        [0, 1, 2, 3].map(|j| (1.0 - share) * vertex(a)[j] + share * vertex(b)[j])
    };
    let points: Vec<_> = edges.into_iter().map(crossing).collect();
    let fan = (2..points.len()).map(|i| [points[0], points[i - 1], points[i]]);
    let normal = [0, 1, 2].map(|i| f64::from(i == axis));
    fan.filter(|[a, b, c]| a != b && b != c && c != a)
        .map(|corners| Patch::triangle(element, corners).oriented(mesh, Some(normal)))
        .collect()
}
