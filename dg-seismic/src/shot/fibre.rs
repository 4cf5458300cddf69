//! Optical fibres, for distributed acoustic sensing.
//!
//! A channel records the axial strain rate, averaged over its gauge. Along a straight piece that
//! integrates exactly to the difference of the axial velocity between the piece's ends, so a channel
//! needs only velocities: at the ends of its gauge, and at the bends between them.

use super::placing::{MOST_RECEIVERS, Placement};
use super::sampling::whole_steps;
use crate::diagnostics::text::{excerpt, rounded, show};
use crate::diagnostics::{Error, Log};
use crate::mesh::meshed::MeshedModel;
use crate::spatial::{Point, embed};

/// A fibre before it is placed in the mesh.
#[doc(hidden)]
pub struct FibreLayout {
    pub name: String,
    pub path: Vec<Point>,
    pub spacing: f64,
    pub gauge: f64,
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Fibre {
    pub name: String,
    pub path: Vec<Point>,
    pub channels: Vec<Channel>,
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Channel {
    pub name: String,
    /// The middle of the gauge, and the fibre's direction there.
    pub position: Point,
    pub direction: [f64; 3],
    pub stencil: Vec<Node>,
}

/// A channel is the sum over its nodes of the velocity there, dotted with the weights.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Node {
    pub position: Point,
    pub region: Option<u32>,
    pub weights: [f64; 3],
}

/// A polyline without repeated points, and the distance along it to each.
struct Path {
    points: Vec<Point>,
    distances: Vec<f64>,
}

impl Path {
    fn new(mut points: Vec<Point>) -> Self {
        points.dedup();
        let mut distances = vec![0.0];
        for pair in points.windows(2) {
            let length = (0..3)
                .map(|i| (pair[1][i] - pair[0][i]).powi(2))
                .sum::<f64>()
                .sqrt();
            distances.push(distances[distances.len() - 1] + length);
        }
        Self { points, distances }
    }

    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    fn segment_at(&self, distance: f64) -> usize {
        self.distances
            .partition_point(|&start| start <= distance)
            .clamp(1, self.points.len() - 1)
            - 1
    }

    fn direction(&self, segment: usize) -> [f64; 3] {
        let length = self.distances[segment + 1] - self.distances[segment];
        [0, 1, 2].map(|i| {
            (self.points[segment + 1][i] - self.points[segment][i]) / length.max(f64::MIN_POSITIVE)
        })
    }

    fn point_at(&self, distance: f64) -> Point {
        let segment = self.segment_at(distance);
        let (direction, along) = (self.direction(segment), distance - self.distances[segment]);
        [0, 1, 2].map(|i| self.points[segment][i] + along * direction[i])
    }

    /// The same line, with points at most `spacing` apart.
    fn subdivided(&self, spacing: f64) -> Vec<Point> {
        let pieces = self.distances.windows(2).flat_map(|ends| {
            let count = ((ends[1] - ends[0]) / spacing).ceil().max(1.0);
            (0..count as usize).map(move |i| ends[0] + (ends[1] - ends[0]) * i as f64 / count)
        });
        pieces
            .chain([self.length()])
            .map(|distance| self.point_at(distance))
            .collect()
    }

