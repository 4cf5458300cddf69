//! Line and scatter plots.

use super::axes::{Axis, TICK_TEXT};
use super::canvas::{Anchor, Area, text_width};
use super::{INK, Picture, Rgb, WHITE};

/// One curve or cloud of points in a [`Plot`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Series {
    points: Vec<[f64; 2]>,
    label: String,
    color: Option<Rgb>,
    joined: bool,
    dashed: bool,
    dot_radius: Option<f64>,
}

impl Series {
    /// A line through `[x, y]` points. It breaks at a point that is not finite.
    pub fn line(points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let points = points.into_iter().collect();
        Self {
            points,
            label: String::new(),
            color: None,
            joined: true,
            dashed: false,
            dot_radius: None,
        }
    }

    /// A dot at each point; the more there are, the smaller.
    pub fn scatter(points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self {
            joined: false,
            ..Self::line(points).with_dots()
        }
    }

    /// Adds a dot at each point of a line.
    pub fn with_dots(mut self) -> Self {
        self.dot_radius = Some(if self.points.len() > 100 { 1.8 } else { 3.8 });
        self
    }

    /// Makes the line dashed.
    pub fn dashed(mut self) -> Self {
        self.dashed = true;
        self
    }

    /// Names the series in the legend.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    /// Takes the colour that the series at `index` has by default, so that two can share one.
    pub fn color_of(self, index: usize) -> Self {
        self.rgb(default_color(index))
    }

    /// Sets the colour.
    pub fn rgb(mut self, color: [u8; 3]) -> Self {
        self.color = Some(color);
        self
    }

    fn draw(&self, picture: &mut Picture, pixels: &[[f64; 2]], area: Area, index: usize) {
        let color = self.color.unwrap_or(default_color(index));
        if self.joined {
            picture.polyline(pixels, area, color, self.dashed);
        }
        if let Some(radius) = self.dot_radius {
            for &pixel in pixels.iter().filter(|&&p| area.grown(0.5).contains(p)) {
                picture.dot(pixel, radius, color);
            }
        }
    }
}

fn default_color(index: usize) -> Rgb {
    colorous::CATEGORY10[index % 10].into_array()
}

/// A plot of [`Series`] on linear or logarithmic axes, with a legend where it hides least.
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot {
    title: String,
    labels: [String; 2],
    log: [bool; 2],
    ranges: [Option<[f64; 2]>; 2],
    size: [usize; 2],
    series: Vec<Series>,
}

impl Plot {
    /// An empty plot of 720 by 480 pixels.
    pub fn new(x_label: impl Into<String>, y_label: impl Into<String>) -> Self {
        Self {
            title: String::new(),
            labels: [x_label.into(), y_label.into()],
            log: [false; 2],
            ranges: [None; 2],
            size: [720, 480],
            series: Vec::new(),
        }
    }

    /// Sets the text above the plot.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Sets the size in pixels, at least 240 by 160.
    pub fn size(mut self, width: usize, height: usize) -> Self {
        self.size = [width.max(240), height.max(160)];
        self
    }

    /// Makes the horizontal axis logarithmic; points that are not positive are left out.
    pub fn log_x(mut self) -> Self {
        self.log[0] = true;
        self
    }

    /// Makes the vertical axis logarithmic; points that are not positive are left out.
    pub fn log_y(mut self) -> Self {
        self.log[1] = true;
        self
    }

    /// Fixes the horizontal range, which otherwise fits the points.
    pub fn x_range(mut self, left: f64, right: f64) -> Self {
        self.ranges[0] = Some([left, right]);
        self
    }

    /// Fixes the vertical range, which otherwise fits the points.
    pub fn y_range(mut self, bottom: f64, top: f64) -> Self {
        self.ranges[1] = Some([bottom, top]);
        self
    }

