//! Warns where the straight faces of a user's mesh plainly stand for a curve.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;
use std::ops::Range;

use dg_core::{Boundary, Discretization, Material};
use dg_mesh::Neighbor;
use dg_seismic::stages::{show, show_point};

/// Faces that meet at less than this many degrees are flat, and at more they form a corner that is meant.
const BEND: Range<f64> = 0.5..50.0;

/// A surface whose bent faces look in fewer directions than this is a polygon that is meant.
const LEAST_DIRECTIONS: usize = 6;

/// A surface that reflects less than this is passed over.
const NOTABLE: f64 = 0.01;

/// A straight face on a reflecting wall or an interface.
#[derive(Clone, Copy)]
struct Facet<const D: usize> {
    element: usize,
    face: usize,
    normal: [f64; D],
    /// About the share of a wave that it reflects.
    contrast: f64,
}

/// A vertex in 2D, or an edge in 3D, at which two facets meet at a small angle.
struct Hinge<const D: usize> {
    position: [f64; D],
    degrees: f64,
    /// The narrower facet's extent away from it.
    width: f64,
    /// How far the facets lie from the curve through their corners.
    gap: f64,
    /// The error in the phase of what it reflects.
    error: f64,
}

/// The warning, for waves of this dominant frequency and with these sources and receivers.
pub(super) fn warning<const D: usize>(
    discretization: &Discretization<D>,
    (frequency, accuracy): (f64, f64),
    points: &[[f64; D]],
) -> Option<String> {
    let hinges = hinges(discretization, frequency);
    let worst = hinges.iter().max_by(|a, b| a.error.total_cmp(&b.error))?;
    let (hinge, cost) = if worst.error > accuracy {
        let percent = (100.0 * worst.error).min(100.0);
        (
            worst,
            format!("waves that meet it are off by about {percent:.0} %"),
        )
    } else {
        let is_near = |hinge: &&Hinge<D>| {
            points
                .iter()
                .any(|&point| distance(point, hinge.position) < hinge.width)
        };
        let cost = "the stress at each corner is singular, so a source or receiver beside one is off by several per cent";
        (hinges.iter().find(is_near)?, cost.to_owned())
    };
    Some(format!(
        "straight faces seem to stand for a curve near {}, where they turn by {:.0}° and miss it by {}; {cost}, whatever the order; \
         if it is a curve, mesh it with Mesh.ElementOrder = {}",
        show_point(&hinge.position),
        hinge.degrees.max(1.0),
        show(hinge.gap, "m"),
        discretization.order() + 1,
    ))
}

/// Those of all the surfaces that stand for curves.
fn hinges<const D: usize>(discretization: &Discretization<D>, frequency: f64) -> Vec<Hinge<D>> {
    let mesh = discretization.mesh();
    let mut all = Vec::new();
    for facets in surfaces(discretization).values() {
        // By the vertices that they share, the facets and the corner of each that is left over.
        let mut meetings: BTreeMap<Vec<u32>, Vec<(usize, u32)>> = BTreeMap::new();
        for (index, facet) in facets.iter().enumerate() {
            let mut corners = mesh.element(facet.element).to_vec();
            corners.remove(facet.face);
            corners.sort_unstable();
            for k in 0..D {
                let mut shared = corners.clone();
                let apex = shared.remove(k);
                meetings.entry(shared).or_default().push((index, apex));
            }
        }
        let (mut own, mut directions, mut bends) =
            (Vec::new(), BTreeSet::new(), vec![0; facets.len()]);
        for (shared, sides) in &meetings {
            let &[(a, _), (b, _)] = &sides[..] else {
                continue;
            };
            let degrees = 2.0
                * (distance(facets[a].normal, facets[b].normal) / 2.0)
                    .asin()
                    .to_degrees();
            if !BEND.contains(&degrees) {
                continue;
            }
            let ends = [0, D - 2].map(|k| mesh.vertices()[shared[k] as usize]);
            let position = std::array::from_fn(|i| (ends[0][i] + ends[1][i]) / 2.0);
            let widths = sides
                .iter()
                .map(|&(_, apex)| distance(mesh.vertices()[apex as usize], position));
            let width = widths.fold(f64::INFINITY, f64::min);
            let gap = degrees.to_radians() * width / 8.0;
            let speeds = discretization
                .material(facets[a].element)
                .speeds(&facets[a].normal);
            let wavelength = speeds
                .into_iter()
                .find(|&c| c > 0.0)
                .unwrap_or(f64::INFINITY)
                / frequency;
            own.push(Hinge {
                position,
                degrees,
                width,
                gap,
                // There and back, over the mean gap of an arc.
                error: facets[a].contrast * 4.0 * PI * (2.0 / 3.0 * gap) / wavelength,
            });
            for index in [a, b] {
                bends[index] += 1;
                // A facet of a cylinder may be bent along one edge alone, but one of a 2D curve has a bend at both ends.
                if bends[index] + D >= 4 {
                    directions.insert(facets[index].normal.map(|x| (100.0 * x).round() as i32));
                }
            }
        }
        if directions.len() >= LEAST_DIRECTIONS {
            all.extend(own);
        }
    }
    all
}

/// The facets of each wall's tag, and of each pair of regions.
fn surfaces<const D: usize>(
    discretization: &Discretization<D>,
) -> BTreeMap<(Option<u32>, u32), Vec<Facet<D>>> {
    let (mesh, mut surfaces) = (discretization.mesh(), BTreeMap::<_, Vec<_>>::new());
    for (element, face) in (0..mesh.element_count()).flat_map(|e| (0..=D).map(move |f| (e, f))) {
        let (key, other) = match mesh.neighbor(element, face) {
            Neighbor::Boundary(tag) if discretization.boundary(tag) != Boundary::Absorbing => {
                ((None, tag), None)
            }
            Neighbor::Element { element: other, .. }
                if mesh.region(element) < mesh.region(other) =>
            {
                (
                    (Some(mesh.region(element)), mesh.region(other)),
                    Some(other),
                )
            }
            _ => continue,
        };
        let normal = mesh.simplex(element).outward_normal(face);
        let contrast = other.map_or(1.0, |other| {
            contrast(
                [element, other].map(|e| discretization.material(e)),
                &normal,
            )
        });
        if contrast > NOTABLE && !mesh.is_face_curved(element, face) {
            surfaces.entry(key).or_default().push(Facet {
                element,
                face,
                normal,
                contrast,
            });
        }
    }
    surfaces
}

/// The largest relative difference between the speeds, or the impedances, of a wave on the two sides.
fn contrast(sides: [&Material; 2], normal: &[f64]) -> f64 {
    let [a, b] = sides.map(|side| {
        let speeds = side.speeds(normal).into_iter();
        speeds.flat_map(|speed| [speed, speed * side.density()[(0, 0)]])
    });
    // `max` passes over the NaN of a wave that neither has.
    a.zip(b)
        .map(|(a, b)| (a - b).abs() / (a + b))
        .fold(0.0, f64::max)
}

fn distance<const D: usize>(a: [f64; D], b: [f64; D]) -> f64 {
    (0..D).map(|i| (a[i] - b[i]).powi(2)).sum::<f64>().sqrt()
}
