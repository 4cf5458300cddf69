//! The padding that release 0.1.0 gave a box. Its checkpoints hold fields but no mesh, so resuming one
//! means making that mesh again. None of these numbers may change.

use std::f64::consts::PI;

use dg_core::{Material, Matrix};
use dg_mesh::{Mesh, MeshError};
use dg_seismic::stages::{Definition, Unpadded, project};
use physics_viscoelastic::Viscoelastic;

use crate::case::source::LoadedSource;

pub(crate) struct Format1Box<const D: usize> {
    unpadded: Unpadded<D>,
    /// The corners of the box around the sources.
    sources: [[f64; D]; 2],
}

impl<const D: usize> Format1Box<D> {
    pub fn new(
        unpadded: Unpadded<D>,
        (min, max): ([f64; D], [f64; D]),
        sources: &[LoadedSource],
    ) -> Self {
        let mut around = [max, min];
        for source in sources.iter().flat_map(|source| &source.points) {
            let mut position: [f64; D] = project(source.position);
            position[D - 1] += if source.z_from_top { max[D - 1] } else { 0.0 };
            for axis in 0..D {
                let within = position[axis].clamp(min[axis], max[axis]);
                around[0][axis] = around[0][axis].min(within);
                around[1][axis] = around[1][axis].max(within);
            }
        }
        Self {
            unpadded,
            sources: around,
        }
    }

    /// `sizes` are the automatic ones that the checkpoint's run chose, if it chose any.
    pub fn mesh(
        &self,
        model: &Definition<D>,
        sizes: Option<Vec<f64>>,
    ) -> Result<Mesh<D>, MeshError> {
        let (
            Unpadded {
                builder,
                lined,
                size,
                relief,
            },
            [least, greatest],
        ) = (&self.unpadded, self.sources);
        let ((min, max), materials) = (model.outline.bounds, materials(model));
        let speed = materials
            .iter()
            .map(Material::max_speed)
            .fold(0.0, f64::max);
        let backward = (0..D)
            .map(|axis| backwardness::<D>(&materials, axis))
            .fold(0.0, f64::max);
        let size = sizes
            .as_ref()
            .map_or(*size, |sizes| sizes.iter().copied().fold(0.0, f64::max));
        let builder = sizes.map_or_else(|| builder.clone(), |sizes| builder.clone().sizes(sizes));
        let spacing = size / model.settings.order as f64;
        let padding = |axis: usize, end: usize| {
            let clearance = [least[axis] - min[axis], max[axis] - greatest[axis]][end].max(0.0);
            let along =
                |other: usize| (greatest[other] - min[other]).max(max[other] - least[other]);
            let range = (0..D)
                .filter(|&other| other != axis)
                .map(along)
                .fold(0.0, f64::hypot);
            let automatic = thickness::<D>(
                speed / model.scope.band.dominant,
                backward,
                spacing,
                clearance,
                range,
            );
            let above = if (axis, end) == (D - 1, 1) {
                *relief
            } else {
                0.0
            };
            model.boundaries.thickness.unwrap_or(automatic) + above
        };
        let ends = |axis: usize| {
            [0, 1].map(|end| {
                if lined[axis][end] {
                    padding(axis, end)
                } else {
                    0.0
                }
            })
        };
        builder.padding(std::array::from_fn(ends)).build()
    }
}

fn thickness<const D: usize>(
    wavelength: f64,
    backwardness: f64,
    spacing: f64,
    clearance: f64,
    range: f64,
) -> f64 {
    let enough = |thickness: &f64| {
        let across = clearance + 2.0 * thickness;
        let cosine = across / across.hypot(range);
        2.0 * 0.42 * thickness / spacing * cosine + 2.0 * cosine.atanh() >= 6.5
    };
    let matched = (0..400)
        .map(|k| 8.0 * spacing * 1.02f64.powi(k))
        .find(enough);
    let fresnel = (0.85 * (wavelength * range).sqrt() - clearance / 2.0).max(0.6 * wavelength);
    (matched.unwrap_or(range))
        .max([0.15, 0.35][D - 2] * wavelength)
        .max((backwardness / 0.05).min(1.0).sqrt() * fresnel)
        .min((3.0 * range.max(clearance)).max(8.0 * spacing))
}

