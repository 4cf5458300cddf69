//! Chooses the sheets of a box, and what fills the bands between them. Its cost does not grow with the mesh.

use super::axis::{EQUILATERAL, Pattern, Span, count, whole_cells};
use super::description::{BoxMesh, Resolution};
use super::plan::{Course, Fill, Level, Plan};
use super::strata::Strata;
use crate::MeshError;

/// Sizes closer than this ratio are not worth a transition.
const ALIKE: f64 = 1.2;

/// The least height of a transition, over its proper height.
const SQUEEZE: f64 = 0.9;

/// The least thickness of the regular part of a layer with transitions, in rows.
const LEAST_CORE: f64 = 0.75;

/// A layer thinner than this many cells gets one row of cut bricks, which allow twice the step of flat body-centred cells.
const THIN: f64 = 0.7;

/// Holds each layer's size, which shrinks until its transitions fit.
pub(super) struct Planner<'a, const D: usize> {
    pub spec: &'a BoxMesh<D>,
    pub strata: Strata,
    pub pattern: Pattern,
    sizes: Vec<f64>,
    /// Layers whose transitions lie on horizontal planes, since their horizons are too rough to follow.
    detached: Vec<bool>,
}

impl<'a, const D: usize> Planner<'a, D> {
    pub fn new(spec: &'a BoxMesh<D>) -> Result<Self, MeshError> {
        let layers = spec.interfaces.len() + 1;
        let resolution = spec.check()?;
        let mut sizes = match resolution {
            Resolution::Cells(cells) => vec![(spec.max[0] - spec.min[0]) / cells[0] as f64; layers],
            Resolution::Size(size) => vec![*size; layers],
            Resolution::Sizes(sizes) => sizes.clone(),
        };
        let strata = Strata::survey(spec, sizes.iter().copied().fold(f64::INFINITY, f64::min))?;
        let pattern = match resolution {
            Resolution::Cells(cells) => Pattern::Bricks([cells[0] as f64, cells[1] as f64]),
            _ if D == 3 => Pattern::BodyCentred,
            _ if strata.horizons.iter().all(|horizon| horizon.is_flat()) => Pattern::Rows,
            _ => Pattern::Columns,
        };
        let height = strata.horizons[0].heights.max - spec.min[D - 1];
        let extent = (0..D - 1)
            .map(|i| spec.max[i] - spec.min[i])
            .fold(height, f64::max);
        sizes.iter_mut().for_each(|size| *size = size.min(extent));

        let mut planner = Self {
            spec,
            strata,
            pattern,
            sizes,
            detached: vec![false; layers],
        };
        let mut finest_first: Vec<usize> = (0..layers).collect();
        finest_first.sort_by(|&a, &b| planner.sizes[a].total_cmp(&planner.sizes[b]));
        for layer in finest_first {
            planner.resize(layer, planner.sizes[layer]);
        }
        planner.shrink_to_fit();
        Ok(planner)
    }

    /// Gives up a layer's transitions as planned, since they gave bad elements. False if it has none.
    pub fn retreat(&mut self, layer: usize) -> bool {
        let finest = self
            .horizon_sizes(layer)
            .into_iter()
            .fold(f64::INFINITY, f64::min);
        if finest == self.sizes[layer] {
            return false;
        }
        if std::mem::replace(&mut self.detached[layer], true) {
            self.sizes[layer] = finest;
        }
        self.shrink_to_fit();
        true
    }

