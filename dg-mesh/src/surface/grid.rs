//! Heights on a regular grid.

use crate::MeshError;
use crate::vector::bounds;

/// Sweeps of averaging that smooth the filled holes.
const SWEEPS: usize = 50;

pub(super) struct Grid {
    origin: [f64; 2],
    spacing: [f64; 2],
    shape: [usize; 2],
    heights: Vec<f64>,
}

impl Grid {
    pub(super) fn new(
        origin: [f64; 2],
        spacing: [f64; 2],
        shape: [usize; 2],
        heights: Vec<f64>,
    ) -> Result<Self, MeshError> {
        let expected = shape[0].saturating_mul(shape[1]);
        if heights.len() != expected {
            return Err(MeshError::WrongCount {
                what: "heights of the grid",
                expected,
                found: heights.len(),
            });
        }
        if let Some(&value) = spacing.iter().find(|s| !s.is_normal()) {
            return Err(MeshError::OutOfRange {
                what: "the grid's spacing",
                value,
                requirement: "finite and not zero",
            });
        }
        if let Some(&value) = origin.iter().find(|x| !x.is_finite()) {
            return Err(MeshError::OutOfRange {
                what: "the grid's origin",
                value,
                requirement: "finite",
            });
        }
        if heights.iter().all(|z| z.is_nan()) {
            return Err(MeshError::EmptySurface);
        }
        let mut grid = Self {
            origin,
            spacing,
            shape,
            heights,
        };
        if let Some(sample) = grid.heights.iter().position(|z| z.is_infinite()) {
            return Err(MeshError::BadSurfacePoint {
                position: grid.point(sample).to_vec(),
            });
        }
        grid.fill_holes();
        Ok(grid)
    }

    pub(super) fn bounds(&self) -> ([f64; 3], [f64; 3]) {
        bounds((0..self.heights.len()).map(|sample| self.point(sample)))
    }

    pub(super) fn height(&self, x: f64, y: f64) -> f64 {
        let bracket = |axis: usize, at: f64| {
            let last = self.shape[axis] - 1;
            let t = ((at - self.origin[axis]) / self.spacing[axis]).clamp(0.0, last as f64);
            (t as usize, (t as usize + 1).min(last), t.fract())
        };
        let ((i0, i1, s), (j0, j1, t)) = (bracket(0, x), bracket(1, y));
        let along = |j: usize| {
            let row = &self.heights[j * self.shape[0]..];
            row[i0] + s * (row[i1] - row[i0])
        };
        along(j0) + t * (along(j1) - along(j0))
    }

    /// The points (x, z) at which the section y = 0 meets the columns, by rising x.
    pub(super) fn section(&self) -> Vec<[f64; 2]> {
        let xs = (0..self.shape[0]).map(|i| self.point(i)[0]);
        let mut points: Vec<_> = xs.map(|x| [x, self.height(x, 0.0)]).collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        points
    }

    fn point(&self, sample: usize) -> [f64; 3] {
        let (i, j) = (sample % self.shape[0], sample / self.shape[0]);
        [
            self.origin[0] + i as f64 * self.spacing[0],
            self.origin[1] + j as f64 * self.spacing[1],
            self.heights[sample],
        ]
    }

    /// Fills from the rims inwards, and then relaxes towards a membrane stretched over each hole.
    fn fill_holes(&mut self) {
        let mut queued: Vec<bool> = self.heights.iter().map(|z| !z.is_nan()).collect();
        let mut holes: Vec<usize> = (0..queued.len())
            .filter(|&s| !queued[s] && self.around(s).any(|n| queued[n]))
            .collect();
        holes.iter().for_each(|&hole| queued[hole] = true);
        let mut next = 0;
        while let Some(&hole) = holes.get(next) {
            next += 1;
            self.average(hole);
            holes.extend(
                self.around(hole)
                    .filter(|&n| !std::mem::replace(&mut queued[n], true)),
            );
        }
        holes.sort_unstable();
        for _ in 0..SWEEPS {
            holes.iter().for_each(|&hole| self.average(hole));
        }
    }

    fn average(&mut self, sample: usize) {
        let known = self
            .around(sample)
            .map(|n| self.heights[n])
            .filter(|z| !z.is_nan());
        let (sum, count) = known.fold((0.0, 0.0), |(sum, count), z| (sum + z, count + 1.0));
        self.heights[sample] = sum / count;
    }

    fn around(&self, sample: usize) -> impl Iterator<Item = usize> + use<> {
        let [nx, ny] = self.shape;
        let (i, j) = (sample % nx, sample / nx);
        let sides = [
            (i > 0, sample.wrapping_sub(1)),
            (i + 1 < nx, sample + 1),
            (j > 0, sample.wrapping_sub(nx)),
            (j + 1 < ny, sample + nx),
        ];
        sides
            .into_iter()
            .filter_map(|(exists, neighbor)| exists.then_some(neighbor))
    }
}
