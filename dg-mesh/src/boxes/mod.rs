//! Meshes of a box.

pub mod side;

use crate::connect::{Connector, periodic_classes};
use crate::{MAX_ELEMENTS, Mesh, MeshError};
use std::array::from_fn;

/// Describes a mesh of a box. Its boundary faces have the tags in [`side`].
#[derive(Clone, Debug)]
#[must_use]
pub struct BoxMesh<const D: usize> {
    min: [f64; D],
    max: [f64; D],
    cells: Option<[usize; D]>,
    periodic: [bool; D],
}

impl<const D: usize> BoxMesh<D> {
    /// The box between two corners.
    pub fn new(min: [f64; D], max: [f64; D]) -> Self {
        Self {
            min,
            max,
            cells: None,
            periodic: [false; D],
        }
    }

    /// So many rectangles cut into 2 triangles, or bricks cut into 6 tetrahedra, along each axis.
    pub fn cells(mut self, cells: [usize; D]) -> Self {
        self.cells = Some(cells);
        self
    }

    /// Joins the opposite sides along these axes.
    pub fn periodic(mut self, periodic: [bool; D]) -> Self {
        self.periodic = periodic;
        self
    }

    /// Makes the mesh.
    pub fn build(&self) -> Result<Mesh<D>, MeshError> {
        let cells = self.cells.ok_or(MeshError::NoResolution)?;
        for i in 0..D {
            let (min, max) = (self.min[i], self.max[i]);
            if !(min < max && (max - min).is_finite()) {
                return Err(MeshError::EmptyBox {
                    axis: if i + 1 == D { 'z' } else { ['x', 'y'][i] },
                    min,
                    max,
                });
            }
            if cells[i] == 0 {
                return Err(MeshError::OutOfRange {
                    what: "a number of cells",
                    value: 0.0,
                    requirement: "at least 1",
                });
            }
        }
        let paths: &[&[usize]] = match D {
            2 => &[&[0, 1], &[1, 0]],
            _ => &[
                &[0, 1, 2],
                &[0, 2, 1],
                &[1, 0, 2],
                &[1, 2, 0],
                &[2, 0, 1],
                &[2, 1, 0],
            ],
        };
        let elements = cells.iter().map(|&n| n as f64).product::<f64>() * paths.len() as f64;
        if elements > MAX_ELEMENTS as f64 {
            return Err(MeshError::TooLarge {
                elements,
                limit: MAX_ELEMENTS as f64,
            });
        }
        let stride = |axis: usize| cells[..axis].iter().map(|n| n + 1).product::<usize>();
        let index = |v: usize| -> [usize; D] { from_fn(|i| v / stride(i) % (cells[i] + 1)) };
        let (mut vertices, mut corners, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
        for v in 0..stride(D) {
            let at = index(v);
            vertices.push(from_fn(|i| {
                let t = at[i] as f64 / cells[i] as f64;
                self.min[i] * (1.0 - t) + self.max[i] * t
            }));
            for i in (0..D).filter(|&i| self.periodic[i] && at[i] == 0) {
                pairs.push([v as u32, (v + cells[i] * stride(i)) as u32]);
            }
            if (0..D).all(|i| at[i] < cells[i]) {
                for path in paths {
                    corners.extend(
                        (0..=D).map(|n| {
                            (v + path[..n].iter().map(|&i| stride(i)).sum::<usize>()) as u32
                        }),
                    );
                }
            }
        }
        let classes = periodic_classes(vertices.len(), &pairs);
        let connector = Connector::new(vertices, corners, vec![1; elements as usize], classes)?;
        Ok(connector.finish(|face| {
            let at = face.map(|v| index(v as usize));
            let axis = (0..D)
                .find(|&i| at.iter().all(|a| a[i] == at[0][i]))
                .unwrap_or(0);
            side::of_axis::<D>(axis)[usize::from(at[0][axis] > 0)]
        }))
    }
}
