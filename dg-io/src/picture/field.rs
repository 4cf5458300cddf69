//! Images of a field, with axes, a colour bar and marks.

use super::axes::{Axis, LABEL_TEXT, TICK_TEXT};
use super::canvas::{Anchor, Area};
use super::{INK, Picture, Rgb};

pub(super) const SOURCE: Rgb = [255, 214, 0];
pub(super) const RECEIVER: Rgb = [0, 168, 90];
pub(super) const OUTSIDE: Rgb = [218; 3];

/// How values become colours. Values beyond its ends take the ends' colours.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ColorScale {
    /// Blue at minus this value, white at zero and red at this value.
    Diverging(f64),
    /// Dark blue at the first value to orange at the second.
    Sequential(f64, f64),
}

impl ColorScale {
    fn range(self) -> [f64; 2] {
        match self {
            Self::Diverging(limit) if limit > 0.0 => [-limit, limit],
            Self::Diverging(_) => [-1.0, 1.0],
            Self::Sequential(low, high) if high - low > 1e-6 * high.abs() => [low, high],
            Self::Sequential(0.0, _) => [-1.0, 1.0],
            Self::Sequential(value, _) => [value - 0.1 * value.abs(), value + 0.1 * value.abs()],
        }
    }

    /// `count` colours from one end to the other.
    pub(super) fn colors(self, count: usize) -> Vec<Rgb> {
        let color = |share: f64| match self {
            Self::Diverging(_) => colorous::RED_BLUE.eval_continuous(1.0 - share),
            // The scale's yellow end would hide the sources.
            Self::Sequential(..) => colorous::PLASMA.eval_continuous(0.85 * share),
        };
        (0..count)
            .map(|i| color(i as f64 / (count - 1) as f64).into_array())
            .collect()
    }
}

/// Something drawn over a field, at coordinates along its two axes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Mark {
    /// A yellow star.
    Source([f64; 2]),
    /// A green triangle.
    Receiver([f64; 2]),
    /// A green line through these points.
    Line(Vec<[f64; 2]>),
}

/// An image of a field, one value to a pixel.
///
/// ```
/// use dg_io::picture::{FieldImage, Mark};
///
/// let picture = FieldImage::sample([0.0, -500.0], [1000.0, 0.0], 400, |[x, z]| {
///     Some((x.hypot(z) / 50.0).sin())
/// })
/// .quantity("pressure", "Pa")
/// .marks([Mark::Source([0.0, 0.0])])
/// .draw();
/// assert!(picture.size()[0] > 400);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct FieldImage {
    values: Vec<f32>,
    size: [usize; 2],
    ranges: [[f64; 2]; 2],
    /// Name and unit of the horizontal axis, the vertical axis and the values.
    names: [(String, String); 3],
    title: String,
    scale: Option<ColorScale>,
    regions: Vec<u32>,
    marks: Vec<Mark>,
}

impl FieldImage {
    /// An image of `values`, in rows of `width` from the top left; NaN is drawn as outside.
    ///
    /// `min` and `max` are the coordinates of the bottom left and top right corners.
    pub fn new(values: Vec<f32>, width: usize, min: [f64; 2], max: [f64; 2]) -> Self {
        let width = width.max(1);
        let name = |name: &str, unit: &str| (name.to_owned(), unit.to_owned());
        Self {
            size: [width, values.len().div_ceil(width).max(1)],
            values,
            ranges: [[min[0], max[0]], [min[1], max[1]]],
            names: [name("x", "m"), name("z", "m"), name("", "")],
            title: String::new(),
            scale: None,
            regions: Vec::new(),
            marks: Vec::new(),
        }
    }

