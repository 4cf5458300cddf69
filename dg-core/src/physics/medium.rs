//! Which material lies where.

use std::collections::BTreeMap;
use std::sync::Arc;

/// The materials of a mesh's regions.
#[derive(Clone)]
#[must_use]
pub struct Medium<const D: usize, P> {
    regions: BTreeMap<u32, Filling<D, P>>,
    elsewhere: Option<Filling<D, P>>,
}

/// Of a point, and of the middle of its element.
pub(crate) type Function<const D: usize, P> = dyn Fn([f64; D], [f64; D]) -> P + Send + Sync;

#[derive(Clone)]
pub(crate) enum Filling<const D: usize, P> {
    Constant(P),
    Varying(Arc<Function<D, P>>),
}

impl<const D: usize, P> Medium<D, P> {
    /// No material anywhere yet.
    pub fn new() -> Self {
        Self {
            regions: BTreeMap::new(),
            elsewhere: None,
        }
    }

    /// One material in every region that is not given another.
    pub fn uniform(physics: P) -> Self {
        Self {
            elsewhere: Some(Filling::Constant(physics)),
            ..Self::new()
        }
    }

    /// A function of position in every region that is not given another material.
    /// See [`with_varying_region`](Self::with_varying_region).
    pub fn varying(physics: impl Fn([f64; D]) -> P + Send + Sync + 'static) -> Self {
        Self {
            elsewhere: Some(Filling::Varying(Arc::new(move |at, _| physics(at)))),
            ..Self::new()
        }
    }

    /// Fills a region with one material.
    pub fn with_region(mut self, region: u32, physics: P) -> Self {
        self.regions.insert(region, Filling::Constant(physics));
        self
    }

    /// Fills a region with a material that depends on position, and is sampled inside each element.
    /// It must have the same memory variables throughout, and be smooth for the full order of accuracy.
    pub fn with_varying_region(
        self,
        region: u32,
        physics: impl Fn([f64; D]) -> P + Send + Sync + 'static,
    ) -> Self {
        self.with_piecewise_region(region, move |position, _| physics(position))
    }

    /// The same for a material that jumps at faces of the mesh. After the position, it gets the
    /// [`middle`](dg_mesh::Mesh::middle) of the element, which tells the side where a face only nearly follows the jump.
    #[doc(hidden)]
    pub fn with_piecewise_region(
        mut self,
        region: u32,
        physics: impl Fn([f64; D], [f64; D]) -> P + Send + Sync + 'static,
    ) -> Self {
        self.regions
            .insert(region, Filling::Varying(Arc::new(physics)));
        self
    }

    pub(crate) fn named_regions(&self) -> Vec<u32> {
        self.regions.keys().copied().collect()
    }

    pub(crate) fn filling(&self, region: u32) -> Option<&Filling<D, P>> {
        self.regions.get(&region).or(self.elsewhere.as_ref())
    }
}

impl<const D: usize, P> Default for Medium<D, P> {
    fn default() -> Self {
        Self::new()
    }
}
