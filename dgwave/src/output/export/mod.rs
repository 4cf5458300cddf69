//! The seismograms as SAC, SEG-Y and NumPy files, made from their journal when the run ends.

mod zne;

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use dg_io::write::{csv, names, npy, sac, segy};
use dg_seismic::stages::{Component, Point, Recording, embed};

use super::journal::Series;
use super::{FileError, Folder, Seismograms};
use crate::case::output::{Format, largest_magnitude};
use crate::resolve::Problem;

const STATIONS: &str = "receivers.csv";
const NUMPY: &str = "seismograms.npy";

pub(crate) struct Exports<'a, const D: usize> {
    problem: &'a Problem<D>,
    recording: &'a Recording,
    codes: Vec<String>,
    stems: Vec<String>,
}

fn segy_name(component: Component) -> String {
    format!("{}.segy", component.name())
}

fn ascii_unit(component: Component) -> String {
    component.unit().replace('²', "2")
}

impl<'a, const D: usize> Exports<'a, D> {
    pub fn new(problem: &'a Problem<D>, recording: &'a Recording) -> Self {
        let names: Vec<_> = recording
            .stations
            .iter()
            .map(|station| station.name.as_str())
            .collect();
        Self {
            problem,
            recording,
            codes: names::station_codes(&names),
            stems: names::file_stems(&names),
        }
    }

    fn wants(&self, format: Format) -> bool {
        self.problem.output.formats.contains(&format)
    }

    fn sac_name(&self, column: usize) -> String {
        let column = &self.recording.columns[column];
        format!(
            "sac/{}.{}.sac",
            self.stems[column.station],
            column.component.name()
        )
    }

    /// The names of all the files to come.
    pub fn files(&self) -> Vec<String> {
        let mut files = vec![STATIONS.to_owned()];
        if self.wants(Format::Sac) {
            files.extend((0..self.recording.columns.len()).map(|column| self.sac_name(column)));
        }
        files.extend(
            self.zne_columns()
                .map(|(column, axis)| self.zne_name(column, axis)),
        );
        if self.wants(Format::Segy) {
            files.extend(self.recording.components().into_iter().map(segy_name));
        }
        if self.wants(Format::Npy) {
            files.push(NUMPY.into());
        }
        files
    }

    /// Writes where each receiver and channel lies, and its code in headers.
    pub fn write_stations(&self, folder: &mut Folder) -> Result<(), FileError> {
        let mut table = String::from(if D == 2 {
            "name,x,z,code\n"
        } else {
            "name,x,y,z,code\n"
        });
        for (station, code) in self.recording.stations.iter().zip(&self.codes) {
            let [x, y, z] = station.position;
            let position = if D == 2 {
                format!("{x},{z}")
            } else {
                format!("{x},{y},{z}")
            };
            let _ = writeln!(
                table,
                "{},{position},{}",
                csv::cell(&station.name),
                csv::cell(code)
            );
        }
        folder.write(STATIONS, table)
    }

    pub fn write(&self, folder: &mut Folder, seismograms: &Seismograms) -> Result<(), FileError> {
        let series = &seismograms.series;
        if self.wants(Format::Npy) {
            folder.write_with(NUMPY, |file| {
                file.write_all(&npy::header(series.rows, series.width))?;
                io::copy(&mut File::open(series.journal.path())?, file).map(drop)
            })?;
        }
        if self.wants(Format::Sac) {
            let mut traces = Traces::new(series)?;
            for column in 0..self.recording.columns.len() {
                folder.write_with(&self.sac_name(column), |file| {
                    let mut writer = sac::Writer::new(file, self.sac_header(column))?;
                    traces.read(column, |samples| writer.push(samples))?;
                    writer.finish().map(drop)
                })?;
            }
        }
        let mut readers = [Traces::new(series)?, Traces::new(series)?];
        for (column, axis) in self.zne_columns() {
            folder.write_with(&self.zne_name(column, axis), |file| {
                self.write_zne(file, column, axis, &mut readers)
            })?;
        }
        if self.wants(Format::Segy) {
            let mut traces = Traces::new(series)?;
            for component in self.recording.components() {
                folder.write_with(&segy_name(component), |file| {
                    self.write_segy(file, component, &mut traces)
                })?;
            }
        }
        Ok(())
    }

    fn source(&self) -> Option<Point> {
        self.problem
            .shot
            .sources
            .first()
            .map(|source| embed(source.position))
    }

    fn sac_header(&self, column: usize) -> sac::Header {
        let column = &self.recording.columns[column];
        let station = &self.recording.stations[column.station];
        let along = |axis: usize| [0, 1, 2].map(|i| f64::from(i == axis));
        let mut header = sac::Header::default();
        header.interval = self.problem.output.sampling.interval;
        header.station = self.codes[column.station].clone();
        header.component = column.component.name();
        header.event = self.problem.case.name.clone();
        header.unit = ascii_unit(column.component);
        header.position = station.position;
        header.direction = station
            .fibre
            .map(|(_, direction)| direction)
            .or(column.component.axis().map(along));
        header.source = self.source();
        let headers = &self.problem.headers;
        let codes = headers.codes.get(column.station).and_then(Option::as_ref);
        header.network = codes.map(|[network, _]| network.clone());
        header.source_depth = headers.source_depth;
        if let Some(event) = &headers.event {
            header.event = event.name.clone().unwrap_or(header.event);
            header.origin = Some(event.origin);
            header.origin_time = event.origin_time;
            header.magnitude = event.magnitude;
        }
        if let Some(projection) = self.problem.headers.geography {
            let [longitude, latitude] =
                projection.inverse([station.position[0], station.position[1]]);
            header.geographic = Some([latitude, longitude]);
            header.north = projection.north([longitude, latitude]);
            let epicentre = header.source.map(|[x, y, _]| projection.inverse([x, y]));
            header.source_geographic = epicentre.map(|[longitude, latitude]| [latitude, longitude]);
            header.source_north = epicentre.map(|place| projection.north(place));
        }
        header
    }

