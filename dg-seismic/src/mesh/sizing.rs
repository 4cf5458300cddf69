//! What the waves ask of the mesh, and what the mesh asks of the machine.

use std::sync::Mutex;

use dg_core::Precision;
use dg_mesh::Simplex;
use rayon::prelude::*;

use super::local::LocalMesh;
use super::resolution;
use crate::diagnostics::text::{rounded, show, show_point};
use crate::diagnostics::{Cause, Error, Log};
use crate::machine::{Machine, require_memory};
use crate::material::regions::{Materials, RegionMaterial};
use crate::material::speed::{robust_least, slowest_speed};
use crate::scope::Scope;
use crate::settings::SolverSettings;

pub(crate) struct Sizing<'a, const D: usize> {
    materials: &'a Materials<D>,
    settings: &'a SolverSettings,
    highest_frequency: f64,
    size_in_wavelengths: f64,
    machine: &'a Machine,
    /// The least speed that has set an element size, and where it is.
    slowest: Mutex<Option<(f64, String)>>,
}

impl<'a, const D: usize> Sizing<'a, D> {
    pub fn new(
        materials: &'a Materials<D>,
        settings: &'a SolverSettings,
        free_surface: bool,
        scope: &Scope,
        machine: &'a Machine,
    ) -> Self {
        let size_in_wavelengths = resolution::size_in_wavelengths(
            D,
            settings.order,
            scope.band,
            scope.duration,
            free_surface,
        );
        Self {
            materials,
            settings,
            highest_frequency: scope.band.highest,
            size_in_wavelengths,
            machine,
            slowest: Mutex::default(),
        }
    }

    fn material(&self, region: u32) -> Result<&RegionMaterial<D>, Error> {
        self.materials
            .of_region(region)
            .ok_or_else(|| Error::new(format!("region {region} has no material")))
    }

    fn speed(&self, material: &RegionMaterial<D>, position: [f64; D]) -> Result<f64, Error> {
        Ok(slowest_speed(
            &material.at(position)?,
            D,
            self.highest_frequency,
        ))
    }

    /// The z of each jump in a region's material, from the top down.
    pub fn discontinuities(&self, region: u32) -> Result<&[f64], Error> {
        Ok(&self.material(region)?.loaded.traits.discontinuities)
    }

    /// The element size that a region's material needs between two corners.
    pub fn size(&self, region: u32, min: [f64; D], max: [f64; D]) -> Result<f64, Error> {
        let material = self.material(region)?;
        // Rock changes fastest with depth.
        let (across, down) = match (material.varies(), D) {
            (false, _) => (1, 1),
            (true, 2) => (32, 96),
            (true, _) => (8usize, 48),
        };
        let counts: [usize; D] =
            std::array::from_fn(|axis| if axis == D - 1 { down } else { across });
        let sample = |n: usize| {
            let along = |axis: usize| {
                ((n / across.pow(axis as u32) % counts[axis]) as f64 + 0.5) / counts[axis] as f64
            };
            self.speed(
                material,
                std::array::from_fn(|axis| min[axis] + along(axis) * (max[axis] - min[axis])),
            )
        };
        // A point may lie above the topography or in another layer, so a bad one counts only if all are.
        let speeds = (0..counts.iter().product())
            .filter_map(|n| sample(n).ok())
            .collect();
        let slowest = robust_least(speeds).map_or_else(|| sample(0), Ok)?;
        if let Ok(mut least) = self.slowest.lock()
            && least.as_ref().is_none_or(|least| slowest < least.0)
        {
            let place = format!(
                "region {region}, between z = {} and {}",
                show(min[D - 1], "m"),
                show(max[D - 1], "m")
            );
            *least = Some((slowest, place));
        }
        Ok(self.size_in_wavelengths * slowest / self.highest_frequency)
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
            show(
                self.size_in_wavelengths * speed / self.highest_frequency,
                "m"
            ),
        );
        error.prefixed(cause).with_remedy(remedy)
    }

    /// The highest frequency that the mesh resolves within the model's bounds, with a warning if the sources go well beyond it.
    pub fn resolved_frequency(
        &self,
        local: &LocalMesh<D>,
        (min, max): ([f64; D], [f64; D]),
        log: &Log,
    ) -> Result<f64, Error> {
        let (mesh, world) = (local.mesh(), &self.machine.world);
        let uniform = |material: &RegionMaterial<D>| {
            (!material.varies()).then(|| slowest_speed(&material.sample, D, self.highest_frequency))
        };
        let speeds: std::collections::BTreeMap<u32, Option<f64>> = self
            .materials
            .all
            .iter()
            .map(|material| (material, uniform(material)))
            .flat_map(|(material, speed)| {
                material.regions.iter().map(move |&region| (region, speed))
            })
            .collect();
        let frequency = |&element: &usize| {
            let (region, simplex) = (mesh.region(element), mesh.simplex(element));
            let speed = match speeds.get(&region) {
                Some(&Some(speed)) => speed,
                _ => self.speed(self.material(region)?, simplex.centroid())?,
            };
            Ok(self.size_in_wavelengths * speed / size(&simplex))
        };
        // The cells of an absorbing layer beside the model are wider on purpose.
        let in_model = |&element: &usize| {
            let centroid = mesh.simplex(element).centroid();
            (0..D - 1).all(|axis| (min[axis]..=max[axis]).contains(&centroid[axis]))
        };
        let elements: Vec<usize> = local.own_elements().filter(in_model).collect();
        let in_parallel = elements.par_iter().with_min_len(4096).map(frequency);
        let frequencies: Vec<f64> = match in_parallel.collect::<Result<_, Error>>() {
            Ok(frequencies) => frequencies,
            // Again in order, so that the error does not depend on the threads.
            Err(_) => elements.iter().map(frequency).collect::<Result<_, _>>()?,
        };
        let forgiven = if speeds.values().any(Option::is_none) {
            world.merge(elements.len(), |a, b| a + b) / 128
        } else {
            0
        };
        let frequency = world.nth_least(&mut frequencies.clone(), forgiven);
        if self.highest_frequency > resolution::TOO_COARSE * frequency {
            let warning = |element: usize| {
                let simplex = mesh.simplex(element);
                let text = format!(
                    "the sources reach {}, but the mesh resolves only {} in region {} near {}; elements of size {} there, or a higher order, would do",
                    show(self.highest_frequency, "Hz"),
                    show(frequency, "Hz"),
                    mesh.region(element),
                    show_point(&simplex.centroid()),
                    show(size(&simplex) * frequency / self.highest_frequency, "m"),
                );
                (mesh.number(element), text)
            };
            let own = frequencies.iter().position(|&own| own == frequency);
            let first = |a: Option<_>, b| a.into_iter().chain(b).min();
            if let Some((_, text)) = world.merge(own.map(|index| warning(elements[index])), first) {
                let cause = Cause::CoarseMesh {
                    resolved: frequency,
                    highest: self.highest_frequency,
                };
                log.warn_of(cause, text);
            }
        }
        Ok(frequency)
    }
}

/// An element's root-mean-square edge, scaled so that the widest elements of a box, at its walls, have the box's `size`.
fn size<const D: usize>(simplex: &Simplex<D>) -> f64 {
    let corners = simplex.corners();
    let squared =
        |a: &[f64; D], b: &[f64; D]| (0..D).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>();
    let sum: f64 = (0..corners.len())
        .flat_map(|i| (0..i).map(move |j| squared(&corners[i], &corners[j])))
        .sum();
    (sum / if D == 2 { 3.0 } else { 5.0 }).sqrt() / if D == 2 { 1.25 } else { 1.15 }
}
