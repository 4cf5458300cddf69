//! `[[fibre]]`: distributed acoustic sensing.
//!
//! A channel records the axial strain rate, averaged over its gauge. Along a straight piece that
//! integrates exactly to the difference of the axial velocity between the piece's ends, so a channel
//! needs only velocities: at the ends of its gauge, and at the bends between them.

use std::collections::HashSet;

use schemars::JsonSchema;
use serde::Deserialize;

use super::table::whole_steps;
use crate::error::excerpt;
use crate::problem::{Placer, Receiver};
use crate::receiver::MOST_RECEIVERS;
use crate::spatial::embed;
use crate::tags::TagName;
use crate::units::{Length, Quantity, rounded, show};
use crate::{Context, InputError, Point};

/// An optical fibre, whose channels record the strain rate along it.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct FibreTable {
    /// Its name in the outputs. Channels add 001, 002, ... to it.
    name: Option<String>,
    /// Two or more points, joined by straight lines.
    path: Vec<Vec<Quantity<Length>>>,
    /// The distance between channels, along the fibre.
    spacing: Quantity<Length>,
    /// The length of fibre over which each channel averages.
    gauge_length: Quantity<Length>,
    /// The side to record, where the fibre lies on an interface. By default a solid is taken before a fluid.
    region: Option<TagName>,
    /// Lays it on the top of the mesh.
    #[serde(default)]
    on_surface: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Fibre {
    pub name: String,
    pub path: Vec<Point>,
    pub channels: Vec<Channel>,
}

#[derive(Clone, Debug)]
pub(crate) struct Channel {
    pub name: String,
    /// The middle of the gauge, and the fibre's direction there.
    pub position: Point,
    pub direction: [f64; 3],
    pub stencil: Vec<Node>,
}

/// A channel is the sum over its nodes of the velocity there, dotted with the weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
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

impl FibreTable {
    pub fn resolve_all<const D: usize>(
        tables: &[Self],
        receivers: &[Receiver<D>],
        placer: &Placer<'_, D>,
        context: &Context<'_>,
    ) -> Result<Vec<Fibre>, InputError> {
        let mut names: HashSet<_> = receivers
            .iter()
            .filter(|_| !tables.is_empty())
            .map(|receiver| receiver.name.clone())
            .collect();
        let resolve = |(index, table): (usize, &Self)| {
            let context = context.at(index);
            let fibre = table.resolve(
                index,
                MOST_RECEIVERS.saturating_sub(names.len()),
                placer,
                &context,
            )?;
            if let Some(channel) = fibre
                .channels
                .iter()
                .find(|channel| !names.insert(channel.name.clone()))
            {
                let error = context.first_given(&["name"]).error(format!(
                    "there is already a receiver or channel `{}`",
                    excerpt(&channel.name)
                ));
                return Err(error.with_remedy("give the fibre a name of its own"));
            }
            Ok(fibre)
        };
        tables.iter().enumerate().map(resolve).collect()
    }

    fn resolve<const D: usize>(
        &self,
        index: usize,
        room: usize,
        placer: &Placer<'_, D>,
        context: &Context<'_>,
    ) -> Result<Fibre, InputError> {
        let name = self.name.clone().unwrap_or(if index == 0 {
            "F".into()
        } else {
            format!("F{}_", index + 1)
        });
        context.at("name").fill(&name);
        if name.chars().any(char::is_control) {
            return Err(context
                .at("name")
                .error("this name has a control character in it")
                .with_remedy("give a name of printable characters"));
        }
        let spacing = context.at("spacing").positive(self.spacing)?;
        let gauge = context.at("gauge_length").positive(self.gauge_length)?;
        let at_path = context.at("path");
        let points = self
            .path
            .iter()
            .enumerate()
            .map(|(i, point)| at_path.at(i).point(point));
        let mut path = Path::new(points.collect::<Result<_, _>>()?);
        if path.points.len() < 2 {
            return Err(at_path
                .error("a fibre needs two different points at least")
                .with_remedy("write, say, path = [[0, 0], [0, -500]]"));
        }
        // Each channel has a node at every bend in its gauge, and a draped fibre bends at every channel.
        let bends = path.points.len() as f64
            + if self.on_surface {
                path.length() / spacing
            } else {
                0.0
            };
        let check_count = |channels: f64| {
            let error = || {
                context.at("spacing").error(format!(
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

        let sides = placer.sides(self.region.as_ref(), context)?;
        let what = format!("fibre `{}`", excerpt(&name));
        let place = |point: Point| {
            // A fibre may cross from one region to the next, so its region counts only where it is touched.
            let anywhere = placer.place(&what, point, self.on_surface, None, &at_path)?;
            let on_side = sides.as_deref().and_then(|sides| {
                placer
                    .place(&what, point, self.on_surface, Some(sides), &at_path)
                    .ok()
            });
            Ok::<_, InputError>(on_side.unwrap_or(anywhere))
        };
        let corners = if self.on_surface {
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
            return Err(context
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
            .collect::<Result<_, InputError>>()?;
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