    fn write_segy(
        &self,
        file: impl Write,
        component: Component,
        traces: &mut Traces,
    ) -> io::Result<()> {
        let columns: Vec<_> = self
            .recording
            .columns
            .iter()
            .enumerate()
            .filter(|(_, c)| c.component == component)
            .collect();
        let (min, max) = self.problem.definition().outline.bounds;
        let layout = segy::Layout::new(
            self.problem.output.sampling.interval,
            traces.rows as u64,
            largest_magnitude(embed(min), embed(max)),
        );
        let mut text = vec![
            format!(
                "Synthetic seismograms by dgwave, case {}",
                self.problem.case.name
            ),
            format!(
                "Component {}: {} in {}",
                component.name(),
                component.quantity().0,
                ascii_unit(component)
            ),
            "x is east (in-line), y north (cross-line), z up; lengths are in metres".to_owned(),
            "Positive values point along the axes, so up for z. Time starts at 0".to_owned(),
            "Bytes 233-240 of a trace header hold the receiver's name, or its code in".to_owned(),
            format!("receivers.csv. The first of {} traces:", columns.len()),
        ];
        let listed = columns.iter().take(32).enumerate();
        text.extend(listed.map(|(i, (_, column))| {
            format!(
                "{:3} {}",
                i + 1,
                self.recording.stations[column.station].name
            )
        }));
        let mut writer = segy::Writer::new(
            file,
            layout.map_err(io::Error::other)?,
            columns.len(),
            &text,
        )?;
        for (number, column) in columns {
            let mut trace = segy::Trace::default();
            trace.name = self.codes[column.station].clone();
            trace.receiver = self.recording.stations[column.station].position;
            trace.source = self.source().unwrap_or_default();
            trace.source_depth = self.problem.headers.source_depth.unwrap_or(0.0);
            trace.axis = component
                .axis()
                .filter(|_| !matches!(component, Component::Rotation(_)));
            trace.pressure = component == Component::Pressure;
            trace.unit = component.unit().into();
            traces.read(number, |samples| writer.push(&trace, samples))?;
        }
        writer.finish().map(drop)
    }
}

/// Reads columns out of a file of rows, a tile of bounded size at a time.
struct Traces {
    file: File,
    rows: usize,
    width: usize,
    tile_samples: usize,
    /// The first row and the columns of the tile in memory.
    held: (usize, std::ops::Range<usize>),
    /// Column after column.
    tile: Vec<f32>,
}

impl Traces {
    fn new(series: &Series) -> Result<Self, FileError> {
        let path = series.journal.path();
        let file = File::open(path).map_err(FileError::reading(path))?;
        Ok(Self {
            file,
            rows: series.rows as usize,
            width: series.width,
            tile_samples: 1 << 20,
            held: (0, 0..0),
            tile: Vec::new(),
        })
    }

    /// Gives a column's samples in order: in one piece, unless there are more than fill a tile.
    fn read(
        &mut self,
        column: usize,
        mut visit: impl FnMut(&[f32]) -> io::Result<()>,
    ) -> io::Result<()> {
        self.starts()
            .try_for_each(|first| visit(self.piece(column, first)?))
    }

    /// The first row of each piece.
    fn starts(&self) -> impl Iterator<Item = usize> + use<> {
        (0..self.rows).step_by(self.tile_samples)
    }

    fn piece(&mut self, column: usize, first: usize) -> io::Result<&[f32]> {
        let (column, rows) = (1 + column, self.tile_samples.min(self.rows - first));
        if self.held.0 != first || !self.held.1.contains(&column) {
            self.load(first, rows, column)?;
        }
        Ok(&self.tile[(column - self.held.1.start) * rows..][..rows])
    }

    fn load(&mut self, first: usize, rows: usize, column: usize) -> io::Result<()> {
        let columns = (self.tile_samples / self.rows).clamp(1, self.width - column);
        self.tile.resize(rows * columns, 0.0);
        self.file.seek(SeekFrom::Start(
            8 * (first as u64 * self.width as u64 + column as u64),
        ))?;
        let mut file = io::BufReader::new(&self.file);
        let mut bytes = vec![[0; 8]; columns];
        for row in 0..rows {
            file.read_exact(bytes.as_flattened_mut())?;
            file.seek_relative(8 * (self.width - columns) as i64)?;
            for (i, bytes) in bytes.iter().enumerate() {
                self.tile[i * rows + row] = f64::from_le_bytes(*bytes) as f32;
            }
        }
        self.held = (first, column..column + columns);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_come_out_whole_whatever_the_tile() {
        let (rows, width) = (7, 6);
        for tile_samples in [1, 3, 7, 15, 1000] {
            let mut file = tempfile::tempfile().unwrap();
            (0..rows * width).for_each(|i| file.write_all(&(i as f64).to_le_bytes()).unwrap());
            let mut traces = Traces {
                file,
                rows,
                width,
                tile_samples,
                held: (0, 0..0),
                tile: Vec::new(),
            };
            for column in [0, 1, 2, 4, 1, 3] {
                let mut samples = Vec::new();
                let collect = |piece: &[f32]| {
                    samples.extend_from_slice(piece);
                    Ok(())
                };
                traces.read(column, collect).unwrap();
                assert_eq!(
                    samples,
                    (0..rows)
                        .map(|row| (row * width + 1 + column) as f32)
                        .collect::<Vec<_>>()
                );
            }
        }
    }
}
