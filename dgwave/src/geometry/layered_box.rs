//! The mesh type `box`.

use dg_mesh::{BoxMesh, side};
use schemars::JsonSchema;
use serde::Deserialize;

use super::layers::{self, Layer};
use super::surface::{Horizon, SurfaceEntry};
use super::{AnyGeometry, Geometry, Held, MeshModel};
use crate::layer::LayerPlan;
use crate::problem::Sizing;
use crate::spatial::{embed, project};
use crate::tags::Tags;
use crate::units::{Length, Quantity, rounded, show_point};
use crate::{Context, InputError, resolution};

/// A box of layers, meshed with near-equilateral triangles or body-centred tetrahedra.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct BoxTable {
    /// The least corner. Two numbers (x, z) make the model 2D, three make it 3D.
    min: Vec<Quantity<Length>>,
    /// The greatest corner.
    max: Vec<Quantity<Length>>,
    /// The element size, or one for each layer from the top. By default it follows the slowest wave and the sources' band.
    #[schemars(with = "Option<crate::schema::OneOrList<Quantity<Length>>>")]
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
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Axis {
    X,
    Y,
    Z,
}

enum Fineness<const D: usize> {
    Automatic,
    /// One for all, for each region, or for each layer.
    Sizes(Vec<f64>),
    Cells([usize; D]),
}

struct LayeredBox<const D: usize> {
    min: [f64; D],
    max: [f64; D],
    /// One for each region, from the top down.
    layers: Vec<Layer>,
    periodic: [bool; D],
    fineness: Fineness<D>,
}

#[typetag::deserialize(name = "box")]
impl MeshModel for BoxTable {
    fn open(&self, context: &Context<'_>) -> Result<AnyGeometry, InputError> {
        match self.min.len() {
            2 => Ok(AnyGeometry::Two(Box::new(self.checked(context)?))),
            3 => Ok(AnyGeometry::Three(Box::new(self.checked(context)?))),
            count => Err(context
                .at("min")
                .error(format!("this list has {count} entries"))
                .with_remedy("give [x, z] for a 2D model or [x, y, z] for a 3D one, with a point and not a comma for decimals")),
        }
    }

    fn comes_in_parts(&self) -> bool {
        true
    }
}

impl BoxTable {
    fn checked<const D: usize>(&self, context: &Context<'_>) -> Result<LayeredBox<D>, InputError> {
        context.set_dimension(D);
        let min: [f64; D] = project(context.at("min").point(&self.min)?);
        let mut max: [f64; D] = project(context.at("max").point(&self.max)?);
        if (0..D - usize::from(self.topography.is_some())).any(|axis| max[axis] <= min[axis]) {
            let error = context.at("max").error(format!(
                "{} is not beyond min = {} along every axis",
                show_point(&max),
                show_point(&min)
            ));
            return Err(error.with_remedy(
                "z points up, so a model below the surface runs from a negative z to 0",
            ));
        }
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
        context.set_bounds(embed(min), embed(max));
        let top = self.top(min[D - 1], max[D - 1], &context.at("topography"))?;
        max[D - 1] = top.highest;
        Ok(LayeredBox {
            min,
            max,
            layers: layers::between(top, &self.interfaces, min[D - 1], &context.at("interfaces"))?,
            periodic,
            fineness: self.fineness(context)?,
        })
    }