    /// Adds a series, over those before it.
    pub fn series(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    /// Draws the plot.
    pub fn draw(&self) -> Picture {
        let [x, y] = [0, 1].map(|i| self.axis(i));
        let [width, height] = self.size.map(|n| n as f64);
        let top = if self.title.is_empty() { 14.0 } else { 38.0 };
        let bottom = height - 58.0;
        let area = Area {
            left: y.margin(bottom - top),
            top,
            right: width - 26.0,
            bottom,
        };
        let mut picture = Picture::blank(self.size[0], self.size[1]);
        picture.axes(area, &x, &y, &self.title, true);
        let place = |p: &[f64; 2]| {
            [
                area.left + 0.5 + x.share(p[0]) * (area.right - area.left - 1.0),
                area.bottom - 0.5 - y.share(p[1]) * (area.bottom - area.top - 1.0),
            ]
        };
        let mut inked = Vec::new();
        for (index, series) in self.series.iter().enumerate() {
            let pixels: Vec<_> = series.points.iter().map(place).collect();
            series.draw(&mut picture, &pixels, area, index);
            if series.joined {
                inked.extend(pixels.windows(2).map(|pair| [pair[0], pair[1]]));
            } else {
                inked.extend(pixels.iter().map(|&p| [p, p]));
            }
        }
        self.legend(&mut picture, area, &inked);
        picture
    }

    fn axis(&self, i: usize) -> Axis {
        let log = self.log[i];
        let range = self.ranges[i].unwrap_or_else(|| {
            let points = self.series.iter().flat_map(|s| &s.points);
            let values = points
                .map(|p| if log { p[i].ln() } else { p[i] })
                .filter(|v| v.is_finite());
            let (low, high) = values.fold((f64::MAX, f64::MIN), |(l, h), v| (l.min(v), h.max(v)));
            let bare_lines = self.series.iter().all(|s| s.dot_radius.is_none());
            let pad = if i == 0 && bare_lines {
                0.0
            } else {
                0.05 * (high - low)
            };
            let range = if low > high {
                [0.0, 1.0]
            } else if low == high {
                let pad = if low == 0.0 { 1.0 } else { 0.1 * low.abs() };
                [low - pad, high + pad]
            } else {
                [low - pad, high + pad]
            };
            if log { range.map(f64::exp) } else { range }
        });
        Axis {
            label: self.labels[i].clone(),
            range,
            log,
        }
    }

    fn legend(&self, picture: &mut Picture, area: Area, inked: &[[[f64; 2]; 2]]) {
        const ROW: f64 = 20.0;
        let named: Vec<_> = self
            .series
            .iter()
            .enumerate()
            .filter(|(_, s)| !s.label.is_empty())
            .collect();
        let Some(widest) = named
            .iter()
            .map(|(_, s)| text_width(&s.label, TICK_TEXT))
            .reduce(f64::max)
        else {
            return;
        };
        let (width, height) = (widest.ceil() + 54.0, ROW * named.len() as f64 + 8.0);
        let inner = area.grown(-9.0);
        let (right, low) = (inner.right - width, inner.bottom - height);
        let corners = [
            (right, inner.top),
            (inner.left, inner.top),
            (right, low),
            (inner.left, low),
        ];
        let boxes = corners.map(|(left, top)| Area::new(left, top, width, height));
        let hidden = |b: &Area| {
            inked
                .iter()
                .filter(|[p, q]| b.clip(*p, *q).is_some())
                .count()
        };
        let legend = boxes.into_iter().min_by_key(hidden).unwrap_or(boxes[0]);
        picture.fill(legend, WHITE, 0.88);
        picture.frame(legend, [200; 3]);
        for (row, (index, series)) in named.into_iter().enumerate() {
            let y = legend.top + 4.0 + ROW * (row as f64 + 0.5);
            let color = series.color.unwrap_or(default_color(index));
            if series.joined {
                picture.polyline(
                    &[[legend.left + 8.0, y], [legend.left + 38.0, y]],
                    legend,
                    color,
                    series.dashed,
                );
            }
            if series.dot_radius.is_some() {
                picture.dot([legend.left + 23.0, y], 3.8, color);
            }
            picture.text(
                &series.label,
                [legend.left + 46.0, y],
                TICK_TEXT,
                Anchor::Start,
                INK,
            );
        }
    }
}