    /// Samples a function at true aspect, with `pixels` along the longer side.
    pub fn sample(
        min: [f64; 2],
        max: [f64; 2],
        pixels: usize,
        field: impl Fn([f64; 2]) -> Option<f64>,
    ) -> Self {
        let span = [max[0] - min[0], max[1] - min[1]];
        let [width, height] =
            span.map(|s| ((s / span[0].max(span[1]) * pixels as f64).round() as usize).max(1));
        let values = (0..width * height).map(|i| {
            let x = min[0] + span[0] * ((i % width) as f64 + 0.5) / width as f64;
            let y = max[1] - span[1] * ((i / width) as f64 + 0.5) / height as f64;
            field([x, y]).map_or(f32::NAN, |v| v as f32)
        });
        Self::new(values.collect(), width, min, max)
    }

    /// Names the horizontal axis, which is `x` in `m` by default. SI units take a prefix.
    pub fn x_axis(mut self, name: &str, unit: &str) -> Self {
        self.names[0] = (name.to_owned(), unit.to_owned());
        self
    }

    /// Names the vertical axis, which is `z` in `m` by default.
    pub fn y_axis(mut self, name: &str, unit: &str) -> Self {
        self.names[1] = (name.to_owned(), unit.to_owned());
        self
    }

    /// Names the values, beside the colour bar.
    pub fn quantity(mut self, name: &str, unit: &str) -> Self {
        self.names[2] = (name.to_owned(), unit.to_owned());
        self
    }

    /// Sets the text above the image.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Sets the colour scale, which otherwise diverges up to the largest magnitude.
    pub fn scale(mut self, scale: ColorScale) -> Self {
        self.scale = Some(scale);
        self
    }

    /// Gives each pixel a region, and draws a line wherever two meet.
    pub fn regions(mut self, regions: Vec<u32>) -> Self {
        self.regions = regions;
        self
    }

    /// Adds marks.
    pub fn marks(mut self, marks: impl IntoIterator<Item = Mark>) -> Self {
        self.marks.extend(marks);
        self
    }

    /// Draws the image.
    pub fn draw(&self) -> Picture {
        const BAR: f64 = 16.0;
        let largest = || self.values.iter().fold(0.0f32, |m, v| m.max(v.abs()));
        let scale = self
            .scale
            .unwrap_or_else(|| ColorScale::Diverging(largest().into()));
        let ranges = [self.ranges[0], self.ranges[1], scale.range()];
        let [x, y, bar] =
            [0, 1, 2].map(|i| Axis::with_unit(&self.names[i].0, &self.names[i].1, ranges[i]));
        let [width, height] = self.size.map(|n| n as f64);
        // A thin model still gets a readable colour bar and title.
        let (room, bar_height) = (width.max(200.0), height.max(150.0));
        let left = y.margin(height) + ((room - width) / 2.0).floor();
        let area = Area::new(
            left,
            40.0 + ((bar_height - height) / 2.0).floor(),
            width,
            height,
        );
        let bar_area = Area::new(y.margin(height) + room + 30.0, 40.0, BAR, bar_height);
        let right = bar_area.right + bar.margin(bar_height);
        let mut picture = Picture::blank(
            right as usize,
            (area.bottom + 58.0).max(bar_area.bottom + 14.0) as usize,
        );

        let colors = scale.colors(255);
        self.paint_values(&mut picture, area, &colors, scale.range());
        picture.axes(area, &x, &y, &self.title, false);
        self.paint_marks(&mut picture, area);

        for row in 0..bar_height as usize {
            let color = colors[((1.0 - row as f64 / (bar_height - 1.0)) * 254.0).round() as usize];
            picture.fill(
                Area::new(bar_area.left, bar_area.top + row as f64, BAR, 1.0),
                color,
                1.0,
            );
        }
        picture.frame(bar_area, INK);
        for (value, label) in bar.vertical_ticks(bar_height) {
            let at = (bar_area.bottom - 1.0 - bar.share(value) * (bar_height - 1.0)).round();
            picture.fill(Area::new(bar_area.right, at, 5.0, 1.0), INK, 1.0);
            picture.text(
                &label,
                [bar_area.right + 9.0, at],
                TICK_TEXT,
                Anchor::Start,
                INK,
            );
        }
        picture.text(
            &bar.label,
            [right - 18.0, bar_area.centre()[1]],
            LABEL_TEXT,
            Anchor::Upwards,
            INK,
        );
        picture
    }

