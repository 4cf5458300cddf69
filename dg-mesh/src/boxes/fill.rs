//! Cuts a band into elements.
//!
//! Most elements here have one vertical edge and their other corners in other columns. Such an element
//! cannot be flat or inverted, whatever the heights, so any surface gives a valid mesh.

use super::band::Band;
use super::sheet::Vertex;

/// The least thickness of a tetrahedron between two crossing horizontal edges, over the columns' spacing.
/// In a regular lattice it is a half; below this, elements with vertical edges are better.
const LEAST_FLIP: f64 = 0.36;

/// Each brick is cut along the paths from its lowest corner to its highest.
pub(super) fn bricks<const D: usize>(
    band: &Band<D>,
    j: usize,
    emit: &mut impl FnMut(&[&Vertex<D>]),
) {
    let side = |i: usize| [band.corners([i, j]), band.corners([i, j + D - 2])];
    let mut left = side(0);
    for i in 0..band.top.lattice.cells()[0] {
        let right = side(i + 1);
        let ([a, c], [b, d]) = (&left, &right);
        for k in 0..a.len() - 1 {
            if D == 2 {
                emit(&[&a[k], &b[k], &b[k + 1]]);
                emit(&[&a[k], &a[k + 1], &b[k + 1]]);
                continue;
            }
            for middle in [b, c] {
                emit(&[&a[k], &middle[k], &d[k], &d[k + 1]]);
                emit(&[&a[k], &middle[k], &middle[k + 1], &d[k + 1]]);
                emit(&[&a[k], &a[k + 1], &middle[k + 1], &d[k + 1]]);
            }
        }
        left = right;
    }
}

/// Triangles between two sheets, which need not be alike.
pub(super) fn triangle_row<const D: usize>(band: &Band<D>, emit: &mut impl FnMut(&[&Vertex<D>])) {
    let [top, bottom] = [band.top, band.bottom].map(|sheet| {
        sheet
            .lattice
            .nodes()
            .map(|n| sheet.vertex(n))
            .collect::<Vec<_>>()
    });
    zip(&top, &bottom, 0, |triangle| emit(&triangle));
}

pub(super) fn triangle_columns<const D: usize>(
    band: &Band<D>,
    emit: &mut impl FnMut(&[&Vertex<D>]),
) {
    let mut left = band.corners([0, 0]);
    for i in 0..band.top.lattice.cells()[0] {
        let right = band.corners([i + 1, 0]);
        zip(&left, &right, D - 1, |triangle| emit(&triangle));
        left = right;
    }
}

/// Body-centred tetrahedra: columns of vertices stand on the cells' corners and centres.
///
/// Each stack of cells ends in two halved pyramids. The rest is cut up by the edges of the lattice: around each
/// stand two corner columns and the centre columns on either side, or on one side at a wall.
pub(super) fn body_centred<const D: usize>(
    band: &Band<D>,
    j: usize,
    emit: &mut impl FnMut(&[&Vertex<D>]),
) {
    let [x, y] = &band.top.lattice.axes;
    let mut left = [j, j + 1].map(|j| band.corners([0, j]));
    let mut previous = Vec::new();
    for i in 0..x.cells() {
        let right = [j, j + 1].map(|j| band.corners([i + 1, j]));
        let centres = band.centres([i, j]);
        for (sheet, apex) in [
            (band.bottom, &centres[0]),
            (band.top, &centres[centres.len() - 1]),
        ] {
            for [a, b, c] in &sheet.triangles([i, j]) {
                emit(&[a, b, c, apex]);
            }
        }
        if x.is_wall(i) {
            prism([&left[0], &left[1], &centres], emit);
        } else {
            let spacing = band.corner_column([i, j]).spacing;
            diamond([&left[0], &left[1], &previous, &centres], spacing, emit);
        }
        if y.is_wall(j) {
            prism([&left[0], &right[0], &centres], emit);
        } else {
            let spacing = band.corner_column([i, j]).spacing;
            diamond(
                [&left[0], &right[0], &band.centres([i, j - 1]), &centres],
                spacing,
                emit,
            );
        }
        if x.is_wall(i + 1) {
            prism([&right[0], &right[1], &centres], emit);
        }
        if y.is_wall(j + 1) {
            prism([&left[1], &right[1], &centres], emit);
        }
        (left, previous) = (right, centres);
    }
}

