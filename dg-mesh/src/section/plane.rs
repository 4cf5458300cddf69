//! Points, segments and triangles in the plane.

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use crate::vector::{distance, dot, sub};

pub(super) type Point = [f64; 2];

/// The height of an equilateral triangle over its side.
pub(super) const EQUILATERAL: f64 = 0.866_025_403_784_438_6;

pub(super) type Segment<T> = GeomWithData<Line<Point>, T>;

pub(super) fn segment<T>(a: Point, b: Point, data: T) -> Segment<T> {
    GeomWithData::new(Line::new(a, b), data)
}

/// The segments whose bounds come within `reach` of those of `a` and `b`.
pub(super) fn near<T>(
    tree: &RTree<Segment<T>>,
    [a, b]: [Point; 2],
    reach: f64,
) -> impl Iterator<Item = &Segment<T>> {
    let min = [0, 1].map(|i| a[i].min(b[i]) - reach);
    let max = [0, 1].map(|i| a[i].max(b[i]) + reach);
    tree.locate_in_envelope_intersecting(&AABB::from_corners(min, max))
}

pub(super) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// Keeps exactly any coordinate that `a` and `b` share.
pub(super) fn between(a: Point, b: Point, t: f64) -> Point {
    [0, 1].map(|i| a[i] + t * (b[i] - a[i]))
}

/// The point `height` times the length of ab to the left of the point at `t` along it.
pub(super) fn beside(a: Point, b: Point, t: f64, height: f64) -> Point {
    let (foot, along) = (between(a, b, t), sub(b, a));
    [foot[0] - height * along[1], foot[1] + height * along[0]]
}

/// The angle from one direction to another, anticlockwise, from −π to π.
pub(super) fn angle(from: Point, to: Point) -> f64 {
    cross(from, to).atan2(dot(from, to))
}

/// How far along ab its nearest point to `p` is, and the distance to that.
pub(super) fn nearest(a: Point, b: Point, p: Point) -> (f64, f64) {
    let along = sub(b, a);
    let t = dot(sub(p, a), along) / dot(along, along);
    let t = if t > 0.0 { t.min(1.0) } else { 0.0 };
    (t, distance(p, between(a, b, t)))
}

/// Negative if the corners run clockwise.
pub(super) fn area([a, b, c]: [Point; 3]) -> f64 {
    0.5 * cross(sub(b, a), sub(c, a))
}

/// The side of the equilateral triangle with the same inradius; negative if the corners run clockwise.
pub(super) fn equivalent_side([a, b, c]: [Point; 3]) -> f64 {
    8.0 * EQUILATERAL * area([a, b, c]) / (distance(a, b) + distance(b, c) + distance(c, a))
}

/// Where two segments cross, if they do. It keeps exactly a coordinate that is constant along either.
pub(super) fn crossing([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<Point> {
    let (before, after) = (area([c, d, a]), area([c, d, b]));
    let crosses = before * after < 0.0 && area([a, b, c]) * area([a, b, d]) < 0.0;
    let point = between(a, b, before / (before - after));
    crosses.then(|| [0, 1].map(|i| if c[i] == d[i] { c[i] } else { point[i] }))
}
