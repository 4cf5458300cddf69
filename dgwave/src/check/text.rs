//! The report of `dgwave check`, for people.

use std::fmt::{self, Display, Formatter};

use dg_seismic::stages::{excerpt, rounded, show, show_point, show_wall_time};

use super::Report;
use super::report::{BoundaryFaces, MaterialFigures, Speeds};

fn row(f: &mut Formatter<'_>, label: impl Display, text: impl Display) -> fmt::Result {
    writeln!(f, "{:<13}{text}", label.to_string())
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The name that a case file gives to a setting.
fn keyword(value: impl fmt::Debug) -> String {
    format!("{value:?}").to_lowercase()
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let shape = if self.dimension == 2 {
            "triangles"
        } else {
            "tetrahedra"
        };
        let (min, max) = (show_point(&self.min), show_point(&self.max));
        row(
            f,
            "mesh",
            format_args!(
                "{} {shape} of order {} in {}, from {min} to {max}",
                self.elements, self.order, self.precision
            ),
        )?;
        for (i, boundary) in self.boundaries.iter().enumerate() {
            row(f, if i == 0 { "boundaries" } else { "" }, boundary)?;
        }
        for (i, material) in self.materials.iter().enumerate() {
            material.write(i, f)?;
        }
        row(
            f,
            "points",
            format_args!(
                "{}, {}",
                counted(self.sources, "source"),
                counted(self.receivers, "receiver")
            ),
        )?;
        let [dominant, highest, resolved] = [
            self.dominant_frequency,
            self.source_frequency,
            self.resolved_frequency,
        ]
        .map(|hertz| show(hertz, "Hz"));
        row(
            f,
            "frequencies",
            format_args!(
                "the sources centre on {dominant} and reach {highest}; the mesh resolves {resolved}"
            ),
        )?;
        row(
            f,
            "time step",
            format_args!(
                "{}, {} steps to {}",
                show(self.dt, "s"),
                self.steps,
                show(self.duration, "s")
            ),
        )?;
        let limit = &self.dt_limit;
        if self.time_levels > 1 {
            row(
                f,
                "",
                format_args!(
                    "local steps in {} levels, down to {}",
                    self.time_levels,
                    show(limit.dt, "s")
                ),
            )?;
        }
        let place = show_point(&limit.position);
        row(
            f,
            "",
            format_args!(
                "limited by {} in element {} at {place}, in region {}",
                limit.cause, limit.element, limit.region
            ),
        )?;
        let available = self.available_memory_bytes.map_or(String::new(), |bytes| {
            format!(", of {} available", show(bytes as f64, "B"))
        });
        row(
            f,
            "memory",
            format_args!("about {}{available}", show(self.memory_bytes as f64, "B")),
        )?;
        for (i, ranks) in self.ranks.iter().enumerate() {
            row(f, if i == 0 { "ranks" } else { "" }, ranks)?;
        }
        row(
            f,
            "run time",
            format_args!(
                "about {} on {}",
                show_wall_time(self.expected_seconds),
                counted(self.threads, "thread")
            ),
        )?;
        for (i, note) in self.notes.iter().enumerate() {
            row(f, if i == 0 { "notes" } else { "" }, note)?;
        }
        match self.warnings.len() {
            0 => write!(f, "The case is valid."),
            count => write!(f, "The case is valid, with {}.", counted(count, "warning")),
        }
    }
}

impl Display for BoundaryFaces {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (&self.name, self.tag) {
            (Some(name), None) if name != "untagged" => write!(f, "{name} (untagged)")?,
            (Some(name), _) => f.write_str(&excerpt(name))?,
            (None, Some(tag)) => write!(f, "{tag}")?,
            (None, None) => f.write_str("untagged")?,
        }
        let why = if self.by_default { " by default" } else { "" };
        write!(
            f,
            ": {}{why}, {}",
            keyword(self.condition),
            counted(self.faces, "face")
        )
    }
}

impl MaterialFigures {
    fn write(&self, index: usize, f: &mut Formatter<'_>) -> fmt::Result {
        let regions = excerpt(
            &self
                .regions
                .iter()
                .map(u32::to_string)
                .collect::<Vec<_>>()
                .join(", "),
        );
        let regions = match self.regions.len() {
            0 => "no region".into(),
            1 => format!("region {regions}"),
            _ => format!("regions {regions}"),
        };
        let memory = counted(self.memory_variables, "memory variable");
        row(
            f,
            format_args!("material.{index}"),
            format_args!("{regions}, {}, {memory}", counted(self.elements, "element")),
        )?;
        let place = self.sampled_at.as_ref().map_or(String::new(), |at| {
            format!("it varies; at {}, ", show_point(at))
        });
        row(
            f,
            "",
            format_args!(
                "{place}density {} kg/m3; along its z axis:",
                rounded(self.density)
            ),
        )?;
        let frequency = show(self.reference_frequency, "Hz");
        let mut wave = |name: &str, speed: fn(&Speeds) -> f64, quality: Option<f64>| {
            let [relaxed, reference, unrelaxed] = [&self.relaxed, &self.reference, &self.unrelaxed]
                .map(|speeds| rounded(speed(speeds)));
            match quality {
                Some(q) => row(
                    f,
                    "",
                    format_args!(
                        "{name} {reference} m/s and Q {} at {frequency}; {relaxed} relaxed, {unrelaxed} unrelaxed",
                        rounded(q)
                    ),
                ),
                None => row(f, "", format_args!("{name} {unrelaxed} m/s, with no loss")),
            }
        };
        wave("vp", |speeds| speeds.vp, self.qp)?;
        if self.unrelaxed.vs > 0.0 {
            wave("vs", |speeds| speeds.vs, self.qs)
        } else {
            Ok(())
        }
    }
}
