//! `report.html`: one page that needs no network.

mod envelope;
mod html;
mod seismograms;
mod wiggles;

use dg_io::picture::ColorScale;
use dg_io::write::names::markup;
use dg_seismic::stages::{embed, show};
use rayon::prelude::*;

use super::snapshots::frames::{Frames, seconds_per_frame};
use super::snapshots::properties::Properties;
use super::snapshots::raster::{Raster, exaggeration};
use super::{Energy, FileError, Seismograms, Snapshots, Summary};
use crate::case::output::snapshots::View;
use crate::resolve::Problem;
use envelope::Envelopes;
use html::{image, section, spread, text};

// Bytes that each open-ended part may take, which keeps the page under 20 MB for any run.
const ANIMATION_BYTES: usize = 8 << 20;
const SEISMOGRAM_BYTES: usize = 8 << 20;
const TEXT_CHARACTERS: usize = 50_000;
const MOST_FRAMES: usize = 60;

/// All that the report tells of.
pub(crate) struct Report<'a, const D: usize> {
    pub problem: &'a Problem<D>,
    pub summary: &'a Summary,
    pub seismograms: &'a Seismograms<'a>,
    pub energy: Option<&'a Energy>,
    pub snapshots: Option<&'a Snapshots<'a, D>>,
    /// Why the run stopped early.
    pub failure: Option<String>,
}

impl<const D: usize> Report<'_, D> {
    pub const FILE: &'static str = "report.html";

    pub fn html(&self) -> Result<String, FileError> {
        let name = markup(&self.problem.case.name);
        let Summary {
            elements,
            order,
            version,
            ..
        } = self.summary;
        let (shapes, duration) = (
            if D == 2 { "triangles" } else { "tetrahedra" },
            show(self.problem.definition().scope.duration, "s"),
        );
        let wavefield = match self.snapshots {
            Some(snapshots) => animations(&snapshots.frames)?,
            None => self.hint(),
        };
        let sections = [
            section("Warnings", self.warnings()),
            section("Model", self.model()),
            section("Wavefield", wavefield),
            section(
                "Seismograms",
                seismograms::html(self.problem, self.seismograms, SEISMOGRAM_BYTES)?,
            ),
            section(
                "Energy",
                self.energy
                    .map(|energy| self.energy(energy))
                    .transpose()?
                    .unwrap_or_default(),
            ),
            section("Summary", self.table()),
        ];
        Ok(format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <link rel=\"icon\" href=\"data:,\">\n<title>{name} · dgwave</title>\n<style>\n{}</style>\n</head>\n<body>\n\
             <h1>{name}</h1>\n<p class=\"note\">{duration} on {elements} {shapes} of order {order}, by dgwave {version}</p>\n\
             {}<script>\n{}</script>\n</body>\n</html>\n",
            include_str!("style.css"),
            sections.concat(),
            include_str!("player.js"),
        ))
    }

    fn hint(&self) -> String {
        let every = show(self.problem.definition().scope.duration / 20.0, "s");
        format!(
            "<p class=\"note\">This run took no snapshots. Add <code>snapshots = {{ every = \"{every}\" }}</code> \
             to <code>[output]</code> for an animation.</p>\n"
        )
    }

    fn warnings(&self) -> String {
        const LISTED: usize = 50;
        let all = self.failure.iter().chain(&self.summary.warnings);
        let items: String = all
            .take(LISTED)
            .map(|warning| format!("<li>{}</li>\n", text(warning, 1000)))
            .collect();
        let more = if self.summary.warnings.len() >= LISTED {
            "<li>summary.json lists them all.</li>"
        } else {
            ""
        };
        if items.is_empty() {
            items
        } else {
            format!("<ul class=\"warnings\">\n{items}{more}</ul>\n")
        }
    }

    fn model(&self) -> String {
        let problem = self.problem;
        let source = problem
            .shot
            .sources
            .first()
            .map(|source| embed(source.position));
        let view = match problem
            .output
            .snapshots
            .as_ref()
            .map(|settings| settings.picture_view)
        {
            Some(slice @ View::Slice { .. }) => slice,
            _ => View::through(
                source,
                (
                    embed(problem.definition().outline.bounds.0),
                    embed(problem.definition().outline.bounds.1),
                ),
                D,
            ),
        };
        let raster = Raster::new(problem, view, 0.7, exaggeration(problem, view), 1);
        let properties = Properties::new(&problem.definition().materials, raster.patches());
        let picture = |(property, name): (usize, &str)| {
            let values = raster.sample(|patch, points| properties.at(property, patch, points));
            let (low, high) = values.iter().fold((f32::MAX, 0.0f32), |(low, high), &v| {
                (low.min(v), high.max(v))
            });
            let title = format!("{name} speed along z{}", raster.place);
            let field = raster
                .image(values)
                .scale(ColorScale::Sequential(low.min(high).into(), high.into()));
            image(&field.quantity("speed", "m/s").title(&title).draw(), &title)
        };
        let (p, s) = rayon::join(|| picture((1, "P")), || picture((2, "S")));
        let projected = if D == 3 {
            ", projected onto the slice"
        } else {
            ""
        };
        format!(
            "<div class=\"pictures\">{p}{s}</div>\n<p class=\"note\">Unrelaxed speeds. \
             Sources are yellow, and receivers and fibres green{projected}.</p>\n"
        )
    }

    fn energy(&self, energy: &Energy) -> Result<String, FileError> {
        let envelopes = Envelopes::read(&energy.series, &[0])?;
        let span =
            self.problem.output.sampling.interval * energy.series.rows.saturating_sub(1) as f64;
        Ok(wiggles::curve(
            envelopes.get(0),
            if D == 2 { "J/m" } else { "J" },
            span,
        ))
    }

    fn table(&self) -> String {
        let summary = self.summary;
        let rows = [
            (
                "Elements",
                format!("{}, of order {}", summary.elements, summary.order),
            ),
            (
                "Time steps",
                format!("{} of {}", summary.steps, show(summary.dt, "s")),
            ),
            ("Element updates", summary.element_updates.to_string()),
            (
                "Arithmetic",
                format!("{}, {}", summary.precision, summary.simd),
            ),
            (
                "Processes × threads",
                format!("{} × {}", summary.ranks, summary.threads),
            ),
            ("Set-up", show(summary.setup_seconds, "s")),
            ("Time loop", show(summary.solve_seconds, "s")),
            ("Peak memory", show(summary.peak_memory_bytes as f64, "B")),
        ];
        let rows: String = rows
            .iter()
            .map(|(name, value)| format!("<div><dt>{name}</dt><dd>{}</dd></div>\n", markup(value)))
            .collect();
        let case = text(&self.problem.case.text, TEXT_CHARACTERS);
        format!(
            "<dl>\n{rows}</dl>\n<details><summary>The case as it was run</summary><pre>{case}</pre></details>\n"
        )
    }
}

