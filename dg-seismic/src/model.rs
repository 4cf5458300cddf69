//! A box of layers, as a program describes it.

use dg_mesh::Surface;

use crate::boundary::{Boundaries, BoundaryKind};
use crate::diagnostics::{Error, Log};
use crate::machine::Machine;
use crate::material::regions::Materials;
use crate::medium::Medium;
use crate::mesh::domain::Domain;
use crate::mesh::layered_box::{Fineness, LayeredBox};
use crate::mesh::layers::Horizon;
use crate::mesh::meshed::{Definition, MeshedModel};
use crate::scope::Scope;
use crate::settings::Settings;
use crate::spatial::embed;
use crate::waveform::Band;

/// A box of layers in `D` = 2 or 3 dimensions, with a condition on each side.
///
/// Its layers are the regions 1, 2, ... from the top, and messages name their media `material.0`, `material.1`, ...
#[derive(Clone)]
#[must_use]
pub struct Model<const D: usize> {
    min: [f64; D],
    max: [f64; D],
    topography: Option<Surface>,
    interfaces: Vec<Surface>,
    media: Vec<Medium>,
    boundaries: Boundaries,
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
            boundaries: Boundaries::default(),
        }
    }

    /// Adds a layer under the others, from the surface `top` downwards. The mesh follows that surface.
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
        settings: &Settings,
        log: &Log,
    ) -> Result<MeshedModel<D>, Error> {
        let domain = self.domain(settings.element_size, &log.at("mesh"))?;
        let outline = domain.outline();
        let is_missing = |side: &&u32| !outline.boundaries.numbers.contains(side);
        if let Some(side) = self.boundaries.named.keys().find(is_missing) {
            let error = log
                .at("boundary")
                .error(format!("a {D}D box has no side {side}"));
            return Err(
                error.with_remedy("use the constants of `side`; FRONT and BACK exist only in 3D")
            );
        }
        let bounds = (embed(outline.bounds.0), embed(outline.bounds.1));
        let scope = Scope {
            dimension: D,
            bounds,
            duration,
            band,
        };
        let settings = settings.solver(D, &log.at("solver"))?;
        let (count, media_log) = (self.media.len(), log.at("material"));
        let load = |index: usize| {
            let log = media_log.at(index);
            self.media[index]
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
            boundaries: self.boundaries.clone(),
            materials,
            settings,
        };
        MeshedModel::new(definition, domain, &Machine::default(), log)
    }

    fn domain(&self, element_size: Option<f64>, log: &Log) -> Result<Domain<D>, Error> {
        LayeredBox::check_corners(self.min, self.max, self.topography.is_some(), log)?;
        let bounds = (embed(self.min), embed(self.max));
        let horizon = |surface: &Surface, log: Log| Horizon::new(surface.clone(), D, bounds, &log);
        let topography = self
            .topography
            .as_ref()
            .map(|top| horizon(top, log.at("topography")));
        let mut interfaces: Vec<Horizon> = Vec::new();
        for (index, surface) in self.interfaces.iter().enumerate() {
            let log = log.at("interfaces").at(index);
            let own = horizon(surface, log.clone())?;
            // The box would sort them, and each medium would land in another's layer.
            if interfaces.last().is_some_and(|above| own.mean > above.mean) {
                let error = log.error("this layer's top is above that of the layer before it");
                return Err(error.with_remedy(
                    "add the layers from the top down; z points up, and is not a depth",
                ));
            }
            interfaces.push(own);
        }
        let mut layered =
            LayeredBox::new(self.min, self.max, topography.transpose()?, interfaces, log)?;
        if let Some(size) = element_size {
            layered.fineness = Fineness::Sizes(vec![log.at("size").positive(size)?]);
        }
        Ok(Domain::Box(layered))
    }
}
