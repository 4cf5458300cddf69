//! Where a mesh falls short of the accuracy that was asked for.

use dg_mesh::Mesh;

use super::demand::Demand;
use super::local::LocalMesh;
use super::resolution::TOO_COARSE;
use super::sizing::Sizing;
use crate::diagnostics::text::{percent, rounded, show, show_point};
use crate::diagnostics::{Cause, Error, Log};
use crate::spatial::embed;

/// One face, or the rough elements in the root mean square, may have this many times the error that refinement
/// aims at. Their errors have random signs, and mostly cancel.
const FACE_ALLOWANCE: f64 = 5.0;
const ROUGH_ALLOWANCE: f64 = 1.5;

/// The face that lies furthest from its surface, in the root mean square.
#[derive(Clone, Copy)]
pub(super) struct Misfit<const D: usize> {
    pub position: [f64; D],
    pub distance: f64,
}

impl<const D: usize> Sizing<'_, D> {
    /// This rank's elements, but for those of the padding.
    pub(super) fn in_model(&self, local: &LocalMesh<D>) -> Vec<usize> {
        let inside = |&element: &usize| self.is_in_model(local.mesh(), element);
        local.own_elements().filter(inside).collect()
    }

    /// Warns of elements that are too large, and gives the highest frequency that all resolve. All ranks call it.
    pub(super) fn assess(&self, local: &LocalMesh<D>, log: &Log) -> Result<f64, Error> {
        let elements = self.in_model(local);
        let demands = self.demands(local.mesh(), &elements)?;
        let all: Vec<_> = elements.into_iter().zip(demands).collect();
        let resolved = self.warn_of_waves(local.mesh(), &all, log);
        let describe = |place: String, _: &Demand| {
            format!(
                "the material goes from fluid to solid inside elements, as {place}, which can put errors of tens of per cent into the seismograms; give the sea floor as an interface, with a material for each side"
            )
        };
        match self.worst(local.mesh(), &all, |own| f64::from(own.is_mixed), describe) {
            Some((1.0, text)) => log.warn_of(Cause::RoughMaterial, text),
            _ => self.warn_of_roughness(local.mesh(), &all, log),
        }
        Ok(resolved)
    }

    /// The greatest of a value over all ranks, with a description of its element.
    fn worst(
        &self,
        mesh: &Mesh<D>,
        all: &[(usize, Demand)],
        value: impl Fn(&Demand) -> f64,
        describe: impl Fn(String, &Demand) -> String,
    ) -> Option<(f64, String)> {
        let own = (all.iter().rev()).max_by(|a, b| value(&a.1).total_cmp(&value(&b.1)));
        let own = own.map(|(element, demand)| {
            let centroid = show_point(&mesh.simplex(*element).centroid());
            let place = format!("in region {} near {centroid}", mesh.region(*element));
            let bits = std::cmp::Reverse(value(demand).to_bits());
            (bits, mesh.number(*element), describe(place, demand))
        });
        let worst = (self.world()).merge(own, |a, b| a.into_iter().chain(b).min());
        worst.map(|(bits, _, text)| (f64::from_bits(bits.0), text))
    }

    fn warn_of_waves(&self, mesh: &Mesh<D>, all: &[(usize, Demand)], log: &Log) -> f64 {
        let highest = self.highest_frequency;
        let excess = |demand: &Demand| demand.size / demand.for_waves();
        let describe = |place: String, demand: &Demand| {
            let wave = match demand.guided {
                Some((size, speed)) if size < 0.8 * demand.body => {
                    format!(", where a guided wave travels at {} m/s", rounded(speed))
                }
                _ => String::new(),
            };
            format!(
                "the sources reach {}, but the mesh resolves only {} {place}{wave}; elements of size {} there, or a higher order, would do",
                show(highest, "Hz"),
                show(highest / excess(demand), "Hz"),
                show(demand.for_waves(), "m"),
            )
        };
        let Some((excess, text)) = self.worst(mesh, all, excess, describe) else {
            return highest;
        };
        let resolved = highest / excess;
        if excess > TOO_COARSE {
            log.warn_of(Cause::CoarseMesh { resolved, highest }, text);
        }
        resolved
    }

    fn warn_of_roughness(&self, mesh: &Mesh<D>, all: &[(usize, Demand)], log: &Log) {
        let typical = |value: &dyn Fn(&Demand) -> f64| {
            // In whole numbers, whose sum does not depend on the ranks.
            const UNIT: f64 = 1e-6;
            let square = |own: &(usize, Demand)| (value(&own.1).min(1e3).powi(2) / UNIT) as u128;
            let own = [all.iter().map(square).sum(), all.len() as u128].map(|sum| sum as f64);
            let [sum, count] = (self.world()).merge(own, |a, b| [a[0] + b[0], a[1] + b[1]]);
            (UNIT * sum / count.max(1.0)).sqrt()
        };
        let is_rough = (typical(&|demand| demand.rough_error) > ROUGH_ALLOWANCE)
            | (typical(&|demand| demand.roughness / self.resolution.unresolved) > 1.0);
        let describe = |place: String, demand: &Demand| {
            format!(
                "the material varies faster than the elements can follow, most of all {place}, by {}; give a jump as an interface, smooth the grid, or use elements of size {} there",
                percent(demand.roughness),
                show(demand.size / demand.rough_error.sqrt().max(2.0), "m"),
            )
        };
        let worst = self.worst(mesh, all, |demand| demand.rough_error, describe);
        if let Some((_, text)) = worst.filter(|_| is_rough) {
            log.warn_of(Cause::RoughMaterial, text);
        }
    }

    pub(super) fn warn_of_misfit(
        &self,
        mesh: &Mesh<D>,
        Misfit { position, distance }: Misfit<D>,
        log: &Log,
    ) {
        let wavelength = self.wavelength_near(mesh, position);
        if distance > FACE_ALLOWANCE * self.resolution.misfit * wavelength {
            let cause = Cause::RoughSurface {
                position: embed(position),
                distance,
            };
            log.warn_of(cause, format_args!(
                "near {} the mesh misses a surface by {}, of a shortest wavelength of {}; smooth the surface there, or use smaller elements",
                show_point(&position),
                show(distance, "m"),
                show(wavelength, "m"),
            ));
        }
    }
}
