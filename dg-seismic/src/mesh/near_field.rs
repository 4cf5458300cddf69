//! Smaller elements around sources and receivers, most of all where the two are near each other.

use dg_mesh::Surface;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::spatial::{Point, project};

/// The mesh is graded for receivers down to this share of the shortest wavelength from a source.
pub(crate) const NEAREST: f64 = 1.0 / 20.0;

/// A position whose z may count from the top of the model.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Site {
    position: Point,
    z_from_top: bool,
}

impl Site {
    pub fn new([x, y, z]: Point, z_from_top: bool, on_surface: bool) -> Self {
        Self {
            position: [x, y, if on_surface { 0.0 } else { z }],
            z_from_top: z_from_top || on_surface,
        }
    }

    fn under<const D: usize>(self, top: &Surface) -> [f64; D] {
        let [x, y, z] = self.position;
        let above = self.z_from_top.then(|| top.height(x, y));
        project([x, y, z + above.unwrap_or(0.0)])
    }
}

/// Where one shot's sources and receivers are, before there is a mesh to place them in.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct Acquisition {
    pub sources: Vec<Site>,
    pub receivers: Vec<Site>,
}

pub(crate) struct NearField<const D: usize> {
    points: RTree<[f64; D]>,
    /// The sources that have receivers, each with the distance to its nearest.
    sources: RTree<GeomWithData<[f64; D], f64>>,
}

impl<const D: usize> NearField<D> {
    /// `wavelength` is the shortest at a point, if that is in the model.
    pub fn new(
        shots: &[Acquisition],
        top: &Surface,
        wavelength: impl Fn([f64; D]) -> Option<f64>,
    ) -> Self {
        let (mut sources, mut points) = (Vec::new(), Vec::new());
        for shot in shots {
            let places = |sites: &[Site]| -> Vec<[f64; D]> {
                let all = sites.iter().map(|site| site.under(top));
                all.filter(|at| at.iter().all(|x| x.abs() < 1e100))
                    .collect()
            };
            points.extend(
                [&shot.sources, &shot.receivers]
                    .into_iter()
                    .flat_map(|own| places(own)),
            );
            let receivers = RTree::bulk_load(places(&shot.receivers));
            sources.extend(places(&shot.sources).into_iter().filter_map(|source| {
                let least = NEAREST * wavelength(source)?;
                let around = receivers.nearest_neighbor_iter_with_distance_2(&source);
                let nearest = around.map(|own| own.1.sqrt()).find(|&own| own >= least)?;
                Some(GeomWithData::new(source, nearest))
            }));
        }
        Self {
            points: RTree::bulk_load(points),
            sources: RTree::bulk_load(sources),
        }
    }

    /// The distance to the nearest source or receiver.
    pub fn distance(&self, point: [f64; D]) -> f64 {
        let mut around = self.points.nearest_neighbor_iter_with_distance_2(&point);
        around.next().map_or(f64::INFINITY, |own| own.1.sqrt())
    }

    /// The least, over the sources, of the distance to a point or to their receiver if that is greater.
    ///
    /// It is no more than `limit`.
    pub fn reach(&self, point: [f64; D], mut limit: f64) -> f64 {
        for (source, square) in self.sources.nearest_neighbor_iter_with_distance_2(&point) {
            if square >= limit * limit {
                break;
            }
            limit = limit.min(square.sqrt().max(source.data));
        }
        limit
    }
}
