//! What a further shot's set-up costs on a shared operator, over the first's: the figure of `docs/performance.md`.

use dg_core::{AbsorbingLayer, Discretization, Field, Medium, PointSource, Receiver, Shot, Solver};
use dg_mesh::BoxMesh;
use dgwave_benches::thread_seconds;
use physics_elastic::{Elastic, Stiffness};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const MIN: [f64; 2] = [0.0, -2500.0];
const MAX: [f64; 2] = [6000.0, 0.0];
const DURATION: f64 = 3.0;

/// Rock that gets faster with depth, and is rough inside every element.
fn model() -> Result<Discretization<2>> {
    let rock = |[x, z]: [f64; 2]| {
        let (x, z) = (x.clamp(MIN[0], MAX[0]), z.clamp(MIN[1], MAX[1]));
        let vp = (1900.0 - z) * (1.0 + 0.1 * (z / 25.0 + (x / 400.0).sin()).sin());
        let stiffness = Stiffness::isotropic(2200.0, vp, vp / 1.75).expect("it is admissible");
        Elastic::<2>::new(2200.0, &stiffness).expect("it is admissible")
    };
    let mesh = BoxMesh::new(MIN, MAX).size(165.0).padding([[1600.0; 2]; 2]);
    let layer = AbsorbingLayer::outside(MIN, MAX, 5.0)?.duration(DURATION)?;
    Ok(Discretization::new(mesh.build()?, Medium::varying(rock), 7)?.with_absorbing_layer(layer))
}

fn shot(x: f64) -> Shot<2> {
    let pulse = |t: f64| (0.3 - t) * (-(15.0 * (t - 0.3)).powi(2)).exp();
    let source = PointSource::new([x, -240.0], pulse).force(&[0.0, 1.0]);
    let receiver = |n: i32| {
        Receiver::new(
            [500.0 * f64::from(n), -60.0],
            &[Field::Velocity(0), Field::Velocity(1)],
        )
    };
    let shot = Shot::new()
        .source(source)
        .duration(DURATION)
        .skip_quiet(true);
    (1..12).map(receiver).fold(shot, Shot::receiver)
}

fn main() -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread();
    pool.build_global()?;
    let mut operator = None;
    let once = thread_seconds(|| {
        operator = Some(model().and_then(|model| Ok(Solver::builder(&model).operator()?)))
    });
    let operator = operator.expect("it was made")?;
    let set_up = |x: f64| thread_seconds(|| drop(operator.solver(&shot(x)).expect("it is inside")));
    let first = once + set_up(3000.0);
    let further = [1000.0, 2000.0, 4000.0, 5000.0]
        .map(set_up)
        .iter()
        .sum::<f64>()
        / 4.0;
    println!(
        "the first shot's set-up takes {first:.3} s, and a further one {:.1} % of that",
        100.0 * further / first
    );
    Ok(())
}
