//! The part of the mesh that a view shows, as simplices inside its elements.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use dg_core::{Boundary, Discretization};
use dg_mesh::{CUT, Mesh, Neighbor};
use dg_seismic::stages::{Point, embed};

use super::subdivision::Subdivision;
use crate::case::output::snapshots::View;

/// A curved element is sliced as these straight ones.
static SLICED: LazyLock<Subdivision> = LazyLock::new(|| Subdivision::new(3, 4));

/// Where each point of a curved element lies.
type Curve = Arc<dyn Fn(&[f64; 4]) -> Point + Send + Sync>;

/// A triangle, or a tetrahedron, whose corners are barycentric coordinates in an element.
#[derive(Clone)]
pub(in crate::output) struct Patch {
    /// Its number in the whole mesh.
    pub element: usize,
    pub region: u32,
    /// The element's own. A triangle leaves the last at zero, here and in `corners`.
    vertices: [Point; 4],
    corners: [[f64; 4]; 4],
    curve: Option<Curve>,
}

fn vertex(i: usize) -> [f64; 4] {
    [0, 1, 2, 3].map(|j| f64::from(i == j))
}

impl Patch {
    fn new<const D: usize>(mesh: &Mesh<D>, element: usize, corners: &[[f64; 4]]) -> Self {
        let simplex = mesh.simplex(element);
        // A patch may outlive its page of the mesh.
        let curve = mesh.is_curved(element).then(|| {
            let alone =
                Mesh::<D>::from_excerpts([&mesh.excerpt(&[element as u32])[..]], mesh.bounds());
            Arc::new(move |at: &[f64; 4]| embed(alone.point(0, at))) as Curve
        });
        Self {
            curve,
            element: mesh.number(element),
            region: mesh.region(element),
            vertices: [0, 1, 2, 3]
                .map(|i| simplex.corners().get(i).map_or([0.0; 3], |&at| embed(at))),
            corners: [0, 1, 2, 3].map(|i| corners.get(i).copied().unwrap_or_default()),
        }
    }

    /// A point of the patch, in its element.
    pub fn barycentric(&self, own: &[f64; 4]) -> [f64; 4] {
        [0, 1, 2, 3].map(|j| (0..4).map(|i| own[i] * self.corners[i][j]).sum())
    }

    /// Where a point of its element lies.
    pub fn position(&self, barycentric: &[f64; 4]) -> Point {
        if let Some(curve) = &self.curve {
            return curve(barycentric);
        }
        [0, 1, 2].map(|axis| {
            (0..4)
                .map(|j| barycentric[j] * self.vertices[j][axis])
                .sum()
        })
    }

    pub fn is_curved(&self) -> bool {
        self.curve.is_some()
    }

    pub fn corners(&self) -> [Point; 4] {
        self.corners.map(|corner| self.position(&corner))
    }

    /// Orders the corners so that a tetrahedron's volume, or a triangle's normal along `towards`, is positive.
    fn oriented(mut self, towards: Option<Point>) -> Self {
        let [origin, a, b, c] = self.corners();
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

pub(in crate::output) struct Section<'a, const D: usize> {
    discretization: &'a Discretization<D>,
    view: View,
    /// A mesh with all the view's elements. Those of a whole box in parts are generated a page at a time instead.
    held: Option<Cow<'a, Mesh<D>>>,
}

impl<'a, const D: usize> Section<'a, D> {
    pub fn new(discretization: &'a Discretization<D>, view: View) -> Self {
        let held = match (discretization.blueprint(), view) {
            (None, _) => Some(Cow::Borrowed(discretization.mesh())),
            (Some(_), View::Whole) => None,
            (Some(whole), View::FreeSurface) => Some(Cow::Owned(whole.walls())),
            (Some(whole), View::Slice { axis, at }) => {
                let (mut min, mut max) = discretization.mesh().bounds();
                (min[axis], max[axis]) = (at, at);
                Some(Cow::Owned(whole.meeting(min, max)))
            }
        };
        Self {
            discretization,
            view,
            held,
        }
    }

