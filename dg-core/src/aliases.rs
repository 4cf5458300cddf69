//! The names that the first release gave to what now has another.

pub use crate::{
    AbsorbingLayer as Layer, AbsorbingSide as LayerSide, Receiver as Probe, Worker as Follower,
    World as Team,
};
use crate::{Discretization, SolverBuilder};

#[doc(hidden)]
impl<const D: usize> Discretization<D> {
    pub fn with_layer(self, layer: Layer<D>) -> Self {
        self.with_absorbing_layer(layer)
    }

    pub fn layer(&self) -> Option<&Layer<D>> {
        self.absorbing_layer()
    }

    pub fn layer_sides(&self) -> &[LayerSide<D>] {
        self.absorbing_sides()
    }

    pub fn team(&self) -> Team {
        self.world()
    }
}

#[doc(hidden)]
impl<const D: usize> SolverBuilder<D> {
    pub fn probe(self, probe: Probe<D>) -> Self {
        self.receiver(probe)
    }
}
