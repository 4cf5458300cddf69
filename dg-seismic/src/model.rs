//! A box of layers, as a program describes it.

use dg_mesh::{Filling, Shape, Surface};

use crate::boundary::{Boundaries, BoundaryKind};
use crate::diagnostics::{Error, Log};
use crate::machine::Machine;
use crate::material::regions::Materials;
use crate::medium::Medium;
use crate::mesh::domain::Domain;
use crate::mesh::layered_box::{Fineness, LayeredBox};
use crate::mesh::layers::{Horizon, any_cross};
use crate::mesh::meshed::{Definition, MeshedModel};
use crate::mesh::near_field::Acquisition;
use crate::mesh::shapes::Content;
use crate::scope::Scope;
use crate::settings::Settings;
use crate::spatial::embed;
use crate::waveform::Band;

/// A box of layers in `D` = 2 or 3 dimensions, with a condition on each side.
///
/// Its layers are the regions 1, 2, ... from the top, and messages name their media `material.0`, `material.1`, ...
/// The media of [shapes](Model::shape) come after those of the layers.
#[derive(Clone)]
#[must_use]
pub struct Model<const D: usize> {
    min: [f64; D],
    max: [f64; D],
    topography: Option<Surface>,
    interfaces: Vec<Surface>,
    media: Vec<Medium>,
    shapes: Vec<(Shape, Inside)>,
    boundaries: Boundaries,
}

#[derive(Clone)]
enum Inside {
    Medium(Box<Medium>),
    /// With the condition on its wall.
    Hole(BoundaryKind),
}

impl Model<2> {
    /// Fills a shape with a medium. The box and the topography clip it, and it covers the layers and earlier shapes.
    pub fn shape(mut self, shape: Shape, medium: Medium) -> Self {
        self.shapes.push((shape, Inside::Medium(Box::new(medium))));
        self
    }

    /// As [`shape`](Self::shape), but leaves it empty. Its wall is free, rigid or absorbing.
    pub fn hole(mut self, shape: Shape, wall: BoundaryKind) -> Self {
        self.shapes.push((shape, Inside::Hole(wall)));
        self
    }
}

impl<const D: usize> Model<D> {
    /// A box between two corners, with this medium at its top. Its sides are [absorbing](BoundaryKind::Absorbing).
    pub fn new(min: [f64; D], max: [f64; D], medium: Medium) -> Self {
        const { assert!(D == 2 || D == 3, "a model has two or three dimensions") };
        Self {
            min,
            max,
            topography: None,
            interfaces: Vec::new(),
            media: vec![medium],
            shapes: Vec::new(),
            boundaries: Boundaries::default(),
        }
    }

    /// Adds a layer under the others, from the surface `top` downwards. The mesh follows that surface.
    /// In 2D the box, the topography and the layers above clip it, so layers may pinch out.
    pub fn layer(mut self, top: Surface, medium: Medium) -> Self {
        self.interfaces.push(top);
        self.media.push(medium);
        self
    }

    /// Replaces the box's flat top.
    pub fn topography(mut self, top: Surface) -> Self {
        self.topography = Some(top);
        self
    }

    /// Sets the condition on one of the box's [sides](crate::side).
    pub fn boundary(mut self, side: u32, kind: BoundaryKind) -> Self {
        self.boundaries.named.insert(side, kind);
        self
    }

    /// Sets the condition on the sides that have none of their own.
    pub fn default_boundary(mut self, kind: BoundaryKind) -> Self {
        self.boundaries.default = kind;
        self
    }

    /// Meshes the model for waves in this band and a run of this length.
    pub(crate) fn mesh(
        &self,
        duration: f64,
        band: Band,
        shots: &[Acquisition],
        settings: &Settings,
        log: &Log,
    ) -> Result<MeshedModel<D>, Error> {
        let mut layered = self.layered(settings.element_size, &log.at("mesh"))?;
        let sides = layered.outline().boundaries.numbers;
        let is_missing = |side: &&u32| !sides.contains(side);
        if let Some(side) = self.boundaries.named.keys().find(is_missing) {
            let error = log
                .at("boundary")
                .error(format!("a {D}D box has no side {side}"));
            return Err(
                error.with_remedy("use the constants of `side`; FRONT and BACK exist only in 3D")
            );
        }
        let (mut media, mut boundaries) = (Vec::from_iter(&self.media), self.boundaries.clone());
        for (index, (shape, inside)) in self.shapes.iter().enumerate() {
            let (name, log) = (
                format!("shape {index}"),
                log.at("mesh").at("shape").at(index),
            );
            let content = match inside {
                Inside::Medium(medium) => {
                    media.push(medium);
                    Content::Region(name)
                }
                Inside::Hole(_) => Content::Hole(name),
            };
            let filling = layered.add_shape(shape.clone(), content, &log)?;
            if let (Filling::Hole(tag), &Inside::Hole(wall)) = (filling, inside) {
                boundaries.named.insert(tag, wall.checked_for_hole(&log)?);
            }
        }
        let domain = Domain::Box(layered);
        let outline = domain.outline();
        let bounds = (embed(outline.bounds.0), embed(outline.bounds.1));
        let settings = settings.solver(D, &log.at("solver"))?;
        let scope = Scope {
            dimension: D,
            bounds,
            duration,
            band,
            accuracy: settings.accuracy,
        };
        let (count, media_log) = (media.len(), log.at("material"));
        let load = |index: usize| {
            let log = media_log.at(index);
            media[index]
                .load(&scope, &log)
                .map_err(|error| log.blame(error))
        };
        let materials = Materials::load(
            (1..).zip(0..count).collect(),
            count,
            load,
            &scope,
            &media_log,
        )?;
        let definition = Definition {
            scope,
            outline,
            boundaries,
            materials,
            settings,
        };
        MeshedModel::new(definition, domain, shots, &Machine::default(), log)
    }

    fn layered(&self, element_size: Option<f64>, log: &Log) -> Result<LayeredBox<D>, Error> {
        LayeredBox::check_corners(self.min, self.max, self.topography.is_some(), log)?;
        let bounds = (embed(self.min), embed(self.max));
        let horizon = |surface: &Surface, log: Log| Horizon::new(surface.clone(), D, bounds, &log);
        let topography = self
            .topography
            .as_ref()
            .map(|top| horizon(top, log.at("topography")));
        let at = |index: usize| log.at("interfaces").at(index);
        let interfaces = (self.interfaces.iter().enumerate())
            .map(|(index, surface)| horizon(surface, at(index)))
            .collect::<Result<Vec<_>, _>>()?;
        // The box would sort them, and each medium would land in another's layer.
        if let Some(index) =
            (1..interfaces.len()).find(|&i| interfaces[i].mean > interfaces[i - 1].mean)
            && !(D == 2 && any_cross(&interfaces, [self.min[0], self.max[0]]))
        {
            let error = at(index).error("this layer's top is above that of the layer before it");
            return Err(error
                .with_remedy("add the layers from the top down; z points up, and is not a depth"));
        }
        let mut layered =
            LayeredBox::new(self.min, self.max, topography.transpose()?, interfaces, log)?;
        if let Some(size) = element_size {
            layered.fineness = Fineness::Sizes(vec![log.at("size").positive(size)?]);
        }
        Ok(layered)
    }
}
