//! Discontinuous Galerkin solver for any symmetric hyperbolic wave system.
