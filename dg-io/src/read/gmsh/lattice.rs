//! Where the nodes of a higher-order element belong, in the order in which Gmsh lists them.
//!
//! Corners come first, then the nodes of each edge, of each face, and of the inside. Those within a face or the
//! inside are listed as a smaller element of the same shape. An incomplete element stops after its edges.

use std::array::from_fn;

use super::shape::Shape;

/// Whole steps: towards each corner of a simplex, or along the two axes of a quadrilateral.
pub(super) type Steps = [i32; 4];

const TRIANGLE_EDGES: [[usize; 2]; 3] = [[0, 1], [1, 2], [2, 0]];
const QUADRILATERAL_EDGES: [[usize; 2]; 4] = [[0, 1], [1, 2], [2, 3], [3, 0]];
const TETRAHEDRON_EDGES: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]];
const TETRAHEDRON_FACES: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [3, 1, 2]];

/// The corners of the unit square.
const SQUARE: [Steps; 4] = [[0, 0, 0, 0], [1, 0, 0, 0], [1, 1, 0, 0], [0, 1, 0, 0]];

/// The nodes of a complete element, but for those inside a quadrilateral: its halves are best shaped with a straight
/// diagonal.
pub(super) fn lattice(shape: Shape, degree: i32) -> Vec<Steps> {
    if degree <= 0 {
        return vec![[0; 4]; usize::from(degree == 0)];
    }
    let unit = |corner: usize| match shape {
        Shape::Quadrilateral => SQUARE[corner],
        _ => from_fn(|i| i32::from(i == corner)),
    };
    let edges: &[[usize; 2]] = match shape {
        Shape::Tetrahedron => &TETRAHEDRON_EDGES,
        Shape::Quadrilateral => &QUADRILATERAL_EDGES,
        _ => &TRIANGLE_EDGES,
    };
    let mut nodes: Vec<Steps> = (0..shape.corners())
        .map(|corner| unit(corner).map(|x| x * degree))
        .collect();
    for &[a, b] in edges {
        nodes.extend((1..degree).map(|k| from_fn(|i| (degree - k) * unit(a)[i] + k * unit(b)[i])));
    }
    for face in TETRAHEDRON_FACES
        .iter()
        .filter(|_| shape == Shape::Tetrahedron)
    {
        let on_face =
            |own: Steps| from_fn(|i| (0..3).map(|k| (own[k] + 1) * unit(face[k])[i]).sum());
        nodes.extend(
            lattice(Shape::Triangle, degree - 3)
                .into_iter()
                .map(on_face),
        );
    }
    if shape != Shape::Quadrilateral {
        let inward = |own: Steps| from_fn(|i| own[i] + i32::from(i < shape.corners()));
        nodes.extend(
            lattice(shape, degree - shape.corners() as i32)
                .into_iter()
                .map(inward),
        );
    }
    nodes
}

/// A node of a quadrilateral as one of the triangle on three of its corners, if it lies in that.
pub(super) fn in_half(node: Steps, corners: [usize; 3], degree: i32) -> Option<Steps> {
    let at = corners.map(|corner| SQUARE[corner].map(|x| x * degree));
    let area =
        |[p, q, r]: [Steps; 3]| (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
    let steps = from_fn(|k| match k {
        3 => 0,
        _ => degree * area(from_fn(|i| if i == k { node } else { at[i] })) / area(at),
    });
    steps.iter().all(|&n| n >= 0).then_some(steps)
}