    /// Element by element, ascending.
    pub fn patches(&self) -> impl Iterator<Item = Patch> {
        let paged = self
            .discretization
            .blueprint()
            .filter(|_| self.held.is_none());
        let pages = paged
            .into_iter()
            .flat_map(|whole| whole.pages().map(Cow::Owned));
        let meshes = pages.chain(self.held.as_deref().map(Cow::Borrowed));
        meshes.flat_map(move |mesh| {
            (0..mesh.element_count()).flat_map(move |element| self.patches_in(&mesh, element))
        })
    }

    fn patches_in(&self, mesh: &Mesh<D>, element: usize) -> Vec<Patch> {
        match self.view {
            View::Whole => {
                let whole = Patch::new(mesh, element, &[0, 1, 2, 3].map(vertex)[..=D]);
                vec![whole.oriented((D == 2).then_some([0.0, -1.0, 0.0]))]
            }
            View::Slice { axis, at } => {
                // A plane along faces takes them from the elements above it, unless there are none.
                cut(mesh, element, axis, at, at >= mesh.bounds().1[axis])
            }
            View::FreeSurface => {
                let is_free = |&face: &usize| match mesh.neighbor(element, face) {
                    Neighbor::Boundary(tag) => {
                        tag != CUT && self.discretization.boundary(tag) == Boundary::Free
                    }
                    Neighbor::Element { .. } => false,
                };
                let patch = |face: usize| {
                    let outward = embed(mesh.simplex(element).outward_normal(face));
                    Patch::new(mesh, element, &[1, 2, 3].map(|i| vertex((face + i) % 4)))
                        .oriented(Some(outward))
                };
                (0..=D).filter(is_free).map(patch).collect()
            }
        }
    }
}

/// Where a plane cuts a tetrahedron.
fn cut<const D: usize>(
    mesh: &Mesh<D>,
    element: usize,
    axis: usize,
    at: f64,
    flip: bool,
) -> Vec<Patch> {
    let (sign, simplex) = (if flip { -1.0 } else { 1.0 }, mesh.simplex(element));
    let triangles: Vec<_> = if mesh.is_curved(element) {
        let height = |point: [f64; 4]| sign * (mesh.point(element, &point)[axis] - at);
        let Subdivision { points, pieces } = &*SLICED;
        let heights: Vec<f64> = points.iter().copied().map(height).collect();
        let of_piece =
            |piece: &[usize; 4]| cut_straight(piece.map(|k| points[k]), piece.map(|k| heights[k]));
        pieces.iter().flat_map(of_piece).collect()
    } else {
        let heights = [0, 1, 2, 3].map(|i| sign * (simplex.corners()[i][axis] - at));
        cut_straight([0, 1, 2, 3].map(vertex), heights)
    };
    let Some(first) = triangles.first() else {
        return Vec::new();
    };
    let (patch, normal) = (
        Patch::new(mesh, element, first),
        [0, 1, 2].map(|i| f64::from(i == axis)),
    );
    let with = |&[a, b, c]: &[[f64; 4]; 3]| Patch {
        corners: [a, b, c, [0.0; 4]],
        ..patch.clone()
    };
    triangles
        .iter()
        .map(|corners| with(corners).oriented(Some(normal)))
        .collect()
}

/// Nothing, a triangle, or a quadrilateral as two triangles, for corners at these heights above the plane.
fn cut_straight(corners: [[f64; 4]; 4], mut heights: [f64; 4]) -> Vec<[[f64; 4]; 3]> {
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
        [0, 1, 2, 3].map(|j| (1.0 - share) * corners[a][j] + share * corners[b][j])
    };
    let points: Vec<_> = edges.into_iter().map(crossing).collect();
    let fan = (2..points.len()).map(|i| [points[0], points[i - 1], points[i]]);
    fan.filter(|[a, b, c]| a != b && b != c && c != a).collect()
}
