//! Departures from a case, for the runs that measure its error.

use dg_seismic::stages::{Definition, Domain, Fineness, SolverSettings};

#[derive(Clone, Copy, Default)]
pub(crate) struct Changes {
    /// In place of the case's. They may ask for more than a user can.
    pub settings: Option<SolverSettings>,
    /// Whether a box gets the automatic mesh, whatever its `size` or `cells`.
    pub automatic_mesh: bool,
    /// In place of the absorbing layer's thickness; the inner `None` has it chosen.
    pub thickness: Option<Option<f64>>,
}

impl Changes {
    pub(super) fn apply<const D: usize>(
        &self,
        definition: &mut Definition<D>,
        domain: &mut Domain<D>,
    ) {
        definition.settings = self.settings.unwrap_or(definition.settings);
        definition.boundaries.thickness = self.thickness.unwrap_or(definition.boundaries.thickness);
        if let (Domain::Box(layered), true) = (domain, self.automatic_mesh) {
            layered.fineness = Fineness::Automatic;
        }
    }
}