    fn paint_values(
        &self,
        picture: &mut Picture,
        area: Area,
        colors: &[Rgb],
        [low, high]: [f64; 2],
    ) {
        let width = self.size[0];
        let last = (colors.len() - 1) as f64;
        let (left, top) = (area.left as usize, area.top as usize);
        for (y, row) in self.values.chunks(width).enumerate() {
            let pixels = &mut picture.pixels[(top + y) * picture.width + left..];
            for (pixel, &value) in pixels.iter_mut().zip(row) {
                let share = ((f64::from(value) - low) / (high - low)).clamp(0.0, 1.0);
                *pixel = if value.is_nan() {
                    OUTSIDE
                } else {
                    colors[(share * last + 0.5) as usize]
                };
            }
        }
        for (i, region) in self.regions.iter().enumerate().take(self.values.len()) {
            let differs = |j: usize| self.regions.get(j).is_some_and(|other| other != region);
            if differs(i + width) || (differs(i + 1) && (i + 1) % width != 0) {
                picture.blend(
                    (left + i % width) as i64,
                    (top + i / width) as i64,
                    INK,
                    0.7,
                );
            }
        }
    }

    fn paint_marks(&self, picture: &mut Picture, area: Area) {
        let [[x0, x1], [y0, y1]] = self.ranges;
        let place = |p: &[f64; 2]| {
            [
                area.left + (p[0] - x0) / (x1 - x0) * (area.right - area.left),
                area.bottom - (p[1] - y0) / (y1 - y0) * (area.bottom - area.top),
            ]
        };
        let count = |kind: fn(&Mark) -> bool| self.marks.iter().filter(|m| kind(m)).count();
        let receivers = count(|m| matches!(m, Mark::Receiver(_)));
        let sources = count(|m| matches!(m, Mark::Source(_)));
        for mark in &self.marks {
            // Crowds shrink to dots, or they would hide the field.
            let (at, color, crowd, radii): (_, _, _, &[f64]) = match mark {
                Mark::Line(points) => {
                    let pixels: Vec<_> = points.iter().map(place).collect();
                    picture.polyline(&pixels, area.grown(1.0), RECEIVER, false);
                    continue;
                }
                Mark::Source(p) => (place(p), SOURCE, sources, &[[9.0, 3.8]; 5].concat()),
                Mark::Receiver(p) => (place(p), RECEIVER, receivers, &[-6.5; 3]),
            };
            if !area.grown(1.0).contains(at) {
                continue;
            }
            if crowd > 60 {
                picture.dot(at, if crowd > 1000 { 0.6 } else { 1.8 }, color);
                continue;
            }
            let corner = |(i, radius): (usize, &f64)| {
                let (sin, cos) = (std::f64::consts::TAU * i as f64 / radii.len() as f64).sin_cos();
                [at[0] + radius * sin, at[1] - radius * cos]
            };
            picture.polygon(
                &radii.iter().enumerate().map(corner).collect::<Vec<_>>(),
                color,
                INK,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_disc_is_drawn_round_and_the_right_way_up() {
        // Red in a disc in the upper half, white elsewhere.
        let inside = |[x, z]: [f64; 2]| Some(f64::from((x - 100.0).hypot(z - 75.0) < 20.0));
        let picture = FieldImage::sample([0.0; 2], [200.0, 100.0], 400, inside).draw();
        let [width, _] = picture.size();
        let colors = ColorScale::Diverging(1.0).colors(255);
        let extent = |color: Rgb| {
            let found = (0..picture.pixels.len())
                .filter(|&i| picture.pixels[i] == color && i % width < 420);
            found.fold([usize::MAX, 0, usize::MAX, 0], |[l, r, t, b], i| {
                [
                    l.min(i % width),
                    r.max(i % width),
                    t.min(i / width),
                    b.max(i / width),
                ]
            })
        };
        let [left, right, top, bottom] = extent(colors[254]);
        assert_eq!([right - left + 1, bottom - top + 1], [80, 80]);
        assert_eq!(top, 40 + 10);
    }
}