/// Triangles between two chains of vertices that run along an axis.
pub(super) fn zip<'a, const D: usize>(
    a: &'a [Vertex<D>],
    b: &'a [Vertex<D>],
    axis: usize,
    mut emit: impl FnMut([&'a Vertex<D>; 3]),
) {
    let mut front = [0; 2];
    while let Some(next) = lowest([a, b], front, axis) {
        emit([&a[front[0]], &b[front[1]], &[a, b][next][front[next] + 1]]);
        front[next] += 1;
    }
}

/// The chain whose next edge has the lowest middle. Ties go to the first, so two chains
/// are always joined alike if they are listed in the same order.
#[inline]
fn lowest<const D: usize, const N: usize>(
    chains: [&[Vertex<D>]; N],
    front: [usize; N],
    axis: usize,
) -> Option<usize> {
    let mut best = (None, f64::INFINITY);
    for c in 0..N {
        if let [from, to, ..] = &chains[c][front[c]..] {
            let middle = from.position[axis] + to.position[axis];
            if middle < best.1 {
                best = (Some(c), middle);
            }
        }
    }
    best.0
}

/// Tetrahedra between three columns.
fn prism<const D: usize>(columns: [&[Vertex<D>]; 3], emit: &mut impl FnMut(&[&Vertex<D>])) {
    let mut front = [0; 3];
    while let Some(next) = lowest(columns, front, D - 1) {
        let [a, b, c] = [0, 1, 2].map(|c| &columns[c][front[c]]);
        front[next] += 1;
        emit(&[a, b, c, &columns[next][front[next]]]);
    }
}

/// Tetrahedra between two corner columns and the two centre columns beside them.
///
/// A front of two triangles climbs the columns, one vertex at a time. Its diagonal joins the corners at first and
/// at last. A tetrahedron on all four columns flips it, after which a step takes one tetrahedron and not two.
fn diamond<const D: usize>(
    columns: [&[Vertex<D>]; 4],
    spacing: f64,
    emit: &mut impl FnMut(&[&Vertex<D>]),
) {
    let at = |front: [usize; 4]| [0, 1, 2, 3].map(|c| &columns[c][front[c]]);
    // How far the edge between the centres passes above that between the corners.
    let clearance = |front: [usize; 4]| {
        let [a, b, c, d] = at(front).map(|v| v.position);
        let cross = |u: [f64; 2], v: [f64; 2]| u[0] * v[1] - u[1] * v[0];
        let [ab, cd, ac] = [(a, b), (c, d), (a, c)].map(|(p, q)| [q[0] - p[0], q[1] - p[1]]);
        let (s, t) = (cross(ac, cd) / cross(ab, cd), cross(ac, ab) / cross(ab, cd));
        let z = D - 1;
        (c[z] + t * (d[z] - c[z]) - a[z] - s * (b[z] - a[z])) / spacing
    };
    let mut steps = Vec::with_capacity(columns.iter().map(|column| column.len()).sum());
    let mut front = [0; 4];
    loop {
        let next = lowest(columns, front, D - 1);
        steps.push((front, next, clearance(front)));
        let Some(next) = next else { break };
        front[next] += 1;
    }
    let last_return = steps
        .iter()
        .rposition(|&(_, _, clearance)| clearance <= -LEAST_FLIP)
        .unwrap_or(0);

    let mut joins_centres = false;
    for (step, &(front, next, clearance)) in steps.iter().enumerate() {
        let vertices = at(front);
        let flip = match joins_centres {
            false => step < last_return && matches!(next, Some(0 | 1)) && clearance >= LEAST_FLIP,
            true => step == last_return || matches!(next, Some(2 | 3)) && clearance <= -LEAST_FLIP,
        };
        if flip {
            emit(&vertices);
            joins_centres = !joins_centres;
        }
        let Some(next) = next else { break };
        let above = &columns[next][front[next] + 1];
        let [a, b, c, d] = vertices;
        let (diagonal, others) = if joins_centres {
            ([c, d], [0, 1])
        } else {
            ([a, b], [2, 3])
        };
        for other in others
            .into_iter()
            .filter(|&other| other == next || !others.contains(&next))
        {
            emit(&[diagonal[0], diagonal[1], vertices[other], above]);
        }
    }
}
