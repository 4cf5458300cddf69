//! What the waves ask of the mesh, and what the mesh asks of the machine.

use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock};

use dg_core::{Precision, World};
use dg_mesh::Mesh;

use super::layers::Layer;
use super::residual::Residual;
use super::resolution::Resolution;
use crate::boundary::{Boundaries, BoundaryKind};
use crate::diagnostics::Error;
use crate::diagnostics::text::{rounded, show};
use crate::machine::{Machine, require_memory};
use crate::material::guided::Speeds;
use crate::material::regions::{Materials, RegionMaterial};
use crate::scope::Scope;
use crate::settings::SolverSettings;
use crate::spatial::project;

pub(crate) struct Sizing<'a, const D: usize> {
    pub(super) materials: &'a Materials<D>,
    pub(super) resolution: Resolution,
    pub(super) highest_frequency: f64,
    pub(super) bounds: ([f64; D], [f64; D]),
    pub(super) settings: &'a SolverSettings,
    /// That of the elements' order.
    pub(super) fit: OnceLock<Residual>,
    boundaries: &'a Boundaries,
    machine: &'a Machine,
    /// Those of the regions whose material is uniform.
    uniform: BTreeMap<u32, Speeds>,
    /// The least speed that has set an element size, and where it is.
    slowest: Mutex<Option<(f64, String)>>,
}

impl<'a, const D: usize> Sizing<'a, D> {
    pub fn new(
        materials: &'a Materials<D>,
        settings: &'a SolverSettings,
        (boundaries, free_surface): (&'a Boundaries, bool),
        scope: &Scope,
        machine: &'a Machine,
    ) -> Self {
        let uniform = materials.all.iter().filter(|own| !own.varies());
        let uniform = uniform.flat_map(|own| {
            let speeds = Speeds::new(&own.sample, D, scope.band.highest);
            own.regions.iter().map(move |&region| (region, speeds))
        });
        Self {
            materials,
            resolution: Resolution::new(scope, settings, free_surface),
            highest_frequency: scope.band.highest,
            bounds: (project(scope.bounds.0), project(scope.bounds.1)),
            settings,
            fit: OnceLock::new(),
            boundaries,
            machine,
            uniform: uniform.collect(),
            slowest: Mutex::default(),
        }
    }

    pub(super) fn world(&self) -> &World {
        &self.machine.world
    }

    /// That of curved faces. With one less, an odd order would lose most of an order of accuracy.
    pub(super) fn degree(&self) -> usize {
        self.settings.order + 1
    }

    pub(super) fn is_free(&self, tag: u32) -> bool {
        self.boundaries.kind(tag) == BoundaryKind::Free
    }

    pub(super) fn material(&self, region: u32) -> Result<&RegionMaterial<D>, Error> {
        self.materials
            .of_region(region)
            .ok_or_else(|| Error::new(format!("region {region} has no material")))
    }

    /// Those at a point, on the side of any jump that `centre` is on.
    pub(super) fn speeds(
        &self,
        region: u32,
        centre: [f64; D],
        point: [f64; D],
    ) -> Result<Speeds, Error> {
        if let Some(&speeds) = self.uniform.get(&region) {
            return Ok(speeds);
        }
        let point = self.materials.on_side_of(region, centre, point);
        let material = self.material(region)?.at(point)?;
        Ok(Speeds::new(&material, D, self.highest_frequency))
    }

    /// The slowest body wave's speed there. Between a grid's fluid and its solid, vs passes through every value.
    pub(super) fn speed(
        &self,
        region: u32,
        centre: [f64; D],
        point: [f64; D],
    ) -> Result<f64, Error> {
        let material = self.material(region)?;
        // The check of the grids refuses a bad sample, and names it.
        let speeds = (self.speeds(region, centre, point))
            .unwrap_or_else(|_| Speeds::new(&material.sample, D, self.highest_frequency));
        Ok(speeds
            .slowest()
            .max(material.loaded.traits.scan.least_speed / 2.0))
    }

    /// The shortest wavelength at a point of a mesh.
    pub(super) fn wavelength(&self, mesh: &Mesh<D>, point: [f64; D]) -> Option<f64> {
        let speeds = mesh.locate(point).into_iter().filter_map(|at| {
            let centre = mesh.middle(at.element);
            self.speed(mesh.region(at.element), centre, point).ok()
        });
        Some(speeds.reduce(f64::min)? / self.highest_frequency)
    }

    /// The same for a point that may lie a little outside the mesh.
    pub(super) fn wavelength_near(&self, mesh: &Mesh<D>, point: [f64; D]) -> f64 {
        let distance = |element: usize| {
            let centroid = mesh.simplex(element).centroid();
            (0..D).fold(0.0, |all: f64, i| all.hypot(centroid[i] - point[i]))
        };
        let nearest = || {
            let all = 0..mesh.element_count();
            let element = all.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
            self.wavelength(mesh, mesh.middle(element))
        };
        self.wavelength(mesh, point).or_else(nearest).unwrap_or(0.0)
    }

    /// The element size for body waves of this speed.
    pub(super) fn size_for(&self, speed: f64) -> f64 {
        self.resolution.body * speed / self.highest_frequency
    }

    /// Remembers a speed that sets a size, in case the mesh is refused.
    pub(super) fn note_speed(&self, speed: f64, stratum: &Layer) {
        if let Ok(mut least) = self.slowest.lock()
            && least.as_ref().is_none_or(|least| speed < least.0)
        {
            let place = format!(
                "region {}, between z = {} and {}",
                stratum.region,
                show(stratum.bottom.lowest, "m"),
                show(stratum.top.highest, "m")
            );
            *least = Some((speed, place));
        }
    }

    /// Refuses so many elements if their fields alone cannot fit. The solver's plan later gives the whole figure.
    pub fn check_memory(&self, elements: f64) -> Result<(), Error> {
        let order = self.settings.order;
        let modes = (1..=D).fold(1, |modes, k| modes * (order + k) / k);
        let memory_variables = self
            .materials
            .all
            .iter()
            .map(|material| material.physics.memory_variables())
            .min()
            .unwrap_or(0);
        let fields = D + D * (D + 1) / 2 + memory_variables;
        let scalar = if self.settings.precision == Precision::F32 {
            4
        } else {
            8
        };
        const MESH_BYTES: f64 = 200.0;
        // Two registers of the fields, and two of the velocity and traction on each face.
        let on_faces = (D + 1) * 2 * D * modes * D / (order + D);
        let bytes = (2 * (fields * modes + on_faces) * scalar) as f64 * self.machine.share
            + MESH_BYTES * self.machine.mesh_share();
        require_memory(
            elements * bytes,
            &format!("{} elements of order {order}", rounded(elements.round())),
        )
    }

    /// Puts the speed and the frequency that set the element size before a refusal of the mesh.
    pub fn explained(&self, error: Error) -> Error {
        let Some((speed, place)) = self.slowest.lock().ok().and_then(|least| least.clone()) else {
            return error;
        };
        if error.key().is_some_and(|key| !key.starts_with("mesh")) {
            return error;
        }
        let remedy = format!(
            "check that speed (a fluid has vs = 0 exactly) and that frequency; or {}",
            error.remedy().unwrap_or_default()
        );
        let cause = format!(
            "the slowest wave (vs in a solid) travels at {} m/s in {place}, and at the sources' {} it needs elements of {}: ",
            rounded(speed),
            show(self.highest_frequency, "Hz"),
            show(self.size_for(speed), "m"),
        );
        error.prefixed(cause).with_remedy(remedy)
    }
}
