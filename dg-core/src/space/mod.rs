//! A physics on a mesh: its materials, material that varies inside elements (WADG), curved elements and absorbing layers.

pub(crate) mod absorbing;
pub(crate) mod absorbing_faces;
pub(crate) mod agreed_units;
pub(crate) mod curved_faces;
pub(crate) mod discretization;
pub(crate) mod energy_coordinates;
pub(crate) mod fluxes;
mod locate;
pub(crate) mod metric;
pub(crate) mod neighbors;
pub(crate) mod nodal;
pub(crate) mod parts;
mod stretched;
pub(crate) mod submesh;
pub(crate) mod tags;
pub(crate) mod units;
pub(crate) mod upwind_face;
pub(crate) mod wadg;
mod weighted;
