//! Gmsh's element types.

use crate::read::Reason;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Point,
    Line,
    Triangle,
    Quadrilateral,
    Tetrahedron,
}

/// The type numbers of each shape, with their numbers of nodes. Corners come first in all of them.
#[rustfmt::skip]
const TYPES: [(Shape, &[(i64, usize)]); 5] = [
    (Shape::Tetrahedron, &[(4, 4), (11, 10), (29, 20), (30, 35), (31, 56), (32, 22), (33, 28), (71, 84), (72, 120),
        (73, 165), (74, 220), (75, 286), (79, 34), (80, 40), (81, 46), (82, 52), (83, 58), (137, 16)]),
    (Shape::Triangle, &[(2, 3), (9, 6), (20, 9), (21, 10), (22, 12), (23, 15), (24, 15), (25, 21), (42, 28), (43, 36),
        (44, 45), (45, 55), (46, 66), (52, 18), (53, 21), (54, 24), (55, 27), (56, 30)]),
    (Shape::Quadrilateral, &[(3, 4), (10, 9), (16, 8), (36, 16), (37, 25), (38, 36), (39, 12), (40, 16), (41, 20),
        (47, 49), (48, 64), (49, 81), (50, 100), (51, 121), (57, 24), (58, 28), (59, 32), (60, 36), (61, 40)]),
    (Shape::Line, &[(1, 2), (8, 3), (26, 4), (27, 5), (28, 6), (62, 7), (63, 8), (64, 9), (65, 10), (66, 11)]),
    (Shape::Point, &[(15, 1)]),
];

impl Shape {
    /// The shape and the number of nodes of an element type.
    pub fn of_type(number: i64) -> Result<(Self, usize), Reason> {
        for (shape, types) in TYPES {
            if let Some(&(_, nodes)) = types.iter().find(|&&(known, _)| known == number) {
                return Ok((shape, nodes));
            }
        }
        let name = match number {
            5 | 12 | 17 | 88 | 92..=105 => "hexahedra".into(),
            6 | 13 | 18 | 89..=91 | 106..=117 => "prisms".into(),
            7 | 14 | 19 | 118..=132 => "pyramids".into(),
            _ => format!("elements of type {number}"),
        };
        Err(Reason::unsupported(
            format!("the mesh has {name}"),
            "make it of tetrahedra: remove Recombine from the .geo file, and set Mesh.RecombineAll = 0 and \
             Mesh.SubdivisionAlgorithm = 0",
        ))
    }

    pub fn dimension(self) -> usize {
        match self {
            Self::Point => 0,
            Self::Line => 1,
            Self::Triangle | Self::Quadrilateral => 2,
            Self::Tetrahedron => 3,
        }
    }

    pub fn corners(self) -> usize {
        if self == Self::Quadrilateral {
            4
        } else {
            self.dimension() + 1
        }
    }
}
