//! Snapshots as pictures.
//!
//! The colour scale holds still, so it depends on every frame. Frames therefore wait in a journal,
//! as the upper halves of `f32`, and are drawn when the run ends.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use dg_core::Wavefield;
use dg_io::picture::{Animation, ColorScale, Picture, si_prefix};
use rayon::prelude::*;

use super::raster::{self, Raster};
use super::shared::{numbered, sum_of_fields};
use crate::case::output::snapshots::{SnapshotFormat, SnapshotSettings};
use crate::output::folder::{FileError, Folder};
use crate::output::journal::{Journal, Mark};
use crate::resolve::Problem;

pub(in crate::output) const JOURNAL: &str = ".dgwave/frames";

pub(in crate::output) struct Frames<'a> {
    pub settings: &'a SnapshotSettings,
    pub journal: Journal,
    raster: Raster,
    /// For each field, the amplitude that stands for each frame.
    amplitudes: Vec<Vec<f32>>,
}

fn png_name(settings: &SnapshotSettings, field: usize, frame: usize) -> String {
    numbered(&settings.fields[field].name(), frame, "png")
}

fn gif_name(settings: &SnapshotSettings, field: usize) -> String {
    format!("snapshots/{}.gif", settings.fields[field].name())
}

pub(in crate::output) fn files(settings: &SnapshotSettings) -> Vec<String> {
    let mut files = Vec::new();
    for field in 0..settings.fields.len() {
        if settings.formats.contains(&SnapshotFormat::Png) {
            files.extend((0..settings.times.len()).map(|frame| png_name(settings, field, frame)));
        }
        if settings.formats.contains(&SnapshotFormat::Gif) {
            files.push(gif_name(settings, field));
        }
    }
    files
}

/// A value that the waves in a frame reach, passing over the peak at an active source.
fn amplitude(values: &[f32]) -> f32 {
    let peak = values
        .iter()
        .fold(0.0, |peak: f32, value| peak.max(value.abs()));
    let mut waves: Vec<_> = values
        .iter()
        .map(|value| value.abs())
        .filter(|&value| value > 0.003 * peak)
        .collect();
    let rank = waves.len() * 99 / 100;
    if waves.is_empty() {
        0.0
    } else {
        *waves.select_nth_unstable_by(rank, f32::total_cmp).1
    }
}

impl<'a> Frames<'a> {
    pub fn open<const D: usize>(
        folder: &mut Folder,
        problem: &Problem<D>,
        settings: &'a SnapshotSettings,
        mark: Mark,
        taken: usize,
    ) -> Result<Self, FileError> {
        let view = settings.picture_view;
        // The first release kept every frame at true aspect, and a run that it began goes on so.
        let [width, height] = raster::size(problem, view, 1.0, 1.0);
        let at_true_aspect = 2 * width * height * settings.fields.len() * taken;
        let exaggeration = match taken > 0 && mark.bytes == at_true_aspect as u64 {
            true => 1.0,
            false => raster::exaggeration(problem, view),
        };
        let order = problem.model.discretization.order();
        let journal = Journal::open(folder, JOURNAL, mark)?;
        let raster = Raster::new(problem, view, 1.0, exaggeration, order);
        let mut frames = Self {
            settings,
            journal,
            raster,
            amplitudes: vec![Vec::new(); settings.fields.len()],
        };
        (0..taken).try_for_each(|frame| frames.measure(frame))?;
        Ok(frames)
    }

    pub fn count(&self) -> usize {
        self.amplitudes[0].len()
    }

    pub fn take<const D: usize>(&mut self, field: &Wavefield<D>) -> Result<(), FileError> {
        field.will_read(self.raster.patches().map(|patch| patch.element));
        for component in &self.settings.fields {
            let terms = component.fields(D).unwrap_or_default();
            let values = self.raster.sample(|patch, points| {
                let values = field.evaluate_all(patch.element, points);
                (0..points.len())
                    .map(|point| sum_of_fields::<D>(&values, point, &terms))
                    .collect()
            });
            let halves = values
                .iter()
                .map(|value| (value.to_bits().saturating_add(0x8000) >> 16) as u16);
            self.journal.append(halves.flat_map(u16::to_le_bytes))?;
        }
        self.journal.flush()?;
        self.measure(self.count())
    }

