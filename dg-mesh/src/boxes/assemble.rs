//! Gathers generated elements into a mesh.

use super::description::BoxMesh;
use super::layout::Layout;
use super::planner::Planner;
use super::sheet::Vertex;
use super::side;
use crate::connect::Connector;
use crate::{CUT, MAX_ELEMENTS, Mesh, MeshError};

pub(super) struct Assembly<const D: usize> {
    positions: Vec<[f64; D]>,
    /// Empty unless the box is periodic.
    classes: Vec<u32>,
    sides: Vec<u8>,
    /// The bits of the sides that are not periodic.
    walls: u8,
    pub corners: Vec<u32>,
    pub regions: Vec<u32>,
}

impl<const D: usize> Assembly<D> {
    pub fn new(layout: &Layout<D>, vertices: usize, elements: usize) -> Self {
        Self {
            positions: vec![[0.0; D]; vertices],
            classes: vec![
                0;
                if layout.periodic.contains(&true) {
                    vertices
                } else {
                    0
                }
            ],
            sides: vec![0; vertices],
            walls: (0..D)
                .filter(|&axis| !layout.periodic[axis])
                .flat_map(side::of_axis::<D>)
                .map(|tag| 1 << tag)
                .sum(),
            corners: Vec::with_capacity(elements * (D + 1)),
            regions: Vec::with_capacity(elements),
        }
    }

    /// Records a vertex under its number in the mesh, with that of its periodic class.
    pub fn set_vertex(&mut self, number: usize, class: u32, vertex: &Vertex<D>) {
        self.positions[number] = vertex.position;
        self.sides[number] = vertex.sides;
        if let Some(entry) = self.classes.get_mut(number) {
            *entry = class;
        }
    }

    pub fn finish(mut self) -> Result<Mesh<D>, MeshError> {
        if self.regions.len() > MAX_ELEMENTS {
            return Err(MeshError::TooLarge {
                elements: self.regions.len() as f64,
                limit: MAX_ELEMENTS as f64,
            });
        }
        self.corners.shrink_to_fit();
        self.regions.shrink_to_fit();
        let connector = Connector::new(self.positions, self.corners, self.regions, self.classes)?;
        Ok(connector.finish(|face| {
            let on = |walls: u8, &v: &u32| walls & self.sides[v as usize];
            match face.iter().fold(self.walls, on) {
                0 => CUT,
                walls => walls.trailing_zeros(),
            }
        }))
    }
}

fn whole<const D: usize>(layout: &Layout<D>) -> Result<Mesh<D>, MeshError> {
    let mut assembly = Assembly::new(
        layout,
        layout.vertex_count as usize,
        (1.05 * layout.estimated_elements) as usize,
    );
    for band in layout.bands() {
        for line in 0..band.lines() {
            band.generate(line, &mut |corners| {
                for vertex in corners {
                    assembly.set_vertex(vertex.number as usize, vertex.image as u32, vertex);
                    assembly.corners.push(vertex.number as u32);
                }
                assembly.regions.push(band.region());
            });
        }
    }
    assembly.finish()
}

impl<const D: usize> BoxMesh<D> {
    /// About how many elements the mesh will have. This checks the description, and is cheap at any size.
    /// Faults that leave no room for a change of size make the true number larger.
    pub fn estimated_elements(&self) -> Result<f64, MeshError> {
        Ok(Planner::new(self)?.plan().elements())
    }

    /// Makes the mesh.
    pub fn build(&self) -> Result<Mesh<D>, MeshError> {
        whole(&Layout::new(self, MAX_ELEMENTS as f64)?)
    }
}