    pub fn plan(&self) -> Plan<'_, D> {
        let coarsest = self.sizes.iter().copied().fold(0.0, f64::max);
        let span = |i: usize| {
            Span::new(
                i,
                self.pattern,
                [self.spec.min[i], self.spec.max[i]],
                self.spec.padding[i],
                self.spec.padding_growth,
                coarsest,
            )
        };
        let top = Level {
            horizon: Some(0),
            offset: 0.0,
            size: self.horizon_sizes(0)[0],
        };
        let mut plan = Plan {
            spec: self.spec,
            strata: &self.strata,
            pattern: self.pattern,
            spans: (0..D - 1).map(span).collect(),
            levels: vec![top],
            courses: Vec::new(),
        };
        for layer in 0..self.sizes.len() {
            for (fill, level) in self.courses(layer).unwrap_or_default() {
                plan.courses.push(Course { fill, layer });
                plan.levels.push(level);
            }
        }
        let [below, above] = self.spec.padding[D - 1];
        if above > 0.0 {
            let (fill, offset) = self.padding(above, top.size);
            plan.courses.insert(0, Course { fill, layer: 0 });
            plan.levels.insert(0, Level { offset, ..top });
        }
        if below > 0.0 {
            let bottom = plan.levels[plan.courses.len()];
            let (fill, thickness) = self.padding(below, bottom.size);
            plan.courses.push(Course {
                fill,
                layer: self.sizes.len() - 1,
            });
            plan.levels.push(Level {
                offset: -thickness,
                ..bottom
            });
        }
        if self.spec.periodic[D - 1] && self.pattern == Pattern::Rows {
            make_rows_even(&mut plan.courses);
        }
        plan
    }

    /// The sizes on a layer's top and bottom: the finer of the two layers that meet there.
    fn horizon_sizes(&self, layer: usize) -> [f64; 2] {
        let last = self.sizes.len() - 1;
        let [first_above, last_below] = if self.spec.periodic[D - 1] {
            [last, 0]
        } else {
            [0, last]
        };
        let above = if layer == 0 { first_above } else { layer - 1 };
        let below = if layer == last { last_below } else { layer + 1 };
        [above, below].map(|other| self.sizes[other].min(self.sizes[layer]))
    }

    /// Sets a size, or takes a finer neighbour's if that is much the same.
    fn resize(&mut self, layer: usize, size: f64) {
        let alike = |other: &f64| *other < self.sizes[layer] && size < ALIKE * other;
        self.sizes[layer] = self
            .horizon_sizes(layer)
            .into_iter()
            .filter(alike)
            .reduce(f64::max)
            .unwrap_or(size);
    }

    fn shrink_to_fit(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for layer in 0..self.sizes.len() {
                while self.courses(layer).is_none() {
                    self.resize(layer, 0.85 * self.sizes[layer]);
                    changed = true;
                }
            }
        }
    }

    /// A layer's bands from the top, each with the level beneath it. `None` if the transitions do not fit.
    fn courses(&self, layer: usize) -> Option<Vec<(Fill, Level)>> {
        let (size, thickness) = (self.sizes[layer], self.strata.thicknesses[layer]);
        let [top_size, bottom_size] = self.horizon_sizes(layer);
        let mut top = Level {
            horizon: Some(layer),
            offset: 0.0,
            size: top_size,
        };
        let floor = Level {
            horizon: Some(layer + 1),
            offset: 0.0,
            size: bottom_size,
        };
        if top_size == size && bottom_size == size {
            return Some(vec![(self.core(layer, thickness.max), floor)]);
        }
        let (upper, lower) = (
            &self.strata.horizons[layer],
            &self.strata.horizons[layer + 1],
        );
        let (mut bottom, mut room) = (floor, thickness.min);
        if self.detached[layer] {
            let (mut high, mut low) = (upper.heights.min, lower.heights.max);
            if top_size < size && !upper.is_flat() {
                high -= top_size;
                top = Level {
                    horizon: None,
                    offset: high,
                    ..top
                };
            }
            if bottom_size < size && !lower.is_flat() {
                low += bottom_size;
                bottom = Level {
                    horizon: None,
                    offset: low,
                    ..bottom
                };
            }
            room = high - low;
        }

        let (down, up) = (self.ladder(top_size, size), self.ladder(bottom_size, size));
        let row = self.pattern.row_height(size);
        let ladders: f64 = down.iter().chain(&up).map(|(_, height)| height).sum();
        // Between planes, transitions that nearly fill the layer stretch to fill it.
        let coreless = upper.is_flat() && lower.is_flat() && room - ladders < 0.35 * row;
        let core = if coreless {
            0.0
        } else {
            (room - ladders).max(LEAST_CORE * row)
        };
        let scale = (room - core) / ladders;
        if scale < SQUEEZE {
            return None;
        }
        let rungs = |start: Level, ladder: &[(f64, f64)], sign: f64| {
            let mut levels = vec![start];
            for (i, &(size, height)) in ladder.iter().enumerate() {
                levels.push(Level {
                    offset: levels[i].offset + sign * scale * height,
                    size,
                    ..start
                });
            }
            levels
        };
        let (down, up) = (rungs(top, &down, -1.0), rungs(bottom, &up, 1.0));

        let mut courses = Vec::new();
        if top.horizon.is_none() {
            courses.push((Fill::Columns, top));
        }
        courses.extend(down[1..].iter().map(|&level| (Fill::Transition, level)));
        let core_floor = up[up.len() - 1];
        if !coreless {
            courses.push((
                if self.pattern == Pattern::Rows {
                    Fill::Rows(self.pattern.rows(core, size))
                } else {
                    Fill::Columns
                },
                core_floor,
            ));
        } else if let Some((_, level)) = courses.last_mut() {
            *level = core_floor;
        }
        courses.extend(
            up.iter()
                .rev()
                .skip(1)
                .map(|&level| (Fill::Transition, level)),
        );
        if bottom.horizon.is_none() {
            courses.push((Fill::Columns, floor));
        }
        Some(courses)
    }

    /// The transitions from a fine size to a coarse one: the size that each leads to, and its height.
    fn ladder(&self, fine: f64, coarse: f64) -> Vec<(f64, f64)> {
        if fine == coarse {
            return Vec::new();
        }
        let greatest_ratio: f64 = if D == 2 { 1.6 } else { 2.15 };
        let growth = coarse.ln() - fine.ln();
        let steps = count(growth / greatest_ratio.ln());
        // The cones on a fine face lean by up to a cell, so they need height.
        let stretch = if D == 2 {
            1.0
        } else {
            (1.6 / (growth / steps).exp()).max(1.0)
        };
        let between = (1..steps as usize).map(|i| (fine.ln() + growth * i as f64 / steps).exp());
        between
            .chain([coarse])
            .map(|size| (size, stretch * self.pattern.row_height(size)))
            .collect()
    }

    /// What fills a layer that has no transitions.
    fn core(&self, layer: usize, thickness: f64) -> Fill {
        match self.pattern {
            Pattern::Bricks(_) => Fill::Bricks(self.brick_rows(layer)),
            Pattern::Rows => Fill::Rows(self.pattern.rows(thickness, self.sizes[layer])),
            _ if thickness < THIN * self.sizes[layer] => Fill::Bricks(1.0),
            _ => Fill::Columns,
        }
    }

    /// The mean height of a brick, or one for other patterns.
    fn brick_height(&self) -> f64 {
        let Some(Resolution::Cells(cells)) = self.spec.resolution else {
            return 1.0;
        };
        (self.strata.horizons[0].heights.mean - self.spec.min[D - 1]) / cells[D - 1] as f64
    }

    /// Each horizon takes the nearest line of the even grid.
    fn brick_rows(&self, layer: usize) -> f64 {
        let line = |h: usize| {
            ((self.strata.horizons[h].heights.mean - self.spec.min[D - 1]) / self.brick_height())
                .round()
        };
        (line(layer) - line(layer + 1)).max(1.0)
    }

    /// What fills the padding above or below the box, and its thickness.
    fn padding(&self, thickness: f64, size: f64) -> (Fill, f64) {
        let (fill, (rows, thickness)): (fn(f64) -> Fill, _) = match self.pattern {
            Pattern::Bricks(_) => (
                Fill::Bricks,
                whole_cells(thickness, self.brick_height(), 0.0),
            ),
            Pattern::Rows => (Fill::Rows, whole_cells(thickness, EQUILATERAL * size, 0.0)),
            pattern => (
                |_| Fill::Columns,
                whole_cells(thickness, size, pattern.widening()),
            ),
        };
        (fill(rows), thickness)
    }
}

/// Shifted and unshifted sheets alternate, so the top matches the bottom only after an even number of rows.
fn make_rows_even(courses: &mut [Course]) {
    let rows = |course: &Course| {
        if let Fill::Rows(rows) = course.fill {
            rows
        } else {
            1.0
        }
    };
    if courses.iter().map(rows).sum::<f64>() % 2.0 == 1.0 {
        let cores = courses
            .iter_mut()
            .filter(|course| course.fill != Fill::Transition);
        if let Some(most) = cores.max_by(|a, b| rows(a).total_cmp(&rows(b))) {
            most.fill = Fill::Rows(rows(most) + 1.0);
        }
    }
}