/// A player for each field, with as many frames as its share of the page holds.
fn animations(frames: &Frames) -> Result<String, FileError> {
    let fields = &frames.settings.fields;
    let (mut html, count) = (String::new(), frames.count());
    for (field, component) in fields.iter().enumerate().filter(|_| count > 0) {
        let draw = |frame: usize| {
            frames.draw(field, frame).map(|picture| {
                image(
                    &picture,
                    &format!("{}, snapshot {}", component.name(), frame + 1),
                )
            })
        };
        let images: Vec<_> = spread(count, MOST_FRAMES / fields.len().min(4))
            .into_par_iter()
            .map(draw)
            .collect::<Result<_, _>>()?;
        let fits = |chosen: &Vec<usize>| {
            chosen.iter().map(|&i| images[i].len()).sum::<usize>() <= ANIMATION_BYTES / fields.len()
        };
        let Some(chosen) = (1..=images.len())
            .rev()
            .map(|most| spread(images.len(), most))
            .find(fits)
        else {
            continue;
        };
        let controls = match chosen.len() - 1 {
            0 => String::new(),
            last => format!(
                "<div class=\"controls\"><button type=\"button\">Pause</button>\
                 <input type=\"range\" min=\"0\" max=\"{last}\" value=\"0\" aria-label=\"Snapshot\"></div>"
            ),
        };
        let milliseconds = (1e3 * seconds_per_frame(chosen.len())).round();
        let shown: String = chosen.iter().map(|&i| images[i].as_str()).collect();
        html += &format!(
            "<div class=\"player\" data-delay=\"{milliseconds}\"><div class=\"frames\">{shown}</div>{controls}</div>\n"
        );
    }
    Ok(if html.is_empty() {
        html
    } else {
        format!("<div class=\"pictures\">{html}</div>\n")
    })
}
