//! Warns of a receiver that the elements cannot tell from a source.

use dg_mesh::Location;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::planning::PlacedShot;
use super::probing::at_point;
use crate::diagnostics::text::{excerpt, show};
use crate::diagnostics::{Cause, Log};
use crate::mesh::meshed::MeshedModel;
use crate::mesh::resolution::{TOO_COARSE, near_size, size};
use crate::spatial::{embed, project};

impl<const D: usize> MeshedModel<D> {
    /// All ranks call it.
    pub fn warn_of_near_receivers(&self, shot: &PlacedShot<D>, log: &Log) {
        let receivers = (shot.receivers.iter()).map(|own| (own.position, &own.name));
        let channels = shot.fibres.iter().flat_map(|fibre| &fibre.channels);
        let ends = channels.flat_map(|own| {
            (own.stencil.iter()).map(move |node| (project(node.position), &own.name))
        });
        let points = receivers.chain(ends);
        let points = points.map(|(position, name)| GeomWithData::new(position, name));
        let points: RTree<GeomWithData<[f64; D], _>> = RTree::bulk_load(points.collect());

        // A graded mesh is made to the rule, but its elements scatter about it.
        let share =
            TOO_COARSE.powi(1 + i32::from(self.is_graded)) * near_size(&self.definition.settings);
        let mesh = self.discretization.mesh();
        let of = |element: usize| size(mesh.simplex(element).corners());
        let largest = (0..mesh.element_count()).map(of).fold(0.0, f64::max);
        let largest = self.discretization.world().merge(largest, f64::max);
        let mut near = Vec::new();
        for source in &shot.sources {
            let around = points.nearest_neighbor_iter_with_distance_2(&source.position);
            let mut around = around.map(|(own, square)| (square.sqrt(), own)).peekable();
            if around.peek().is_some_and(|own| share * own.0 < largest) {
                let at_source = |found: &[Location]| {
                    (found.iter().map(|at| of(at.element))).fold(0.0, f64::max)
                };
                let own = at_point(&self.discretization, source.position, at_source);
                let own = own.unwrap_or(0.0);
                near.extend(around.take_while(|point| share * point.0 < own));
            }
        }
        near.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.data.cmp(b.1.data)));
        let Some(&(distance, nearest)) = near.first() else {
            return;
        };
        let names: std::collections::HashSet<_> = near.iter().map(|own| own.1.data).collect();
        let others = match names.len() - 1 {
            0 => String::new(),
            count => format!(" (as are {count} more)"),
        };
        let remedy = match distance > 0.0 && !self.is_graded {
            true => format!(
                "use elements of size {} at the source, or a box with no size given",
                show(distance * near_size(&self.definition.settings), "m")
            ),
            false => "move it a twentieth of the shortest wavelength away".into(),
        };
        let cause = Cause::NearSource {
            position: embed(*nearest.geom()),
            distance,
        };
        log.at("receiver").warn_of(cause, format_args!(
            "`{}` is {} from a source, too near for the elements there{others}, and its seismogram is not accurate; {remedy}",
            excerpt(nearest.data),
            show(distance, "m"),
        ));
    }
}