    fn measure(&mut self, frame: usize) -> Result<(), FileError> {
        for field in 0..self.amplitudes.len() {
            let amplitude = amplitude(&self.read(field, frame)?);
            self.amplitudes[field].push(amplitude);
        }
        Ok(())
    }

    fn read(&self, field: usize, frame: usize) -> Result<Vec<f32>, FileError> {
        let mut halves = vec![[0; 2]; self.raster.len()];
        let mut read = || {
            let mut file = File::open(self.journal.path())?;
            file.seek(SeekFrom::Start(
                2 * self.raster.len() as u64 * (frame * self.amplitudes.len() + field) as u64,
            ))?;
            file.read_exact(halves.as_flattened_mut())
        };
        read().map_err(FileError::reading(self.journal.path()))?;
        Ok(halves
            .into_iter()
            .map(|half| f32::from_bits(u32::from(u16::from_le_bytes(half)) << 16))
            .collect())
    }

    /// The median amplitude of the frames with waves in them, unless the case gives a limit.
    fn scale(&self, field: usize) -> ColorScale {
        let mut amplitudes = self.amplitudes[field].clone();
        amplitudes.sort_by(f32::total_cmp);
        let largest = amplitudes.last().copied().unwrap_or(0.0);
        amplitudes.retain(|&amplitude| amplitude >= 0.003 * largest);
        let median = amplitudes
            .get(amplitudes.len().saturating_sub(1) / 2)
            .copied()
            .unwrap_or(0.0);
        ColorScale::Diverging(self.settings.limit.unwrap_or(median.into()))
    }

    pub fn draw(&self, field: usize, frame: usize) -> Result<Picture, FileError> {
        let (component, times) = (self.settings.fields[field], &self.settings.times);
        // All frames take one unit and one number of decimals, so that the title does not jump.
        let end = times[times.len() - 1];
        let (unit, prefix) = if end < 0.1 { si_prefix(end) } else { (1.0, "") };
        let exact = |&decimals: &i32| {
            times
                .iter()
                .all(|t| (t / unit * 10f64.powi(decimals) + 1e-7).fract() < 2e-7)
        };
        let decimals = (0..5).find(exact).unwrap_or(5) as usize;
        let title = format!(
            "t = {:.decimals$} {prefix}s{}",
            times[frame] / unit,
            self.raster.place
        );
        let image = self.raster.image(self.read(field, frame)?);
        Ok(image
            .quantity(&component.name(), component.unit())
            .scale(self.scale(field))
            .title(title)
            .draw())
    }

    /// Writes the latest frame on the scale so far, for someone who watches a long run.
    pub fn preview(&self, folder: &mut Folder) -> Result<(), FileError> {
        if self.settings.formats.contains(&SnapshotFormat::Png) {
            for field in 0..self.amplitudes.len() {
                let frame = self.count() - 1;
                folder.write(
                    &png_name(self.settings, field, frame),
                    self.draw(field, frame)?.png(),
                )?;
            }
        }
        Ok(())
    }

    pub fn finish(&self, folder: &mut Folder) -> Result<(), FileError> {
        let frames: Vec<_> = (0..self.count()).collect();
        let batches = || frames.chunks(rayon::current_num_threads().min(16));
        for field in 0..self.amplitudes.len() {
            for batch in batches().filter(|_| self.settings.formats.contains(&SnapshotFormat::Png))
            {
                let files: Vec<_> = batch
                    .par_iter()
                    .map(|&frame| self.draw(field, frame).map(|picture| picture.png()))
                    .collect();
                for (&frame, file) in batch.iter().zip(files) {
                    folder.write(&png_name(self.settings, field, frame), file?)?;
                }
            }
            if self.settings.formats.contains(&SnapshotFormat::Gif) && !frames.is_empty() {
                let size = self.draw(field, 0)?.size();
                folder.write_with(&gif_name(self.settings, field), |file| {
                    let mut animation = Animation::new(file, size, self.scale(field))?;
                    for &frame in &frames {
                        animation.push(
                            &self.draw(field, frame).map_err(io::Error::other)?,
                            seconds_per_frame(frames.len()),
                        )?;
                    }
                    animation.finish().map(drop)
                })?;
            }
        }
        Ok(())
    }
}

pub(in crate::output) fn seconds_per_frame(frames: usize) -> f64 {
    (4.0 / frames as f64).clamp(0.04, 1.0)
}
