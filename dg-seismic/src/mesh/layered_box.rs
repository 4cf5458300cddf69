//! A box of layers, and its automatic mesh.

use dg_core::World;
use dg_mesh::{BoxMesh, Filling, Shape, Surface, side};

use super::absorbing::AbsorbingPlan;
use super::layers::{self, Horizon, Layer};
use super::local::LocalMesh;
use super::resolution;
use super::sizing::Sizing;
use crate::diagnostics::text::{rounded, show_point};
use crate::diagnostics::{Cause, Error, Log};
use crate::tags::{Outline, Tags};

/// How the size of a box's elements is chosen.
#[doc(hidden)]
pub enum Fineness<const D: usize> {
    Automatic,
    /// One for all, for each region, or for each layer.
    Sizes(Vec<f64>),
    Cells([usize; D]),
}

#[doc(hidden)]
pub struct LayeredBox<const D: usize> {
    pub(super) min: [f64; D],
    pub(super) max: [f64; D],
    /// One for each region, from the top down.
    pub(super) layers: Vec<Layer>,
    /// Each covers the layers and the shapes before it.
    pub(super) shapes: Vec<(Shape, Filling)>,
    /// The regions that the shapes add after the layers', and the tags of their holes.
    pub(super) region_names: Vec<(String, u32)>,
    pub(super) hole_names: Vec<(String, u32)>,
    pub periodic: [bool; D],
    pub fineness: Fineness<D>,
}

impl<const D: usize> LayeredBox<D> {
    /// Refuses corners that enclose nothing. Topography replaces the z of `max`.
    pub fn check_corners(
        min: [f64; D],
        max: [f64; D],
        has_topography: bool,
        log: &Log,
    ) -> Result<(), Error> {
        log.at("min").finite(&min)?;
        log.at("max").finite(&max)?;
        if (0..D - usize::from(has_topography)).all(|axis| max[axis] > min[axis]) {
            return Ok(());
        }
        let message = format!(
            "{} is not beyond min = {} along every axis",
            show_point(&max),
            show_point(&min)
        );
        let remedy = "z points up, so a model below the surface runs from a negative z to 0";
        Err(log.at("max").error(message).with_remedy(remedy))
    }

    /// A box with [checked](Self::check_corners) corners, automatic sizes and no periodic axis. `log` is that of the mesh.
    pub fn new(
        min: [f64; D],
        mut max: [f64; D],
        topography: Option<Horizon>,
        interfaces: Vec<Horizon>,
        log: &Log,
    ) -> Result<Self, Error> {
        let bottom = min[D - 1];
        if let Some(top) = &topography {
            let (log, lowest) = (log.at("topography"), rounded(top.lowest));
            if top.lowest <= bottom {
                let error = log.error(format!(
                    "it falls to z = {lowest}, and the box's bottom is at {}",
                    rounded(bottom)
                ));
                return Err(error.with_remedy("lower the z of min; or, if that height marks missing data, remove it from the file"));
            }
            log.note(format_args!(
                "from z = {lowest} to {} over the box",
                rounded(top.highest)
            ));
            max[D - 1] = top.highest;
        }
        let top = topography.unwrap_or(Horizon::flat(max[D - 1]));
        let section = (D == 2).then(|| [min[0], max[0]]);
        let layers = layers::between(top, interfaces, bottom, section, &log.at("interfaces"))?;
        Ok(Self {
            min,
            max,
            layers,
            shapes: Vec::new(),
            region_names: Vec::new(),
            hole_names: Vec::new(),
            periodic: [false; D],
            fineness: Fineness::Automatic,
        })
    }

    pub(super) fn top(&self) -> &Surface {
        &self.layers[0].top.surface
    }

