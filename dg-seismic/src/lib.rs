//! Seismograms from a model and a survey, given as values and arrays.
//!
//! A [`Model`] is a box of layers, and a [`Survey`] is a list of [`Shot`]s. A [`Simulation`] chooses the mesh,
//! the fit of Q and the absorbing layer for both, and then runs any shot to its [`Seismograms`].
//! Units are SI, angles are degrees, and positions are `[x, z]` or `[x, y, z]` with z up.
//!
//! ```
//! use dg_seismic::*;
//!
//! let model = Model::new([-500.0; 2], [500.0; 2], Medium::isotropic(2500.0, 3200.0, 1800.0));
//! let source = Source::force([0.0, 0.0], [0.0, 1.0], Waveform::ricker(10.0));
//! let survey = Survey::new(0.3, [Shot::new([source], [Receiver::new([100.0, 100.0])])]);
//!
//! let seismograms = Simulation::new(&model, &survey, &Settings::default())?.run(0)?;
//! assert_eq!(seismograms.components(), ["vx", "vz"]);
//! # Ok::<(), Error>(())
//! ```

// In layers, from the bottom: no group imports from a later one.
mod diagnostics;

mod machine;
mod settings;
mod spatial;
mod tags;
mod waveform;

mod boundary;
mod scope;

mod material;

mod mesh;

mod shot;

mod medium;
mod model;
mod seismograms;
mod survey;

mod simulation;

#[doc(hidden)]
pub mod stages;

pub use boundary::BoundaryKind;
pub use dg_core::Precision;
pub use dg_mesh::{Shape, Surface, side};
pub use diagnostics::{Cause, Diagnostic, Error, Subject};
pub use material::grid::Grid;
pub use material::property::Property;
pub use medium::Medium;
pub use model::Model;
pub use seismograms::Seismograms;
pub use settings::Settings;
pub use shot::component::Observable;
pub use simulation::Simulation;
pub use survey::{Receiver, Shot, Source, Survey};
pub use waveform::{Band, Waveform};
