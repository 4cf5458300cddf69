//! Curved triangles for a 2D box with topography, layers and shapes.
//!
//! | step | where |
//! |---|---|
//! | every curve becomes a fine polyline | `strata`, `shape`, `contact`, `geometry` |
//! | those are cut where they meet, and what separates two parts is kept | `noding`, `arrangement` |
//! | the wanted size is sampled, and its gradation limited | `sizes` |
//! | the curves are divided into edges, and each gets a polynomial | `corners`, `division`, `bend` |
//! | the inside is filled and smoothed | `filling`, `front`, `smoothing` |
//! | the walls are extruded into the padding | `padding` |
//! | the faces on curves are bent | `curving` |

mod arrangement;
mod bend;
mod contact;
mod corners;
mod curving;
mod description;
mod division;
mod filling;
mod front;
mod geometry;
mod mesher;
mod noding;
mod padding;
mod plane;
mod polyline;
mod shape;
mod sizes;
mod smoothing;
mod strata;
mod triangulation;

pub use description::{Filling, Section, SizeField};
pub use mesher::Misfit;
pub use shape::Shape;
