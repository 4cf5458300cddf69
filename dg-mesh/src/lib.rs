//! Triangle and tetrahedron meshes: geometry, connectivity, a box generator, point location and partitions.
//!
//! Make a [`Mesh`] with [`BoxMesh`], [`Section`] or [`MeshBuilder`]. A solver also needs [`curve_order`], [`travel_times`],
//! and on several machines [`partition()`] and [`BoxMesh::build_part`].
//!
//! [`Mesh::curved`] and [`MeshBuilder::nodes`] give it curved elements.
//!
//! Everything is generic over the dimension `D`, which is 2 or 3. The last axis points up.
//!
//! ```
//! use dg_mesh::{BoxMesh, Neighbor, side};
//!
//! let mesh = BoxMesh::new([0.0, -100.0], [200.0, 0.0]).cells([4, 2]).build()?;
//! let area: f64 = (0..mesh.element_count()).map(|e| mesh.simplex(e).measure()).sum();
//! assert!((area - 20_000.0).abs() < 1e-6);
//!
//! let element = mesh.locate([30.0, 0.0])[0].element;
//! assert!((0..3).any(|face| mesh.neighbor(element, face) == Neighbor::Boundary(side::TOP)));
//! # Ok::<(), dg_mesh::MeshError>(())
//! ```

mod bernstein;
mod bisect;
mod boxes;
mod builder;
mod connect;
mod curve;
mod curved;
mod displacement;
mod error;
mod excerpt;
mod halo;
mod locate;
mod mesh;
mod partition;
mod parts;
mod section;
mod simplex;
mod snap;
mod split;
mod surface;
mod travel;
mod vector;

pub use boxes::{BoxMesh, side};
pub use builder::MeshBuilder;
pub use curve::{HilbertCurve, curve_order};
pub use displacement::MendedFace;
pub use error::MeshError;
pub use excerpt::CUT;
pub use locate::Location;
pub use mesh::{MAX_ELEMENTS, Mesh, Neighbor};
pub use partition::partition;
pub use parts::{Blueprint, Part};
pub use section::{Filling, Misfit, Section, Shape, SizeField};
pub use simplex::Simplex;
pub use surface::Surface;
pub use travel::{OtherParts, travel_times, travel_times_in_part};
