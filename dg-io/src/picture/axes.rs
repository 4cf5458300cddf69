//! Axes: where ticks fall, how they read, and the frame that carries them.

use super::canvas::{Anchor, Area, text_width};
use super::{INK, Picture};

pub(super) const TICK_TEXT: f64 = 15.0;
pub(super) const LABEL_TEXT: f64 = 17.0;
pub(super) const TITLE_TEXT: f64 = 19.0;

/// The factor and prefix that bring a value between 1 and 1000, such as `(1e-6, "µ")`.
///
/// The prefixes run from atto to exa; beyond them, and for zero, this is `(1.0, "")`.
pub fn si_prefix(value: f64) -> (f64, &'static str) {
    const PREFIXES: [&str; 13] = [
        "a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P", "E",
    ];
    let thousands = (value.abs().log10() / 3.0 + 1e-9).floor();
    if (-6.0..=6.0).contains(&thousands) {
        (
            1000f64.powi(thousands as i32),
            PREFIXES[(thousands + 6.0) as usize],
        )
    } else {
        (1.0, "")
    }
}

/// Round values between `a` and `b` with their labels, at most `most + 1` of them.
pub fn round_ticks(a: f64, b: f64, most: usize) -> Vec<(f64, String)> {
    let (low, high) = (a.min(b), a.max(b));
    let least_step = (high - low) / most.max(1) as f64;
    if !least_step.is_normal() {
        return Vec::new();
    }
    let decade = 10f64.powf(least_step.log10().floor());
    let multiple = [1.0, 2.0, 5.0]
        .into_iter()
        .find(|m| m * decade >= least_step * (1.0 - 1e-9));
    let step = multiple.unwrap_or(10.0) * decade;
    let last_digit = (step.log10() + 1e-9).floor() as i32;
    let first_digit = (low.abs().max(high.abs()).log10() + 1e-9).floor() as i32;
    let plain = first_digit >= -3 && last_digit < 5;
    ((low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64)
        .take(most + 2)
        .map(|i| {
            let value = i as f64 * step;
            let label = match (i, plain) {
                (0, _) => "0".to_owned(),
                (_, true) => format!("{value:.*}", (-last_digit).max(0) as usize),
                (_, false) => format!("{value:.*e}", (first_digit - last_digit).max(0) as usize),
            };
            (value, label.replace('-', "−"))
        })
        .collect()
}

fn power_of_ten(exponent: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = |c: char| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
    "10".chars()
        .chain(exponent.to_string().chars().map(raised))
        .collect()
}

/// An axis from its value at the left or bottom to its value at the right or top.
#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub label: String,
    pub range: [f64; 2],
    pub log: bool,
}

impl Axis {
    /// An axis of a quantity in `unit`, shown with the prefix that suits its range.
    pub fn with_unit(name: &str, unit: &str, range: [f64; 2]) -> Self {
        let takes_prefix = ["m", "s", "Pa", "rad", "m/s", "m/s²"].contains(&unit);
        let largest = range[0].abs().max(range[1].abs());
        // 1500 m reads better than 1.5 km.
        let (factor, prefix) = if takes_prefix && !(0.5..1e4).contains(&largest) {
            si_prefix(largest)
        } else {
            (1.0, "")
        };
        let label = if unit.is_empty() {
            name.to_owned()
        } else {
            format!("{name} ({prefix}{unit})")
        };
        Self {
            label,
            range: range.map(|v| v / factor),
            log: false,
        }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let [a, b] = self.range;
        if self.log {
            (value / a).ln() / (b / a).ln()
        } else {
            (value - a) / (b - a)
        }
    }

    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let [a, b] = self.range;
        let (low, high) = (a.min(b).log10(), a.max(b).log10());
        if !self.log || high - low < 0.8 || !(high - low).is_finite() {
            return round_ticks(a, b, most);
        }
        let stride = ((high - low) / most.max(1) as f64).ceil().max(1.0) as i32;
        let multiples: &[f64] = if high - low < 2.5 {
            &[1.0, 2.0, 5.0]
        } else {
            &[1.0]
        };
        let mut ticks = Vec::new();
        for exponent in (low.floor() as i32..=high.ceil() as i32).filter(|e| e % stride == 0) {
            for &multiple in multiples {
                let value = multiple * 10f64.powi(exponent);
                let label = if multiples.len() > 1 && low > -3.5 && high < 4.5 {
                    format!("{value:.*}", (-exponent).max(0) as usize)
                } else if multiple == 1.0 {
                    power_of_ten(exponent)
                } else {
                    format!("{multiple}×{}", power_of_ten(exponent))
                };
                if (-1e-9..=1.0 + 1e-9).contains(&self.share(value)) {
                    ticks.push((value, label));
                }
            }
        }
        ticks
    }

    pub fn vertical_ticks(&self, height: f64) -> Vec<(f64, String)> {
        let least = if height < 45.0 { 1 } else { 2 };
        self.ticks(((height / 45.0) as usize).max(least))
    }

    /// The room that the ticks and the label of a vertical axis take beside it.
    pub fn margin(&self, height: f64) -> f64 {
        let ticks = self.vertical_ticks(height);
        let widest = ticks
            .iter()
            .map(|(_, label)| text_width(label, TICK_TEXT))
            .fold(0.0, f64::max);
        widest.ceil() + 44.0
    }
}

