//! Anti-aliased shapes and text, in pixels from the top left.

use super::{Picture, Rgb};
use ab_glyph::{Font, FontRef, ScaleFont, point};
use std::sync::LazyLock;

static FONT: LazyLock<FontRef<'static>> = LazyLock::new(|| {
    FontRef::try_from_slice(dejavu::sans::regular()).expect("the bundled font is valid")
});

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    pub fn new(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self {
            left,
            top,
            right: left + width,
            bottom: top + height,
        }
    }

    pub fn grown(self, by: f64) -> Self {
        Self {
            left: self.left - by,
            top: self.top - by,
            right: self.right + by,
            bottom: self.bottom + by,
        }
    }

    pub fn contains(self, [x, y]: [f64; 2]) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    pub fn centre(self) -> [f64; 2] {
        [
            (self.left + self.right) / 2.0,
            (self.top + self.bottom) / 2.0,
        ]
    }

    /// The part of a segment that lies inside.
    pub fn clip(self, a: [f64; 2], b: [f64; 2]) -> Option<[[f64; 2]; 2]> {
        if !a.iter().chain(&b).all(|v| v.is_finite()) {
            return None;
        }
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (axis, low, high) in [(0, self.left, self.right), (1, self.top, self.bottom)] {
            let step = b[axis] - a[axis];
            if step == 0.0 {
                if !(low..=high).contains(&a[axis]) {
                    return None;
                }
            } else {
                let (s, t) = ((low - a[axis]) / step, (high - a[axis]) / step);
                enter = enter.max(s.min(t));
                leave = leave.min(s.max(t));
            }
        }
        (enter <= leave).then(|| [enter, leave].map(|t| between(a, b, t)))
    }
}

/// Which point of a text lies at the position given; its middle height always does.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// The middle of a text that reads upwards.
    Upwards,
}

fn between(a: [f64; 2], b: [f64; 2], t: f64) -> [f64; 2] {
    [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]
}

fn distance_to_segment(p: [f64; 2], a: [f64; 2], b: [f64; 2]) -> f64 {
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    let along = ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy).max(1e-12);
    let [x, y] = between(a, b, along.clamp(0.0, 1.0));
    ((p[0] - x).powi(2) + (p[1] - y).powi(2)).sqrt()
}

pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let font = FONT.as_scaled(size as f32);
    text.chars()
        .map(|c| f64::from(font.h_advance(font.glyph_id(c))))
        .sum()
}

impl Picture {
    pub(super) fn blend(&mut self, x: i64, y: i64, color: Rgb, cover: f64) {
        if cover > 0.0
            && (0..self.width as i64).contains(&x)
            && (0..self.height as i64).contains(&y)
        {
            let pixel = &mut self.pixels[y as usize * self.width + x as usize];
            for (old, new) in pixel.iter_mut().zip(color) {
                *old = (f64::from(*old) + cover.min(1.0) * (f64::from(new) - f64::from(*old)) + 0.5)
                    as u8;
            }
        }
    }

    /// Paints each pixel of `area` by the share that `cover` gives for its centre.
    fn paint(&mut self, area: Area, color: Rgb, cover: impl Fn([f64; 2]) -> f64) {
        for y in area.top.max(0.0) as i64..area.bottom.ceil().min(self.height as f64) as i64 {
            for x in area.left.max(0.0) as i64..area.right.ceil().min(self.width as f64) as i64 {
                self.blend(x, y, color, cover([x as f64 + 0.5, y as f64 + 0.5]));
            }
        }
    }

    pub(super) fn fill(&mut self, area: Area, color: Rgb, opacity: f64) {
        self.paint(area, color, |_| opacity);
    }

    /// A one-pixel line just outside `area`.
    pub(super) fn frame(&mut self, area: Area, color: Rgb) {
        let outer = area.grown(1.0);
        self.fill(
            Area {
                bottom: area.top,
                ..outer
            },
            color,
            1.0,
        );
        self.fill(
            Area {
                top: area.bottom,
                ..outer
            },
            color,
            1.0,
        );
        self.fill(
            Area {
                right: area.left,
                ..outer
            },
            color,
            1.0,
        );
        self.fill(
            Area {
                left: area.right,
                ..outer
            },
            color,
            1.0,
        );
    }

