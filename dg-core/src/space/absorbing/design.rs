//! How far a layer must reach, and how many elements that takes.

use super::choice::{grow_stiffer, materials_suit_pml, spans_space};
use super::outline::{AbsorbingKind, AbsorbingLayer};
use crate::Material;

// These are tuned for echo against cost, as are the dampings. `tools/vary_layer.py` shows what each buys.

/// A PML's stretched depth in Fresnel zones, and the share by which its nodes' spacing grows from one to the next.
const PML_ZONES: f64 = 0.7;
const PML_GROWTH: f64 = 0.25;

/// The same for a supergrid in 2D and 3D. Each element costs far more in 3D, so that is made for twice the echo.
const SUPERGRID_ZONES: [f64; 2] = [1.8, 1.5];
const SUPERGRID_GROWTH: [f64; 2] = [0.035, 0.055];

/// A layer is at least so many node spacings thick.
const LEAST_NODES: f64 = 8.0;

/// The layer that a model will need, worked out before there is a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AbsorbingDesign {
    /// The kind.
    pub kind: AbsorbingKind,
    /// The thickness to add to the mesh, in whole elements.
    pub thickness: f64,
    /// What to give to [`BoxMesh::padding_growth`](dg_mesh::BoxMesh::padding_growth).
    pub growth: f64,
}

/// What the waves ask of one side.
///
/// A wave that grazes a side has a long wavelength across it. The longest that can still return is about
/// a Fresnel zone √(λR), where R is the way that it runs along the side, so the layer is measured in those.
pub(super) struct Needs {
    pub frequency: f64,
    pub speed: f64,
    /// The stretched depth that takes all waves away.
    pub depth: f64,
    /// That, or the depth from which nothing returns within the record.
    pub reach: f64,
    /// The share by which the nodes' spacing grows from one to the next, and the most that is of use.
    growth_per_node: f64,
    pub most_growth_per_node: f64,
}

impl Needs {
    /// `speed` is the highest, and `diagonal` the model's.
    pub fn new<const D: usize>(
        layer: &AbsorbingLayer<D>,
        kind: AbsorbingKind,
        speed: f64,
        diagonal: f64,
    ) -> Self {
        let (wavelength, travelled) = (speed / layer.frequency, speed * layer.duration);
        let fresnel = |range: f64| (wavelength * range.max(2.0 * wavelength)).sqrt();
        match kind {
            AbsorbingKind::Pml => {
                // In a channel, waves run to and fro along the side for the whole record.
                let open = spans_space(layer.planes.iter());
                let range = if open {
                    travelled.min(diagonal)
                } else {
                    travelled
                };
                let depth = PML_ZONES * fresnel(range);
                Self {
                    frequency: layer.frequency,
                    speed,
                    depth,
                    reach: depth,
                    growth_per_node: PML_GROWTH,
                    most_growth_per_node: 0.4,
                }
            }
            AbsorbingKind::Supergrid => {
                let (zones, growth_per_node) = (SUPERGRID_ZONES[D - 2], SUPERGRID_GROWTH[D - 2]);
                let depth = zones * fresnel(travelled);
                Self {
                    frequency: layer.frequency,
                    speed,
                    depth,
                    reach: depth.min(travelled / 2.0),
                    growth_per_node,
                    most_growth_per_node: 0.12,
                }
            }
        }
    }

    /// The thickness that is stretched to the reach, on a mesh whose nodes have this spacing.
    pub fn thickness(&self, spacing: f64) -> f64 {
        let growth = self.growth_per_node / spacing;
        ((growth * self.reach).asinh() / growth).max(LEAST_NODES * spacing)
    }
}

/// The g for which sinh(g · thickness)/g is the reach; zero if the thickness is enough.
pub(super) fn growth_for(reach: f64, thickness: f64) -> f64 {
    let (ratio, mut bounds) = (reach / thickness, [0f64, 50.0]);
    for _ in 0..40 {
        let middle = (bounds[0] + bounds[1]) / 2.0;
        bounds[usize::from(middle.sinh() > ratio * middle)] = middle;
    }
    bounds[0] / thickness
}

impl<const D: usize> AbsorbingLayer<D> {
    /// The kind and the thickness that one side needs.
    ///
    /// `materials` are those that run into the layer, from the top down, and `spacing` is the size of the
    /// side's coarsest elements over their order. `diagonal` is that of the model.
    pub fn design(&self, materials: &[Material], spacing: f64, diagonal: f64) -> AbsorbingDesign {
        let suits_pml = materials_suit_pml(materials.iter(), spans_space(self.planes.iter()));
        let kind = if !self.only_supergrid && suits_pml && grow_stiffer(materials) {
            AbsorbingKind::Pml
        } else {
            AbsorbingKind::Supergrid
        };
        let speeds = materials.iter().map(Material::max_speed);
        let needs = Needs::new(self, kind, speeds.fold(0.0, f64::max), diagonal);
        let thickness = needs.thickness(spacing);
        AbsorbingDesign {
            kind,
            thickness,
            growth: growth_for(needs.reach, thickness),
        }
    }

    /// The thickness of the [`design`](Self::design) for a box that is open on all sides.
    ///
    /// `frequency` is the dominant one. `clearance` is the least distance from a source to the side, and
    /// `range` the longest way from a source along it.
    pub fn thickness(
        materials: &[Material],
        frequency: f64,
        spacing: f64,
        clearance: f64,
        range: f64,
    ) -> f64 {
        let design = |layer: Self| layer.design(materials, spacing, clearance.hypot(range));
        Self::outside([0.0; D], [1.0; D], frequency)
            .map_or(f64::NAN, |layer| design(layer).thickness)
    }
}