impl Picture {
    /// Draws the frame around `area`, with ticks, labels and a title.
    pub(super) fn axes(&mut self, area: Area, x: &Axis, y: &Axis, title: &str, grid: bool) {
        const GRID: [u8; 3] = [232; 3];
        let (width, height) = (area.right - area.left, area.bottom - area.top);
        for (value, label) in x.ticks(((width / 75.0) as usize).max(2)) {
            let at = (area.left + x.share(value) * (width - 1.0)).round();
            if grid {
                self.fill(Area::new(at, area.top, 1.0, height), GRID, 1.0);
            }
            self.fill(Area::new(at, area.bottom, 1.0, 6.0), INK, 1.0);
            self.text(
                &label,
                [at, area.bottom + 17.0],
                TICK_TEXT,
                Anchor::Middle,
                INK,
            );
        }
        for (value, label) in y.vertical_ticks(height) {
            let at = (area.bottom - 1.0 - y.share(value) * (height - 1.0)).round();
            if grid {
                self.fill(Area::new(area.left, at, width, 1.0), GRID, 1.0);
            }
            self.fill(Area::new(area.left - 6.0, at, 6.0, 1.0), INK, 1.0);
            self.text(&label, [area.left - 10.0, at], TICK_TEXT, Anchor::End, INK);
        }
        self.frame(area, INK);
        let [middle, level] = area.centre();
        self.text(
            &x.label,
            [middle, area.bottom + 41.0],
            LABEL_TEXT,
            Anchor::Middle,
            INK,
        );
        self.text(
            &y.label,
            [area.left - y.margin(height) + 16.0, level],
            LABEL_TEXT,
            Anchor::Upwards,
            INK,
        );
        let room = 2.0 * middle.min(self.width as f64 - middle) - 8.0;
        let size = TITLE_TEXT * (room / text_width(title, TITLE_TEXT)).clamp(0.6, 1.0);
        self.text(title, [middle, 19.0], size, Anchor::Middle, INK);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(ticks: Vec<(f64, String)>) -> Vec<String> {
        ticks.into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_and_told_apart_at_every_scale() {
        assert_eq!(
            labels(round_ticks(-0.25, 0.45, 4)),
            ["−0.2", "0", "0.2", "0.4"]
        );
        assert_eq!(
            labels(round_ticks(0.0, 1.5e-9, 3)),
            ["0", "5.0e−10", "1.0e−9", "1.5e−9"]
        );
        assert_eq!(
            labels(round_ticks(5_100_010.0, 5_100_030.0, 2)),
            ["5100010", "5100020", "5100030"]
        );
        assert!(
            round_ticks(1.0, 1.0, 5).is_empty() && round_ticks(0.0, f64::INFINITY, 5).is_empty()
        );
    }

    #[test]
    fn logarithmic_ticks_fall_on_decades() {
        let axis = Axis {
            label: String::new(),
            range: [5e-5, 2e-1],
            log: true,
        };
        assert_eq!(labels(axis.ticks(8)), ["10⁻⁴", "10⁻³", "10⁻²", "10⁻¹"]);
    }

    #[test]
    fn units_take_the_prefix_that_suits() {
        let axis = Axis::with_unit("x", "m", [0.0, 0.04]);
        assert_eq!(axis.label, "x (mm)");
        assert!((axis.range[1] - 40.0).abs() < 1e-12);
        assert_eq!(
            Axis::with_unit("rate", "1/s", [0.0, 1e-9]).label,
            "rate (1/s)"
        );
    }
}