    pub(super) fn line(&mut self, a: [f64; 2], b: [f64; 2], width: f64, color: Rgb) {
        let area = Area {
            left: a[0].min(b[0]),
            top: a[1].min(b[1]),
            right: a[0].max(b[0]),
            bottom: a[1].max(b[1]),
        };
        self.paint(area.grown(width), color, |p| {
            (width + 1.0) / 2.0 - distance_to_segment(p, a, b)
        });
    }

    /// A line through `points`, cut off at `area` and broken where a point is not finite.
    pub(super) fn polyline(&mut self, points: &[[f64; 2]], area: Area, color: Rgb, dashed: bool) {
        const WIDTH: f64 = 1.7;
        const DASH: f64 = 6.0;
        let mut travelled = 0.0;
        for [a, b] in points
            .windows(2)
            .filter_map(|pair| area.clip(pair[0], pair[1]))
        {
            if !dashed {
                self.line(a, b, WIDTH, color);
                continue;
            }
            let length = (b[0] - a[0]).hypot(b[1] - a[1]).max(1e-9);
            for dash in
                (travelled / (2.0 * DASH)) as usize..=((travelled + length) / (2.0 * DASH)) as usize
            {
                let start = dash as f64 * 2.0 * DASH - travelled;
                let (from, to) = (start.max(0.0), (start + DASH).min(length));
                if from < to {
                    self.line(
                        between(a, b, from / length),
                        between(a, b, to / length),
                        WIDTH,
                        color,
                    );
                }
            }
            travelled += length;
        }
    }

    pub(super) fn dot(&mut self, [x, y]: [f64; 2], radius: f64, color: Rgb) {
        let area = Area::new(x, y, 0.0, 0.0).grown(radius + 1.0);
        self.paint(area, color, |p| radius + 0.5 - (p[0] - x).hypot(p[1] - y));
    }

    /// A filled polygon with a thin outline.
    pub(super) fn polygon(&mut self, corners: &[[f64; 2]], color: Rgb, outline: Rgb) {
        let edges = || (0..corners.len()).map(|i| (corners[i], corners[(i + 1) % corners.len()]));
        let [x, y] = corners[0];
        let reach = corners
            .iter()
            .map(|c| (c[0] - x).hypot(c[1] - y))
            .fold(0.0, f64::max);
        self.paint(Area::new(x, y, 0.0, 0.0).grown(reach), color, |p| {
            let crossings = edges().filter(|(a, b)| {
                (a[1] > p[1]) != (b[1] > p[1])
                    && p[0] < a[0] + (p[1] - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
            });
            (crossings.count() % 2) as f64
        });
        for (a, b) in edges() {
            self.line(a, b, 1.0, outline);
        }
    }

    pub(super) fn text(
        &mut self,
        text: &str,
        [x, y]: [f64; 2],
        size: f64,
        anchor: Anchor,
        color: Rgb,
    ) {
        let font = FONT.as_scaled(size as f32);
        let width = text_width(text, size);
        let mut pen = match anchor {
            Anchor::Start => 0.0,
            Anchor::Middle | Anchor::Upwards => -width / 2.0,
            Anchor::End => -width,
        } as f32;
        let (x, y) = (x.round() as i64, y.round() as i64);
        let baseline = (0.31 * size).round() as f32;
        for id in text.chars().map(|c| font.glyph_id(c)) {
            let glyph = id.with_scale_and_position(size as f32, point(pen, baseline));
            pen += font.h_advance(id);
            let Some(outline) = font.outline_glyph(glyph) else {
                continue;
            };
            let corner = outline.px_bounds().min;
            outline.draw(|u, v, cover| {
                let (u, v) = (
                    corner.x as i64 + i64::from(u),
                    corner.y as i64 + i64::from(v),
                );
                match anchor {
                    Anchor::Upwards => self.blend(x + v, y - u, color, cover.into()),
                    _ => self.blend(x + u, y + v, color, cover.into()),
                }
            });
        }
    }
}
