//! Gmsh's element types.

use crate::read::Reason;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Point,
    Line,
    Triangle,
    Quadrilateral,
    Tetrahedron,
}

/// The type numbers of each shape, from degree 1 to 10: first the complete elements, and then those that have
/// nodes only on their edges. Corners come first in all of them.
#[rustfmt::skip]
const TYPES: [(Shape, [[i64; 10]; 2]); 4] = [
    (Shape::Tetrahedron, [[4, 11, 29, 30, 31, 71, 72, 73, 74, 75], [4, 11, 137, 32, 33, 79, 80, 81, 82, 83]]),
    (Shape::Triangle, [[2, 9, 21, 23, 25, 42, 43, 44, 45, 46], [2, 9, 20, 22, 24, 52, 53, 54, 55, 56]]),
    (Shape::Quadrilateral, [[3, 10, 36, 37, 38, 47, 48, 49, 50, 51], [3, 16, 39, 40, 41, 57, 58, 59, 60, 61]]),
    (Shape::Line, [[1, 8, 26, 27, 28, 62, 63, 64, 65, 66]; 2]),
];

const POINT: i64 = 15;

/// An element type.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    pub shape: Shape,
    pub degree: u8,
    pub nodes: usize,
}

impl Shape {
    /// The element type with this number.
    pub fn of_type(number: i64) -> Result<Kind, Reason> {
        if number == POINT {
            return Ok(Kind {
                shape: Self::Point,
                degree: 1,
                nodes: 1,
            });
        }
        for (shape, types) in TYPES {
            if let Some(place) = types
                .as_flattened()
                .iter()
                .position(|&known| known == number)
            {
                let p = place % 10 + 1;
                let nodes = match (shape, place < 10) {
                    (Self::Tetrahedron, true) => (p + 1) * (p + 2) * (p + 3) / 6,
                    (Self::Tetrahedron, false) => 6 * p - 2,
                    (Self::Triangle, true) => (p + 1) * (p + 2) / 2,
                    (Self::Quadrilateral, true) => (p + 1) * (p + 1),
                    (Self::Triangle | Self::Quadrilateral, false) => shape.corners() * p,
                    (Self::Line | Self::Point, _) => p + 1,
                };
                return Ok(Kind {
                    shape,
                    degree: p as u8,
                    nodes,
                });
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