    fn top(&self, bottom: f64, lid: f64, context: &Context<'_>) -> Result<Horizon, InputError> {
        let Some(topography) = &self.topography else {
            return Ok(Horizon::flat(lid));
        };
        let top = topography.load(context)?;
        if top.lowest <= bottom {
            let error = context.error(format!(
                "it falls to z = {}, and the box's bottom is at {}",
                rounded(top.lowest),
                rounded(bottom)
            ));
            return Err(error.with_remedy("lower the z of min; or, if that height marks missing data, remove it from the file"));
        }
        context.note(format_args!(
            "from z = {} to {} over the box",
            rounded(top.lowest),
            rounded(top.highest)
        ));
        Ok(top)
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

impl<const D: usize> LayeredBox<D> {
    /// A size for each layer. A profile's discontinuities make more layers than there are regions.
    fn given_sizes(
        &self,
        sizes: &[f64],
        layers: &[Layer],
        context: &Context<'_>,
    ) -> Result<Vec<f64>, InputError> {
        match *sizes {
            [size] => Ok(vec![size; layers.len()]),
            _ if sizes.len() == layers.len() => Ok(sizes.to_vec()),
            _ if sizes.len() == self.layers.len() => Ok(layers
                .iter()
                .map(|layer| sizes[layer.region as usize - 1])
                .collect()),
            _ => Err(context
                .error(format!(
                    "there are {} sizes for {} layers",
                    sizes.len(),
                    layers.len()
                ))
                .with_remedy("give one size, or one for each layer from the top")),
        }
    }

    fn automatic_sizes(
        &self,
        layers: &[Layer],
        sizing: &Sizing<'_, D>,
        absorbing: &LayerPlan<'_, D>,
        context: &Context<'_>,
    ) -> Result<Vec<f64>, InputError> {
        // Waves longer than the box still need several elements to show the field near the source.
        let largest = (0..D)
            .map(|axis| self.max[axis] - self.min[axis])
            .fold(0.0, f64::max)
            / 8.0;
        let size = |layer: &Layer| {
            let (mut min, mut max) = (self.min, self.max);
            (min[D - 1], max[D - 1]) = (layer.bottom.lowest, layer.top.highest);
            sizing.size(layer.region, min, max)
        };
        let sizes = layers
            .iter()
            .map(size)
            .collect::<Result<Vec<f64>, InputError>>()?;
        let sizes = match absorbing.mirrors_of_open_box(self.periodic) {
            Some(mirrors) => resolution::for_guided_waves(&sizes, mirrors),
            None => sizes,
        };
        let round = |size: f64| format!("{size:.2e}").parse().unwrap_or(size);
        let sizes: Vec<f64> = sizes.iter().map(|size| round(size.min(largest))).collect();
        match sizes[..] {
            [size] => context.fill(size),
            _ => context.fill(&sizes),
        }
        let list = sizes
            .iter()
            .map(|&size| rounded(size))
            .collect::<Vec<_>>()
            .join(", ");
        context.note(format_args!(
            "{list} m, from the slowest wave and the sources' band"
        ));
        Ok(sizes)
    }
}

impl<const D: usize> Geometry<D> for LayeredBox<D> {
    fn bounds(&self) -> ([f64; D], [f64; D]) {
        (self.min, self.max)
    }

    fn is_padded(&self) -> bool {
        true
    }

    fn top(&self) -> Option<dg_mesh::Surface> {
        Some(self.layers[0].top.surface.clone())
    }

    fn regions(&self) -> Tags {
        Tags {
            numbers: self.layers.iter().map(|layer| layer.region).collect(),
            names: Vec::new(),
        }
    }

    fn boundaries(&self) -> Tags {
        let name = |tag| match tag {
            side::LEFT => "left",
            side::RIGHT => "right",
            side::FRONT => "front",
            side::BACK => "back",
            side::BOTTOM => "bottom",
            _ => "top",
        };
        let numbers: Vec<u32> = (0..D)
            .filter(|&axis| !self.periodic[axis])
            .flat_map(side::of_axis::<D>)
            .collect();
        Tags {
            names: numbers.iter().map(|&tag| (name(tag).into(), tag)).collect(),
            numbers,
        }
    }

    fn mesh(
        self: Box<Self>,
        sizing: &Sizing<'_, D>,
        absorbing: &LayerPlan<'_, D>,
        context: &Context<'_>,
    ) -> Result<Held<D>, InputError> {
        let mut layers = Vec::new();
        for layer in &self.layers {
            layers.extend(layer.cut(sizing.discontinuities(layer.region)?, context));
        }
        if layers.len() > self.layers.len() {
            context.note(format_args!(
                "the profile's discontinuities make {} layers",
                layers.len()
            ));
        }
        let mut builder = BoxMesh::new(self.min, self.max)
            .periodic(self.periodic)
            .interfaces(layers[1..].iter().map(|layer| layer.top.surface.clone()))
            .regions(layers.iter().map(|layer| layer.region));
        if layers[0].top.surface.level().is_none() {
            builder = builder.topography(layers[0].top.surface.clone());
        }
        let strata: Vec<_> = (layers.iter())
            .map(|layer| (layer.region, [layer.bottom.lowest, layer.top.highest]))
            .collect();
        let relief = layers[0].top.highest - layers[0].top.lowest;
        let pad =
            |builder, sizes: &[f64]| absorbing.pad(builder, &strata, sizes, self.periodic, relief);
        let sized = |builder, sizes: Vec<f64>| pad(BoxMesh::sizes(builder, sizes.clone()), &sizes);
        let (builder, fineness) = match &self.fineness {
            Fineness::Cells(cells) => {
                let sizes: [f64; D] = std::array::from_fn(|axis| {
                    (self.max[axis] - self.min[axis]) / cells[axis] as f64
                });
                let size = sizes.into_iter().fold(0.0, f64::max);
                (pad(builder.cells(*cells), &[size]), context.at("cells"))
            }
            Fineness::Sizes(sizes) => (
                sized(
                    builder,
                    self.given_sizes(sizes, &layers, &context.at("size"))?,
                ),
                context.at("size"),
            ),
            Fineness::Automatic => (
                sized(
                    builder,
                    self.automatic_sizes(&layers, sizing, absorbing, &context.at("size"))?,
                ),
                context.at("size"),
            ),
        };
        let refusal = |error| {
            context
                .error(error)
                .with_remedy("change the box, its interfaces or its size")
        };
        let elements = builder.estimated_elements().map_err(refusal)?;
        sizing
            .check_memory(elements)
            .map_err(|error| fineness.blame(error))?;
        let held = match (context.team().rank(), context.team().ranks()) {
            (_, 1) => builder.build().map(Held::Whole),
            (rank, ranks) => builder
                .build_part(rank as u32, ranks as u32)
                .map(Held::Part),
        };
        held.map_err(refusal)
    }
}
