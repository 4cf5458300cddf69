//! Anisotropic elasticity for dgwave: stiffness tensors, their rotation, and the [`Elastic`] system.
//!
//! Axes are x east, y north and z up; 2D is plane strain in (x, z). Tensors are in Voigt order
//! (xx, yy, zz, yz, xz, xy) with engineering shear strains, and 2D keeps (xx, zz, xz).
//!
//! ```
//! use physics_elastic::{Elastic, Rotation, Stiffness, Thomsen};
//!
//! let shale = Thomsen::new(3000.0, 1500.0).epsilon(0.25).delta(0.1).gamma(0.2);
//! let upright = Stiffness::thomsen(2400.0, shale)?;
//! let lying = upright.rotated(&Rotation::from_degrees(90.0, 0.0));
//! assert_eq!(lying[(0, 0)], upright[(2, 2)]);
//!
//! let rock = Elastic::<2>::new(2400.0, &lying)?;
//! # Ok::<(), physics_elastic::ElasticError>(())
//! ```

mod elastic;
mod error;
mod rotation;
mod stiffness;
mod thomsen;
pub mod voigt;

pub use elastic::Elastic;
pub use error::ElasticError;
pub use rotation::Rotation;
pub use stiffness::Stiffness;
pub use thomsen::Thomsen;
