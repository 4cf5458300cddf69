//! The material type `tomography`.

use std::path::PathBuf;

use dg_io::read::Tomography;
use dg_seismic::Grid;
use dg_seismic::stages::{NamedGrid, Rock, Spatial};
use schemars::JsonSchema;
use serde::Deserialize;

use super::model::MaterialModel;
use super::quality;
use crate::InputError;
use crate::case::context::Context;

/// An isotropic model on a grid, as SPECFEM reads it. If it has Qp and Qs, it attenuates unless told otherwise.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct TomographyTable {
    /// Four lines of header, then rows of x, y (in 3D), z, vp, vs, density and perhaps Qp and Qs, in SI.
    file: PathBuf,
}

#[typetag::deserialize(name = "tomography")]
impl MaterialModel for TomographyTable {
    fn load(&self, context: &Context<'_>) -> Result<Spatial<Rock>, InputError> {
        let context = context.at("file");
        let (mut file, path) = context.read(&self.file, Tomography::parse)?;
        if file.shape.len() != context.dimension() {
            let message = format!(
                "the file is {}D, and the model is {}D",
                file.shape.len(),
                context.dimension()
            );
            return Err(context
                .error(message)
                .with_remedy("give a file of the model's dimension"));
        }
        if let [vp, vs, _, qp, qs] = &mut file.columns[..] {
            if qp.iter().chain(qs.iter()).any(|&q| q != 0.0 && q < 1.0) {
                return Err(context
                    .error("a Q is below 1")
                    .with_remedy("give Q, not its inverse; 0 means no loss"));
            }
            // Between a sample of no loss and its neighbour, Q must not pass through small values.
            for q in qp.iter_mut().chain(qs.iter_mut()).filter(|q| **q == 0.0) {
                *q = quality::LOSSLESS;
            }
            let samples = (0..vp.len()).map(|i| [vp[i], vs[i], qp[i], qs[i]].map(f64::from));
            let capped = samples
                .filter(|&[vp, vs, qp, qs]| quality::capped(vp, vs, [qp, qs])[0] < qp)
                .count();
            if capped > 0 {
                context.material().quality_warning = Some(quality::warning(format_args!(
                    "{capped} samples of {}",
                    path.display()
                )));
            }
        }
        let Tomography {
            origin,
            spacing,
            shape,
            columns,
            ..
        } = file;
        let order = if shape.len() == 2 {
            vec![0, 2]
        } else {
            vec![0, 1, 2]
        };
        let grid = |values| {
            Grid::with_axes(
                order.clone(),
                &origin,
                &spacing,
                &shape,
                values,
                1.0,
                context.log(),
            )
        };
        let grids: Vec<_> = columns.into_iter().map(grid).collect::<Result<_, _>>()?;
        // They share their samples' places, and the whole rock is checked at each.
        context.material().traits.grids.push(NamedGrid {
            grid: grids[0].clone(),
            name: path.display().to_string(),
            subject: context.key().clone(),
            must_be_positive: false,
        });
        Ok(Spatial::varying(move |point| {
            let [vp, vs, density] = [0, 1, 2].map(|i| grids[i].at(point));
            let mut rock = Rock::isotropic(density, vp, vs)?;
            rock.quality = (grids.len() == 5)
                .then(|| quality::capped(vp, vs, [3, 4].map(|i| grids[i].at(point))));
            Ok(rock)
        }))
    }
}
