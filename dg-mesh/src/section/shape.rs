//! Closed curves in a 2D model.

use std::f64::consts::TAU;

use rstar::RTree;

use super::plane::{Point, area, crossing, near, nearest, segment};
use super::polyline::sample;
use crate::MeshError;
use crate::vector::{bounds, distance};

const EVERYWHERE: (Point, Point) = ([f64::MIN; 2], [f64::MAX; 2]);

/// A closed curve in the (x, z) plane, for an inclusion, a basin or a hole.
#[derive(Clone, Debug)]
pub struct Shape(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Ellipse {
        centre: Point,
        radii: [f64; 2],
        angle: f64,
    },
    Polygon(Vec<Point>),
    /// The points, and the second derivatives there with respect to the chords' length.
    Spline(Vec<Point>, Vec<Point>),
}

impl Shape {
    /// A circle.
    pub fn circle(centre: [f64; 2], radius: f64) -> Result<Self, MeshError> {
        Self::ellipse(centre, [radius; 2], 0.0)
    }

    /// An ellipse with these semi-axes along x and z, then turned by `angle` radians from +x toward +z.
    pub fn ellipse(centre: [f64; 2], radii: [f64; 2], angle: f64) -> Result<Self, MeshError> {
        check_range("a coordinate of the centre", &centre)?;
        check_range("the angle", &[angle])?;
        check_range("the radius", &radii)?;
        match radii.into_iter().find(|&radius| radius <= 0.0) {
            Some(value) => Err(MeshError::OutOfRange {
                what: "the radius",
                value,
                requirement: "positive",
            }),
            None => Ok(Self(Kind::Ellipse {
                centre,
                radii,
                angle,
            })),
        }
    }

    /// The rectangle between two opposite corners.
    pub fn rectangle(min: [f64; 2], max: [f64; 2]) -> Result<Self, MeshError> {
        Self::polygon(&[min, [max[0], min[1]], max, [min[0], max[1]]])
    }

    /// Straight sides between points, in either direction, and from the last to the first.
    /// The sides must not cross.
    pub fn polygon(points: &[[f64; 2]]) -> Result<Self, MeshError> {
        Self(Kind::Polygon(distinct(points)?)).uncrossed()
    }

    /// The closed cubic spline through the points of a [polygon](Self::polygon).
    pub fn smooth_polygon(points: &[[f64; 2]]) -> Result<Self, MeshError> {
        let points = distinct(points)?;
        let n = points.len();
        let mut second = vec![[0.0; 2]; n];
        // The diagonal is twice the rest of its row, so each sweep at least halves the error.
        for i in (0..50 * n).map(|step| step % n) {
            let (before, after) = ((i + n - 1) % n, (i + 1) % n);
            let [a, b] = [before, after].map(|j| distance(points[i], points[j]));
            second[i] = [0, 1].map(|k| {
                let bend =
                    (points[after][k] - points[i][k]) / b - (points[i][k] - points[before][k]) / a;
                (6.0 * bend - a * second[before][k] - b * second[after][k]) / (2.0 * (a + b))
            });
        }
        Self(Kind::Spline(points, second)).uncrossed()
    }

    /// Crossing sides are nearly always points in the wrong order.
    fn uncrossed(self) -> Result<Self, MeshError> {
        let points = self.outline(EVERYWHERE, f64::INFINITY);
        let sides = RTree::bulk_load(points.windows(2).map(|p| segment(p[0], p[1], ())).collect());
        let crossed = points.windows(2).find_map(|p| {
            let mut others = near(&sides, [p[0], p[1]], 0.0).map(|other| other.geom());
            others.find_map(|other| crossing([p[0], p[1]], [other.from, other.to]))
        });
        match crossed {
            Some(point) => Err(MeshError::ShapeCrossesItself {
                position: point.to_vec(),
            }),
            None => Ok(self),
        }
    }

    /// The least and greatest x and z, to a millionth of its size.
    pub fn bounds(&self) -> ([f64; 2], [f64; 2]) {
        let (min, max) = bounds(self.outline(EVERYWHERE, f64::INFINITY));
        bounds(self.outline(EVERYWHERE, 1e-6 * distance(min, max)))
    }

    /// A closed polyline that is within `precision` of the shape inside a box. Its last point is its first.
    pub(super) fn outline(&self, (min, max): (Point, Point), precision: f64) -> Vec<Point> {
        let is_fine = |a: Point, middle: Point, b: Point| {
            let reach = distance(a, b);
            let outside = (0..2).any(|i| middle[i] + reach < min[i] || middle[i] - reach > max[i]);
            outside || nearest(a, b, middle).1 <= precision
        };
        let mut points = match &self.0 {
            Kind::Polygon(points) => return points.iter().chain(&points[..1]).copied().collect(),
            Kind::Ellipse {
                centre,
                radii,
                angle,
            } => {
                let (sin, cos) = angle.sin_cos();
                let at = |t: f64| {
                    let [x, z] = [radii[0] * t.cos(), radii[1] * t.sin()];
                    [centre[0] + cos * x - sin * z, centre[1] + sin * x + cos * z]
                };
                sample((0..=128).map(|i| TAU * f64::from(i) / 128.0), at, is_fine)
            }
            Kind::Spline(points, second) => {
                let at = |t: f64| {
                    let [i, j] = [0, 1].map(|step| (t as usize + step) % points.len());
                    let (u, v) = (1.0 - t.fract(), t.fract());
                    let scale = distance(points[i], points[j]).powi(2) / 6.0;
                    [0, 1].map(|k| {
                        let bend = (u * u * u - u) * second[i][k] + (v * v * v - v) * second[j][k];
                        points[i][k] + v * (points[j][k] - points[i][k]) + scale * bend
                    })
                };
                sample((0..=8 * points.len()).map(|i| i as f64 / 8.0), at, is_fine)
            }
        };
        points.pop();
        points.push(points[0]);
        points
    }
}

fn check_range(what: &'static str, values: &[f64]) -> Result<(), MeshError> {
    match values.iter().find(|x| x.is_nan() || x.abs() > 1e15) {
        Some(&value) => Err(MeshError::OutOfRange {
            what,
            value,
            requirement: "between -1e15 and 1e15",
        }),
        None => Ok(()),
    }
}

/// The points without repeats, if they are not all on one line.
fn distinct(points: &[Point]) -> Result<Vec<Point>, MeshError> {
    check_range("a coordinate of the shape", points.as_flattened())?;
    let (min, max) = bounds(points.iter().copied());
    let extent = distance(min, max);
    let same = |a: Point, b: Point| distance(a, b) <= 1e-14 * extent;
    let mut points = points.to_vec();
    points.dedup_by(|a, b| same(*a, *b));
    while points.len() > 1 && same(points[0], points[points.len() - 1]) {
        points.pop();
    }
    let fan = points
        .windows(2)
        .map(|pair| area([points[0], pair[0], pair[1]]).abs());
    match fan.sum::<f64>() > 1e-14 * extent * extent {
        true => Ok(points),
        false => Err(MeshError::EmptyShape),
    }
}