/// Where a material varies, it was sampled at the corners and the middles of the model.
fn materials<const D: usize>(model: &Definition<D>) -> Vec<Material> {
    let ((min, max), mut samples) = (model.outline.bounds, Vec::new());
    let point = |n: usize| {
        std::array::from_fn(|i| {
            min[i] + (n / 3usize.pow(i as u32) % 3) as f64 / 2.0 * (max[i] - min[i])
        })
    };
    for material in model
        .materials
        .all
        .iter()
        .filter(|own| !own.regions.is_empty())
    {
        let points = (0..3usize.pow(D as u32)).filter(|_| material.varies());
        let others =
            points.filter_map(|n| Viscoelastic::<D>::new(&material.at(point(n)).ok()?).ok());
        let all = others.chain([material.physics.clone()]);
        samples.extend(all.filter_map(|physics| Material::new::<D, _>(&physics).ok()));
    }
    samples
}

/// The largest −(slowness · n)(group velocity · n) of any wave along an axis, unrelaxed or relaxed.
fn backwardness<const D: usize>(materials: &[Material], axis: usize) -> f64 {
    let (normal, count) = ([0, 1, 2].map(|i| f64::from(i == axis)), [181, 1500][D - 2]);
    let (mut worst, mut seen) = (0f64, Vec::new());
    for material in materials {
        let (stiffness, stresses) = (material.stiffness(), material.stresses());
        let unrelaxed = stiffness.block(0, 0, stresses, stresses);
        let memory = stiffness.block(0, stresses, stresses, stiffness.rows() - stresses);
        for stiffness in [
            unrelaxed.clone(),
            &unrelaxed - &(&memory * &memory.transpose()),
        ] {
            let symbol = |a: &[f64; 3], b: &[f64; 3]| {
                let product =
                    &(&material.coupling(a).transpose() * &stiffness) * &material.coupling(b);
                &product + &product.transpose()
            };
            // A material that rounded to an earlier one took that one's value.
            let key = rounded::<D>(symbol);
            if seen.contains(&key) {
                continue;
            }
            let mut own = 0f64;
            for share in (0..count).map(|i| (i, (f64::from(i) + 0.3) / f64::from(count))) {
                let (angle, height) = match D {
                    2 => (PI * share.1, 0.0),
                    _ => (PI * (3.0 - 5f64.sqrt()) * f64::from(share.0), share.1),
                };
                let radius = (1.0 - height * height).sqrt();
                let direction = [radius * angle.cos(), radius * angle.sin(), height];
                let (squares, waves) = symbol(&direction, &direction).symmetric_eigen();
                let slopes = &(&waves.transpose() * &symbol(&direction, &normal)) * &waves;
                for wave in (0..D).filter(|&wave| squares[wave] > 1e-9 * squares[D - 1]) {
                    own = own.max(-direction[axis] * slopes[(wave, wave)] / squares[wave]);
                }
            }
            worst = worst.max(if own > 1e-6 { own } else { 0.0 });
            seen.push(key);
        }
    }
    worst
}

fn rounded<const D: usize>(symbol: impl Fn(&[f64; 3], &[f64; 3]) -> Matrix) -> Vec<i16> {
    let unit = |axis: usize| [0, 1, 2].map(|i| f64::from(i == axis));
    let blocks: Vec<Matrix> = (0..D * D)
        .map(|n| symbol(&unit(n / D), &unit(n % D)))
        .collect();
    let scale = blocks.iter().map(Matrix::max_abs).fold(0.0, f64::max);
    let entries = blocks.iter().flat_map(Matrix::as_slice);
    entries
        .map(|x| (20.0 * (x / scale / 0.02).asinh()).round() as i16)
        .collect()
}
