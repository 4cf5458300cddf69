//! Places the sheets of a plan, and numbers the vertices. It takes memory by the area of the box, not its volume.

use std::collections::HashMap;
use std::sync::Arc;

use super::axis::{Axis, Pattern};
use super::band::{Band, Interior};
use super::column::Levels;
use super::description::BoxMesh;
use super::plan::{Fill, Level, Plan};
use super::planner::Planner;
use super::sheet::{Lattice, Sheet, Vertex};
use super::{side, transition};
use crate::MeshError;

/// The least thickness of a band beside a transition, over its size.
const LEAST_CORE: f64 = 0.25;

/// Band `b` lies between sheets `b` and `b + 1`, from the top.
pub(super) struct Layout<const D: usize> {
    sheets: Vec<Sheet<D>>,
    interiors: Vec<Interior>,
    pub vertex_count: u64,
    pub estimated_elements: f64,
    pub periodic: [bool; D],
}

impl<const D: usize> Layout<D> {
    /// Refuses more elements than `limit` before it allocates for them.
    pub fn new(spec: &BoxMesh<D>, limit: f64) -> Result<Self, MeshError> {
        let mut planner = Planner::new(spec)?;
        loop {
            let plan = planner.plan();
            let elements = plan.elements();
            if elements > limit {
                return Err(MeshError::TooLarge { elements, limit });
            }
            let mut layout = Self::place(&plan)?;
            let (layer, position) = match layout.first_fault(&plan) {
                None => {
                    layout.number_inner_vertices();
                    return Ok(layout);
                }
                Some(fault) => fault,
            };
            if !planner.retreat(layer) {
                return Err(planner.strata.crossing(layer, position));
            }
        }
    }

