//! The steps that [`Simulation`](crate::Simulation) takes, one by one, for the `dgwave` command.
//!
//! The command reads files between them, shares them among ranks, and writes results as the run goes.
//! They may change in any release.

pub use crate::boundary::Boundaries;
pub use crate::diagnostics::text::{excerpt, percent, rounded, show, show_point, show_wall_time};
pub use crate::diagnostics::{Log, Origin};
pub use crate::machine::{Machine, available_memory};
pub use crate::material::constant_q::{QOptions, with_constant_q};
pub use crate::material::property::NamedGrid;
pub use crate::material::regions::{LoadedMaterial, MaterialTraits, Materials, RegionMaterial};
pub use crate::material::rock::{Rock, isotropic, lossless, thomsen};
pub use crate::mesh::absorbing::Unpadded;
pub use crate::mesh::domain::Domain;
pub use crate::mesh::layered_box::{Fineness, LayeredBox};
pub use crate::mesh::layers::Horizon;
pub use crate::mesh::meshed::{Definition, MeshedModel};
pub use crate::mesh::near_field::{Acquisition, Site};
pub use crate::mesh::shapes::Content;
pub use crate::scope::Scope;
pub use crate::settings::SolverSettings;
pub use crate::shot::component::{AXIS_NAMES, Component};
pub use crate::shot::fibre::{Fibre, FibreLayout};
pub use crate::shot::placing::{
    MOST_RECEIVERS, PlacedReceiver, PlacedSource, Placement, ReceiverPoint,
};
pub use crate::shot::planning::PlacedShot;
pub use crate::shot::recording::Recording;
pub use crate::shot::sampling::{Sampling, reached, whole_steps};
pub use crate::shot::source::{SourcePoint, check_source};
pub use crate::spatial::{Point, Spatial, embed, project};
pub use crate::tags::{FIRST_UNNUMBERED, Outline, Tags};
pub use crate::waveform::{RICKER_LEAD, ricker};
