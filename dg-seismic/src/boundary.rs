//! The conditions on a model's boundaries.

use std::collections::BTreeMap;

use dg_core::{Boundary, Discretization};
use serde::{Deserialize, Serialize};

use crate::diagnostics::{Error, Log};
use crate::settings::SolverSettings;
use crate::tags::Tags;

/// The condition on a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum BoundaryKind {
    /// No traction.
    Free,
    /// Lets waves out, with some echo at oblique angles.
    Absorbing,
    /// No motion.
    Rigid,
    /// An absorbing layer, with next to no echo: outside a box, or the outer part of a Gmsh mesh.
    Pml,
    /// As `pml`, but always the thicker kind of layer, which cannot gain energy.
    Supergrid,
}

impl BoundaryKind {
    /// Refuses what the wall of a hole cannot be.
    #[doc(hidden)]
    pub fn checked_for_hole(self, log: &Log) -> Result<Self, Error> {
        match self {
            Self::Pml | Self::Supergrid => Err(log
                .error("a hole has no room for an absorbing layer")
                .with_remedy("make its wall free, rigid or absorbing")),
            _ => Ok(self),
        }
    }
}

/// The condition on each boundary of the mesh, by its tag.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Boundaries {
    pub default: BoundaryKind,
    pub named: BTreeMap<u32, BoundaryKind>,
    /// That of the absorbing layer, if it is given.
    pub thickness: Option<f64>,
}

impl Default for Boundaries {
    fn default() -> Self {
        Self {
            default: BoundaryKind::Absorbing,
            named: BTreeMap::new(),
            thickness: None,
        }
    }
}

impl Boundaries {
    /// Whether any of these boundaries has this condition.
    pub fn any(&self, tags: &Tags, kind: BoundaryKind) -> bool {
        tags.numbers.iter().any(|&tag| self.kind(tag) == kind)
    }

    pub fn kind(&self, tag: u32) -> BoundaryKind {
        self.named.get(&tag).copied().unwrap_or(self.default)
    }

    pub fn apply<const D: usize>(&self, discretization: Discretization<D>) -> Discretization<D> {
        let condition = |kind| match kind {
            BoundaryKind::Free => Boundary::Free,
            BoundaryKind::Absorbing | BoundaryKind::Pml | BoundaryKind::Supergrid => {
                Boundary::Absorbing
            }
            BoundaryKind::Rigid => Boundary::Rigid,
        };
        let mut discretization = discretization.with_default_boundary(condition(self.default));
        for (&tag, &kind) in &self.named {
            discretization = discretization.with_boundary(tag, condition(kind));
        }
        discretization
    }

    /// The central flux damps nothing, at an absorbing boundary either.
    pub fn warn_if_undamped(&self, tags: &Tags, solver: &SolverSettings, log: &Log) {
        if solver.penalties == Some([0.0; 2]) && self.any(tags, BoundaryKind::Absorbing) {
            log.at("solver").at("flux").warn(
                "with alpha = 0 the absorbing boundaries absorb nothing, and every wave echoes; use alpha = 0.5 or the upwind flux",
            );
        }
    }
}