    pub fn bands(&self) -> impl Iterator<Item = Band<'_, D>> {
        (0..self.interiors.len()).map(|index| self.band(index))
    }

    pub fn band(&self, index: usize) -> Band<'_, D> {
        Band {
            top: &self.sheets[index],
            bottom: &self.sheets[index + 1],
            interior: &self.interiors[index],
        }
    }

    /// The least and greatest coordinates of the vertices.
    pub fn bounds(&self) -> ([f64; D], [f64; D]) {
        let outer = [&self.sheets[0], &self.sheets[self.interiors.len()]];
        crate::vector::bounds(outer.into_iter().flat_map(|sheet| {
            sheet
                .lattice
                .nodes()
                .map(|node| sheet.vertex(node).position)
        }))
    }

    fn place(plan: &Plan<D>) -> Result<Self, MeshError> {
        let (spec, pattern) = (plan.spec, plan.pattern);
        let mut layout = Self {
            sheets: Vec::new(),
            interiors: Vec::new(),
            vertex_count: 0,
            estimated_elements: plan.elements(),
            periodic: spec.periodic,
        };
        let mut lattices = HashMap::new();
        let mut add_sheet = |layout: &mut Self, level: Level| {
            let shifted = pattern == Pattern::Rows && layout.sheets.len() % 2 == 1;
            let lattice = lattices
                .entry((level.size.to_bits(), shifted))
                .or_insert_with(|| {
                    let axes = [0, 1].map(|a| {
                        plan.spans
                            .get(a)
                            .map_or_else(Axis::point, |span| span.axis(level.size, shifted))
                    });
                    Arc::new(Lattice {
                        axes,
                        periodic: spec.periodic,
                    })
                });
            let (heights, first) = (heights(plan, level, lattice)?, layout.vertex_count);
            layout.vertex_count += lattice.len() as u64;
            layout.sheets.push(Sheet {
                lattice: lattice.clone(),
                heights,
                first,
                first_image: first,
                sides: 0,
            });
            Ok(())
        };
        add_sheet(&mut layout, plan.levels[0])?;
        for (course, pair) in plan.courses.iter().zip(plan.levels.windows(2)) {
            let (top, bottom) = (plan.mean_height(pair[0]), plan.mean_height(pair[1]));
            let rows = if let Fill::Rows(rows) = course.fill {
                rows as usize
            } else {
                1
            };
            for row in 1..=rows {
                let between = Level {
                    horizon: None,
                    offset: top + (bottom - top) * (row as f64 / rows as f64),
                    ..pair[1]
                };
                add_sheet(&mut layout, if row == rows { pair[1] } else { between })?;
                let levels = Levels::new(pattern, pair[1].size, bottom, top);
                layout.interiors.push(Interior {
                    fill: course.fill,
                    layer: course.layer,
                    region: (spec.regions.get(course.layer).copied())
                        .unwrap_or(course.layer as u32 + 1),
                    levels,
                    corners: Vec::new(),
                    centres: Vec::new(),
                });
            }
        }
        let last = layout.interiors.len();
        layout.sheets[0].sides = 1 << side::TOP;
        layout.sheets[last].sides = 1 << side::BOTTOM;
        if spec.periodic[D - 1] {
            layout.sheets[last].first_image = 0;
        }
        Ok(layout)
    }

    /// A layer, and a place in it, where curved sheets leave no room for good elements.
    fn first_fault(&self, plan: &Plan<D>) -> Option<(usize, [f64; D])> {
        let curved = |band: &Band<D>| band.top.heights.len() > 1 || band.bottom.heights.len() > 1;
        self.bands().filter(curved).find_map(|band| {
            let layer = band.interior.layer;
            if band.interior.fill == Fill::Transition {
                return transition::distorted(band).map(|position| (layer, position));
            }
            let graded = plan
                .courses
                .iter()
                .any(|course| course.layer == layer && course.fill == Fill::Transition);
            let least = if graded {
                LEAST_CORE * band.interior.levels.size
            } else {
                plan.strata.touching
            };
            let node = band
                .top
                .lattice
                .nodes()
                .find(|&node| band.top.height(node) - band.bottom.height(node) <= least)?;
            Some((layer, band.top.vertex(node).position))
        })
    }

    fn number_inner_vertices(&mut self) {
        let mut next = self.vertex_count;
        let mut take = |count: usize| {
            next += count as u64;
            next - count as u64
        };
        let number = |band: Band<D>| {
            let (mut corners, mut centres) = (Vec::new(), Vec::new());
            let lattice = &band.coarse_and_fine()[0].lattice;
            let [nx, ny] = lattice.cells();
            let fill = band.interior.fill;
            for node in lattice
                .nodes()
                .take_while(|_| D == 3 || matches!(fill, Fill::Bricks(_) | Fill::Columns))
            {
                let is_cell = node[0] < nx && node[1] < ny;
                corners.push(take(if fill == Fill::Transition {
                    0
                } else {
                    band.corner_column(node).rows - 1
                }));
                centres.push(take(match fill {
                    Fill::Columns if is_cell => band.centre_column(node).rows,
                    Fill::Transition if is_cell => 1,
                    _ => 0,
                }));
            }
            (corners, centres)
        };
        let numbers: Vec<_> = self.bands().map(number).collect();
        for (interior, numbers) in self.interiors.iter_mut().zip(numbers) {
            (interior.corners, interior.centres) = numbers;
        }
        self.vertex_count = next;
    }
}

/// Surfaces continue straight out into the padding, and periodic sides get the very same heights.
fn heights<const D: usize>(
    plan: &Plan<D>,
    level: Level,
    lattice: &Lattice<D>,
) -> Result<Vec<f64>, MeshError> {
    let spec = plan.spec;
    let Some(horizon) = level
        .horizon
        .map(|h| &plan.strata.horizons[h])
        .filter(|horizon| !horizon.is_flat())
    else {
        return Ok(vec![plan.mean_height(level)]);
    };
    let height = |node| {
        let mut point = Vertex::<D>::inner(lattice.position(lattice.wrap(node)), 0.0, 0).position;
        (0..D - 1).for_each(|i| point[i] = point[i].clamp(spec.min[i], spec.max[i]));
        point[D - 1] = horizon.surface.over(point) + level.offset;
        if point[D - 1].is_finite() {
            Ok(point[D - 1])
        } else {
            Err(MeshError::BadSurfacePoint {
                position: point.to_vec(),
            })
        }
    };
    lattice.nodes().map(height).collect()
}