    pub(crate) fn outline(&self) -> Outline<D> {
        let name = |tag| match tag {
            side::LEFT => "left",
            side::RIGHT => "right",
            side::FRONT => "front",
            side::BACK => "back",
            side::BOTTOM => "bottom",
            _ => "top",
        };
        let axes = (0..D).filter(|&axis| !self.periodic[axis]);
        let sides = axes
            .flat_map(side::of_axis::<D>)
            .map(|tag| (name(tag).into(), tag));
        let boundaries: Vec<_> = sides.chain(self.hole_names.clone()).collect();
        let numbers = |names: &[(String, u32)]| Vec::from_iter(names.iter().map(|entry| entry.1));
        let layers = self.layers.iter().map(|layer| layer.region);
        Outline {
            bounds: (self.min, self.max),
            regions: Tags {
                numbers: layers.chain(numbers(&self.region_names)).collect(),
                names: self.region_names.clone(),
                holes: Vec::new(),
            },
            boundaries: Tags {
                numbers: numbers(&boundaries),
                names: boundaries,
                holes: numbers(&self.hole_names),
            },
        }
    }

    /// A size for each layer. A profile's discontinuities make more layers than there are regions.
    fn given_sizes(&self, sizes: &[f64], layers: &[Layer], log: &Log) -> Result<Vec<f64>, Error> {
        match *sizes {
            [size] => Ok(vec![size; layers.len()]),
            _ if sizes.len() == layers.len() => Ok(sizes.to_vec()),
            _ if sizes.len() == self.layers.len() => Ok(layers
                .iter()
                .map(|layer| sizes[layer.region as usize - 1])
                .collect()),
            _ => Err(log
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
        absorbing: &AbsorbingPlan<'_, D>,
        log: &Log,
    ) -> Result<Vec<f64>, Error> {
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
            .collect::<Result<Vec<f64>, Error>>()?;
        let sizes = match absorbing.mirrors_of_open_box(self.periodic) {
            Some(mirrors) => resolution::for_guided_waves(&sizes, mirrors),
            None => sizes,
        };
        let round = |size: f64| format!("{size:.2e}").parse().unwrap_or(size);
        let sizes: Vec<f64> = sizes.iter().map(|size| round(size.min(largest))).collect();

        let list = sizes
            .iter()
            .map(|&size| rounded(size))
            .collect::<Vec<_>>()
            .join(", ");
        log.report(
            false,
            Cause::ElementSizes {
                sizes: sizes.clone(),
            },
            format_args!("{list} m, from the slowest wave and the sources' band"),
        );
        Ok(sizes)
    }

    /// The elements, and their sizes if those were automatic.
    pub(super) fn mesh(
        &self,
        world: &World,
        sizing: &Sizing<'_, D>,
        absorbing: &AbsorbingPlan<'_, D>,
        log: &Log,
    ) -> Result<(LocalMesh<D>, Option<Vec<f64>>), Error> {
        let mut layers = Vec::new();
        for layer in &self.layers {
            layers.extend(layer.cut(sizing.discontinuities(layer.region)?, log));
        }
        if layers.len() > self.layers.len() {
            log.note(format_args!(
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
        let mut automatic = None;
        let (builder, fineness) = match &self.fineness {
            Fineness::Cells(cells) => {
                let sizes: [f64; D] = std::array::from_fn(|axis| {
                    (self.max[axis] - self.min[axis]) / cells[axis] as f64
                });
                let size = sizes.into_iter().fold(0.0, f64::max);
                (pad(builder.cells(*cells), &[size]), log.at("cells"))
            }
            Fineness::Sizes(sizes) => (
                sized(builder, self.given_sizes(sizes, &layers, &log.at("size"))?),
                log.at("size"),
            ),
            Fineness::Automatic => (
                sized(
                    builder,
                    automatic
                        .insert(self.automatic_sizes(
                            &layers,
                            sizing,
                            absorbing,
                            &log.at("size"),
                        )?)
                        .clone(),
                ),
                log.at("size"),
            ),
        };
        let refusal = |error| {
            log.error(error)
                .with_remedy("change the box, its interfaces or its size")
        };
        let elements = builder.estimated_elements().map_err(refusal)?;
        sizing
            .check_memory(elements)
            .map_err(|error| fineness.blame(error))?;
        let local = match (world.rank(), world.ranks()) {
            (_, 1) => builder.build().map(LocalMesh::Whole),
            (rank, ranks) => builder
                .build_part(rank as u32, ranks as u32)
                .map(LocalMesh::Part),
        };
        Ok((local.map_err(refusal)?, automatic))
    }
}
