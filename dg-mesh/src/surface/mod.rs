//! Heights over the horizontal plane: topography and interfaces.

mod grid;
mod scattered;

use std::sync::Arc;

use crate::MeshError;
use crate::vector::bounds;

/// A height z for every horizontal position (x, y). A 2D box takes the section y = 0.
///
/// Beyond its data, a surface has the height of the nearest point of their edge.
#[derive(Clone)]
pub struct Surface {
    height: Arc<dyn Fn(f64, f64) -> f64 + Send + Sync>,
    level: Option<f64>,
    extent: Option<([f64; 2], [f64; 2])>,
    breakpoints: Option<Arc<[[f64; 2]]>>,
}

impl Surface {
    /// A horizontal plane. A number converts into one.
    pub fn flat(z: f64) -> Self {
        Self {
            level: Some(z),
            ..Self::from_fn(move |_, _| z)
        }
    }

    /// The height as a function of x and y.
    pub fn from_fn(height: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        Self {
            height: Arc::new(height),
            level: None,
            extent: None,
            breakpoints: None,
        }
    }

    /// Straight lines between points (x, z), in any order, the same at every y.
    /// Two successive points with the same x make a vertical step.
    pub fn profile(points: &[[f64; 2]]) -> Result<Self, MeshError> {
        check_points(points)?;
        let mut points = points.to_vec();
        if points[0][0] > points[points.len() - 1][0] {
            points.reverse();
        }
        points.sort_by(|a, b| (a[0] + 0.0).total_cmp(&(b[0] + 0.0)));
        let (min, max) = bounds(points.iter().copied());
        let breakpoints = Some(points.as_slice().into());
        let height = move |x: f64, _| match points.partition_point(|p| p[0] <= x) {
            0 => points[0][1],
            i if i == points.len() => points[i - 1][1],
            i => {
                let ([x0, z0], [x1, z1]) = (points[i - 1], points[i]);
                z0 + (z1 - z0) * (x - x0) / (x1 - x0)
            }
        };
        let surface = Self::sampled(
            height,
            [min[0], f64::NEG_INFINITY, min[1]],
            [max[0], f64::INFINITY, max[1]],
        );
        Ok(Self {
            breakpoints,
            ..surface
        })
    }

    /// Linear over the Delaunay triangles of points (x, y, z). Points at one position give their mean.
    pub fn scattered(points: &[[f64; 3]]) -> Result<Self, MeshError> {
        check_points(points)?;
        let (min, max) = bounds(points.iter().copied());
        let triangles = scattered::Scattered::new(points)?;
        Ok(Self::sampled(move |x, y| triangles.height(x, y), min, max))
    }

    /// Bilinear between the samples of a regular grid: `heights[j * shape[0] + i]` is at
    /// `origin + (i, j) * spacing`. Spacings may be negative.
    /// Samples that are NaN are holes, and are filled smoothly from around them.
    pub fn grid(
        origin: [f64; 2],
        spacing: [f64; 2],
        shape: [usize; 2],
        heights: Vec<f64>,
    ) -> Result<Self, MeshError> {
        let grid = grid::Grid::new(origin, spacing, shape, heights)?;
        let (min, max) = grid.bounds();
        let breakpoints = Some(grid.section().into());
        Ok(Self {
            breakpoints,
            ..Self::sampled(move |x, y| grid.height(x, y), min, max)
        })
    }

    /// The height at a position.
    pub fn height(&self, x: f64, y: f64) -> f64 {
        (self.height)(x, y)
    }

    /// The least and greatest (x, y) of the data, if it was made from data.
    pub fn extent(&self) -> Option<([f64; 2], [f64; 2])> {
        self.extent
    }

    /// The height, if it is known to be the same everywhere.
    pub fn level(&self) -> Option<f64> {
        self.level
    }

    /// The points (x, z), by rising x, between which the section y = 0 is straight, if those are known.
    pub(crate) fn breakpoints(&self) -> Option<&[[f64; 2]]> {
        self.breakpoints.as_deref()
    }

    /// The height above or below a point of the model.
    pub(crate) fn over<const D: usize>(&self, point: [f64; D]) -> f64 {
        self.height(point[0], if D == 3 { point[1] } else { 0.0 })
    }

    fn sampled(
        height: impl Fn(f64, f64) -> f64 + Send + Sync + 'static,
        min: [f64; 3],
        max: [f64; 3],
    ) -> Self {
        let surface = if min[2] == max[2] {
            Self::flat(min[2])
        } else {
            Self::from_fn(height)
        };
        Self {
            extent: Some(([min[0], min[1]], [max[0], max[1]])),
            ..surface
        }
    }
}

impl From<f64> for Surface {
    fn from(z: f64) -> Self {
        Self::flat(z)
    }
}

impl std::fmt::Debug for Surface {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Surface")
            .field("level", &self.level)
            .field("extent", &self.extent)
            .finish_non_exhaustive()
    }
}

fn check_points<const N: usize>(points: &[[f64; N]]) -> Result<(), MeshError> {
    if points.is_empty() {
        return Err(MeshError::EmptySurface);
    }
    match points.iter().find(|p| p.iter().any(|x| !x.is_finite())) {
        Some(point) => Err(MeshError::BadSurfacePoint {
            position: point.to_vec(),
        }),
        None => Ok(()),
    }
}