    /// The points and weights that give the mean axial strain rate from one distance to another.
    fn stencil(&self, from: f64, to: f64) -> Vec<(Point, [f64; 3])> {
        let (first, last) = (self.segment_at(from), self.segment_at(to));
        let weights = |before: [f64; 3], after: [f64; 3]| {
            [0, 1, 2].map(|i| (before[i] - after[i]) / (to - from))
        };
        let mut stencil = vec![(
            self.point_at(from),
            weights([0.0; 3], self.direction(first)),
        )];
        stencil.extend((first + 1..=last).map(|bend| {
            (
                self.points[bend],
                weights(self.direction(bend - 1), self.direction(bend)),
            )
        }));
        stencil.push((self.point_at(to), weights(self.direction(last), [0.0; 3])));
        stencil
    }
}

impl FibreLayout {
    /// Places the fibre, with at most `room` channels.
    pub fn lay<const D: usize>(
        self,
        model: &MeshedModel<D>,
        placement: &Placement,
        room: usize,
        log: &Log,
    ) -> Result<Fibre, Error> {
        let Self {
            name,
            path,
            spacing,
            gauge,
        } = self;
        let at_path = log.at("path");
        let mut path = Path::new(path);
        if path.points.len() < 2 {
            return Err(at_path
                .error("a fibre needs two different points at least")
                .with_remedy("write, say, path = [[0, 0], [0, -500]]"));
        }
        // Each channel has a node at every bend in its gauge, and a draped fibre bends at every channel.
        let bends = path.points.len() as f64
            + if placement.on_surface {
                path.length() / spacing
            } else {
                0.0
            };
        let check_count = |channels: f64| {
            let error = || {
                log.at("spacing").error(format!(
                    "{} channels on this path are too many",
                    rounded(channels.ceil())
                ))
            };
            let fits = channels <= room as f64
                && bends * (gauge / spacing).min(channels) <= 20.0 * MOST_RECEIVERS as f64;
            if fits {
                Ok(())
            } else {
                Err(error().with_remedy("widen the spacing; a bare number is in metres"))
            }
        };
        check_count(path.length() / spacing)?;

        let any_side = Placement {
            regions: None,
            ..*placement
        };
        let what = format!("fibre `{}`", excerpt(&name));
        let place = |point: Point| {
            // A fibre may cross from one region to the next, so its region counts only where it is touched.
            let anywhere = model.place(&what, point, &any_side, &at_path)?;
            let on_side = placement
                .regions
                .as_ref()
                .and_then(|_| model.place(&what, point, placement, &at_path).ok());
            Ok::<_, Error>(on_side.unwrap_or(anywhere))
        };
        let corners = if placement.on_surface {
            path.subdivided(spacing)
        } else {
            path.points
        };
        path = Path::new(
            corners
                .into_iter()
                .map(|point| place(point).map(|at| embed(at.position)))
                .collect::<Result<_, _>>()?,
        );
        let count = whole_steps(path.length() - gauge, spacing) + 1.0;
        if count < 1.0 || path.points.len() < 2 || gauge < 1e-9 * path.length() {
            let message = format!(
                "a gauge of {} does not suit a fibre of {}",
                show(gauge, "m"),
                show(path.length(), "m")
            );
            return Err(log
                .at("gauge_length")
                .error(message)
                .with_remedy("give a gauge shorter than the path; a bare number is in metres"));
        }
        check_count(count)?;

        let channel = |i: usize| {
            let start = i as f64 * spacing;
            let node = |(point, weights)| {
                place(point).map(|at| Node {
                    position: embed(at.position),
                    region: at.region,
                    weights,
                })
            };
            let middle = start + gauge / 2.0;
            Ok(Channel {
                name: format!("{name}{:03}", i + 1),
                position: path.point_at(middle),
                direction: path.direction(path.segment_at(middle)),
                stencil: path
                    .stencil(start, start + gauge)
                    .into_iter()
                    .map(node)
                    .collect::<Result<_, _>>()?,
            })
        };
        let channels = (0..count as usize)
            .map(channel)
            .collect::<Result<_, Error>>()?;
        Ok(Fibre {
            name,
            path: path.points,
            channels,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bent_gauge_averages_the_strain_rate_of_its_pieces_and_ignores_rigid_motion() {
        let path = Path::new(vec![[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [4.0, 0.0, 9.0]]);
        // Stretching at 2/s along x and 5/s along z, with a shift and a spin.
        let velocity = |[x, _, z]: Point| [2.0 * x + 7.0 + 3.0 * z, 0.0, 5.0 * z - 3.0 * x];
        let term = |(point, weights): (Point, [f64; 3])| {
            (0..3).map(|i| weights[i] * velocity(point)[i]).sum::<f64>()
        };
        let rate: f64 = path.stencil(1.0, 5.0).into_iter().map(term).sum();
        assert!((rate - (3.0 * 2.0 + 1.0 * 5.0) / 4.0).abs() < 1e-13);
    }
}
