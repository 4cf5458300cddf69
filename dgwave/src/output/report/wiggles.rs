//! Curves that stretch with the page, between labels that keep their size.

use std::fmt::Write;

use dg_io::picture::{round_ticks, si_prefix};

use super::envelope::peak;
use super::html::text;

/// A value with two digits, and a prefix if its unit takes one.
fn amount(value: f64, unit: &str) -> String {
    let value: f64 = format!("{value:.1e}").parse().unwrap_or(value);
    let (factor, prefix) = si_prefix(value);
    match value / factor {
        0.0 => format!("0 {unit}"),
        scaled if (0.99..1e3).contains(&scaled) && !unit.starts_with('1') => {
            format!("{} {prefix}{unit}", scaled as f32)
        }
        _ => format!("{value:.1e} {unit}"),
    }
}

/// An envelope as a line in a box from -500 at the top, for `peak`, to 500.
fn line(envelope: &[[f64; 2]], peak: f64, class: usize) -> String {
    let (mut points, mut previous) = (String::new(), 0);
    for (x, range) in envelope.iter().enumerate() {
        let [low, high] = range.map(|value| (-500.0 * value / peak).round() as i32);
        let (near, far) = if (low - previous).abs() < (high - previous).abs() {
            (low, high)
        } else {
            (high, low)
        };
        // A narrow range is a smooth curve, and drawing both its ends would make stairs of it.
        let _ = match envelope.get(x + 1) {
            Some(next) if next[0] < range[1] && next[1] > range[0] && (far - near).abs() > 10 => {
                write!(points, "{x},{near} {x},{far} ")
            }
            _ => write!(
                points,
                "{x},{} ",
                if far.abs() > near.abs() { far } else { near }
            ),
        };
        previous = far;
    }
    format!("<polyline class=\"c{class}\" points=\"{points}\"/>")
}

fn time_axis(span: f64) -> String {
    let (factor, prefix) = if span < 0.1 {
        si_prefix(span)
    } else {
        (1.0, "")
    };
    let tick = |(time, label): (f64, String)| {
        format!(
            "<span style=\"left:{:.2}%\">{label}</span>",
            100.0 * time * factor / span
        )
    };
    let ticks: String = round_ticks(0.0, span / factor, 6)
        .into_iter()
        .map(tick)
        .collect();
    format!("<div></div><div class=\"axis\">{ticks}<p>t ({prefix}s)</p></div>\n")
}

/// A row for each station with its components over each other, scaled to the row's peak.
pub(super) fn panel(
    title: &str,
    unit: &str,
    legend: &[String],
    rows: &[(&str, Vec<&[[f64; 2]]>)],
    span: f64,
) -> String {
    let keys: String = legend
        .iter()
        .enumerate()
        .map(|(i, name)| format!(" <span class=\"key c{i}\">{name}</span>"))
        .collect();
    let mut html = format!("<h3>{title}{keys}</h3>\n<div class=\"traces\">\n");
    let height = (480 / rows.len().max(1)).clamp(44, 110);
    for (name, envelopes) in rows {
        let peak = envelopes
            .iter()
            .map(|envelope| peak(envelope))
            .fold(0.0, f64::max);
        let lines: String = envelopes
            .iter()
            .enumerate()
            .map(|(i, envelope)| line(envelope, peak, i))
            .collect();
        let width = envelopes[0].len().max(2) - 1;
        let _ = writeln!(
            html,
            "<div class=\"label\"><b>{}</b><small>{}</small></div>\
             <svg height=\"{height}\" viewBox=\"0 -530 {width} 1060\" preserveAspectRatio=\"none\">{lines}</svg>",
            text(name, 80),
            amount(peak, unit),
        );
    }
    html + &time_axis(span) + "</div>\n"
}

/// One curve that is never negative, from zero to its peak.
pub(super) fn curve(envelope: &[[f64; 2]], unit: &str, span: f64) -> String {
    let (peak, width) = (peak(envelope), envelope.len().max(2) - 1);
    format!(
        "<div class=\"traces\"><div class=\"label range\"><small>{}</small><small>0</small></div>\
         <svg height=\"200\" viewBox=\"0 -515 {width} 520\" preserveAspectRatio=\"none\">{}</svg>\n{}</div>\n",
        amount(peak, unit),
        line(envelope, peak, 0),
        time_axis(span),
    )
}
