//! The whole `dgwave` command, with one more `type` of material: Backus's average of thin layers.
//!
//! ```sh
//! cargo run --release -p dgwave-examples --bin new_material -- run examples/new_material/case.toml
//! ```

use dgwave::units::{Density, Length, Quantity, Speed};
use dgwave::{Context, InputError, MaterialModel, Rock, Spatial, Stiffness};

/// Horizontal isotropic layers, much thinner than a wavelength, which act as one anisotropic solid.
#[derive(Debug, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Backus {
    layers: Vec<Layer>,
}

#[derive(Debug, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Layer {
    thickness: Quantity<Length>,
    density: Quantity<Density>,
    vp: Quantity<Speed>,
    vs: Quantity<Speed>,
}

#[typetag::deserialize(name = "backus")]
impl MaterialModel for Backus {
    fn load(&self, context: &Context<'_>) -> Result<Spatial<Rock>, InputError> {
        let context = context.at("layers");
        if self.layers.is_empty() {
            return Err(context
                .error("there are no layers")
                .with_remedy("list at least one"));
        }
        let mut layers = Vec::new();
        for (number, layer) in self.layers.iter().enumerate() {
            let context = context.at(number);
            let positive = |key, value| context.at(key).positive(value);
            let (density, thickness) = (
                context.at("density").positive(layer.density)?,
                context.at("thickness").positive(layer.thickness)?,
            );
            let rock = Rock::isotropic(
                density,
                positive("vp", layer.vp)?,
                positive("vs", layer.vs)?,
            );
            layers.push((thickness, rock.map_err(|error| context.blame(error))?));
        }
        Ok(Spatial::uniform(average(&layers)))
    }
}

/// Backus (1962), for layers with these thicknesses.
fn average(layers: &[(f64, Rock)]) -> Rock {
    let total: f64 = layers.iter().map(|(thickness, _)| thickness).sum();
    let mean = |of: &dyn Fn(&Rock) -> f64| {
        layers
            .iter()
            .map(|(thickness, rock)| thickness * of(rock))
            .sum::<f64>()
            / total
    };
    let (p, lambda, mu) = ((2, 2), (0, 2), (4, 4));

    let c33 = mean(&|rock| rock.stiffness[p].recip()).recip();
    let c55 = mean(&|rock| rock.stiffness[mu].recip()).recip();
    let c66 = mean(&|rock| rock.stiffness[mu]);
    let c13 = c33 * mean(&|rock| rock.stiffness[lambda] / rock.stiffness[p]);
    let c11 = mean(&|rock| rock.stiffness[p] - rock.stiffness[lambda].powi(2) / rock.stiffness[p])
        + c13 * c13 / c33;
    let stiffness =
        Stiffness::orthorhombic([c11, c11 - 2.0 * c66, c13, c11, c13, c33, c55, c55, c66]);
    Rock::new(mean(&|rock| rock.density), stiffness)
}

fn main() -> std::process::ExitCode {
    dgwave::main()
}

#[cfg(test)]
mod tests;
