//! How one side of a layer stretches its elements.

use super::design::{Needs, growth_for};
use super::host::Host;
use super::members::Members;
use super::multiaxial::Multiaxial;
use super::outline::{AbsorbingKind, AbsorbingLayer, Plane};

/// The most that a PML's damping takes from the fastest wave between two nodes, as an exponent.
const MOST_DECAY: f64 = 0.45;

/// What became of one side of a [`AbsorbingLayer`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AbsorbingSide<const D: usize> {
    /// The outward direction.
    pub normal: [f64; D],
    /// The kind, which all sides share.
    pub kind: AbsorbingKind,
    /// How far the mesh reaches into it.
    pub thickness: f64,
    /// The thickness that the waves would ask for. A much thinner layer echoes.
    pub wanted_thickness: f64,
    /// The thickness that the waves see, once its elements are stretched.
    pub reach: f64,
    /// The damping rate at the outer wall.
    pub damping: f64,
    /// The share of the fastest wave that would return from a mirror behind it, at normal incidence.
    pub reflection: f64,
    /// Always empty.
    pub multiaxial: Vec<Multiaxial>,
}

/// A side moves the points at a depth ξ to the depth sinh(gξ)/g. Elements start at their own size, and
/// later grow by a steady ratio.
pub(super) struct Side<const D: usize> {
    pub plane: Plane<D>,
    thickness: f64,
    setback: f64,
    spacing: f64,
    pub needs: Needs,
    /// g.
    growth: f64,
}

impl<const D: usize> Side<D> {
    pub fn new(
        members: &Members<D>,
        layer: &AbsorbingLayer<D>,
        kind: AbsorbingKind,
        host: &Host<D>,
    ) -> Self {
        let (min, max) = host.mesh.bounds();
        let diagonal = (0..D).map(|i| max[i] - min[i]).fold(0.0, f64::hypot);
        let needs = Needs::new(layer, kind, members.speed, diagonal);
        let growth = growth_for(needs.reach, members.thickness);
        Self {
            plane: members.plane,
            thickness: members.thickness,
            setback: members.setback,
            spacing: members.spacing,
            growth: growth.min(needs.most_growth_per_node / members.spacing),
            needs,
        }
    }

    /// Stretches less, and in the end not at all.
    pub fn relax(&mut self) {
        let slight = self.growth * self.thickness < 0.1;
        self.growth *= if slight { 0.0 } else { 0.85 };
    }

    /// How fast the coarsest nodes' spacing grows with the stretched depth, far in.
    pub fn growth_per_node(&self) -> f64 {
        self.growth * self.spacing
    }

    /// The stretched thickness.
    pub fn reach(&self) -> f64 {
        self.stretched(self.thickness)
    }

    pub fn stretched_depth(&self, point: &[f64; D]) -> f64 {
        self.stretched(self.plane.depth(point).max(0.0))
    }

    /// Adds a point's displacement to `moved`.
    pub fn stretch(&self, point: &[f64; D], moved: &mut [f64; D]) {
        let by = self.stretched_depth(point) - self.plane.depth(point).max(0.0);
        (0..D).for_each(|i| moved[i] += by * self.plane.normal[i]);
    }

    fn stretched(&self, depth: f64) -> f64 {
        if self.growth > 0.0 {
            (self.growth * depth).sinh() / self.growth
        } else {
            depth
        }
    }

    /// A PML's d, for waves of this dominant angular frequency. One that falls short of its reach makes
    /// up for that, as far as its nodes can follow the decay of all the sides that `overlap`.
    pub fn pml_damping(&self, angular: f64, overlap: f64) -> f64 {
        let most = MOST_DECAY * self.needs.speed / self.spacing;
        let wanted = angular * (self.needs.depth / self.reach()).max(1.0);
        wanted.min(most / overlap.sqrt())
    }

    /// The stretched depth over which a supergrid's sponge rises. A short record cuts the layer off sooner.
    pub fn sponge_depth(&self) -> f64 {
        self.reach() * self.needs.depth / self.needs.reach
    }

    pub fn describe(&self, kind: AbsorbingKind, pml_damping: f64) -> AbsorbingSide<D> {
        let (reach, speed) = (self.reach(), self.needs.speed);
        let (damping, absorption) = match kind {
            AbsorbingKind::Pml => (pml_damping, pml_damping * reach / speed),
            AbsorbingKind::Supergrid => {
                let absorption = SPONGE * (reach / self.sponge_depth()).powi(4);
                (4.0 * absorption * speed / reach, absorption)
            }
        };
        AbsorbingSide {
            normal: self.plane.normal,
            kind,
            thickness: self.thickness + self.setback,
            wanted_thickness: self.needs.thickness(self.spacing) + self.setback,
            reach: reach + self.setback,
            damping,
            reflection: (-2.0 * absorption).exp(),
            multiaxial: Vec::new(),
        }
    }
}

/// The absorption ∫ σ dx / c of the fastest wave in the sponge, whose rate σ rises as the cube of the depth.
pub(super) const SPONGE: f64 = 2.2;
