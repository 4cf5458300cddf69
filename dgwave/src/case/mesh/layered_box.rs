//! The mesh type `box`.

use dg_seismic::stages::{Domain, Fineness, LayeredBox, project};
use schemars::JsonSchema;
use serde::Deserialize;

use super::shape::ShapeTable;
use super::surface::SurfaceEntry;
use super::{AnyDomain, MeshModel};
use crate::InputError;
use crate::case::context::Context;
use crate::units::{Length, Quantity};

/// A box of layers, meshed with near-equilateral triangles or body-centred tetrahedra.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct BoxTable {
    /// The least corner. Two numbers (x, z) make the model 2D, three make it 3D.
    min: Vec<Quantity<Length>>,
    /// The greatest corner.
    max: Vec<Quantity<Length>>,
    /// The element size, or one for each layer from the top. By default it follows the slowest wave and the sources' band.
    #[schemars(with = "Option<crate::document::either::OneOrList<Quantity<Length>>>")]
    size: Option<Vec<Quantity<Length>>>,
    /// Instead of a size: the number of rectangles (2 triangles each) or bricks (6 tetrahedra) along each axis.
    cells: Option<Vec<usize>>,
    /// Each boundary between layers: its z, or a surface file. The regions are 1, 2, ... from the top.
    #[serde(default)]
    interfaces: Vec<SurfaceEntry>,
    /// The top surface, in place of max's z: an ESRI ASCII grid, rows of x y z, or rows of x z.
    topography: Option<SurfaceEntry>,
    /// The axes along which the box repeats.
    #[serde(default)]
    periodic: Vec<Axis>,
    /// Inclusions, basins and holes, in 2D. Later ones cover earlier ones.
    #[serde(default)]
    shape: Vec<ShapeTable>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Axis {
    X,
    Y,
    Z,
}

#[typetag::deserialize(name = "box")]
impl MeshModel for BoxTable {
    fn open(&self, context: &Context<'_>) -> Result<AnyDomain, InputError> {
        match self.min.len() {
            2 => Ok(AnyDomain::Two(self.checked(context)?)),
            3 => Ok(AnyDomain::Three(self.checked(context)?)),
            count => Err(context
                .at("min")
                .error(format!("this list has {count} entries"))
                .with_remedy("give [x, z] for a 2D model or [x, y, z] for a 3D one, with a point and not a comma for decimals")),
        }
    }
}

impl BoxTable {
    fn checked<const D: usize>(&self, context: &Context<'_>) -> Result<Domain<D>, InputError> {
        let context = &context.with_dimension(D);
        let min: [f64; D] = project(context.at("min").point(&self.min)?);
        let max: [f64; D] = project(context.at("max").point(&self.max)?);
        LayeredBox::check_corners(min, max, self.topography.is_some(), context.log())?;
        if D == 2 && self.periodic.contains(&Axis::Y) {
            return Err(context
                .at("periodic")
                .error("a 2D model has no y axis")
                .with_remedy("its axes are x and z"));
        }
        let axes: &[Axis] = if D == 2 {
            &[Axis::X, Axis::Z]
        } else {
            &[Axis::X, Axis::Y, Axis::Z]
        };
        let periodic = std::array::from_fn(|i| self.periodic.contains(&axes[i]));
        let context = &context.with_bounds(min, max);
        let topography = self
            .topography
            .as_ref()
            .map(|entry| entry.load(&context.at("topography")));
        let topography = topography.transpose()?;
        let interface =
            |(i, entry): (usize, &SurfaceEntry)| entry.load(&context.at("interfaces").at(i));
        let interfaces = self
            .interfaces
            .iter()
            .enumerate()
            .map(interface)
            .collect::<Result<_, _>>()?;
        let mut layered = LayeredBox::new(min, max, topography, interfaces, context.log())?;
        (layered.periodic, layered.fineness) = (periodic, self.fineness(context)?);
        for (index, table) in self.shape.iter().enumerate() {
            let context = &context.at("shape").at(index);
            layered.check_takes_shapes(context.log())?;
            layered.add_shape(
                table.shape(context)?,
                table.content(context)?,
                context.log(),
            )?;
        }
        Ok(Domain::Box(layered))
    }

    fn fineness<const D: usize>(&self, context: &Context<'_>) -> Result<Fineness<D>, InputError> {
        match (&self.size, &self.cells) {
            (None, None) => Ok(Fineness::Automatic),
            (Some(_), Some(_)) => Err(context
                .at("cells")
                .error("size and cells cannot both be given")
                .with_remedy("keep one of them")),
            (None, Some(cells)) => match <[usize; D]>::try_from(&cells[..]) {
                Ok(cells) if !cells.contains(&0) => Ok(Fineness::Cells(cells)),
                _ => Err(context
                    .at("cells")
                    .error(format!("{cells:?} does not divide a {D}D box"))
                    .with_remedy(format!("give {D} whole numbers, each at least 1"))),
            },
            (Some(sizes), None) => {
                let context = context.at("size");
                let sizes = sizes.iter().map(|&size| context.positive(size));
                sizes.collect::<Result<_, _>>().map(Fineness::Sizes)
            }
        }
    }
}
