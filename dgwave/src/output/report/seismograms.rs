//! The report's seismograms: wiggles for a few stations, and shot gathers for many.

use dg_io::picture::{ColorScale, FieldImage};
use dg_seismic::stages::Component;

use super::super::{FileError, Seismograms};
use super::envelope::{Envelopes, peak};
use super::html::{image, spread, text};
use super::wiggles;
use crate::resolve::Problem;

const MOST_WIGGLES: usize = 24;
const GATHER: [usize; 2] = [600, 480];

/// The receivers, or the channels of one fibre, which all record the same components.
struct Group<'a> {
    fibre: Option<&'a str>,
    names: Vec<&'a str>,
    components: Vec<Component>,
    first_column: usize,
}

impl Group<'_> {
    /// The columns of some components at some stations, station by station.
    fn columns(&self, stations: &[usize], components: &[usize]) -> Vec<usize> {
        let first = |station: usize| self.first_column + station * self.components.len();
        stations
            .iter()
            .flat_map(|&station| components.iter().map(move |i| first(station) + i))
            .collect()
    }
}

fn groups<'a, const D: usize>(
    problem: &'a Problem<D>,
    seismograms: &'a Seismograms,
) -> Vec<Group<'a>> {
    let stations = &seismograms.recording.stations;
    let fibre_of = |station: usize| stations[station].fibre.map(|(number, _)| number);
    let mut first_column = 0;
    let runs = seismograms
        .recording
        .columns
        .chunk_by(|a, b| fibre_of(a.station) == fibre_of(b.station));
    runs.map(|columns| {
        let (first, last) = (columns[0].station, columns[columns.len() - 1].station);
        first_column += columns.len();
        Group {
            fibre: fibre_of(first).map(|number| problem.shot.fibres[number].name.as_str()),
            names: stations[first..=last]
                .iter()
                .map(|station| station.name.as_str())
                .collect(),
            components: columns
                .iter()
                .take_while(|column| column.station == first)
                .map(|column| column.component)
                .collect(),
            first_column: first_column - columns.len(),
        }
    })
    .collect()
}

pub(super) fn html<const D: usize>(
    problem: &Problem<D>,
    seismograms: &Seismograms,
    budget: usize,
) -> Result<String, FileError> {
    let series = &seismograms.series;
    let span = problem.output.sampling.interval * series.rows.saturating_sub(1) as f64;
    let mut html = String::new();
    for group in groups(problem, seismograms)
        .iter()
        .filter(|_| series.rows > 1)
    {
        let stations = spread(group.names.len(), GATHER[0]);
        let numbers: Vec<_> = (0..group.components.len()).collect();
        for parts in numbers
            .chunk_by(|&a, &b| group.components[a].quantity() == group.components[b].quantity())
        {
            let (quantity, unit) = group.components[parts[0]].quantity();
            let title = match group.fibre {
                Some(name) => format!("Fibre {}: {quantity}", text(name, 80)),
                None => quantity[..1].to_uppercase() + &quantity[1..],
            };
            let envelopes = Envelopes::read(series, &group.columns(&stations, parts))?;
            let trace = |station: usize, part: usize| envelopes.get(station * parts.len() + part);
            let names: Vec<_> = parts.iter().map(|&i| group.components[i].name()).collect();
            let panel = if group.names.len() <= MOST_WIGGLES {
                let row = |station: usize| {
                    (
                        group.names[station],
                        (0..parts.len()).map(|part| trace(station, part)).collect(),
                    )
                };
                wiggles::panel(
                    &title,
                    unit,
                    &names,
                    &(0..stations.len()).map(row).collect::<Vec<_>>(),
                    span,
                )
            } else {
                let traces = |part: usize| {
                    (0..stations.len())
                        .map(|station| trace(station, part))
                        .collect::<Vec<_>>()
                };
                let images: String = (0..parts.len())
                    .map(|part| gather(group, &names[part], &traces(part), span))
                    .collect();
                let ends = [0, group.names.len() - 1]
                    .map(|i| text(group.names[i], 80))
                    .join(" to ");
                let shown = format!("{} of {} traces", stations.len(), group.names.len());
                format!(
                    "<h3>{title}</h3>\n<div class=\"pictures\">{images}</div>\n<p class=\"note\">{ends}: {shown}, each scaled to its peak.</p>\n"
                )
            };
            if html.len() + panel.len() > budget {
                return Ok(
                    html + "<p class=\"note\">The rest would make this page too large. seismograms.csv has them all.</p>\n"
                );
            }
            html += &panel;
        }
    }
    Ok(html)
}

/// Traces side by side, with time running down.
fn gather(group: &Group, component: &str, traces: &[&[[f64; 2]]], span: f64) -> String {
    let [width, height] = GATHER;
    let peaks: Vec<_> = traces.iter().map(|trace| peak(trace)).collect();
    // Where no wave has come, scaling to the peak would show only round-off.
    let floor = (1e-3 * peaks.iter().copied().fold(0.0, f64::max)).max(f64::MIN_POSITIVE);
    let extreme = |[low, high]: [f64; 2]| if -low > high { low } else { high };
    let values = (0..width * height).map(|pixel| {
        let number = pixel % width * traces.len() / width;
        let trace = traces[number];
        let at = ((pixel / width) as f64 + 0.5) / height as f64 * (trace.len() - 1) as f64;
        let value = extreme(trace[at as usize]) * (1.0 - at.fract())
            + extreme(trace[at as usize + 1]) * at.fract();
        (value / peaks[number].max(floor)) as f32
    });
    let picture = FieldImage::new(
        values.collect(),
        width,
        [0.5, span],
        [group.names.len() as f64 + 0.5, 0.0],
    )
    .x_axis(
        if group.fibre.is_some() {
            "channel"
        } else {
            "receiver"
        },
        "",
    )
    .y_axis("t", "s")
    .quantity("share of the trace's peak", "")
    .scale(ColorScale::Diverging(1.0))
    .title(component)
    .draw();
    image(&picture, &format!("Shot gather of {component}"))
}
