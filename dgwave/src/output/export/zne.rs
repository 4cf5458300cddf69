//! The format `sac-zne`: vectors along true east, north and up, with SEED's channel names.

use std::io::{self, Seek, Write};

use dg_io::write::sac;

use super::{Exports, Traces};
use crate::case::output::Format;

impl<const D: usize> Exports<'_, D> {
    /// The columns that hold a vector's component, if they are wanted along east, north and up.
    pub(super) fn zne_columns(&self) -> impl Iterator<Item = (usize, usize)> {
        let columns = self.recording.columns.iter().enumerate();
        let wanted = self.wants(Format::SacZne);
        columns.filter_map(move |(number, column)| {
            Some((number, column.component.axis().filter(|_| wanted)?))
        })
    }

    /// The location and channel codes: the quantity's letter, and SEED's name for a synthetic along an axis.
    fn zne_codes(&self, column: usize, axis: usize) -> [String; 2] {
        let band = match (1.0 + 1e-9) / self.problem.output.sampling.interval {
            1000.0.. => 'F',
            250.0.. => 'C',
            80.0.. => 'H',
            10.0.. => 'B',
            1.001.. => 'M',
            _ => 'L',
        };
        let name = self.recording.columns[column].component.name();
        [
            name[..1].to_uppercase(),
            format!("{band}X{}", ['E', 'N', 'Z'][axis]),
        ]
    }

    pub(super) fn zne_name(&self, column: usize, axis: usize) -> String {
        let stem = &self.stems[self.recording.columns[column].station];
        format!(
            "sac-zne/{stem}.{}.sac",
            self.zne_codes(column, axis).join(".")
        )
    }

    pub(super) fn write_zne(
        &self,
        file: impl Write + Seek,
        column: usize,
        axis: usize,
        [own, other]: &mut [Traces; 2],
    ) -> io::Result<()> {
        let mut header = self.sac_header(column);
        let [location, channel] = self.zne_codes(column, axis);
        (header.location, header.component) = (Some(location), channel);
        // With its network beside it, a station needs no prefix to be unique.
        if let Some([_, station]) =
            &self.problem.headers.codes[self.recording.columns[column].station]
            && station.len() <= 8
            && station.is_ascii()
        {
            header.station = station.clone();
        }
        // A vector's components are adjacent columns. A 2D model has only one that is horizontal.
        let (sin, cos) = header.north.to_radians().sin_cos();
        let turn = match (D, axis) {
            (3, 0) => Some((column + 1, -sin, [cos, -sin, 0.0])),
            (3, 1) => Some((column - 1, sin, [sin, cos, 0.0])),
            _ => None,
        };
        header.direction = turn.map(|(.., direction)| direction).or(header.direction);
        let mut writer = sac::Writer::new(file, header)?;
        for first in own.starts() {
            let mut samples = own.piece(column, first)?.to_vec();
            if let Some((partner, weight, _)) = turn {
                for (sample, &added) in samples.iter_mut().zip(other.piece(partner, first)?) {
                    *sample = (cos * f64::from(*sample) + weight * f64::from(added)) as f32;
                }
            }
            writer.push(&samples)?;
        }
        writer.finish().map(drop)
    }
}
