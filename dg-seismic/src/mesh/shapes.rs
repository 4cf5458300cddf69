//! The inclusions, basins and holes of a 2D box.

use dg_mesh::{Filling, Mesh, Shape, side};

use super::layered_box::LayeredBox;
use crate::diagnostics::text::show_point;
use crate::diagnostics::{Error, Log};

/// What a shape is asked to hold.
#[doc(hidden)]
pub enum Content {
    /// The material of this layer, counted from 1.
    Layer(u32),
    /// A region of its own, which shapes of the same name share.
    Region(String),
    /// Nothing. Holes of the same name share a boundary condition.
    Hole(String),
}

impl<const D: usize> LayeredBox<D> {
    /// Refuses shapes in a box that cannot have them. `log` is that of the shapes.
    pub fn check_takes_shapes(&self, log: &Log) -> Result<(), Error> {
        let (message, remedy) = if D == 3 {
            (
                "shapes are for 2D models",
                "mesh a 3D body with Gmsh, or give its material as a grid",
            )
        } else if self.periodic.contains(&true) {
            (
                "a periodic box cannot have shapes",
                "remove `periodic`, or mesh the model with Gmsh",
            )
        } else {
            return Ok(());
        };
        Err(log.error(message).with_remedy(remedy))
    }

    /// Lays a shape over the layers and the earlier shapes, and gives its region or tag. `log` is that of the shape.
    pub fn add_shape(
        &mut self,
        shape: Shape,
        content: Content,
        log: &Log,
    ) -> Result<Filling, Error> {
        self.check_takes_shapes(log)?;
        let (min, max) = shape.bounds();
        if (0..2).any(|axis| max[axis] <= self.min[axis] || min[axis] >= self.max[axis]) {
            let error = log.error(format!(
                "it spans {} to {}, outside the box from {} to {}",
                show_point(&min),
                show_point(&max),
                show_point(&self.min),
                show_point(&self.max)
            ));
            return Err(
                error.with_remedy("a bare number is in metres; z points up, and is not a depth")
            );
        }
        let layers = self.layers.len() as u32;
        let filling = match content {
            Content::Layer(layer) if (1..=layers).contains(&layer) => Filling::Region(layer),
            Content::Layer(layer) => {
                let error = log
                    .at("region")
                    .error(format!("the box has no layer {layer}"));
                return Err(error.with_remedy("give a name in quotes for a region of its own, and that name to a [[material]]"));
            }
            Content::Region(name) => {
                Filling::Region(number_of(name, &mut self.region_names, layers + 1))
            }
            Content::Hole(name) => {
                Filling::Hole(number_of(name, &mut self.hole_names, side::TOP + 1))
            }
        };
        self.shapes.push((shape, filling));
        Ok(filling)
    }

    /// Warns of each shape that left no trace in the whole mesh. `log` is that of the mesh.
    pub(super) fn warn_of_lost_shapes(&self, mesh: &Mesh<D>, log: &Log) {
        let (regions, tags) = (mesh.regions(), mesh.boundary_tags());
        for (index, (_, filling)) in self.shapes.iter().enumerate() {
            let is_lost = match filling {
                Filling::Region(region) => !regions.contains(region),
                Filling::Hole(tag) => !tags.contains(tag),
                _ => false,
            };
            if is_lost {
                log.at("shape").at(index).warn("none of it is in the mesh: it lies above the ground, under a later shape, or is far too small");
            }
        }
    }
}

/// Names are numbered from `first` as they come.
fn number_of(name: String, known: &mut Vec<(String, u32)>, first: u32) -> u32 {
    if let Some(&(_, number)) = known.iter().find(|entry| entry.0 == name) {
        return number;
    }
    let number = first + known.len() as u32;
    known.push((name, number));
    number
}
