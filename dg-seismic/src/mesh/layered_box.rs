//! A box of layers.

use dg_mesh::{Filling, Shape, Surface, side};

use super::layers::{self, Horizon, Layer};
use crate::diagnostics::text::{rounded, show_point};
use crate::diagnostics::{Error, Log};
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
}
