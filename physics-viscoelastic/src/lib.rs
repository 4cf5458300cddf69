//! Anisotropic viscoelasticity for dgwave.
//!
//! A [`Material`] is a density and a Prony series, with no dimension. [`Carcione`], [`ConstantQ`]
//! and [`Preset`] make materials, and [`Viscoelastic`] is the system that dg-core solves.
//!
//! ```
//! use physics_elastic::Stiffness;
//! use physics_viscoelastic::{ConstantQ, Quality, Viscoelastic};
//!
//! let fit = ConstantQ::new([2.0, 60.0], 15.0, Some(3))?;
//! let stiffness = Stiffness::isotropic(2000.0, 3000.0, 1700.0)?;
//! let rock = fit.material(2000.0, &stiffness, &Quality::Waves { qp: 40.0, qs: 20.0 })?;
//!
//! let waves = rock.axial_waves(15.0);
//! assert!((waves.vs - 1700.0).abs() < 1e-6 && (waves.qs - 20.0).abs() < 0.5);
//! assert_eq!(Viscoelastic::<2>::new(&rock)?.memory_variables(), 9);
//! # Ok::<(), physics_viscoelastic::MaterialError>(())
//! ```

mod block_diagonal;
mod carcione;
mod constant_q;
mod error;
mod factor;
pub mod green;
mod material;
mod preset;
mod q_fit;
mod viscoelastic;

pub use block_diagonal::BlockDiagonal;
pub use carcione::{Carcione, RelaxationTimes};
pub use constant_q::{ConstantQ, Quality};
pub use error::MaterialError;
pub use material::{AxialWaves, Material};
pub use preset::Preset;
pub use viscoelastic::Viscoelastic;
