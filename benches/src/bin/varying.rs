//! What material that varies inside the elements costs at N = 3: the figures of `docs/performance.md`.

use dg_core::{Discretization, Medium};
use dgwave_benches::{box_mesh, busy_solver, nanoseconds, on_threads, thread_seconds};
use physics_elastic::Stiffness;
use physics_viscoelastic::{ConstantQ, Material, Quality, Viscoelastic};

/// Each has vp and vs varying apart from one another.
#[derive(Clone, Copy)]
enum Model {
    Speeds,
    Density,
    UniformQ,
    VaryingQ,
    /// The same, with the mechanisms in proportion, as a case file has them in 3D.
    Proportional,
}

const MODELS: [(Model, &str); 5] = [
    (Model::Speeds, "vp and vs"),
    (Model::Density, "vp, vs and density"),
    (Model::UniformQ, "those, with one uniform q"),
    (Model::Proportional, "those, Qp and Qs in proportion"),
    (Model::VaryingQ, "those, Qp and Qs fitted apart"),
];

fn main() {
    on_threads(1, || {
        println!("an element and stage, f32, one thread; constant Q has three mechanisms");
        compare::<2>(20_000);
        compare::<3>(5_000);
    });
}

fn compare<const D: usize>(elements: usize) {
    let fit = ConstantQ::new([1.0, 30.0], 8.0, Some(3)).expect("the band is valid");
    for (model, name) in MODELS {
        let constant =
            Viscoelastic::new(&model.at(&fit, [0.0; D])).expect("the rock is admissible");
        let fit = match model {
            Model::Proportional => fit.clone().in_proportion_near(55.0),
            _ => fit.clone(),
        };
        let varying = move |x| {
            Viscoelastic::varying(&model.at::<D>(&fit, x)).expect("the rock is admissible")
        };
        let build = |medium| {
            busy_solver(
                &Discretization::new(box_mesh::<D>(elements), medium, 3)
                    .expect("the model is valid"),
            )
        };
        let mut solvers = vec![build(Medium::uniform(constant))];
        let set_up = thread_seconds(|| solvers.push(build(Medium::varying(varying))));
        let mut best = [f64::INFINITY; 2];
        for k in [0, 1].repeat(3) {
            best[k] = best[k].min(nanoseconds(&mut solvers[k]));
        }
        let count = solvers[1].discretization().mesh().element_count();
        println!(
            "  {D}D, {name}: {:.0} ns against {:.0} ns, or {:.2} times; set-up {:.0} µs",
            best[1],
            best[0],
            best[1] / best[0],
            set_up * 1e6 / count as f64
        );
    }
}

impl Model {
    fn at<const D: usize>(self, fit: &ConstantQ, x: [f64; D]) -> Material {
        // Changes by up to 5 % across an element.
        let ripple = |k: f64| 1.0 + 0.2 * (2e-3 * (x[0] * k.cos() + x[D - 1] * k.sin())).sin();
        let density = if matches!(self, Self::Speeds) {
            2300.0
        } else {
            2300.0 * ripple(1.0)
        };
        let stiffness = Stiffness::isotropic(density, 3600.0 * ripple(2.0), 1700.0 * ripple(3.0))
            .expect("the speeds are valid");
        let quality = match self {
            Self::Speeds | Self::Density => return Material::elastic(density, &stiffness),
            Self::UniformQ => Quality::Uniform(50.0),
            Self::VaryingQ | Self::Proportional => Quality::Waves {
                qp: 50.0 * ripple(4.0),
                qs: 60.0 * ripple(5.0),
            },
        };
        fit.material(density, &stiffness, &quality)
            .expect("the loss is valid")
    }
}
