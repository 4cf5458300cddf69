//! Questions about a point, which only some of the ranks can answer if the box is in parts. All must ask them.

use dg_core::Discretization;
use dg_mesh::Location;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The answer of a rank that has all the elements at a point; `None` outside the mesh.
pub(crate) fn at_point<T: Serialize + DeserializeOwned, const D: usize>(
    discretization: &Discretization<D>,
    position: [f64; D],
    answer: impl FnOnce(&[Location]) -> T,
) -> Option<T> {
    let found = discretization.mesh().locate(position);
    let is_own = found.iter().any(|at| discretization.owns(at.element));
    let own = is_own.then(|| answer(&found));
    discretization.world().merge(own, Option::or)
}

/// The height of the whole mesh above or below a point; `None` beside it.
pub(super) fn top_height<const D: usize>(
    discretization: &Discretization<D>,
    position: [f64; D],
) -> Option<f64> {
    let mesh = discretization.mesh();
    // At the rim of a halo, an element that just misses the point would pass for the top.
    let is_own = |&height: &f64| {
        let top = std::array::from_fn(|i| if i == D - 1 { height } else { position[i] });
        discretization.blueprint().is_none()
            || (mesh.locate(top).iter()).any(|at| discretization.owns(at.element))
    };
    let higher = |a: Option<f64>, b| a.into_iter().chain(b).reduce(f64::max);
    let own = mesh.top_height(position).filter(is_own);
    discretization.world().merge(own, higher)
}
