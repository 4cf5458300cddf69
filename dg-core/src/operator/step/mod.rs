//! The longest stable step of each element, from eigenvalues of the kernel's own operator.
//!
//! The fastest eigenvalues belong to the penalties on the faces. Since |a − b|² ≤ 2|a|² + 2|b|², a wall penalises
//! an element at least as hard as any neighbour can: a rigid one its velocity, and a free one its traction. So a piece
//! of the mesh is cut out, and measured between walls of each kind.
//!
//! 1. A trace inequality gives each element a scale for its eigenvalues, and its shape and material give it a class.
//! 2. One element of each class is measured alone, which gives the constant in front of that scale.
//! 3. For a global step, the elements with the shortest steps are measured again among their neighbours,
//!    which often allow them more.

mod arnoldi;
mod classes;
mod curved;
mod eigenvalues;
pub(crate) mod limits;
mod lone;
mod patch;
