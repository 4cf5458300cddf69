// Every public item of a release, used as a program may use it. Made by record_api.py: never edit it.
#![allow(warnings)]

/// Has no traits but those that it is given here.
struct Own<Any, const PROVIDED: bool>(Any);

const _: () = { fn f(x: dg_core::Boundary) { match x { dg_core::Boundary::Free => { } dg_core::Boundary::Rigid => { } dg_core::Boundary::Absorbing => { } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Boundary>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { impl<Any> dg_core::Communicator for Own<Any, false> where Self: std::marker::Send + std::marker::Sync {
    fn rank(self: &Self) -> usize { todo!() }
    fn ranks(self: &Self) -> usize { todo!() }
    fn exchange(self: &Self, _: &[(usize, &[u8])], _: &mut [(usize, &mut [u8])], _: &mut dyn std::ops::FnMut() -> bool) { todo!() }
} };
const _: () = { impl<Any> dg_core::Communicator for Own<Any, true> where Self: std::marker::Send + std::marker::Sync {
    fn rank(self: &Self) -> usize { todo!() }
    fn ranks(self: &Self) -> usize { todo!() }
    fn exchange(self: &Self, _: &[(usize, &[u8])], _: &mut [(usize, &mut [u8])], _: &mut dyn std::ops::FnMut() -> bool) { todo!() }
} };
const _: () = { fn f(x: impl dg_core::Communicator) -> impl std::marker::Send + std::marker::Sync { x } };
const _: () = { fn f(_: &dyn dg_core::Communicator) {  } };

const _: () = { fn f(x: dg_core::Constitutive) { match x { dg_core::Constitutive::Compliance(a0) => { let _: dg_core::Matrix = a0; } dg_core::Constitutive::Stiffness(a0) => { let _: dg_core::Matrix = a0; } _ => {} } } };
const _: () = { fn f(a0: dg_core::Constitutive) -> dg_core::Matrix { <dg_core::Constitutive>::into_stiffness(a0) } };
const _: () = { fn f(a0: dg_core::Constitutive) -> dg_core::Matrix { <dg_core::Constitutive>::into_compliance(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Constitutive>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::Coupling) { match x { dg_core::Coupling { axis: a0, stress: a1, velocity: a2, value: a3, .. } => { let _: usize = a0; let _: usize = a1; let _: usize = a2; let _: f64 = a3; } } } };
const _: () = { const fn f(a0: usize, a1: usize, a2: usize, a3: f64) -> dg_core::Coupling { <dg_core::Coupling>::new(a0, a1, a2, a3) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Coupling>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::Discretization<D>) { match x { dg_core::Discretization { .. } => { } } } };
const _: () = { fn f<const D: usize, P: dg_core::SymmetricHyperbolic<D>>(a0: dg_mesh::Part<D>, a1: &dg_core::Team, a2: dg_core::Medium<D, P>, a3: usize) -> std::result::Result<dg_core::Discretization<D>, dg_core::Error> { <dg_core::Discretization<D>>::of_part::<P>(a0, a1, a2, a3) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>) -> dg_core::Team { <dg_core::Discretization<D>>::team(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Discretization<D>) -> std::option::Option<&'this dg_mesh::Blueprint<D>> { <dg_core::Discretization<D>>::blueprint(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>, a1: usize) -> bool { <dg_core::Discretization<D>>::owns(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>) -> usize { <dg_core::Discretization<D>>::element_count(a0) } };
const _: () = { fn f<const D: usize, P: dg_core::SymmetricHyperbolic<D>>(a0: impl std::convert::Into<std::sync::Arc<dg_mesh::Mesh<D>>>, a1: dg_core::Medium<D, P>, a2: usize) -> std::result::Result<dg_core::Discretization<D>, dg_core::Error> { <dg_core::Discretization<D>>::new::<P>(a0, a1, a2) } };
const _: () = { fn f<const D: usize, F: dg_core::Flux>(a0: dg_core::Discretization<D>, a1: F) -> dg_core::Discretization<D> { <dg_core::Discretization<D>>::with_flux::<F>(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::Discretization<D>, a1: u32, a2: dg_core::Boundary) -> dg_core::Discretization<D> { <dg_core::Discretization<D>>::with_boundary(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(a0: dg_core::Discretization<D>, a1: dg_core::Boundary) -> dg_core::Discretization<D> { <dg_core::Discretization<D>>::with_default_boundary(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::Discretization<D>, a1: dg_core::Layer<D>) -> dg_core::Discretization<D> { <dg_core::Discretization<D>>::with_layer(a0, a1) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Discretization<D>) -> std::option::Option<&'this dg_core::Layer<D>> { <dg_core::Discretization<D>>::layer(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Discretization<D>) -> &'this [dg_core::LayerSide<D>] { <dg_core::Discretization<D>>::layer_sides(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Discretization<D>) -> &'this dg_mesh::Mesh<D> { <dg_core::Discretization<D>>::mesh(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>) -> usize { <dg_core::Discretization<D>>::order(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Discretization<D>) -> &'this dyn dg_core::Flux { <dg_core::Discretization<D>>::flux(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>, a1: u32) -> dg_core::Boundary { <dg_core::Discretization<D>>::boundary(a0, a1) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Discretization<D>, a1: usize) -> &'this dg_core::Material { <dg_core::Discretization<D>>::material(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>, a1: usize) -> bool { <dg_core::Discretization<D>>::varies(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>, a1: usize, a2: &[f64; 4]) -> dg_core::Material { <dg_core::Discretization<D>>::material_at(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>, a1: usize) -> usize { <dg_core::Discretization<D>>::fields(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>, a1: [f64; D], a2: std::option::Option<u32>) -> std::result::Result<std::vec::Vec<dg_mesh::Location>, dg_core::Error> { <dg_core::Discretization<D>>::locate(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::Discretization<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::Error) { match x { dg_core::Error::Dimension(a0) => { let _: usize = a0; }
    dg_core::Error::Order(a0) => { let _: usize = a0; }
    dg_core::Error::NoMaterial { region: a0 } => { let _: u32 = a0; }
    dg_core::Error::Material { region: a0, position: a1, cause: a2 } => { let _: u32 = a0; let _: std::vec::Vec<f64> = a1; let _: dg_core::Inadmissible = a2; }
    dg_core::Error::Outside { position: a0, region: a1 } => { let _: std::vec::Vec<f64> = a0; let _: std::option::Option<u32> = a1; }
    dg_core::Error::Length { what: a0, expected: a1, found: a2 } => { let _: &'static str = a0; let _: usize = a1; let _: usize = a2; }
    dg_core::Error::Setting { name: a0, requirement: a1, value: a2 } => { let _: &'static str = a0; let _: &'static str = a1; let _: f64 = a2; }
    dg_core::Error::InstructionSet(a0) => { let _: &'static str = a0; }
    dg_core::Error::SkippingQuiet => { }
    dg_core::Error::Unstable { time: a0, position: a1 } => { let _: f64 = a0; let _: std::vec::Vec<f64> = a1; }
    dg_core::Error::Rank { rank: a0, cause: a1 } => { let _: usize = a0; let _: std::string::String = a1; }
    dg_core::Error::InParts(a0) => { let _: &'static str = a0; }
    dg_core::Error::SavedState(a0) => { let _: &'static str = a0; }
    dg_core::Error::Io(a0) => { let _: std::io::Error = a0; }
    _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Error>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<std::io::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::checks::Failure>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<dg_core::Error>> { x } };

const _: () = { fn f(x: dg_core::Field) { match x { dg_core::Field::Velocity(a0) => { let _: usize = a0; } dg_core::Field::Stress(a0) => { let _: usize = a0; } } } };
const _: () = { fn f(a0: dg_core::Field, a1: usize) -> usize { <dg_core::Field>::index(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Field>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { impl<Any> dg_core::Flux for Own<Any, false> where Self: std::marker::Send + std::marker::Sync + 'static {
    fn matrices(self: &Self, _: &dg_core::Material, _: &dg_core::Material, _: &[f64]) -> dg_core::FluxMatrices { todo!() }
} };
const _: () = { impl<Any> dg_core::Flux for Own<Any, true> where Self: std::marker::Send + std::marker::Sync + 'static {
    fn matrices(self: &Self, _: &dg_core::Material, _: &dg_core::Material, _: &[f64]) -> dg_core::FluxMatrices { todo!() }
} };
const _: () = { fn f(x: impl dg_core::Flux) -> impl std::marker::Send + std::marker::Sync + 'static { x } };
const _: () = { fn f(_: &dyn dg_core::Flux) {  } };

const _: () = { fn f(x: dg_core::FluxMatrices) { match x { dg_core::FluxMatrices { v_from_v: a0, v_from_t: a1, t_from_v: a2, t_from_t: a3 } => { let _: dg_core::Matrix = a0; let _: dg_core::Matrix = a1; let _: dg_core::Matrix = a2; let _: dg_core::Matrix = a3; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::FluxMatrices>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::Follower<D>) { match x { dg_core::Follower { .. } => { } } } };
const _: () = { fn f<const D: usize, E: std::fmt::Display>(a0: std::sync::Arc<dyn dg_core::Communicator>, a1: impl std::ops::FnOnce(dg_mesh::Mesh<D>) -> std::result::Result<dg_core::SolverBuilder<D>, E>) -> dg_core::Follower<D> { <dg_core::Follower<D>>::new::<E>(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: std::sync::Arc<dyn dg_core::Communicator>, a1: dg_core::Plan<D>) -> dg_core::Follower<D> { <dg_core::Follower<D>>::with_plan(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::Follower<D>, a1: impl std::fmt::Display) -> dg_core::Follower<D> { <dg_core::Follower<D>>::refusing(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::Follower<D>) { <dg_core::Follower<D>>::serve(a0) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::Follower<D>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::Inadmissible) { match x { dg_core::Inadmissible::Shape { matrix: a0, rows: a1, columns: a2 } => { let _: &'static str = a0; let _: usize = a1; let _: usize = a2; }
    dg_core::Inadmissible::NotFinite { matrix: a0 } => { let _: &'static str = a0; }
    dg_core::Inadmissible::NotSymmetric { matrix: a0, difference: a1 } => { let _: &'static str = a0; let _: f64 = a1; }
    dg_core::Inadmissible::NotPositive { matrix: a0, eigenvalue: a1 } => { let _: &'static str = a0; let _: f64 = a1; }
    dg_core::Inadmissible::Coupling(a0) => { let _: dg_core::Coupling = a0; }
    dg_core::Inadmissible::MemoryVariables { expected: a0, found: a1 } => { let _: usize = a0; let _: usize = a1; }
    dg_core::Inadmissible::NoWaves => { }
    _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Inadmissible>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::InstructionSet) { match x { dg_core::InstructionSet::Avx512 => { }
    dg_core::InstructionSet::Avx2 => { }
    dg_core::InstructionSet::Neon => { }
    dg_core::InstructionSet::Portable => { }
    _ => {} } } };
const _: () = { fn f() -> std::vec::Vec<dg_core::InstructionSet> { <dg_core::InstructionSet>::available() } };
const _: () = { fn f(a0: dg_core::InstructionSet) -> &'static str { <dg_core::InstructionSet>::name(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::InstructionSet>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::Layer<D>) { match x { dg_core::Layer { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &[dg_core::Material], a1: f64, a2: f64, a3: f64, a4: f64) -> f64 { <dg_core::Layer<D>>::thickness(a0, a1, a2, a3, a4) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>, a1: impl std::ops::Fn(u32) -> bool, a2: f64, a3: f64) -> std::result::Result<dg_core::Layer<D>, dg_core::Error> { <dg_core::Layer<D>>::lining(a0, a1, a2, a3) } };
const _: () = { fn f<const D: usize>(a0: [f64; D], a1: [f64; D], a2: f64) -> std::result::Result<dg_core::Layer<D>, dg_core::Error> { <dg_core::Layer<D>>::outside(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Layer<D>, a1: [f64; D]) -> f64 { <dg_core::Layer<D>>::depth(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::Layer<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::LayerSide<D>) { match x { dg_core::LayerSide { normal: a0, thickness: a1, damping: a2, reflection: a3, multiaxial: a4, .. } => { let _: [f64; D] = a0; let _: f64 = a1; let _: f64 = a2; let _: f64 = a3; let _: std::vec::Vec<dg_core::Multiaxial> = a4; } } } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::LayerSide<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { const F: usize = dg_core::MAX_ORDER; };

const _: () = { fn f(x: dg_core::Material) { match x { dg_core::Material { .. } => { } } } };
const _: () = { fn f<const D: usize, P: dg_core::SymmetricHyperbolic<D>>(a0: &P) -> std::result::Result<dg_core::Material, dg_core::Inadmissible> { <dg_core::Material>::new::<D, P>(a0) } };
const _: () = { fn f(a0: &dg_core::Material) -> usize { <dg_core::Material>::velocities(a0) } };
const _: () = { fn f(a0: &dg_core::Material) -> usize { <dg_core::Material>::stresses(a0) } };
const _: () = { fn f(a0: &dg_core::Material) -> usize { <dg_core::Material>::fields(a0) } };
const _: () = { fn f<'this>(a0: &'this dg_core::Material) -> &'this dg_core::Matrix { <dg_core::Material>::stiffness(a0) } };
const _: () = { fn f<'this>(a0: &'this dg_core::Material) -> &'this dg_core::Matrix { <dg_core::Material>::compliance(a0) } };
const _: () = { fn f<'this>(a0: &'this dg_core::Material) -> &'this dg_core::Matrix { <dg_core::Material>::density(a0) } };
const _: () = { fn f(a0: &dg_core::Material) -> dg_core::Matrix { <dg_core::Material>::inverse_density(a0) } };
const _: () = { fn f<'this>(a0: &'this dg_core::Material) -> std::option::Option<&'this dg_core::Matrix> { <dg_core::Material>::relaxation(a0) } };
const _: () = { fn f<'this>(a0: &'this dg_core::Material) -> std::option::Option<&'this dg_core::Matrix> { <dg_core::Material>::drag(a0) } };
const _: () = { fn f(a0: &dg_core::Material, a1: &[f64]) -> dg_core::Matrix { <dg_core::Material>::coupling(a0, a1) } };
const _: () = { fn f(a0: &dg_core::Material, a1: &[f64]) -> dg_core::Matrix { <dg_core::Material>::christoffel(a0, a1) } };
const _: () = { fn f(a0: &dg_core::Material, a1: &[f64]) -> std::vec::Vec<f64> { <dg_core::Material>::speeds(a0, a1) } };
const _: () = { fn f(a0: &dg_core::Material) -> f64 { <dg_core::Material>::max_speed(a0) } };
const _: () = { fn f(a0: &dg_core::Material, a1: &[f64]) -> dg_core::Matrix { <dg_core::Material>::impedance(a0, a1) } };
const _: () = { fn f(a0: &dg_core::Material) -> bool { <dg_core::Material>::is_fluid(a0) } };
const _: () = { fn f(a0: &dg_core::Material) -> f64 { <dg_core::Material>::loss_rate(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Material>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::Matrix) { match x { dg_core::Matrix { .. } => { } } } };
const _: () = { fn f(a0: &dg_core::Matrix) -> (std::vec::Vec<f64>, dg_core::Matrix) { <dg_core::Matrix>::symmetric_eigen(a0) } };
const _: () = { fn f(a0: &dg_core::Matrix) -> dg_core::Matrix { <dg_core::Matrix>::sqrt(a0) } };
const _: () = { fn f(a0: &dg_core::Matrix) -> dg_core::Matrix { <dg_core::Matrix>::pseudo_inverse(a0) } };
const _: () = { fn f(a0: &dg_core::Matrix) -> std::option::Option<dg_core::Matrix> { <dg_core::Matrix>::inverse(a0) } };
const _: () = { fn f(a0: &dg_core::Matrix) -> std::option::Option<std::vec::Vec<num_complex::Complex64>> { <dg_core::Matrix>::eigenvalues(a0) } };
const _: () = { fn f(a0: &dg_core::Matrix) -> std::option::Option<std::vec::Vec<(num_complex::Complex64, std::vec::Vec<num_complex::Complex64>)>> { <dg_core::Matrix>::eigenpairs(a0) } };
const _: () = { fn f(a0: usize, a1: usize) -> dg_core::Matrix { <dg_core::Matrix>::zeros(a0, a1) } };
const _: () = { fn f(a0: usize) -> dg_core::Matrix { <dg_core::Matrix>::identity(a0) } };
const _: () = { fn f(a0: usize, a1: f64) -> dg_core::Matrix { <dg_core::Matrix>::scalar(a0, a1) } };
const _: () = { fn f(a0: &[f64]) -> dg_core::Matrix { <dg_core::Matrix>::diagonal(a0) } };
const _: () = { fn f(a0: usize, a1: usize, a2: impl std::ops::FnMut(usize, usize) -> f64) -> dg_core::Matrix { <dg_core::Matrix>::from_fn(a0, a1, a2) } };
const _: () = { fn f<const COLUMNS: usize>(a0: &[[f64; COLUMNS]]) -> dg_core::Matrix { <dg_core::Matrix>::from_rows::<COLUMNS>(a0) } };
const _: () = { fn f(a0: &dg_core::Matrix) -> usize { <dg_core::Matrix>::rows(a0) } };
const _: () = { fn f(a0: &dg_core::Matrix) -> usize { <dg_core::Matrix>::columns(a0) } };
const _: () = { fn f<'this>(a0: &'this dg_core::Matrix, a1: usize) -> &'this [f64] { <dg_core::Matrix>::row(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this dg_core::Matrix) -> &'this [f64] { <dg_core::Matrix>::as_slice(a0) } };
const _: () = { fn f(a0: &dg_core::Matrix, a1: usize, a2: usize, a3: usize, a4: usize) -> dg_core::Matrix { <dg_core::Matrix>::block(a0, a1, a2, a3, a4) } };
const _: () = { fn f(a0: &mut dg_core::Matrix, a1: usize, a2: usize, a3: &dg_core::Matrix) { <dg_core::Matrix>::set_block(a0, a1, a2, a3) } };
const _: () = { fn f(a0: &dg_core::Matrix) -> dg_core::Matrix { <dg_core::Matrix>::transpose(a0) } };
const _: () = { fn f(a0: &dg_core::Matrix, a1: &[f64]) -> std::vec::Vec<f64> { <dg_core::Matrix>::apply(a0, a1) } };
const _: () = { fn f(a0: &dg_core::Matrix) -> f64 { <dg_core::Matrix>::max_abs(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Matrix>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::ops::Index<(usize, usize), Output = f64> + std::ops::IndexMut<(usize, usize)>> { x } };
const _: () = { fn f<'own>(x: std::marker::PhantomData<&'own dg_core::Matrix>) -> std::marker::PhantomData<impl ?Sized + std::ops::Add<Output = dg_core::Matrix> + std::ops::Mul<Output = dg_core::Matrix> + std::ops::Mul<f64, Output = dg_core::Matrix> + std::ops::Neg<Output = dg_core::Matrix> + std::ops::Sub<Output = dg_core::Matrix>> { x } };

const _: () = { fn f<const D: usize, P>(x: dg_core::Medium<D, P>) { match x { dg_core::Medium { .. } => { } } } };
const _: () = { fn f<const D: usize, P>() -> dg_core::Medium<D, P> { <dg_core::Medium<D, P>>::new() } };
const _: () = { fn f<const D: usize, P>(a0: P) -> dg_core::Medium<D, P> { <dg_core::Medium<D, P>>::uniform(a0) } };
const _: () = { fn f<const D: usize, P>(a0: impl std::ops::Fn([f64; D]) -> P + std::marker::Send + std::marker::Sync + 'static) -> dg_core::Medium<D, P> { <dg_core::Medium<D, P>>::varying(a0) } };
const _: () = { fn f<const D: usize, P>(a0: dg_core::Medium<D, P>, a1: u32, a2: P) -> dg_core::Medium<D, P> { <dg_core::Medium<D, P>>::with_region(a0, a1, a2) } };
const _: () = { fn f<const D: usize, P>(a0: dg_core::Medium<D, P>, a1: u32, a2: impl std::ops::Fn([f64; D]) -> P + std::marker::Send + std::marker::Sync + 'static) -> dg_core::Medium<D, P> { <dg_core::Medium<D, P>>::with_varying_region(a0, a1, a2) } };
const _: () = { fn f<const D: usize, P>(x: std::marker::PhantomData<dg_core::Medium<D, P>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send> where P: std::marker::Send { x } };
const _: () = { fn f<const D: usize, P>(x: std::marker::PhantomData<dg_core::Medium<D, P>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Sync> where P: std::marker::Sync { x } };
const _: () = { fn f<const D: usize, P: std::clone::Clone>(x: std::marker::PhantomData<dg_core::Medium<D, P>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone> { x } };
const _: () = { fn f<const D: usize, P>(x: std::marker::PhantomData<dg_core::Medium<D, P>>) -> std::marker::PhantomData<impl ?Sized + std::default::Default> { x } };

const _: () = { fn f(x: dg_core::Multiaxial) { match x { dg_core::Multiaxial::BackwardWaves { region: a0, ratio: a1 } => { let _: u32 = a0; let _: f64 = a1; } dg_core::Multiaxial::Strata { contrast: a0, ratio: a1 } => { let _: f64 = a0; let _: f64 = a1; } dg_core::Multiaxial::Plate { ratio: a0 } => { let _: f64 = a0; } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Multiaxial>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::NodalSpace<D>) { match x { dg_core::NodalSpace { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>) -> dg_core::NodalSpace<D> { <dg_core::NodalSpace<D>>::new(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::NodalSpace<D>) -> usize { <dg_core::NodalSpace<D>>::size(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::NodalSpace<D>) -> &'this dg_core::Discretization<D> { <dg_core::NodalSpace<D>>::discretization(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::NodalSpace<D>) -> &'this dg_core::ReferenceElement { <dg_core::NodalSpace<D>>::reference(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::NodalSpace<D>, a1: &[f64], a2: usize) -> dg_core::Matrix { <dg_core::NodalSpace<D>>::get(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::NodalSpace<D>, a1: &mut [f64], a2: usize, a3: &dg_core::Matrix) { <dg_core::NodalSpace<D>>::set(a0, a1, a2, a3) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::NodalSpace<D>, a1: impl std::ops::Fn([f64; D]) -> std::vec::Vec<f64>) -> std::result::Result<std::vec::Vec<f64>, dg_core::Error> { <dg_core::NodalSpace<D>>::project(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::NodalSpace<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<'a, const D: usize>(x: dg_core::Partition<'a, D>) { match x { dg_core::Partition { .. } => { } } } };
const _: () = { fn f<'own, const D: usize>(a0: &dg_core::Partition<'own, D>) -> std::vec::Vec<dg_core::Share> { <dg_core::Partition<'own, D>>::shares(a0) } };
const _: () = { fn f<'own, const D: usize>(a0: &dg_core::Partition<'own, D>) -> f64 { <dg_core::Partition<'own, D>>::balance(a0) } };
const _: () = { fn f<'a, const D: usize>(x: std::marker::PhantomData<dg_core::Partition<'a, D>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::Penalty) { match x { dg_core::Penalty { .. } => { } } } };
const _: () = { fn f(a0: f64) -> dg_core::Penalty { <dg_core::Penalty>::new(a0) } };
const _: () = { fn f(a0: f64, a1: f64) -> dg_core::Penalty { <dg_core::Penalty>::split(a0, a1) } };
const _: () = { fn f(a0: &dg_core::Material, a1: &dg_core::Material) -> f64 { <dg_core::Penalty>::impedance(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Penalty>) -> std::marker::PhantomData<impl ?Sized + dg_core::Flux + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::PlainOperator<D>) { match x { dg_core::PlainOperator { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>) -> dg_core::PlainOperator<D> { <dg_core::PlainOperator<D>>::new(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::PlainOperator<D>) -> &'this dg_core::NodalSpace<D> { <dg_core::PlainOperator<D>>::space(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::PlainOperator<D>, a1: &[f64]) -> std::vec::Vec<f64> { <dg_core::PlainOperator<D>>::apply(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::PlainOperator<D>) -> dg_core::Matrix { <dg_core::PlainOperator<D>>::matrix(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::PlainOperator<D>, a1: &[f64], a2: &[f64]) -> f64 { <dg_core::PlainOperator<D>>::inner_product(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::PlainOperator<D>, a1: &[f64]) -> f64 { <dg_core::PlainOperator<D>>::energy(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::PlainOperator<D>>) -> std::marker::PhantomData<impl ?Sized + dg_time::System + std::clone::Clone + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::Plan<D>) { match x { dg_core::Plan { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Plan<D>) -> f64 { <dg_core::Plan<D>>::dt(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Plan<D>) -> u64 { <dg_core::Plan<D>>::steps(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Plan<D>) -> usize { <dg_core::Plan<D>>::stages(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Plan<D>) -> &'this dg_time::Polynomial { <dg_core::Plan<D>>::polynomial(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Plan<D>) -> &'this [usize] { <dg_core::Plan<D>>::levels(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Plan<D>) -> dg_core::StepLimit { <dg_core::Plan<D>>::limit(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Plan<D>) -> dg_core::InstructionSet { <dg_core::Plan<D>>::instruction_set(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Plan<D>) -> u64 { <dg_core::Plan<D>>::element_updates(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Plan<D>) -> u64 { <dg_core::Plan<D>>::memory_bytes(a0) } };
const _: () = { fn f<const D: usize>(a0: dg_core::Plan<D>) -> std::result::Result<dg_core::Solver<D>, dg_core::Error> { <dg_core::Plan<D>>::build(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Plan<D>, a1: std::sync::Arc<dyn dg_core::Communicator>) -> std::result::Result<dg_core::Solver<D>, dg_core::Error> { <dg_core::Plan<D>>::lead(a0, a1) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Plan<D>, a1: std::num::NonZeroUsize) -> dg_core::Partition<'this, D> { <dg_core::Plan<D>>::partition(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::Plan<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::PlaneWave<D>) { match x { dg_core::PlaneWave { .. } => { } } } };
const _: () = { fn f<const D: usize, P: dg_core::SymmetricHyperbolic<D>>(a0: &P, a1: [f64; D]) -> std::vec::Vec<dg_core::PlaneWave<D>> { <dg_core::PlaneWave<D>>::travelling::<P>(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::PlaneWave<D>) -> f64 { <dg_core::PlaneWave<D>>::speed(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::PlaneWave<D>) -> f64 { <dg_core::PlaneWave<D>>::angular_frequency(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::PlaneWave<D>) -> f64 { <dg_core::PlaneWave<D>>::decay_rate(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::PlaneWave<D>, a1: [f64; D], a2: f64) -> std::vec::Vec<f64> { <dg_core::PlaneWave<D>>::at(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(a0: &[dg_core::PlaneWave<D>], a1: [f64; D], a2: f64) -> std::vec::Vec<f64> { <dg_core::PlaneWave<D>>::superpose(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::PlaneWave<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::PointSource<D>) { match x { dg_core::PointSource { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: [f64; D], a1: impl std::ops::Fn(f64) -> f64 + std::marker::Send + std::marker::Sync + 'static) -> dg_core::PointSource<D> { <dg_core::PointSource<D>>::new(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::PointSource<D>, a1: &[f64]) -> dg_core::PointSource<D> { <dg_core::PointSource<D>>::force(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::PointSource<D>, a1: &[f64]) -> dg_core::PointSource<D> { <dg_core::PointSource<D>>::stress_rate(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::PointSource<D>, a1: u32) -> dg_core::PointSource<D> { <dg_core::PointSource<D>>::in_region(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::PointSource<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::Precision) { match x { dg_core::Precision::F32 => { } dg_core::Precision::F64 => { } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Precision>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::Probe<D>) { match x { dg_core::Probe { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: [f64; D], a1: &[dg_core::Field]) -> dg_core::Probe<D> { <dg_core::Probe<D>>::new(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::Probe<D>, a1: usize) -> dg_core::Probe<D> { <dg_core::Probe<D>>::derivative(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::Probe<D>, a1: u32) -> dg_core::Probe<D> { <dg_core::Probe<D>>::in_region(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::Probe<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::Quadrature) { match x { dg_core::Quadrature { .. } => { } } } };
const _: () = { fn f(a0: usize, a1: usize) -> dg_core::Quadrature { <dg_core::Quadrature>::new(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this dg_core::Quadrature) -> &'this [[f64; 4]] { <dg_core::Quadrature>::points(a0) } };
const _: () = { fn f<'this>(a0: &'this dg_core::Quadrature) -> &'this [f64] { <dg_core::Quadrature>::weights(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Quadrature>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::ReferenceElement) { match x { dg_core::ReferenceElement { .. } => { } } } };
const _: () = { fn f(a0: usize, a1: usize) -> std::result::Result<dg_core::ReferenceElement, dg_core::Error> { <dg_core::ReferenceElement>::new(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this dg_core::ReferenceElement) -> &'this [[f64; 4]] { <dg_core::ReferenceElement>::nodes(a0) } };
const _: () = { fn f<'this>(a0: &'this dg_core::ReferenceElement, a1: usize) -> &'this [usize] { <dg_core::ReferenceElement>::face_nodes(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this dg_core::ReferenceElement) -> &'this dg_core::Matrix { <dg_core::ReferenceElement>::mass(a0) } };
const _: () = { fn f<'this>(a0: &'this dg_core::ReferenceElement, a1: usize) -> &'this dg_core::Matrix { <dg_core::ReferenceElement>::derivative(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this dg_core::ReferenceElement, a1: usize) -> &'this dg_core::Matrix { <dg_core::ReferenceElement>::lift(a0, a1) } };
const _: () = { fn f(a0: &dg_core::ReferenceElement, a1: &[[f64; 4]]) -> dg_core::Matrix { <dg_core::ReferenceElement>::interpolation(a0, a1) } };
const _: () = { fn f(a0: &dg_core::ReferenceElement, a1: &dg_core::Quadrature) -> dg_core::Matrix { <dg_core::ReferenceElement>::projection(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::ReferenceElement>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::Share) { match x { dg_core::Share { elements: a0, memory_bytes: a1, neighbors: a2, cut_faces: a3, bytes_in_a_step: a4, .. } => { let _: usize = a0; let _: u64 = a1; let _: usize = a2; let _: usize = a3; let _: u64 = a4; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Share>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::Signal) { match x { dg_core::Signal::Value => { } dg_core::Signal::Rate => { } dg_core::Signal::Integral => { } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Signal>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::Solver<D>) { match x { dg_core::Solver { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Solver<D>, a1: &mut impl std::io::Write) -> std::result::Result<(), dg_core::Error> { <dg_core::Solver<D>>::save(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &mut dg_core::Solver<D>, a1: &mut impl std::io::Read) -> std::result::Result<(), dg_core::Error> { <dg_core::Solver<D>>::restore(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &mut dg_core::Solver<D>, a1: impl std::ops::Fn([f64; D]) -> std::vec::Vec<f64>) -> std::result::Result<(), dg_core::Error> { <dg_core::Solver<D>>::set_field(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &mut dg_core::Solver<D>, a1: &[f64]) -> std::result::Result<(), dg_core::Error> { <dg_core::Solver<D>>::set_state(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Solver<D>) -> std::vec::Vec<f64> { <dg_core::Solver<D>>::state(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>) -> dg_core::SolverBuilder<D> { <dg_core::Solver<D>>::builder(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Solver<D>) -> &'this dg_core::Discretization<D> { <dg_core::Solver<D>>::discretization(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Solver<D>) -> f64 { <dg_core::Solver<D>>::time(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Solver<D>) -> f64 { <dg_core::Solver<D>>::dt(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Solver<D>) -> u64 { <dg_core::Solver<D>>::element_updates(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Solver<D>) -> dg_core::InstructionSet { <dg_core::Solver<D>>::instruction_set(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Solver<D>) -> usize { <dg_core::Solver<D>>::channels(a0) } };
const _: () = { fn f<const D: usize>(a0: &mut dg_core::Solver<D>) -> std::result::Result<(), dg_core::Error> { <dg_core::Solver<D>>::step(a0) } };
const _: () = { fn f<const D: usize>(a0: &mut dg_core::Solver<D>, a1: f64) -> std::result::Result<(), dg_core::Error> { <dg_core::Solver<D>>::run_until(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Solver<D>, a1: f64, a2: dg_core::Signal, a3: &mut [f64]) { <dg_core::Solver<D>>::sample(a0, a1, a2, a3) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_core::Solver<D>) -> dg_core::Wavefield<'this, D> { <dg_core::Solver<D>>::field(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_core::Solver<D>) -> f64 { <dg_core::Solver<D>>::energy(a0) } };
const _: () = { fn f<const D: usize, R>(a0: &mut dg_core::Solver<D>, a1: f64, a2: impl std::ops::FnOnce(&dg_core::Wavefield<'_, D>) -> R) -> R { <dg_core::Solver<D>>::peek::<R>(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::Solver<D>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::SolverBuilder<D>) { match x { dg_core::SolverBuilder { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: dg_core::Precision) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::precision(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: dg_core::InstructionSet) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::instruction_set(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: &dyn dg_time::TimeStepper) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::stepper(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: f64) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::cfl(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: bool) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::local_time_stepping(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: f64) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::duration(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: bool) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::skip_quiet(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: f64) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::hear_everything_until(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: dg_core::PointSource<D>) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::source(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: dg_core::VolumeSource<D>) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::volume_source(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>, a1: dg_core::Probe<D>) -> dg_core::SolverBuilder<D> { <dg_core::SolverBuilder<D>>::probe(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>) -> std::result::Result<dg_core::Plan<D>, dg_core::Error> { <dg_core::SolverBuilder<D>>::plan(a0) } };
const _: () = { fn f<const D: usize>(a0: dg_core::SolverBuilder<D>) -> std::result::Result<dg_core::Solver<D>, dg_core::Error> { <dg_core::SolverBuilder<D>>::build(a0) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::SolverBuilder<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::StepLimit) { match x { dg_core::StepLimit { element: a0, dt: a1, typical_dt: a2, relaxation_share: a3, .. } => { let _: usize = a0; let _: f64 = a1; let _: f64 = a2; let _: f64 = a3; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::StepLimit>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { impl<const D: usize, Any> dg_core::SymmetricHyperbolic<D> for Own<Any, false> where Self: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static {
    const VELOCITIES: usize = panic!();
    const STRESSES: usize = panic!();
    const COUPLINGS: &'static [dg_core::Coupling] = panic!();
    fn constitutive(self: &Self) -> dg_core::Constitutive { todo!() }
    fn density(self: &Self) -> dg_core::Matrix { todo!() }
} };
const _: () = { impl<const D: usize, Any> dg_core::SymmetricHyperbolic<D> for Own<Any, true> where Self: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static {
    const VELOCITIES: usize = panic!();
    const STRESSES: usize = panic!();
    const COUPLINGS: &'static [dg_core::Coupling] = panic!();
    fn constitutive(self: &Self) -> dg_core::Constitutive { todo!() }
    fn density(self: &Self) -> dg_core::Matrix { todo!() }
    fn relaxation(self: &Self) -> std::option::Option<dg_core::Matrix> { todo!() }
    fn drag(self: &Self) -> std::option::Option<dg_core::Matrix> { todo!() }
} };
const _: () = { fn f<const D: usize>(x: impl dg_core::SymmetricHyperbolic<D>) -> impl std::clone::Clone + std::marker::Send + std::marker::Sync + 'static { x } };

const _: () = { fn f(x: dg_core::Team) { match x { dg_core::Team { .. } => { } } } };
const _: () = { fn f(a0: std::sync::Arc<dyn dg_core::Communicator>) -> dg_core::Team { <dg_core::Team>::new(a0) } };
const _: () = { fn f(a0: &dg_core::Team) -> usize { <dg_core::Team>::rank(a0) } };
const _: () = { fn f(a0: &dg_core::Team) -> usize { <dg_core::Team>::ranks(a0) } };
const _: () = { fn f<T: serde::ser::Serialize + serde::de::DeserializeOwned>(a0: &dg_core::Team, a1: T, a2: impl std::ops::Fn(T, T) -> T) -> T { <dg_core::Team>::merge::<T>(a0, a1, a2) } };
const _: () = { fn f(a0: &dg_core::Team, a1: &mut [f64], a2: usize) -> f64 { <dg_core::Team>::nth_least(a0, a1, a2) } };
const _: () = { fn f(a0: &dg_core::Team, a1: impl std::fmt::Display) { <dg_core::Team>::leave(a0, a1) } };
const _: () = { fn f(a0: &dg_core::Team) -> std::result::Result<(), dg_core::Error> { <dg_core::Team>::check(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Team>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::Upwind) { match x { dg_core::Upwind => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::Upwind>) -> std::marker::PhantomData<impl ?Sized + dg_core::Flux + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_core::VolumeSource<D>) { match x { dg_core::VolumeSource { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: impl std::ops::Fn([f64; D]) -> std::vec::Vec<f64> + std::marker::Send + std::marker::Sync + 'static, a1: impl std::ops::Fn(f64) -> f64 + std::marker::Send + std::marker::Sync + 'static) -> dg_core::VolumeSource<D> { <dg_core::VolumeSource<D>>::new(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::VolumeSource<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<'a, const D: usize>(x: dg_core::Wavefield<'a, D>) { match x { dg_core::Wavefield { .. } => { } } } };
const _: () = { fn f<'own, const D: usize>(a0: &dg_core::Wavefield<'own, D>) -> f64 { <dg_core::Wavefield<'own, D>>::time(a0) } };
const _: () = { fn f<'own, const D: usize>(a0: &dg_core::Wavefield<'own, D>, a1: impl std::iter::IntoIterator<Item = usize>) { <dg_core::Wavefield<'own, D>>::will_read(a0, a1) } };
const _: () = { fn f<'own, const D: usize>(a0: &dg_core::Wavefield<'own, D>, a1: [f64; D]) -> std::option::Option<std::vec::Vec<f64>> { <dg_core::Wavefield<'own, D>>::at(a0, a1) } };
const _: () = { fn f<'own, const D: usize>(a0: &dg_core::Wavefield<'own, D>, a1: usize, a2: &[[f64; 4]], a3: dg_core::Field) -> std::vec::Vec<f64> { <dg_core::Wavefield<'own, D>>::evaluate(a0, a1, a2, a3) } };
const _: () = { fn f<'own, const D: usize>(a0: &dg_core::Wavefield<'own, D>, a1: usize, a2: &[[f64; 4]]) -> dg_core::Matrix { <dg_core::Wavefield<'own, D>>::evaluate_all(a0, a1, a2) } };
const _: () = { fn f<'own, const D: usize>(a0: &dg_core::Wavefield<'own, D>) -> f64 { <dg_core::Wavefield<'own, D>>::energy(a0) } };
const _: () = { fn f<'own, const D: usize>(a0: &dg_core::Wavefield<'own, D>, a1: impl std::ops::Fn([f64; D]) -> std::vec::Vec<f64> + std::marker::Sync) -> std::result::Result<std::vec::Vec<f64>, dg_core::Error> { <dg_core::Wavefield<'own, D>>::l2_errors(a0, a1) } };
const _: () = { fn f<'a, const D: usize>(x: std::marker::PhantomData<dg_core::Wavefield<'a, D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { use dg_core::checks as _; };

const _: () = { fn f<const D: usize>(x: dg_core::checks::Checks<D>) { match x { dg_core::checks::Checks { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: dg_core::checks::Checks<D>, a1: u32) -> dg_core::checks::Checks<D> { <dg_core::checks::Checks<D>>::cases(a0, a1) } };
const _: () = { fn f<const D: usize, S>(a0: &dg_core::checks::Checks<D>, a1: S) -> std::result::Result<(), dg_core::checks::Counterexample> where S: proptest::strategy::Strategy<Value: dg_core::SymmetricHyperbolic<D>> { <dg_core::checks::Checks<D>>::run_over::<S>(a0, a1) } };
const _: () = { fn f<const D: usize>() -> dg_core::checks::Checks<D> { <dg_core::checks::Checks<D>>::new() } };
const _: () = { fn f<const D: usize, F: dg_core::Flux + std::clone::Clone>(a0: F) -> dg_core::checks::Checks<D> { <dg_core::checks::Checks<D>>::of_flux::<F>(a0) } };
const _: () = { fn f<const D: usize, F: dg_core::Flux + std::clone::Clone>(a0: F, a1: impl std::ops::Fn(&dg_core::checks::Face<'_>) -> f64 + 'static) -> dg_core::checks::Checks<D> { <dg_core::checks::Checks<D>>::of_flux_with_loss::<F>(a0, a1) } };
const _: () = { fn f<const D: usize, P: dg_core::SymmetricHyperbolic<D>>(a0: &dg_core::checks::Checks<D>, a1: &[P], a2: u64) -> std::result::Result<(), dg_core::checks::Counterexample> { <dg_core::checks::Checks<D>>::run::<P>(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_core::checks::Checks<D>>) -> std::marker::PhantomData<impl ?Sized + std::default::Default> { x } };

const _: () = { fn f(x: dg_core::checks::Counterexample) { match x { dg_core::checks::Counterexample { failure: a0, case: a1, .. } => { let _: dg_core::checks::Failure = a0; let _: std::string::String = a1; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::checks::Counterexample>) -> std::marker::PhantomData<impl ?Sized + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<'a>(x: dg_core::checks::Face<'a>) { match x { dg_core::checks::Face { inner: a0, outer: a1, boundary: a2, normal: a3, velocity: a4, traction: a5, velocity_jump: a6, traction_jump: a7, .. } => { let _: &'a dg_core::Material = a0; let _: &'a dg_core::Material = a1; let _: std::option::Option<dg_core::Boundary> = a2; let _: &'a [f64] = a3; let _: std::vec::Vec<f64> = a4; let _: std::vec::Vec<f64> = a5; let _: std::vec::Vec<f64> = a6; let _: std::vec::Vec<f64> = a7; } } } };
const _: () = { fn f<'own>(a0: &dg_core::checks::Face<'own>) -> f64 { <dg_core::checks::Face<'own>>::upwind_loss(a0) } };
const _: () = { fn f<'own>(a0: &dg_core::checks::Face<'own>, a1: f64, a2: f64) -> f64 { <dg_core::checks::Face<'own>>::penalty_loss(a0, a1, a2) } };
const _: () = { fn f<'a>(x: std::marker::PhantomData<dg_core::checks::Face<'a>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_core::checks::Failure) { match x { dg_core::checks::Failure::Admissibility(a0) => { let _: dg_core::Inadmissible = a0; }
    dg_core::checks::Failure::EnergyIdentity { rate: a0, expected: a1 } => { let _: f64 = a0; let _: f64 = a1; }
    dg_core::checks::Failure::Dissipation { element: a0, face: a1, gain: a2 } => { let _: usize = a0; let _: usize = a1; let _: f64 = a2; }
    dg_core::checks::Failure::GrowingMode { eigenvalue: a0, radius: a1 } => { let _: num_complex::Complex64 = a0; let _: f64 = a1; }
    dg_core::checks::Failure::OffAxis { eigenvalue: a0, radius: a1 } => { let _: num_complex::Complex64 = a0; let _: f64 = a1; }
    dg_core::checks::Failure::NoSpectrum => { }
    dg_core::checks::Failure::UnstableStep { dt: a0, limit: a1, eigenvalue: a2 } => { let _: f64 = a0; let _: f64 = a1; let _: num_complex::Complex64 = a2; }
    dg_core::checks::Failure::Convergence { errors: a0, rate: a1, expected: a2 } => { let _: [f64; 2] = a0; let _: f64 = a1; let _: f64 = a2; }
    dg_core::checks::Failure::TunedDiffers { simd: a0, precision: a1, difference: a2 } => { let _: &'static str = a0; let _: dg_core::Precision = a1; let _: f64 = a2; }
    dg_core::checks::Failure::Layer => { }
    dg_core::checks::Failure::NoMaterials => { }
    dg_core::checks::Failure::Solver(a0) => { let _: dg_core::Error = a0; }
    dg_core::checks::Failure::Mesh(a0) => { let _: dg_mesh::MeshError = a0; }
    _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_core::checks::Failure>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<dg_core::Error> + std::convert::From<dg_mesh::MeshError> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize, P: dg_core::SymmetricHyperbolic<D>>(a0: &P) -> std::result::Result<(), dg_core::checks::Failure> { dg_core::checks::admissibility::<D, P>(a0) } };

const _: () = { fn f<const D: usize, P: dg_core::SymmetricHyperbolic<D>>(a0: &P, a1: impl dg_core::Flux + std::clone::Clone, a2: usize, a3: [usize; 2], a4: f64) -> std::result::Result<f64, dg_core::checks::Failure> { dg_core::checks::convergence::<D, P>(a0, a1, a2, a3, a4) } };

const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>) -> std::result::Result<(), dg_core::checks::Failure> { dg_core::checks::dissipation::<D>(a0) } };

const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>, a1: &[f64], a2: &dyn std::ops::Fn(&dg_core::checks::Face<'_>) -> f64) -> std::result::Result<(), dg_core::checks::Failure> { dg_core::checks::energy_identity::<D>(a0, a1, a2) } };

const _: () = { fn f(a0: &[num_complex::Complex64]) -> std::result::Result<(), dg_core::checks::Failure> { dg_core::checks::imaginary_spectrum(a0) } };

const _: () = { fn f<const D: usize, P: dg_core::SymmetricHyperbolic<D>>(a0: &[P], a1: [usize; D], a2: usize, a3: u64) -> std::result::Result<dg_core::Discretization<D>, dg_core::checks::Failure> { dg_core::checks::random_discretization::<D, P>(a0, a1, a2, a3) } };

const _: () = { fn f<const D: usize>(a0: &dg_core::NodalSpace<D>, a1: u64) -> std::vec::Vec<f64> { dg_core::checks::random_state::<D>(a0, a1) } };

const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>) -> std::result::Result<std::vec::Vec<num_complex::Complex64>, dg_core::checks::Failure> { dg_core::checks::spectrum::<D>(a0) } };

const _: () = { fn f(a0: &[num_complex::Complex64]) -> std::result::Result<(), dg_core::checks::Failure> { dg_core::checks::stable_spectrum(a0) } };

const _: () = { fn f<const D: usize>(a0: &dg_core::Plan<D>, a1: &[num_complex::Complex64]) -> std::result::Result<f64, dg_core::checks::Failure> { dg_core::checks::stable_step::<D>(a0, a1) } };

const _: () = { fn f<const D: usize>(a0: &dg_core::Discretization<D>, a1: &[f64]) -> std::result::Result<(), dg_core::checks::Failure> { dg_core::checks::tuned_equals_plain::<D>(a0, a1) } };

const _: () = { use dg_io::checkpoint as _; };

const _: () = { fn f(x: dg_io::checkpoint::Digest) { match x { dg_io::checkpoint::Digest { length: a0, crc: a1 } => { let _: u64 = a0; let _: u32 = a1; } } } };
const _: () = { fn f(a0: impl std::io::Read) -> std::io::Result<dg_io::checkpoint::Digest> { <dg_io::checkpoint::Digest>::of(a0) } };
const _: () = { fn f(a0: &mut dg_io::checkpoint::Digest, a1: &[u8]) { <dg_io::checkpoint::Digest>::add(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::checkpoint::Digest>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::checkpoint::Error) { match x { dg_io::checkpoint::Error::NotACheckpoint => { }
    dg_io::checkpoint::Error::Version(a0) => { let _: u32 = a0; }
    dg_io::checkpoint::Error::Length(a0) => { let _: u64 = a0; }
    dg_io::checkpoint::Error::Checksum { stored: a0, found: a1 } => { let _: u32 = a0; let _: u32 = a1; }
    dg_io::checkpoint::Error::Io(a0) => { let _: std::io::Error = a0; }
    _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::checkpoint::Error>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<std::io::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { const F: u32 = dg_io::checkpoint::VERSION; };

const _: () = { fn f<W>(x: dg_io::checkpoint::Writer<W>) { match x { dg_io::checkpoint::Writer { .. } => { } } } };
const _: () = { fn f<W: std::io::Write>(a0: W, a1: &[u8]) -> std::io::Result<dg_io::checkpoint::Writer<W>> { <dg_io::checkpoint::Writer<W>>::new(a0, a1) } };
const _: () = { fn f<W: std::io::Write>(a0: dg_io::checkpoint::Writer<W>) -> std::io::Result<W> { <dg_io::checkpoint::Writer<W>>::finish(a0) } };
const _: () = { fn f<W>(x: std::marker::PhantomData<dg_io::checkpoint::Writer<W>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send> where W: std::marker::Send { x } };
const _: () = { fn f<W>(x: std::marker::PhantomData<dg_io::checkpoint::Writer<W>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Sync> where W: std::marker::Sync { x } };
const _: () = { fn f<W: std::io::Write>(x: std::marker::PhantomData<dg_io::checkpoint::Writer<W>>) -> std::marker::PhantomData<impl ?Sized + std::io::Write> { x } };

const _: () = { fn f<R: std::io::Read + std::io::Seek>(a0: R) -> std::result::Result<(std::vec::Vec<u8>, std::io::Take<R>), dg_io::checkpoint::Error> { dg_io::checkpoint::open::<R>(a0) } };

const _: () = { use dg_io::picture as _; };

const _: () = { fn f<W: std::io::Write>(x: dg_io::picture::Animation<W>) { match x { dg_io::picture::Animation { .. } => { } } } };
const _: () = { fn f<W: std::io::Write>(a0: W, a1: [usize; 2], a2: dg_io::picture::ColorScale) -> std::io::Result<dg_io::picture::Animation<W>> { <dg_io::picture::Animation<W>>::new(a0, a1, a2) } };
const _: () = { fn f<W: std::io::Write>(a0: &mut dg_io::picture::Animation<W>, a1: &dg_io::picture::Picture, a2: f64) -> std::io::Result<()> { <dg_io::picture::Animation<W>>::push(a0, a1, a2) } };
const _: () = { fn f<W: std::io::Write>(a0: dg_io::picture::Animation<W>) -> std::io::Result<W> { <dg_io::picture::Animation<W>>::finish(a0) } };
const _: () = { fn f<W: std::io::Write>(x: std::marker::PhantomData<dg_io::picture::Animation<W>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send> where W: std::marker::Send { x } };
const _: () = { fn f<W: std::io::Write>(x: std::marker::PhantomData<dg_io::picture::Animation<W>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Sync> where W: std::marker::Sync { x } };

const _: () = { fn f(x: dg_io::picture::ColorScale) { match x { dg_io::picture::ColorScale::Diverging(a0) => { let _: f64 = a0; } dg_io::picture::ColorScale::Sequential(a0, a1) => { let _: f64 = a0; let _: f64 = a1; } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::picture::ColorScale>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::picture::FieldImage) { match x { dg_io::picture::FieldImage { .. } => { } } } };
const _: () = { fn f(a0: std::vec::Vec<f32>, a1: usize, a2: [f64; 2], a3: [f64; 2]) -> dg_io::picture::FieldImage { <dg_io::picture::FieldImage>::new(a0, a1, a2, a3) } };
const _: () = { fn f(a0: [f64; 2], a1: [f64; 2], a2: usize, a3: impl std::ops::Fn([f64; 2]) -> std::option::Option<f64>) -> dg_io::picture::FieldImage { <dg_io::picture::FieldImage>::sample(a0, a1, a2, a3) } };
const _: () = { fn f(a0: dg_io::picture::FieldImage, a1: &str, a2: &str) -> dg_io::picture::FieldImage { <dg_io::picture::FieldImage>::x_axis(a0, a1, a2) } };
const _: () = { fn f(a0: dg_io::picture::FieldImage, a1: &str, a2: &str) -> dg_io::picture::FieldImage { <dg_io::picture::FieldImage>::y_axis(a0, a1, a2) } };
const _: () = { fn f(a0: dg_io::picture::FieldImage, a1: &str, a2: &str) -> dg_io::picture::FieldImage { <dg_io::picture::FieldImage>::quantity(a0, a1, a2) } };
const _: () = { fn f(a0: dg_io::picture::FieldImage, a1: impl std::convert::Into<std::string::String>) -> dg_io::picture::FieldImage { <dg_io::picture::FieldImage>::title(a0, a1) } };
const _: () = { fn f(a0: dg_io::picture::FieldImage, a1: dg_io::picture::ColorScale) -> dg_io::picture::FieldImage { <dg_io::picture::FieldImage>::scale(a0, a1) } };
const _: () = { fn f(a0: dg_io::picture::FieldImage, a1: std::vec::Vec<u32>) -> dg_io::picture::FieldImage { <dg_io::picture::FieldImage>::regions(a0, a1) } };
const _: () = { fn f(a0: dg_io::picture::FieldImage, a1: impl std::iter::IntoIterator<Item = dg_io::picture::Mark>) -> dg_io::picture::FieldImage { <dg_io::picture::FieldImage>::marks(a0, a1) } };
const _: () = { fn f(a0: &dg_io::picture::FieldImage) -> dg_io::picture::Picture { <dg_io::picture::FieldImage>::draw(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::picture::FieldImage>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::picture::Mark) { match x { dg_io::picture::Mark::Source(a0) => { let _: [f64; 2] = a0; } dg_io::picture::Mark::Receiver(a0) => { let _: [f64; 2] = a0; } dg_io::picture::Mark::Line(a0) => { let _: std::vec::Vec<[f64; 2]> = a0; } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::picture::Mark>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::picture::Picture) { match x { dg_io::picture::Picture { .. } => { } } } };
const _: () = { fn f(a0: &[dg_io::picture::Picture], a1: usize) -> dg_io::picture::Picture { <dg_io::picture::Picture>::grid(a0, a1) } };
const _: () = { fn f(a0: &dg_io::picture::Picture) -> [usize; 2] { <dg_io::picture::Picture>::size(a0) } };
const _: () = { fn f<'this>(a0: &'this dg_io::picture::Picture) -> &'this [[u8; 3]] { <dg_io::picture::Picture>::pixels(a0) } };
const _: () = { fn f(a0: &dg_io::picture::Picture) -> std::vec::Vec<u8> { <dg_io::picture::Picture>::png(a0) } };
const _: () = { fn f(a0: &dg_io::picture::Picture, a1: impl std::convert::AsRef<std::path::Path>) -> std::io::Result<()> { <dg_io::picture::Picture>::save_png(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::picture::Picture>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::picture::Plot) { match x { dg_io::picture::Plot { .. } => { } } } };
const _: () = { fn f(a0: impl std::convert::Into<std::string::String>, a1: impl std::convert::Into<std::string::String>) -> dg_io::picture::Plot { <dg_io::picture::Plot>::new(a0, a1) } };
const _: () = { fn f(a0: dg_io::picture::Plot, a1: impl std::convert::Into<std::string::String>) -> dg_io::picture::Plot { <dg_io::picture::Plot>::title(a0, a1) } };
const _: () = { fn f(a0: dg_io::picture::Plot, a1: usize, a2: usize) -> dg_io::picture::Plot { <dg_io::picture::Plot>::size(a0, a1, a2) } };
const _: () = { fn f(a0: dg_io::picture::Plot) -> dg_io::picture::Plot { <dg_io::picture::Plot>::log_x(a0) } };
const _: () = { fn f(a0: dg_io::picture::Plot) -> dg_io::picture::Plot { <dg_io::picture::Plot>::log_y(a0) } };
const _: () = { fn f(a0: dg_io::picture::Plot, a1: f64, a2: f64) -> dg_io::picture::Plot { <dg_io::picture::Plot>::x_range(a0, a1, a2) } };
const _: () = { fn f(a0: dg_io::picture::Plot, a1: f64, a2: f64) -> dg_io::picture::Plot { <dg_io::picture::Plot>::y_range(a0, a1, a2) } };
const _: () = { fn f(a0: dg_io::picture::Plot, a1: dg_io::picture::Series) -> dg_io::picture::Plot { <dg_io::picture::Plot>::series(a0, a1) } };
const _: () = { fn f(a0: &dg_io::picture::Plot) -> dg_io::picture::Picture { <dg_io::picture::Plot>::draw(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::picture::Plot>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::picture::Series) { match x { dg_io::picture::Series { .. } => { } } } };
const _: () = { fn f(a0: impl std::iter::IntoIterator<Item = [f64; 2]>) -> dg_io::picture::Series { <dg_io::picture::Series>::line(a0) } };
const _: () = { fn f(a0: impl std::iter::IntoIterator<Item = [f64; 2]>) -> dg_io::picture::Series { <dg_io::picture::Series>::scatter(a0) } };
const _: () = { fn f(a0: dg_io::picture::Series) -> dg_io::picture::Series { <dg_io::picture::Series>::with_dots(a0) } };
const _: () = { fn f(a0: dg_io::picture::Series) -> dg_io::picture::Series { <dg_io::picture::Series>::dashed(a0) } };
const _: () = { fn f(a0: dg_io::picture::Series, a1: impl std::convert::Into<std::string::String>) -> dg_io::picture::Series { <dg_io::picture::Series>::label(a0, a1) } };
const _: () = { fn f(a0: dg_io::picture::Series, a1: usize) -> dg_io::picture::Series { <dg_io::picture::Series>::color_of(a0, a1) } };
const _: () = { fn f(a0: dg_io::picture::Series, a1: [u8; 3]) -> dg_io::picture::Series { <dg_io::picture::Series>::rgb(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::picture::Series>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(a0: f64, a1: f64, a2: usize) -> std::vec::Vec<(f64, std::string::String)> { dg_io::picture::round_ticks(a0, a1, a2) } };

const _: () = { fn f(a0: f64) -> (f64, &'static str) { dg_io::picture::si_prefix(a0) } };

const _: () = { use dg_io::read as _; };

const _: () = { fn f(x: dg_io::read::Array) { match x { dg_io::read::Array { shape: a0, values: a1, .. } => { let _: std::vec::Vec<usize> = a0; let _: std::vec::Vec<f32> = a1; } } } };
const _: () = { fn f(a0: &[u8], a1: usize, a2: std::option::Option<&[usize]>) -> std::result::Result<dg_io::read::Array, dg_io::read::ReadError> { <dg_io::read::Array>::parse(a0, a1, a2) } };
const _: () = { fn f(a0: &[u8], a1: usize, a2: std::option::Option<&[usize]>) -> std::result::Result<dg_io::read::Array, dg_io::read::ReadError> { <dg_io::read::Array>::parse_segy(a0, a1, a2) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Array>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Centroid) { match x { dg_io::read::Centroid { name: a0, origin_time: a1, hypocenter: a2, half_duration: a3, moment: a4, .. } => { let _: std::string::String = a0; let _: std::option::Option<[f64; 6]> = a1; let _: dg_io::read::Hypocenter = a2; let _: f64 = a3; let _: [f64; 6] = a4; } } } };
const _: () = { fn f(a0: &[u8]) -> std::result::Result<std::vec::Vec<dg_io::read::Centroid>, dg_io::read::ReadError> { <dg_io::read::Centroid>::parse(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Centroid>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Coordinates) { match x { dg_io::read::Coordinates::Meters => { } dg_io::read::Coordinates::Degrees => { } dg_io::read::Coordinates::Unstated => { } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Coordinates>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Fault) { match x { dg_io::read::Fault::Io(a0) => { let _: std::io::Error = a0; }
    dg_io::read::Fault::Empty { wanted: a0 } => { let _: &'static str = a0; }
    dg_io::read::Fault::TooLarge { what: a0, count: a1, limit: a2 } => { let _: &'static str = a0; let _: u64 = a1; let _: u64 = a2; }
    dg_io::read::Fault::WrongKind { found: a0, wanted: a1 } => { let _: &'static str = a0; let _: &'static str = a1; }
    dg_io::read::Fault::Truncated { expected: a0 } => { let _: std::string::String = a0; }
    dg_io::read::Fault::Unexpected { expected: a0, found: a1 } => { let _: std::string::String = a0; let _: std::string::String = a1; }
    dg_io::read::Fault::Invalid { cause: a0, remedy: a1 } => { let _: std::string::String = a0; let _: &'static str = a1; }
    dg_io::read::Fault::Unsupported { cause: a0, remedy: a1 } => { let _: std::string::String = a0; let _: &'static str = a1; }
    dg_io::read::Fault::Ambiguous { text: a0, readings: a1, remedy: a2 } => { let _: std::string::String = a0; let _: &'static str = a1; let _: &'static str = a2; }
    _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Fault>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<std::io::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::ReadError>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<dg_io::read::Fault>> { x } };

const _: () = { fn f(x: dg_io::read::ForceShape) { match x { dg_io::read::ForceShape::Gaussian => { }
    dg_io::read::ForceShape::Ricker => { }
    dg_io::read::ForceShape::Step => { }
    dg_io::read::ForceShape::Monochromatic => { }
    dg_io::read::ForceShape::Meschede => { }
    _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::ForceShape>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Height) { match x { dg_io::read::Height::Z(a0) => { let _: f64 = a0; } dg_io::read::Height::Depth(a0) => { let _: f64 = a0; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Height>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Hypocenter) { match x { dg_io::read::Hypocenter { place: a0, coordinates: a1, depth: a2, time_shift: a3, line: a4, time_function_file: a5, .. } => { let _: [f64; 2] = a0; let _: dg_io::read::Coordinates = a1; let _: f64 = a2; let _: f64 = a3; let _: usize = a4; let _: std::option::Option<std::string::String> = a5; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Hypocenter>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Place) { match x { dg_io::read::Place::Line(a0) => { let _: usize = a0; } dg_io::read::Place::Byte(a0) => { let _: usize = a0; } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Place>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::PointForce) { match x { dg_io::read::PointForce { hypocenter: a0, force: a1, shape: a2, width: a3, .. } => { let _: dg_io::read::Hypocenter = a0; let _: [f64; 3] = a1; let _: dg_io::read::ForceShape = a2; let _: f64 = a3; } } } };
const _: () = { fn f(a0: &[u8]) -> std::result::Result<std::vec::Vec<dg_io::read::PointForce>, dg_io::read::ReadError> { <dg_io::read::PointForce>::parse(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::PointForce>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Profile) { match x { dg_io::read::Profile { rows: a0, .. } => { let _: std::vec::Vec<dg_io::read::ProfileRow> = a0; } } } };
const _: () = { fn f(a0: &[u8]) -> std::result::Result<dg_io::read::Profile, dg_io::read::ReadError> { <dg_io::read::Profile>::parse_taup(a0) } };
const _: () = { fn f(a0: &[u8]) -> std::result::Result<dg_io::read::Profile, dg_io::read::ReadError> { <dg_io::read::Profile>::parse_table(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Profile>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::ProfileRow) { match x { dg_io::read::ProfileRow { depth: a0, vp: a1, vs: a2, density: a3, q: a4, line: a5, .. } => { let _: f64 = a0; let _: f64 = a1; let _: f64 = a2; let _: f64 = a3; let _: std::option::Option<[f64; 2]> = a4; let _: usize = a5; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::ProfileRow>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Raster) { match x { dg_io::read::Raster { origin: a0, spacing: a1, shape: a2, heights: a3, .. } => { let _: [f64; 2] = a0; let _: [f64; 2] = a1; let _: [usize; 2] = a2; let _: std::vec::Vec<f64> = a3; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Raster>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::ReadError) { match x { dg_io::read::ReadError { path: a0, place: a1, fault: a2, .. } => { let _: std::option::Option<std::path::PathBuf> = a0; let _: std::option::Option<dg_io::read::Place> = a1; let _: dg_io::read::Fault = a2; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::ReadError>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<dg_io::read::Fault> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Rupture) { match x { dg_io::read::Rupture { subfaults: a0, surplus_line: a1, .. } => { let _: std::vec::Vec<dg_io::read::Subfault> = a0; let _: std::option::Option<usize> = a1; } } } };
const _: () = { fn f(a0: &[u8]) -> std::result::Result<dg_io::read::Rupture, dg_io::read::ReadError> { <dg_io::read::Rupture>::parse(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Rupture>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Station) { match x { dg_io::read::Station { name: a0, network: a1, place: a2, height: a3, line: a4, .. } => { let _: std::option::Option<std::string::String> = a0; let _: std::option::Option<std::string::String> = a1; let _: [f64; 2] = a2; let _: dg_io::read::Height = a3; let _: usize = a4; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Station>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Stations) { match x { dg_io::read::Stations { stations: a0, coordinates: a1, .. } => { let _: std::vec::Vec<dg_io::read::Station> = a0; let _: dg_io::read::Coordinates = a1; } } } };
const _: () = { fn f(a0: &[u8], a1: usize) -> std::result::Result<dg_io::read::Stations, dg_io::read::ReadError> { <dg_io::read::Stations>::parse(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Stations>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Subfault) { match x { dg_io::read::Subfault { place: a0, depth: a1, strike: a2, dip: a3, rake: a4, area: a5, start: a6, interval: a7, rigidity: a8, slip: a9, slip_rates: a10, line: a11, .. } => { let _: [f64; 2] = a0; let _: f64 = a1; let _: f64 = a2; let _: f64 = a3; let _: f64 = a4; let _: f64 = a5; let _: f64 = a6; let _: f64 = a7; let _: std::option::Option<f64> = a8; let _: [f64; 3] = a9; let _: [std::vec::Vec<f32>; 3] = a10; let _: usize = a11; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Subfault>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::Surface) { match x { dg_io::read::Surface::Raster(a0) => { let _: dg_io::read::Raster = a0; } dg_io::read::Surface::Points(a0, a1) => { let _: std::vec::Vec<[f64; 3]> = a0; let _: dg_io::read::Coordinates = a1; } dg_io::read::Surface::Line(a0) => { let _: std::vec::Vec<[f64; 2]> = a0; } _ => {} } } };
const _: () = { fn f(a0: &[u8]) -> std::result::Result<dg_io::read::Surface, dg_io::read::ReadError> { <dg_io::read::Surface>::parse(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::Surface>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(a0: &[u8]) -> std::result::Result<std::borrow::Cow<'_, str>, dg_io::read::ReadError> { dg_io::read::decode(a0) } };

const _: () = { fn f<T>(a0: &std::path::Path, a1: impl std::ops::FnOnce(&[u8]) -> std::result::Result<T, dg_io::read::ReadError>) -> std::result::Result<T, dg_io::read::ReadError> { dg_io::read::file::<T>(a0, a1) } };

const _: () = { use dg_io::read::gmsh as _; };

const _: () = { fn f(x: dg_io::read::gmsh::Gmsh) { match x { dg_io::read::gmsh::Gmsh { dimension: a0, vertices: a1, elements: a2, element_numbers: a3, element_labels: a4, faces: a5, face_labels: a6, regions: a7, boundaries: a8, periodic_pairs: a9, warnings: a10, .. } => { let _: usize = a0; let _: std::vec::Vec<[f64; 3]> = a1; let _: std::vec::Vec<u32> = a2; let _: std::vec::Vec<u64> = a3; let _: std::vec::Vec<u32> = a4; let _: std::vec::Vec<u32> = a5; let _: std::vec::Vec<u32> = a6; let _: std::vec::Vec<dg_io::read::gmsh::Group> = a7; let _: std::vec::Vec<dg_io::read::gmsh::Group> = a8; let _: std::vec::Vec<[u32; 2]> = a9; let _: std::vec::Vec<dg_io::read::gmsh::Warning> = a10; } } } };
const _: () = { fn f(a0: &[u8]) -> std::result::Result<dg_io::read::gmsh::Gmsh, dg_io::read::ReadError> { <dg_io::read::gmsh::Gmsh>::parse(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::gmsh::Gmsh>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::gmsh::Group) { match x { dg_io::read::gmsh::Group { number: a0, name: a1, labels: a2, .. } => { let _: u32 = a0; let _: std::option::Option<std::string::String> = a1; let _: std::vec::Vec<u32> = a2; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::gmsh::Group>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::read::gmsh::Warning) { match x { dg_io::read::gmsh::Warning::HigherOrder(a0) => { let _: usize = a0; }
    dg_io::read::gmsh::Warning::CoincidentNodes { count: a0, first: a1 } => { let _: usize = a0; let _: [f64; 3] = a1; }
    dg_io::read::gmsh::Warning::PeriodicRotation => { }
    dg_io::read::gmsh::Warning::OnePartition => { }
    dg_io::read::gmsh::Warning::EmptyGroups => { }
    _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::read::gmsh::Warning>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(a0: &str) -> std::option::Option<f64> { dg_io::read::number(a0) } };

const _: () = { fn f(a0: &std::path::Path, a1: u64) -> std::result::Result<std::string::String, dg_io::read::ReadError> { dg_io::read::text_file(a0, a1) } };

const _: () = { fn f(a0: &[u8]) -> std::result::Result<std::vec::Vec<[f64; 2]>, dg_io::read::ReadError> { dg_io::read::time_series(a0) } };

const _: () = { use dg_io::write as _; };

const _: () = { use dg_io::write::csv as _; };

const _: () = { fn f(x: dg_io::write::csv::Digits) { match x { dg_io::write::csv::Digits::Single => { } dg_io::write::csv::Digits::Double => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::write::csv::Digits>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(a0: &str) -> std::borrow::Cow<'_, str> { dg_io::write::csv::cell(a0) } };

const _: () = { fn f(a0: impl std::iter::IntoIterator<Item = impl std::convert::AsRef<str>>) -> std::string::String { dg_io::write::csv::header(a0) } };

const _: () = { fn f(a0: &mut std::string::String, a1: f64, a2: &[f64], a3: dg_io::write::csv::Digits) { dg_io::write::csv::push_row(a0, a1, a2, a3) } };

const _: () = { use dg_io::write::names as _; };

const _: () = { fn f(a0: &[&str]) -> std::vec::Vec<std::string::String> { dg_io::write::names::file_stems(a0) } };

const _: () = { fn f(a0: &str) -> std::string::String { dg_io::write::names::markup(a0) } };

const _: () = { fn f(a0: &[&str]) -> std::vec::Vec<std::string::String> { dg_io::write::names::station_codes(a0) } };

const _: () = { use dg_io::write::npy as _; };

const _: () = { fn f(a0: u64, a1: usize) -> std::vec::Vec<u8> { dg_io::write::npy::header(a0, a1) } };

const _: () = { use dg_io::write::sac as _; };

const _: () = { fn f(x: dg_io::write::sac::Header) { match x { dg_io::write::sac::Header { interval: a0, station: a1, component: a2, event: a3, unit: a4, position: a5, geographic: a6, north: a7, direction: a8, source: a9, .. } => { let _: f64 = a0; let _: std::string::String = a1; let _: std::string::String = a2; let _: std::string::String = a3; let _: std::string::String = a4; let _: [f64; 3] = a5; let _: std::option::Option<[f64; 2]> = a6; let _: f64 = a7; let _: std::option::Option<[f64; 3]> = a8; let _: std::option::Option<[f64; 3]> = a9; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::write::sac::Header>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<W>(x: dg_io::write::sac::Writer<W>) { match x { dg_io::write::sac::Writer { .. } => { } } } };
const _: () = { fn f<W: std::io::Write + std::io::Seek>(a0: W, a1: dg_io::write::sac::Header) -> std::io::Result<dg_io::write::sac::Writer<W>> { <dg_io::write::sac::Writer<W>>::new(a0, a1) } };
const _: () = { fn f<W: std::io::Write + std::io::Seek>(a0: &mut dg_io::write::sac::Writer<W>, a1: &[f32]) -> std::io::Result<()> { <dg_io::write::sac::Writer<W>>::push(a0, a1) } };
const _: () = { fn f<W: std::io::Write + std::io::Seek>(a0: dg_io::write::sac::Writer<W>) -> std::io::Result<W> { <dg_io::write::sac::Writer<W>>::finish(a0) } };
const _: () = { fn f<W>(x: std::marker::PhantomData<dg_io::write::sac::Writer<W>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send> where W: std::marker::Send { x } };
const _: () = { fn f<W>(x: std::marker::PhantomData<dg_io::write::sac::Writer<W>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Sync> where W: std::marker::Sync { x } };

const _: () = { use dg_io::write::segy as _; };

const _: () = { fn f(x: dg_io::write::segy::Layout) { match x { dg_io::write::segy::Layout { .. } => { } } } };
const _: () = { fn f(a0: f64, a1: u64, a2: f64) -> std::result::Result<dg_io::write::segy::Layout, dg_io::write::segy::Limit> { <dg_io::write::segy::Layout>::new(a0, a1, a2) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::write::segy::Layout>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::write::segy::Limit) { match x { dg_io::write::segy::Limit::Interval(a0) => { let _: f64 = a0; } dg_io::write::segy::Limit::Samples(a0) => { let _: u64 = a0; } dg_io::write::segy::Limit::Coordinate(a0) => { let _: f64 = a0; } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::write::segy::Limit>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_io::write::segy::Trace) { match x { dg_io::write::segy::Trace { name: a0, receiver: a1, source: a2, axis: a3, pressure: a4, unit: a5, .. } => { let _: std::string::String = a0; let _: [f64; 3] = a1; let _: [f64; 3] = a2; let _: std::option::Option<usize> = a3; let _: bool = a4; let _: std::string::String = a5; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::write::segy::Trace>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<W>(x: dg_io::write::segy::Writer<W>) { match x { dg_io::write::segy::Writer { .. } => { } } } };
const _: () = { fn f<W: std::io::Write>(a0: W, a1: dg_io::write::segy::Layout, a2: usize, a3: &[std::string::String]) -> std::io::Result<dg_io::write::segy::Writer<W>> { <dg_io::write::segy::Writer<W>>::new(a0, a1, a2, a3) } };
const _: () = { fn f<W: std::io::Write>(a0: &mut dg_io::write::segy::Writer<W>, a1: &dg_io::write::segy::Trace, a2: &[f32]) -> std::io::Result<()> { <dg_io::write::segy::Writer<W>>::push(a0, a1, a2) } };
const _: () = { fn f<W: std::io::Write>(a0: dg_io::write::segy::Writer<W>) -> std::io::Result<W> { <dg_io::write::segy::Writer<W>>::finish(a0) } };
const _: () = { fn f<W>(x: std::marker::PhantomData<dg_io::write::segy::Writer<W>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send> where W: std::marker::Send { x } };
const _: () = { fn f<W>(x: std::marker::PhantomData<dg_io::write::segy::Writer<W>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Sync> where W: std::marker::Sync { x } };

const _: () = { use dg_io::write::vtu as _; };

const _: () = { fn f(x: dg_io::write::vtu::Cell) { match x { dg_io::write::vtu::Cell::Triangle(a0) => { let _: usize = a0; } dg_io::write::vtu::Cell::Tetrahedron(a0) => { let _: usize = a0; } _ => {} } } };
const _: () = { fn f(a0: dg_io::write::vtu::Cell) -> std::vec::Vec<[f64; 4]> { <dg_io::write::vtu::Cell>::nodes(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_io::write::vtu::Cell>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<W>(x: dg_io::write::vtu::Writer<W>) { match x { dg_io::write::vtu::Writer { .. } => { } } } };
const _: () = { fn f<W: std::io::Write>(a0: W, a1: dg_io::write::vtu::Cell, a2: usize, a3: f64, a4: &[(&str, usize)]) -> std::io::Result<dg_io::write::vtu::Writer<W>> { <dg_io::write::vtu::Writer<W>>::new(a0, a1, a2, a3, a4) } };
const _: () = { fn f<W: std::io::Write>(a0: &mut dg_io::write::vtu::Writer<W>, a1: &[[f64; 3]]) -> std::io::Result<()> { <dg_io::write::vtu::Writer<W>>::points(a0, a1) } };
const _: () = { fn f<W: std::io::Write>(a0: &mut dg_io::write::vtu::Writer<W>, a1: &[f32]) -> std::io::Result<()> { <dg_io::write::vtu::Writer<W>>::values(a0, a1) } };
const _: () = { fn f<W: std::io::Write>(a0: dg_io::write::vtu::Writer<W>, a1: impl std::iter::IntoIterator<Item = u32>) -> std::io::Result<W> { <dg_io::write::vtu::Writer<W>>::finish(a0, a1) } };
const _: () = { fn f<W>(x: std::marker::PhantomData<dg_io::write::vtu::Writer<W>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send> where W: std::marker::Send { x } };
const _: () = { fn f<W>(x: std::marker::PhantomData<dg_io::write::vtu::Writer<W>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Sync> where W: std::marker::Sync { x } };

const _: () = { fn f(a0: impl std::iter::IntoIterator<Item = (f64, std::string::String)>) -> std::string::String { dg_io::write::vtu::series(a0) } };

const _: () = { fn f<const D: usize>(x: dg_mesh::Blueprint<D>) { match x { dg_mesh::Blueprint { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Blueprint<D>) -> usize { <dg_mesh::Blueprint<D>>::element_count(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Blueprint<D>, a1: std::ops::Range<usize>) -> dg_mesh::Mesh<D> { <dg_mesh::Blueprint<D>>::numbered(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Blueprint<D>) -> impl std::iter::Iterator<Item = dg_mesh::Mesh<D>> { <dg_mesh::Blueprint<D>>::pages(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Blueprint<D>, a1: [f64; D], a2: [f64; D]) -> dg_mesh::Mesh<D> { <dg_mesh::Blueprint<D>>::meeting(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Blueprint<D>) -> dg_mesh::Mesh<D> { <dg_mesh::Blueprint<D>>::walls(a0) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_mesh::Blueprint<D>>) -> std::marker::PhantomData<impl ?Sized + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_mesh::BoxMesh<D>) { match x { dg_mesh::BoxMesh { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::BoxMesh<D>, a1: u32, a2: u32) -> std::result::Result<dg_mesh::Part<D>, dg_mesh::MeshError> { <dg_mesh::BoxMesh<D>>::build_part(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(a0: [f64; D], a1: [f64; D]) -> dg_mesh::BoxMesh<D> { <dg_mesh::BoxMesh<D>>::new(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::BoxMesh<D>, a1: [usize; D]) -> dg_mesh::BoxMesh<D> { <dg_mesh::BoxMesh<D>>::cells(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::BoxMesh<D>, a1: f64) -> dg_mesh::BoxMesh<D> { <dg_mesh::BoxMesh<D>>::size(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::BoxMesh<D>, a1: impl std::convert::Into<std::vec::Vec<f64>>) -> dg_mesh::BoxMesh<D> { <dg_mesh::BoxMesh<D>>::sizes(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::BoxMesh<D>, a1: impl std::iter::IntoIterator<Item = impl std::convert::Into<dg_mesh::Surface>>) -> dg_mesh::BoxMesh<D> { <dg_mesh::BoxMesh<D>>::interfaces(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::BoxMesh<D>, a1: impl std::iter::IntoIterator<Item = u32>) -> dg_mesh::BoxMesh<D> { <dg_mesh::BoxMesh<D>>::regions(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::BoxMesh<D>, a1: impl std::convert::Into<dg_mesh::Surface>) -> dg_mesh::BoxMesh<D> { <dg_mesh::BoxMesh<D>>::topography(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::BoxMesh<D>, a1: [bool; D]) -> dg_mesh::BoxMesh<D> { <dg_mesh::BoxMesh<D>>::periodic(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::BoxMesh<D>, a1: [[f64; 2]; D]) -> dg_mesh::BoxMesh<D> { <dg_mesh::BoxMesh<D>>::padding(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::BoxMesh<D>) -> std::result::Result<f64, dg_mesh::MeshError> { <dg_mesh::BoxMesh<D>>::estimated_elements(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::BoxMesh<D>) -> std::result::Result<dg_mesh::Mesh<D>, dg_mesh::MeshError> { <dg_mesh::BoxMesh<D>>::build(a0) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_mesh::BoxMesh<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { const F: u32 = dg_mesh::CUT; };

const _: () = { fn f<const D: usize>(x: dg_mesh::HilbertCurve<D>) { match x { dg_mesh::HilbertCurve { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: ([f64; D], [f64; D])) -> dg_mesh::HilbertCurve<D> { <dg_mesh::HilbertCurve<D>>::new(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::HilbertCurve<D>, a1: [f64; D]) -> u64 { <dg_mesh::HilbertCurve<D>>::key(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_mesh::HilbertCurve<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_mesh::Location) { match x { dg_mesh::Location { element: a0, barycentric: a1, weight: a2, .. } => { let _: usize = a0; let _: [f64; 4] = a1; let _: f64 = a2; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_mesh::Location>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { const F: usize = dg_mesh::MAX_ELEMENTS; };

const _: () = { fn f<const D: usize>(x: dg_mesh::Mesh<D>) { match x { dg_mesh::Mesh { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>, a1: [f64; D]) -> std::vec::Vec<dg_mesh::Location> { <dg_mesh::Mesh<D>>::locate(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>, a1: [f64; D]) -> std::option::Option<f64> { <dg_mesh::Mesh<D>>::top_height(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>) -> usize { <dg_mesh::Mesh<D>>::element_count(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>, a1: usize) -> usize { <dg_mesh::Mesh<D>>::number(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>, a1: usize) -> std::option::Option<usize> { <dg_mesh::Mesh<D>>::numbered(a0, a1) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_mesh::Mesh<D>) -> &'this [[f64; D]] { <dg_mesh::Mesh<D>>::vertices(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_mesh::Mesh<D>, a1: usize) -> &'this [u32] { <dg_mesh::Mesh<D>>::element(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>, a1: usize) -> u32 { <dg_mesh::Mesh<D>>::region(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>) -> std::vec::Vec<u32> { <dg_mesh::Mesh<D>>::regions(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>) -> std::vec::Vec<u32> { <dg_mesh::Mesh<D>>::boundary_tags(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>, a1: usize, a2: usize) -> dg_mesh::Neighbor { <dg_mesh::Mesh<D>>::neighbor(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>, a1: usize) -> dg_mesh::Simplex<D> { <dg_mesh::Mesh<D>>::simplex(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>) -> ([f64; D], [f64; D]) { <dg_mesh::Mesh<D>>::bounds(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>) -> f64 { <dg_mesh::Mesh<D>>::measure(a0) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_mesh::Mesh<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_mesh::MeshBuilder<D>) { match x { dg_mesh::MeshBuilder { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: std::vec::Vec<[f64; D]>, a1: std::vec::Vec<u32>) -> dg_mesh::MeshBuilder<D> { <dg_mesh::MeshBuilder<D>>::new(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::MeshBuilder<D>, a1: std::vec::Vec<u32>) -> dg_mesh::MeshBuilder<D> { <dg_mesh::MeshBuilder<D>>::regions(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::MeshBuilder<D>, a1: impl std::iter::IntoIterator<Item = ([u32; D], u32)>) -> dg_mesh::MeshBuilder<D> { <dg_mesh::MeshBuilder<D>>::boundary_faces(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::MeshBuilder<D>, a1: u32) -> dg_mesh::MeshBuilder<D> { <dg_mesh::MeshBuilder<D>>::default_tag(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::MeshBuilder<D>, a1: impl std::iter::IntoIterator<Item = [u32; 2]>) -> dg_mesh::MeshBuilder<D> { <dg_mesh::MeshBuilder<D>>::periodic_pairs(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: dg_mesh::MeshBuilder<D>) -> std::result::Result<dg_mesh::Mesh<D>, dg_mesh::MeshError> { <dg_mesh::MeshBuilder<D>>::build(a0) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_mesh::MeshBuilder<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_mesh::MeshError) { match x { dg_mesh::MeshError::Empty => { }
    dg_mesh::MeshError::WrongCount { what: a0, expected: a1, found: a2 } => { let _: &'static str = a0; let _: usize = a1; let _: usize = a2; }
    dg_mesh::MeshError::UnknownVertex { what: a0, index: a1, vertex: a2, count: a3 } => { let _: &'static str = a0; let _: usize = a1; let _: u32 = a2; let _: usize = a3; }
    dg_mesh::MeshError::NonFinite { element: a0, position: a1 } => { let _: usize = a0; let _: std::vec::Vec<f64> = a1; }
    dg_mesh::MeshError::Degenerate { element: a0, position: a1 } => { let _: usize = a0; let _: std::vec::Vec<f64> = a1; }
    dg_mesh::MeshError::Duplicate { element: a0, other: a1, position: a2 } => { let _: usize = a0; let _: usize = a1; let _: std::vec::Vec<f64> = a2; }
    dg_mesh::MeshError::NonManifold { elements: a0, position: a1 } => { let _: std::vec::Vec<usize> = a0; let _: std::vec::Vec<f64> = a1; }
    dg_mesh::MeshError::Folded { element: a0, other: a1, position: a2 } => { let _: usize = a0; let _: usize = a1; let _: std::vec::Vec<f64> = a2; }
    dg_mesh::MeshError::UnmatchedPeriodic { position: a0 } => { let _: std::vec::Vec<f64> = a0; }
    dg_mesh::MeshError::TooLarge { elements: a0, limit: a1 } => { let _: f64 = a0; let _: f64 = a1; }
    dg_mesh::MeshError::EmptyBox { axis: a0, min: a1, max: a2 } => { let _: char = a0; let _: f64 = a1; let _: f64 = a2; }
    dg_mesh::MeshError::OutOfRange { what: a0, value: a1, requirement: a2 } => { let _: &'static str = a0; let _: f64 = a1; let _: &'static str = a2; }
    dg_mesh::MeshError::NoResolution => { }
    dg_mesh::MeshError::PeriodicConflict { axis: a0, with: a1 } => { let _: char = a0; let _: &'static str = a1; }
    dg_mesh::MeshError::EmptySurface => { }
    dg_mesh::MeshError::BadSurfacePoint { position: a0 } => { let _: std::vec::Vec<f64> = a0; }
    dg_mesh::MeshError::SurfacesCross { upper: a0, lower: a1, heights: a2, position: a3 } => { let _: std::string::String = a0; let _: std::string::String = a1; let _: [f64; 2] = a2; let _: std::option::Option<std::vec::Vec<f64>> = a3; }
    dg_mesh::MeshError::SurfaceNotPeriodic { surface: a0, axis: a1, position: a2, opposite: a3 } => { let _: std::string::String = a0; let _: char = a1; let _: std::vec::Vec<f64> = a2; let _: f64 = a3; }
    _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_mesh::MeshError>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_mesh::Neighbor) { match x { dg_mesh::Neighbor::Element { element: a0, face: a1 } => { let _: usize = a0; let _: usize = a1; } dg_mesh::Neighbor::Boundary(a0) => { let _: u32 = a0; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dg_mesh::Neighbor>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { impl<Any> dg_mesh::OtherParts for Own<Any, false> {
    fn refresh(self: &Self, _: &mut [[[f64; 2]; 4]]) { todo!() }
    fn greatest(self: &Self, _: f64) -> f64 { todo!() }
} };
const _: () = { impl<Any> dg_mesh::OtherParts for Own<Any, true> {
    fn refresh(self: &Self, _: &mut [[[f64; 2]; 4]]) { todo!() }
    fn greatest(self: &Self, _: f64) -> f64 { todo!() }
} };
const _: () = { fn f(_: &dyn dg_mesh::OtherParts) {  } };

const _: () = { fn f<const D: usize>(x: dg_mesh::Part<D>) { match x { dg_mesh::Part { mesh: a0, owners: a1, number: a2, whole: a3, .. } => { let _: dg_mesh::Mesh<D> = a0; let _: std::vec::Vec<u32> = a1; let _: u32 = a2; let _: std::sync::Arc<dg_mesh::Blueprint<D>> = a3; } } } };
const _: () = { fn f<const D: usize>() -> usize { <dg_mesh::Part<D>>::HALO_DEPTH } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Part<D>, a1: usize) -> bool { <dg_mesh::Part<D>>::owns(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_mesh::Part<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: dg_mesh::Simplex<D>) { match x { dg_mesh::Simplex { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &[[f64; D]]) -> dg_mesh::Simplex<D> { <dg_mesh::Simplex<D>>::new(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dg_mesh::Simplex<D>) -> &'this [[f64; D]] { <dg_mesh::Simplex<D>>::corners(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Simplex<D>) -> f64 { <dg_mesh::Simplex<D>>::measure(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Simplex<D>) -> [f64; D] { <dg_mesh::Simplex<D>>::centroid(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Simplex<D>) -> [[f64; D]; 4] { <dg_mesh::Simplex<D>>::barycentric_gradients(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Simplex<D>, a1: usize) -> [f64; D] { <dg_mesh::Simplex<D>>::outward_normal(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Simplex<D>, a1: usize) -> f64 { <dg_mesh::Simplex<D>>::face_measure(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Simplex<D>) -> f64 { <dg_mesh::Simplex<D>>::inradius(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Simplex<D>) -> f64 { <dg_mesh::Simplex<D>>::diameter(a0) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Simplex<D>, a1: [f64; D]) -> [f64; 4] { <dg_mesh::Simplex<D>>::barycentric(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: &dg_mesh::Simplex<D>, a1: &[f64; 4]) -> [f64; D] { <dg_mesh::Simplex<D>>::point(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dg_mesh::Simplex<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_mesh::Surface) { match x { dg_mesh::Surface { .. } => { } } } };
const _: () = { fn f(a0: f64) -> dg_mesh::Surface { <dg_mesh::Surface>::flat(a0) } };
const _: () = { fn f(a0: impl std::ops::Fn(f64, f64) -> f64 + std::marker::Send + std::marker::Sync + 'static) -> dg_mesh::Surface { <dg_mesh::Surface>::from_fn(a0) } };
const _: () = { fn f(a0: &[[f64; 2]]) -> std::result::Result<dg_mesh::Surface, dg_mesh::MeshError> { <dg_mesh::Surface>::profile(a0) } };
const _: () = { fn f(a0: &[[f64; 3]]) -> std::result::Result<dg_mesh::Surface, dg_mesh::MeshError> { <dg_mesh::Surface>::scattered(a0) } };
const _: () = { fn f(a0: [f64; 2], a1: [f64; 2], a2: [usize; 2], a3: std::vec::Vec<f64>) -> std::result::Result<dg_mesh::Surface, dg_mesh::MeshError> { <dg_mesh::Surface>::grid(a0, a1, a2, a3) } };
const _: () = { fn f(a0: &dg_mesh::Surface, a1: f64, a2: f64) -> f64 { <dg_mesh::Surface>::height(a0, a1, a2) } };
const _: () = { fn f(a0: &dg_mesh::Surface) -> std::option::Option<([f64; 2], [f64; 2])> { <dg_mesh::Surface>::extent(a0) } };
const _: () = { fn f(a0: &dg_mesh::Surface) -> std::option::Option<f64> { <dg_mesh::Surface>::level(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_mesh::Surface>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::convert::From<f64> + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>) -> std::vec::Vec<u32> { dg_mesh::curve_order::<D>(a0) } };

const _: () = { fn f<const D: usize>(a0: impl std::iter::IntoIterator<Item = ([f64; D], f64, u8)>, a1: usize) -> std::vec::Vec<u32> { dg_mesh::partition::<D>(a0, a1) } };

const _: () = { use dg_mesh::side as _; };

const _: () = { const F: u32 = dg_mesh::side::BACK; };

const _: () = { const F: u32 = dg_mesh::side::BOTTOM; };

const _: () = { const F: u32 = dg_mesh::side::FRONT; };

const _: () = { const F: u32 = dg_mesh::side::LEFT; };

const _: () = { const F: u32 = dg_mesh::side::RIGHT; };

const _: () = { const F: u32 = dg_mesh::side::TOP; };

const _: () = { const fn f<const D: usize>(a0: usize) -> [u32; 2] { dg_mesh::side::of_axis::<D>(a0) } };

const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>, a1: &[f64], a2: &[([f64; D], f64)]) -> std::vec::Vec<f64> { dg_mesh::travel_times::<D>(a0, a1, a2) } };

const _: () = { fn f<const D: usize>(a0: &dg_mesh::Mesh<D>, a1: &[f64], a2: &[([f64; D], f64)], a3: std::option::Option<&dyn dg_mesh::OtherParts>) -> std::vec::Vec<f64> { dg_mesh::travel_times_in_part::<D>(a0, a1, a2, a3) } };

const _: () = { fn f(x: dg_time::Butcher) { match x { dg_time::Butcher { .. } => { } } } };
const _: () = { fn f(a0: std::vec::Vec<std::vec::Vec<f64>>, a1: std::vec::Vec<f64>) -> std::option::Option<dg_time::Butcher> { <dg_time::Butcher>::new(a0, a1) } };
const _: () = { fn f() -> dg_time::Butcher { <dg_time::Butcher>::classical() } };
const _: () = { fn f(x: std::marker::PhantomData<dg_time::Butcher>) -> std::marker::PhantomData<impl ?Sized + dg_time::TimeStepper + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_time::LowStorage) { match x { dg_time::LowStorage { .. } => { } } } };
const _: () = { fn f(a0: std::vec::Vec<(f64, f64)>) -> dg_time::LowStorage { <dg_time::LowStorage>::new(a0) } };
const _: () = { fn f() -> dg_time::LowStorage { <dg_time::LowStorage>::carpenter_kennedy() } };
const _: () = { fn f(x: std::marker::PhantomData<dg_time::LowStorage>) -> std::marker::PhantomData<impl ?Sized + dg_time::TimeStepper + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dg_time::Polynomial) { match x { dg_time::Polynomial { .. } => { } } } };
const _: () = { fn f(a0: std::vec::Vec<f64>) -> dg_time::Polynomial { <dg_time::Polynomial>::new(a0) } };
const _: () = { fn f() -> dg_time::Polynomial { <dg_time::Polynomial>::upwind_fitted() } };
const _: () = { fn f<'this>(a0: &'this dg_time::Polynomial) -> &'this [f64] { <dg_time::Polynomial>::coefficients(a0) } };
const _: () = { fn f(a0: &dg_time::Polynomial) -> usize { <dg_time::Polynomial>::order(a0) } };
const _: () = { fn f<T: num_traits::float::Float>(a0: &dg_time::Polynomial, a1: T, a2: T) -> T { <dg_time::Polynomial>::amplification::<T>(a0, a1, a2) } };
const _: () = { fn f(a0: &dg_time::Polynomial, a1: f64, a2: f64) -> f64 { <dg_time::Polynomial>::stable_step(a0, a1, a2) } };
const _: () = { fn f(x: std::marker::PhantomData<dg_time::Polynomial>) -> std::marker::PhantomData<impl ?Sized + dg_time::TimeStepper + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { impl<Any> dg_time::System for Own<Any, false> {
    fn evaluate(self: &mut Self, _: f64, _: &[f64], _: &mut [f64]) { todo!() }
} };
const _: () = { impl<Any> dg_time::System for Own<Any, true> {
    fn evaluate(self: &mut Self, _: f64, _: &[f64], _: &mut [f64]) { todo!() }
} };
const _: () = { fn f(_: &dyn dg_time::System) {  } };
const _: () = { fn f<F: std::ops::FnMut(f64, &[f64], &mut [f64])>(x: std::marker::PhantomData<F>) -> std::marker::PhantomData<impl ?Sized + dg_time::System> { x } };

const _: () = { impl<Any> dg_time::TimeStepper for Own<Any, false> {
    fn stages(self: &Self) -> usize { todo!() }
    fn step(self: &Self, _: &mut dyn dg_time::System, _: &mut [f64], _: f64, _: f64, _: &mut std::vec::Vec<f64>) { todo!() }
} };
const _: () = { impl<Any> dg_time::TimeStepper for Own<Any, true> {
    fn stages(self: &Self) -> usize { todo!() }
    fn step(self: &Self, _: &mut dyn dg_time::System, _: &mut [f64], _: f64, _: f64, _: &mut std::vec::Vec<f64>) { todo!() }
    fn integrate(self: &Self, _: &mut dyn dg_time::System, _: &mut [f64], _: f64, _: f64, _: usize) { todo!() }
    fn polynomial(self: &Self) -> dg_time::Polynomial { todo!() }
} };
const _: () = { fn f(_: &dyn dg_time::TimeStepper) {  } };

const _: () = { fn f(x: dgwave::AnyProblem) { match x { dgwave::AnyProblem::Two(a0) => { let _: dgwave::Problem<2> = a0; } dgwave::AnyProblem::Three(a0) => { let _: dgwave::Problem<3> = a0; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::AnyProblem>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send + std::marker::Sync> { x } };

const _: () = { impl<Any> dgwave::AttenuationModel for Own<Any, false> where Self: std::fmt::Debug + std::marker::Send + std::marker::Sync + typetag::Deserialize {
    fn load(self: &Self, _: dgwave::Spatial<dgwave::Rock>, _: &dgwave::Context<'_>) -> std::result::Result<dgwave::Spatial<physics_viscoelastic::Material>, dgwave::InputError> { todo!() }
    fn typetag_deserialize(self: &Self) { todo!() }
} };
const _: () = { impl<Any> dgwave::AttenuationModel for Own<Any, true> where Self: std::fmt::Debug + std::marker::Send + std::marker::Sync + typetag::Deserialize {
    fn load(self: &Self, _: dgwave::Spatial<dgwave::Rock>, _: &dgwave::Context<'_>) -> std::result::Result<dgwave::Spatial<physics_viscoelastic::Material>, dgwave::InputError> { todo!() }
    fn typetag_deserialize(self: &Self) { todo!() }
} };
const _: () = { fn f(x: impl dgwave::AttenuationModel) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + typetag::Deserialize { x } };
const _: () = { fn f(_: &dyn dgwave::AttenuationModel) {  } };

const _: () = { fn f(x: dgwave::Band) { match x { dgwave::Band { dominant: a0, highest: a1, .. } => { let _: f64 = a0; let _: f64 = a1; } } } };
const _: () = { const fn f(a0: f64, a1: f64) -> dgwave::Band { <dgwave::Band>::new(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::Band>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::Case) { match x { dgwave::Case { .. } => { } } } };
const _: () = { fn f(a0: impl std::convert::AsRef<std::path::Path>, a1: &[impl std::convert::AsRef<str>]) -> std::result::Result<dgwave::Case, dgwave::InputError> { <dgwave::Case>::load(a0, a1) } };
const _: () = { fn f(a0: &str, a1: impl std::convert::AsRef<std::path::Path>, a2: &[impl std::convert::AsRef<str>]) -> std::result::Result<dgwave::Case, dgwave::InputError> { <dgwave::Case>::parse(a0, a1, a2) } };
const _: () = { fn f(a0: &dgwave::Case) -> std::string::String { <dgwave::Case>::name(a0) } };
const _: () = { fn f(a0: &dgwave::Case) -> std::result::Result<dgwave::AnyProblem, dgwave::InputError> { <dgwave::Case>::resolve(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::Case>) -> std::marker::PhantomData<impl ?Sized + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<'a>(x: dgwave::Context<'a>) { match x { dgwave::Context { .. } => { } } } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>, a1: impl std::string::ToString) -> dgwave::Context<'own> { <dgwave::Context<'own>>::at(a0, a1) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>) -> usize { <dgwave::Context<'own>>::dimension(a0) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>) -> f64 { <dgwave::Context<'own>>::duration(a0) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>) -> dgwave::Band { <dgwave::Context<'own>>::band(a0) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>) -> (dgwave::Point, dgwave::Point) { <dgwave::Context<'own>>::bounds(a0) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>, a1: impl std::fmt::Display) -> dgwave::InputError { <dgwave::Context<'own>>::error(a0, a1) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>, a1: dgwave::InputError) -> dgwave::InputError { <dgwave::Context<'own>>::blame(a0, a1) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>, a1: impl std::fmt::Display) { <dgwave::Context<'own>>::warn(a0, a1) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>, a1: impl std::fmt::Display) { <dgwave::Context<'own>>::note(a0, a1) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>, a1: impl serde::ser::Serialize) { <dgwave::Context<'own>>::fill(a0, a1) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>, a1: impl std::convert::AsRef<std::path::Path>) -> std::result::Result<std::path::PathBuf, dgwave::InputError> { <dgwave::Context<'own>>::file(a0, a1) } };
const _: () = { fn f<'own, K: dgwave::units::Kind>(a0: &dgwave::Context<'own>, a1: dgwave::units::Quantity<K>) -> std::result::Result<f64, dgwave::InputError> { <dgwave::Context<'own>>::positive::<K>(a0, a1) } };
const _: () = { fn f<'own, K: dgwave::units::Kind>(a0: &dgwave::Context<'own>, a1: &[dgwave::units::Quantity<K>]) -> std::result::Result<[f64; 3], dgwave::InputError> { <dgwave::Context<'own>>::vector::<K>(a0, a1) } };
const _: () = { fn f<'own>(a0: &dgwave::Context<'own>, a1: &[dgwave::units::Quantity<dgwave::units::Length>]) -> std::result::Result<dgwave::Point, dgwave::InputError> { <dgwave::Context<'own>>::point(a0, a1) } };
const _: () = { fn f<'a>(x: std::marker::PhantomData<dgwave::Context<'a>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone> { x } };

const _: () = { fn f(x: dgwave::Error) { match x { dgwave::Error::Input(a0) => { let _: dgwave::InputError = a0; } dgwave::Error::Failed(a0) => { let _: std::boxed::Box<dyn std::error::Error + std::marker::Send + std::marker::Sync> = a0; } dgwave::Error::Interrupted(a0) => { let _: std::string::String = a0; } _ => {} } } };
const _: () = { fn f(a0: impl std::convert::Into<std::boxed::Box<dyn std::error::Error + std::marker::Send + std::marker::Sync>>) -> dgwave::Error { <dgwave::Error>::failed(a0) } };
const _: () = { fn f(a0: &dgwave::Error) -> u8 { <dgwave::Error>::exit_status(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::Error>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<dgwave::InputError> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::InputError) { match x { dgwave::InputError { .. } => { } } } };
const _: () = { fn f(a0: impl std::fmt::Display) -> dgwave::InputError { <dgwave::InputError>::new(a0) } };
const _: () = { fn f(a0: dgwave::InputError, a1: impl std::fmt::Display) -> dgwave::InputError { <dgwave::InputError>::with_remedy(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this dgwave::InputError) -> &'this str { <dgwave::InputError>::message(a0) } };
const _: () = { fn f<'this>(a0: &'this dgwave::InputError) -> std::option::Option<&'this str> { <dgwave::InputError>::remedy(a0) } };
const _: () = { fn f(a0: &dgwave::InputError) -> std::option::Option<std::string::String> { <dgwave::InputError>::key(a0) } };
const _: () = { fn f(a0: &dgwave::InputError) -> std::option::Option<usize> { <dgwave::InputError>::line(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::InputError>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::convert::From<physics_elastic::ElasticError> + std::convert::From<physics_viscoelastic::MaterialError> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::Error>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<dgwave::InputError>> { x } };

const _: () = { use dgwave::Material as _; };

const _: () = { impl<Any> dgwave::MaterialModel for Own<Any, false> where Self: std::fmt::Debug + std::marker::Send + std::marker::Sync + typetag::Deserialize {
    fn load(self: &Self, _: &dgwave::Context<'_>) -> std::result::Result<dgwave::Spatial<dgwave::Rock>, dgwave::InputError> { todo!() }
    fn typetag_deserialize(self: &Self) { todo!() }
} };
const _: () = { impl<Any> dgwave::MaterialModel for Own<Any, true> where Self: std::fmt::Debug + std::marker::Send + std::marker::Sync + typetag::Deserialize {
    fn load(self: &Self, _: &dgwave::Context<'_>) -> std::result::Result<dgwave::Spatial<dgwave::Rock>, dgwave::InputError> { todo!() }
    fn typetag_deserialize(self: &Self) { todo!() }
} };
const _: () = { fn f(x: impl dgwave::MaterialModel) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + typetag::Deserialize { x } };
const _: () = { fn f(_: &dyn dgwave::MaterialModel) {  } };

const _: () = { fn f<K>(x: dgwave::Parameter<K>) { match x { dgwave::Parameter { .. } => { } } } };
const _: () = { fn f<K: dgwave::units::Kind>(a0: &dgwave::Parameter<K>, a1: &dgwave::Context<'_>) -> std::result::Result<dgwave::Spatial<f64>, dgwave::InputError> { <dgwave::Parameter<K>>::load(a0, a1) } };
const _: () = { fn f<K: dgwave::units::Kind>(a0: &dgwave::Parameter<K>, a1: &dgwave::Context<'_>) -> std::result::Result<dgwave::Spatial<f64>, dgwave::InputError> { <dgwave::Parameter<K>>::load_positive(a0, a1) } };
const _: () = { fn f<K: dgwave::units::Kind>(a0: std::option::Option<&dgwave::Parameter<K>>, a1: f64, a2: &dgwave::Context<'_>) -> std::result::Result<dgwave::Spatial<f64>, dgwave::InputError> { <dgwave::Parameter<K>>::load_or(a0, a1, a2) } };
const _: () = { fn f<K>(x: std::marker::PhantomData<dgwave::Parameter<K>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send> where K: std::marker::Send { x } };
const _: () = { fn f<K>(x: std::marker::PhantomData<dgwave::Parameter<K>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Sync> where K: std::marker::Sync { x } };
const _: () = { fn f<K: std::clone::Clone>(x: std::marker::PhantomData<dgwave::Parameter<K>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone> { x } };
const _: () = { fn f<K: std::fmt::Debug>(x: std::marker::PhantomData<dgwave::Parameter<K>>) -> std::marker::PhantomData<impl ?Sized + std::fmt::Debug> { x } };
const _: () = { fn f<K>(x: std::marker::PhantomData<dgwave::Parameter<K>>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<dgwave::units::Quantity<K>>> { x } };
const _: () = { fn f<'de, K: dgwave::units::Kind>(x: std::marker::PhantomData<dgwave::Parameter<K>>) -> std::marker::PhantomData<impl ?Sized + serde::de::Deserialize<'de>> { x } };
const _: () = { fn f<K: dgwave::units::Kind>(x: std::marker::PhantomData<dgwave::Parameter<K>>) -> std::marker::PhantomData<impl ?Sized + schemars::JsonSchema> { x } };

const _: () = { fn f(x: dgwave::Point) -> [f64; 3] { x } };

const _: () = { fn f<const D: usize>(x: dgwave::Problem<D>) { match x { dgwave::Problem { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &dgwave::Problem<D>) -> dg_core::SolverBuilder<D> { <dgwave::Problem<D>>::solver(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dgwave::Problem<D>) -> &'this dg_core::Discretization<D> { <dgwave::Problem<D>>::discretization(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dgwave::Problem<D>) -> &'this [std::string::String] { <dgwave::Problem<D>>::warnings(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this dgwave::Problem<D>) -> &'this str { <dgwave::Problem<D>>::case_text(a0) } };
const _: () = { fn f<const D: usize>(a0: &dgwave::Problem<D>, a1: &dgwave::RunOptions) -> std::result::Result<dgwave::Summary, dgwave::Error> { <dgwave::Problem<D>>::run(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<dgwave::Problem<D>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::Rock) { match x { dgwave::Rock { density: a0, stiffness: a1, times: a2, quality: a3, .. } => { let _: f64 = a0; let _: physics_elastic::Stiffness = a1; let _: std::option::Option<physics_viscoelastic::RelaxationTimes> = a2; let _: std::option::Option<[f64; 2]> = a3; } } } };
const _: () = { fn f(a0: f64, a1: physics_elastic::Stiffness) -> dgwave::Rock { <dgwave::Rock>::new(a0, a1) } };
const _: () = { fn f(a0: f64, a1: f64, a2: f64) -> std::result::Result<dgwave::Rock, dgwave::InputError> { <dgwave::Rock>::isotropic(a0, a1, a2) } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::Rock>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::RunOptions) { match x { dgwave::RunOptions { out: a0, resume: a1, quiet: a2, started: a3, handle_signals: a4, .. } => { let _: std::path::PathBuf = a0; let _: bool = a1; let _: bool = a2; let _: std::time::Instant = a3; let _: bool = a4; } } } };
const _: () = { fn f(a0: impl std::convert::Into<std::path::PathBuf>) -> dgwave::RunOptions { <dgwave::RunOptions>::new(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::RunOptions>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<T>(x: dgwave::Spatial<T>) { match x { dgwave::Spatial { .. } => { } } } };
const _: () = { fn f<T: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static>(a0: T) -> dgwave::Spatial<T> { <dgwave::Spatial<T>>::uniform(a0) } };
const _: () = { fn f<T: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static>(a0: impl std::ops::Fn(dgwave::Point) -> std::result::Result<T, dgwave::InputError> + std::marker::Send + std::marker::Sync + 'static) -> dgwave::Spatial<T> { <dgwave::Spatial<T>>::varying(a0) } };
const _: () = { fn f<'this, T: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static>(a0: &'this dgwave::Spatial<T>) -> std::option::Option<&'this T> { <dgwave::Spatial<T>>::as_uniform(a0) } };
const _: () = { fn f<T: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static>(a0: &dgwave::Spatial<T>, a1: dgwave::Point) -> std::result::Result<T, dgwave::InputError> { <dgwave::Spatial<T>>::at(a0, a1) } };
const _: () = { fn f<T: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static, U: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static>(a0: dgwave::Spatial<T>, a1: impl std::ops::Fn(T) -> std::result::Result<U, dgwave::InputError> + std::marker::Send + std::marker::Sync + 'static) -> std::result::Result<dgwave::Spatial<U>, dgwave::InputError> { <dgwave::Spatial<T>>::map::<U>(a0, a1) } };
const _: () = { fn f<T: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static, U: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static>(a0: dgwave::Spatial<T>, a1: dgwave::Spatial<U>) -> dgwave::Spatial<(T, U)> { <dgwave::Spatial<T>>::zip::<U>(a0, a1) } };
const _: () = { fn f<const N: usize>(a0: [dgwave::Spatial<f64>; N]) -> dgwave::Spatial<[f64; N]> { <dgwave::Spatial<f64>>::all::<N>(a0) } };
const _: () = { fn f<T>(x: std::marker::PhantomData<dgwave::Spatial<T>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send> where T: std::marker::Send { x } };
const _: () = { fn f<T>(x: std::marker::PhantomData<dgwave::Spatial<T>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { x } };
const _: () = { fn f<T: std::clone::Clone>(x: std::marker::PhantomData<dgwave::Spatial<T>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone> { x } };
const _: () = { fn f<T>(x: std::marker::PhantomData<dgwave::Spatial<T>>) -> std::marker::PhantomData<impl ?Sized + std::fmt::Debug> { x } };

const _: () = { fn f(x: dgwave::Status) { match x { dgwave::Status::Done => { } dgwave::Status::Interrupted => { } dgwave::Status::Failed => { } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::Status>) -> std::marker::PhantomData<impl ?Sized + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { use dgwave::Stiffness as _; };

const _: () = { fn f(x: dgwave::Summary) { match x { dgwave::Summary { format: a0, version: a1, status: a2, dimension: a3, elements: a4, order: a5, precision: a6, simd: a7, threads: a8, ranks: a9, dt: a10, steps: a11, element_updates: a12, setup_seconds: a13, solve_seconds: a14, output_seconds: a15, peak_memory_bytes: a16, warnings: a17, notes: a18, .. } => { let _: u32 = a0; let _: &'static str = a1; let _: dgwave::Status = a2; let _: usize = a3; let _: usize = a4; let _: usize = a5; let _: std::string::String = a6; let _: std::string::String = a7; let _: usize = a8; let _: usize = a9; let _: f64 = a10; let _: u64 = a11; let _: u64 = a12; let _: f64 = a13; let _: f64 = a14; let _: f64 = a15; let _: u64 = a16; let _: std::vec::Vec<std::string::String> = a17; let _: std::vec::Vec<std::string::String> = a18; } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::Summary>) -> std::marker::PhantomData<impl ?Sized + serde::ser::Serialize + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::Waveform) { match x { dgwave::Waveform { .. } => { } } } };
const _: () = { fn f(a0: dgwave::Band, a1: impl std::ops::Fn(f64) -> f64 + std::marker::Send + std::marker::Sync + 'static) -> dgwave::Waveform { <dgwave::Waveform>::new(a0, a1) } };
const _: () = { fn f(a0: &dgwave::Waveform, a1: f64) -> f64 { <dgwave::Waveform>::at(a0, a1) } };
const _: () = { fn f(a0: &dgwave::Waveform) -> dgwave::Band { <dgwave::Waveform>::band(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::Waveform>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { impl<Any> dgwave::Wavelet for Own<Any, false> where Self: std::fmt::Debug + std::marker::Send + std::marker::Sync + typetag::Deserialize {
    fn load(self: &Self, _: &dgwave::Context<'_>) -> std::result::Result<dgwave::Waveform, dgwave::InputError> { todo!() }
    fn typetag_deserialize(self: &Self) { todo!() }
} };
const _: () = { impl<Any> dgwave::Wavelet for Own<Any, true> where Self: std::fmt::Debug + std::marker::Send + std::marker::Sync + typetag::Deserialize {
    fn load(self: &Self, _: &dgwave::Context<'_>) -> std::result::Result<dgwave::Waveform, dgwave::InputError> { todo!() }
    fn typetag_deserialize(self: &Self) { todo!() }
} };
const _: () = { fn f(x: impl dgwave::Wavelet) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + typetag::Deserialize { x } };
const _: () = { fn f(_: &dyn dgwave::Wavelet) {  } };

const _: () = { fn f(a0: impl std::iter::IntoIterator<Item = impl std::convert::Into<std::ffi::OsString>>) -> std::result::Result<(), dgwave::Error> { dgwave::execute(a0) } };

const _: () = { fn f() -> std::process::ExitCode { dgwave::main() } };

const _: () = { use dgwave::units as _; };

const _: () = { fn f(x: dgwave::units::Angle) { match x { dgwave::units::Angle => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::units::Angle>) -> std::marker::PhantomData<impl ?Sized + dgwave::units::Kind + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::units::Density) { match x { dgwave::units::Density => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::units::Density>) -> std::marker::PhantomData<impl ?Sized + dgwave::units::Kind + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::units::Force) { match x { dgwave::units::Force => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::units::Force>) -> std::marker::PhantomData<impl ?Sized + dgwave::units::Kind + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::units::Frequency) { match x { dgwave::units::Frequency => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::units::Frequency>) -> std::marker::PhantomData<impl ?Sized + dgwave::units::Kind + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(_: impl dgwave::units::Kind) {} };

const _: () = { fn f(x: dgwave::units::Length) { match x { dgwave::units::Length => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::units::Length>) -> std::marker::PhantomData<impl ?Sized + dgwave::units::Kind + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::units::Modulus) { match x { dgwave::units::Modulus => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::units::Modulus>) -> std::marker::PhantomData<impl ?Sized + dgwave::units::Kind + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::units::Moment) { match x { dgwave::units::Moment => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::units::Moment>) -> std::marker::PhantomData<impl ?Sized + dgwave::units::Kind + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<K>(x: dgwave::units::Quantity<K>) { match x { dgwave::units::Quantity { .. } => { } } } };
const _: () = { const fn f<K>(a0: f64) -> dgwave::units::Quantity<K> { <dgwave::units::Quantity<K>>::new(a0) } };
const _: () = { const fn f<K>(a0: dgwave::units::Quantity<K>) -> f64 { <dgwave::units::Quantity<K>>::si(a0) } };
const _: () = { fn f<K>(x: std::marker::PhantomData<dgwave::units::Quantity<K>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send> where K: std::marker::Send { x } };
const _: () = { fn f<K>(x: std::marker::PhantomData<dgwave::units::Quantity<K>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Sync> where K: std::marker::Sync { x } };
const _: () = { fn f<K>(x: std::marker::PhantomData<dgwave::Parameter<K>>) -> std::marker::PhantomData<impl ?Sized + std::convert::From<dgwave::units::Quantity<K>>> { x } };
const _: () = { fn f<K: std::clone::Clone>(x: std::marker::PhantomData<dgwave::units::Quantity<K>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone> { x } };
const _: () = { fn f<K: std::marker::Copy>(x: std::marker::PhantomData<dgwave::units::Quantity<K>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Copy> { x } };
const _: () = { fn f<K: std::fmt::Debug>(x: std::marker::PhantomData<dgwave::units::Quantity<K>>) -> std::marker::PhantomData<impl ?Sized + std::fmt::Debug> { x } };
const _: () = { fn f<K: std::default::Default>(x: std::marker::PhantomData<dgwave::units::Quantity<K>>) -> std::marker::PhantomData<impl ?Sized + std::default::Default> { x } };
const _: () = { fn f<K: std::cmp::PartialEq>(x: std::marker::PhantomData<dgwave::units::Quantity<K>>) -> std::marker::PhantomData<impl ?Sized + std::cmp::PartialEq> { x } };
const _: () = { fn f<'de, K: dgwave::units::Kind>(x: std::marker::PhantomData<dgwave::units::Quantity<K>>) -> std::marker::PhantomData<impl ?Sized + serde::de::Deserialize<'de>> { x } };
const _: () = { fn f<K: dgwave::units::Kind>(x: std::marker::PhantomData<dgwave::units::Quantity<K>>) -> std::marker::PhantomData<impl ?Sized + schemars::JsonSchema> { x } };

const _: () = { fn f(x: dgwave::units::Ratio) { match x { dgwave::units::Ratio => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::units::Ratio>) -> std::marker::PhantomData<impl ?Sized + dgwave::units::Kind + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::units::Speed) { match x { dgwave::units::Speed => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::units::Speed>) -> std::marker::PhantomData<impl ?Sized + dgwave::units::Kind + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: dgwave::units::Time) { match x { dgwave::units::Time => { } } } };
const _: () = { fn f(x: std::marker::PhantomData<dgwave::units::Time>) -> std::marker::PhantomData<impl ?Sized + dgwave::units::Kind + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<K>(x: dgwave::units::UnitOf<K>) { match x { dgwave::units::UnitOf { .. } => { } } } };
const _: () = { fn f<K>(a0: dgwave::units::UnitOf<K>) -> f64 { <dgwave::units::UnitOf<K>>::si(a0) } };
const _: () = { fn f<K>(x: std::marker::PhantomData<dgwave::units::UnitOf<K>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Send> where K: std::marker::Send { x } };
const _: () = { fn f<K>(x: std::marker::PhantomData<dgwave::units::UnitOf<K>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Sync> where K: std::marker::Sync { x } };
const _: () = { fn f<K: std::clone::Clone>(x: std::marker::PhantomData<dgwave::units::UnitOf<K>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone> { x } };
const _: () = { fn f<K: std::marker::Copy>(x: std::marker::PhantomData<dgwave::units::UnitOf<K>>) -> std::marker::PhantomData<impl ?Sized + std::marker::Copy> { x } };
const _: () = { fn f<K: std::fmt::Debug>(x: std::marker::PhantomData<dgwave::units::UnitOf<K>>) -> std::marker::PhantomData<impl ?Sized + std::fmt::Debug> { x } };
const _: () = { fn f<K: std::cmp::PartialEq>(x: std::marker::PhantomData<dgwave::units::UnitOf<K>>) -> std::marker::PhantomData<impl ?Sized + std::cmp::PartialEq> { x } };
const _: () = { fn f<'de, K: dgwave::units::Kind>(x: std::marker::PhantomData<dgwave::units::UnitOf<K>>) -> std::marker::PhantomData<impl ?Sized + serde::de::Deserialize<'de>> { x } };
const _: () = { fn f<K: dgwave::units::Kind>(x: std::marker::PhantomData<dgwave::units::UnitOf<K>>) -> std::marker::PhantomData<impl ?Sized + schemars::JsonSchema> { x } };

const _: () = { fn f<const D: usize>(x: physics_elastic::Elastic<D>) { match x { physics_elastic::Elastic { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: f64, a1: &physics_elastic::Stiffness) -> std::result::Result<physics_elastic::Elastic<D>, physics_elastic::ElasticError> { <physics_elastic::Elastic<D>>::new(a0, a1) } };
const _: () = { fn f<const D: usize>(a0: f64, a1: f64, a2: f64) -> std::result::Result<physics_elastic::Elastic<D>, physics_elastic::ElasticError> { <physics_elastic::Elastic<D>>::isotropic(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<physics_elastic::Elastic<D>>) -> std::marker::PhantomData<impl ?Sized + dg_core::SymmetricHyperbolic<D> + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: physics_elastic::ElasticError) { match x { physics_elastic::ElasticError::OutOfRange { name: a0, value: a1, expected: a2 } => { let _: &'static str = a0; let _: f64 = a1; let _: &'static str = a2; }
    physics_elastic::ElasticError::ShearTooFast { vp: a0, vs: a1, limit: a2 } => { let _: f64 = a0; let _: f64 = a1; let _: f64 = a2; }
    physics_elastic::ElasticError::DeltaTooLow { delta: a0, limit: a1 } => { let _: f64 = a0; let _: f64 = a1; }
    physics_elastic::ElasticError::NotPositiveDefinite { dimension: a0, eigenvalue: a1 } => { let _: usize = a0; let _: f64 = a1; }
    _ => {} } } };
const _: () = { fn f(a0: &'static str, a1: f64) -> std::result::Result<(), physics_elastic::ElasticError> { <physics_elastic::ElasticError>::require_positive(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<physics_elastic::ElasticError>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: physics_elastic::Rotation) { match x { physics_elastic::Rotation { .. } => { } } } };
const _: () = { fn f(a0: f64, a1: f64) -> physics_elastic::Rotation { <physics_elastic::Rotation>::from_degrees(a0, a1) } };
const _: () = { fn f(a0: &physics_elastic::Rotation, a1: &[f64; 6]) -> [f64; 6] { <physics_elastic::Rotation>::turn_stress(a0, a1) } };
const _: () = { fn f(a0: &physics_elastic::Rotation) -> bool { <physics_elastic::Rotation>::keeps_plane(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<physics_elastic::Rotation>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: physics_elastic::Stiffness) { match x { physics_elastic::Stiffness { .. } => { } } } };
const _: () = { fn f() -> physics_elastic::Stiffness { <physics_elastic::Stiffness>::ZERO } };
const _: () = { fn f(a0: impl std::ops::FnMut(usize, usize) -> f64) -> physics_elastic::Stiffness { <physics_elastic::Stiffness>::from_fn(a0) } };
const _: () = { fn f(a0: &mut physics_elastic::Stiffness, a1: usize, a2: usize, a3: f64) { <physics_elastic::Stiffness>::set(a0, a1, a2, a3) } };
const _: () = { fn f(a0: [f64; 9]) -> physics_elastic::Stiffness { <physics_elastic::Stiffness>::orthorhombic(a0) } };
const _: () = { fn f(a0: f64, a1: f64) -> physics_elastic::Stiffness { <physics_elastic::Stiffness>::from_moduli(a0, a1) } };
const _: () = { fn f(a0: f64, a1: f64, a2: f64) -> std::result::Result<physics_elastic::Stiffness, physics_elastic::ElasticError> { <physics_elastic::Stiffness>::isotropic(a0, a1, a2) } };
const _: () = { fn f(a0: f64, a1: f64) -> std::result::Result<physics_elastic::Stiffness, physics_elastic::ElasticError> { <physics_elastic::Stiffness>::fluid(a0, a1) } };
const _: () = { fn f(a0: &physics_elastic::Stiffness, a1: &physics_elastic::Rotation) -> physics_elastic::Stiffness { <physics_elastic::Stiffness>::rotated(a0, a1) } };
const _: () = { fn f(a0: &physics_elastic::Stiffness, a1: usize) -> dg_core::Matrix { <physics_elastic::Stiffness>::restricted(a0, a1) } };
const _: () = { fn f(a0: &physics_elastic::Stiffness) -> std::option::Option<(usize, usize, f64)> { <physics_elastic::Stiffness>::out_of_plane_coupling(a0) } };
const _: () = { fn f(a0: &physics_elastic::Stiffness) -> f64 { <physics_elastic::Stiffness>::largest_entry(a0) } };
const _: () = { fn f(a0: &physics_elastic::Stiffness) -> bool { <physics_elastic::Stiffness>::is_isotropic(a0) } };
const _: () = { fn f(a0: &physics_elastic::Stiffness, a1: usize) -> bool { <physics_elastic::Stiffness>::is_fluid(a0, a1) } };
const _: () = { fn f(a0: &physics_elastic::Stiffness, a1: usize) -> std::result::Result<(), physics_elastic::ElasticError> { <physics_elastic::Stiffness>::check_admissible(a0, a1) } };
const _: () = { fn f(a0: &physics_elastic::Stiffness, a1: usize) -> f64 { <physics_elastic::Stiffness>::smallest_eigenvalue(a0, a1) } };
const _: () = { fn f(a0: f64, a1: physics_elastic::Thomsen) -> std::result::Result<physics_elastic::Stiffness, physics_elastic::ElasticError> { <physics_elastic::Stiffness>::thomsen(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<physics_elastic::Stiffness>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::ops::Add<Output = physics_elastic::Stiffness> + std::ops::Index<(usize, usize), Output = f64> + std::ops::Mul<f64, Output = physics_elastic::Stiffness> + std::ops::Sub<Output = physics_elastic::Stiffness>> { x } };

const _: () = { fn f(x: physics_elastic::Thomsen) { match x { physics_elastic::Thomsen { .. } => { } } } };
const _: () = { fn f(a0: f64, a1: f64) -> physics_elastic::Thomsen { <physics_elastic::Thomsen>::new(a0, a1) } };
const _: () = { fn f(a0: physics_elastic::Thomsen, a1: f64) -> physics_elastic::Thomsen { <physics_elastic::Thomsen>::epsilon(a0, a1) } };
const _: () = { fn f(a0: physics_elastic::Thomsen, a1: f64) -> physics_elastic::Thomsen { <physics_elastic::Thomsen>::delta(a0, a1) } };
const _: () = { fn f(a0: physics_elastic::Thomsen, a1: f64) -> physics_elastic::Thomsen { <physics_elastic::Thomsen>::gamma(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<physics_elastic::Thomsen>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { use physics_elastic::voigt as _; };

const _: () = { const F: [(usize, usize); 6] = physics_elastic::voigt::AXES; };

const _: () = { const fn f(a0: usize) -> &'static [usize] { physics_elastic::voigt::kept(a0) } };

const _: () = { const fn f(a0: usize) -> &'static [dg_core::Coupling] { physics_elastic::voigt::strain_couplings(a0) } };

const _: () = { fn f(x: physics_viscoelastic::AxialWaves) { match x { physics_viscoelastic::AxialWaves { vp: a0, vs: a1, qp: a2, qs: a3, .. } => { let _: f64 = a0; let _: f64 = a1; let _: f64 = a2; let _: f64 = a3; } } } };
const _: () = { fn f(x: std::marker::PhantomData<physics_viscoelastic::AxialWaves>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: physics_viscoelastic::BlockDiagonal<D>) { match x { physics_viscoelastic::BlockDiagonal { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &physics_viscoelastic::Viscoelastic<D>) -> physics_viscoelastic::BlockDiagonal<D> { <physics_viscoelastic::BlockDiagonal<D>>::new(a0) } };
const _: () = { fn f<const D: usize>(a0: &physics_viscoelastic::BlockDiagonal<D>, a1: &[f64]) -> std::vec::Vec<f64> { <physics_viscoelastic::BlockDiagonal<D>>::convert(a0, a1) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<physics_viscoelastic::BlockDiagonal<D>>) -> std::marker::PhantomData<impl ?Sized + dg_core::SymmetricHyperbolic<D> + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: physics_viscoelastic::Carcione) { match x { physics_viscoelastic::Carcione { .. } => { } } } };
const _: () = { fn f(a0: &[physics_viscoelastic::RelaxationTimes]) -> std::result::Result<physics_viscoelastic::Carcione, physics_viscoelastic::MaterialError> { <physics_viscoelastic::Carcione>::new(a0) } };
const _: () = { fn f(a0: physics_viscoelastic::Carcione, a1: usize) -> std::result::Result<physics_viscoelastic::Carcione, physics_viscoelastic::MaterialError> { <physics_viscoelastic::Carcione>::with_deviator(a0, a1) } };
const _: () = { fn f(a0: &physics_viscoelastic::Carcione, a1: f64, a2: &physics_elastic::Stiffness) -> physics_viscoelastic::Material { <physics_viscoelastic::Carcione>::material(a0, a1, a2) } };
const _: () = { fn f<const D: usize>(a0: &physics_viscoelastic::Carcione, a1: f64, a2: &physics_elastic::Stiffness) -> std::option::Option<usize> { <physics_viscoelastic::Carcione>::admissible_deviator::<D>(a0, a1, a2) } };
const _: () = { fn f(x: std::marker::PhantomData<physics_viscoelastic::Carcione>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: physics_viscoelastic::ConstantQ) { match x { physics_viscoelastic::ConstantQ { .. } => { } } } };
const _: () = { fn f(a0: [f64; 2], a1: f64, a2: std::option::Option<usize>) -> std::result::Result<physics_viscoelastic::ConstantQ, physics_viscoelastic::MaterialError> { <physics_viscoelastic::ConstantQ>::new(a0, a1, a2) } };
const _: () = { fn f(a0: physics_viscoelastic::ConstantQ, a1: f64) -> physics_viscoelastic::ConstantQ { <physics_viscoelastic::ConstantQ>::in_proportion_near(a0, a1) } };
const _: () = { fn f(a0: f64) -> [f64; 2] { <physics_viscoelastic::ConstantQ>::default_band(a0) } };
const _: () = { fn f(a0: &physics_viscoelastic::ConstantQ) -> [f64; 2] { <physics_viscoelastic::ConstantQ>::band(a0) } };
const _: () = { fn f(a0: &physics_viscoelastic::ConstantQ) -> f64 { <physics_viscoelastic::ConstantQ>::reference_frequency(a0) } };
const _: () = { fn f(a0: &physics_viscoelastic::ConstantQ) -> usize { <physics_viscoelastic::ConstantQ>::mechanisms(a0) } };
const _: () = { fn f(a0: &physics_viscoelastic::ConstantQ, a1: f64, a2: &physics_elastic::Stiffness, a3: &physics_viscoelastic::Quality) -> std::result::Result<physics_viscoelastic::Material, physics_viscoelastic::MaterialError> { <physics_viscoelastic::ConstantQ>::material(a0, a1, a2, a3) } };
const _: () = { fn f(a0: &physics_viscoelastic::ConstantQ, a1: &physics_viscoelastic::Material, a2: &physics_viscoelastic::Quality) -> f64 { <physics_viscoelastic::ConstantQ>::worst_error(a0, a1, a2) } };
const _: () = { fn f(x: std::marker::PhantomData<physics_viscoelastic::ConstantQ>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: physics_viscoelastic::Material) { match x { physics_viscoelastic::Material { .. } => { } } } };
const _: () = { fn f(a0: f64, a1: &physics_elastic::Stiffness) -> physics_viscoelastic::Material { <physics_viscoelastic::Material>::elastic(a0, a1) } };
const _: () = { fn f(a0: physics_viscoelastic::Material, a1: f64, a2: &physics_elastic::Stiffness) -> std::result::Result<physics_viscoelastic::Material, physics_viscoelastic::MaterialError> { <physics_viscoelastic::Material>::with_term(a0, a1, a2) } };
const _: () = { fn f(a0: physics_viscoelastic::Material, a1: physics_elastic::Rotation) -> physics_viscoelastic::Material { <physics_viscoelastic::Material>::oriented(a0, a1) } };
const _: () = { fn f(a0: &physics_viscoelastic::Material) -> f64 { <physics_viscoelastic::Material>::density(a0) } };
const _: () = { fn f(a0: &physics_viscoelastic::Material) -> physics_elastic::Stiffness { <physics_viscoelastic::Material>::unrelaxed(a0) } };
const _: () = { fn f(a0: &physics_viscoelastic::Material) -> physics_elastic::Stiffness { <physics_viscoelastic::Material>::relaxed(a0) } };
const _: () = { fn f(a0: &physics_viscoelastic::Material) -> impl std::iter::Iterator<Item = (f64, physics_elastic::Stiffness)> + '_ { <physics_viscoelastic::Material>::terms(a0) } };
const _: () = { fn f(a0: &physics_viscoelastic::Material, a1: (usize, usize), a2: num_complex::Complex64) -> num_complex::Complex64 { <physics_viscoelastic::Material>::modulus(a0, a1, a2) } };
const _: () = { fn f(a0: &physics_viscoelastic::Material, a1: f64) -> physics_viscoelastic::AxialWaves { <physics_viscoelastic::Material>::axial_waves(a0, a1) } };
const _: () = { fn f(x: std::marker::PhantomData<physics_viscoelastic::Material>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: physics_viscoelastic::MaterialError) { match x { physics_viscoelastic::MaterialError::Elastic(a0) => { let _: physics_elastic::ElasticError = a0; }
    physics_viscoelastic::MaterialError::RelaxedNotPositiveDefinite { dimension: a0, eigenvalue: a1 } => { let _: usize = a0; let _: f64 = a1; }
    physics_viscoelastic::MaterialError::CreatesEnergy { tau: a0, eigenvalue: a1 } => { let _: f64 = a0; let _: f64 = a1; }
    physics_viscoelastic::MaterialError::TimesSwapped { pair: a0, tau_epsilon: a1, tau_sigma: a2 } => { let _: usize = a0; let _: f64 = a1; let _: f64 = a2; }
    physics_viscoelastic::MaterialError::NoTimes => { }
    physics_viscoelastic::MaterialError::NoSuchDeviator(a0) => { let _: usize = a0; }
    physics_viscoelastic::MaterialError::BadBand { low: a0, high: a1 } => { let _: f64 = a0; let _: f64 = a1; }
    physics_viscoelastic::MaterialError::MechanismCount { count: a0, most: a1 } => { let _: usize = a0; let _: usize = a1; }
    physics_viscoelastic::MaterialError::NotIsotropic => { }
    physics_viscoelastic::MaterialError::QpTooHigh { qp: a0, qs: a1, limit: a2 } => { let _: f64 = a0; let _: f64 = a1; let _: f64 = a2; }
    _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<physics_viscoelastic::MaterialError>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::convert::From<physics_elastic::ElasticError> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: physics_viscoelastic::Preset) { match x { physics_viscoelastic::Preset::ClayShale => { } physics_viscoelastic::Preset::Phenolic => { } physics_viscoelastic::Preset::Sandstone => { } _ => {} } } };
const _: () = { fn f() -> &'static [physics_viscoelastic::Preset] { <physics_viscoelastic::Preset>::ALL } };
const _: () = { fn f(a0: physics_viscoelastic::Preset) -> &'static str { <physics_viscoelastic::Preset>::name(a0) } };
const _: () = { fn f(a0: &str) -> std::option::Option<physics_viscoelastic::Preset> { <physics_viscoelastic::Preset>::from_name(a0) } };
const _: () = { fn f(a0: physics_viscoelastic::Preset) -> f64 { <physics_viscoelastic::Preset>::density(a0) } };
const _: () = { fn f(a0: physics_viscoelastic::Preset) -> physics_elastic::Stiffness { <physics_viscoelastic::Preset>::stiffness(a0) } };
const _: () = { fn f(a0: physics_viscoelastic::Preset) -> physics_viscoelastic::RelaxationTimes { <physics_viscoelastic::Preset>::times(a0) } };
const _: () = { fn f(a0: physics_viscoelastic::Preset) -> physics_viscoelastic::Carcione { <physics_viscoelastic::Preset>::attenuation(a0) } };
const _: () = { fn f(a0: physics_viscoelastic::Preset) -> physics_viscoelastic::Material { <physics_viscoelastic::Preset>::material(a0) } };
const _: () = { fn f(x: std::marker::PhantomData<physics_viscoelastic::Preset>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: physics_viscoelastic::Quality) { match x { physics_viscoelastic::Quality::Uniform(a0) => { let _: f64 = a0; } physics_viscoelastic::Quality::Waves { qp: a0, qs: a1 } => { let _: f64 = a0; let _: f64 = a1; } physics_viscoelastic::Quality::Entries(a0) => { let _: std::boxed::Box<[[f64; 6]; 6]> = a0; } _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<physics_viscoelastic::Quality>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f(x: physics_viscoelastic::RelaxationTimes) { match x { physics_viscoelastic::RelaxationTimes { tau_epsilon: a0, tau_sigma: a1 } => { let _: [f64; 4] = a0; let _: [f64; 4] = a1; } } } };
const _: () = { fn f(x: std::marker::PhantomData<physics_viscoelastic::RelaxationTimes>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: physics_viscoelastic::Viscoelastic<D>) { match x { physics_viscoelastic::Viscoelastic { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: &physics_viscoelastic::Material) -> std::result::Result<physics_viscoelastic::Viscoelastic<D>, physics_viscoelastic::MaterialError> { <physics_viscoelastic::Viscoelastic<D>>::new(a0) } };
const _: () = { fn f<const D: usize>(a0: &physics_viscoelastic::Material) -> std::result::Result<physics_viscoelastic::Viscoelastic<D>, physics_viscoelastic::MaterialError> { <physics_viscoelastic::Viscoelastic<D>>::varying(a0) } };
const _: () = { fn f<const D: usize>(a0: &physics_viscoelastic::Material) -> std::result::Result<physics_viscoelastic::Viscoelastic<D>, physics_viscoelastic::MaterialError> { <physics_viscoelastic::Viscoelastic<D>>::varying_in_azimuth(a0) } };
const _: () = { fn f<const D: usize>(a0: &physics_viscoelastic::Viscoelastic<D>) -> usize { <physics_viscoelastic::Viscoelastic<D>>::memory_variables(a0) } };
const _: () = { fn f<const D: usize>(a0: &physics_viscoelastic::Viscoelastic<D>) -> bool { <physics_viscoelastic::Viscoelastic<D>>::is_fluid(a0) } };
const _: () = { fn f<const D: usize>(a0: &physics_viscoelastic::Viscoelastic<D>) -> f64 { <physics_viscoelastic::Viscoelastic<D>>::mass_density(a0) } };
const _: () = { fn f<'this, const D: usize>(a0: &'this physics_viscoelastic::Viscoelastic<D>) -> &'this physics_elastic::Stiffness { <physics_viscoelastic::Viscoelastic<D>>::unrelaxed(a0) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<physics_viscoelastic::Viscoelastic<D>>) -> std::marker::PhantomData<impl ?Sized + dg_core::SymmetricHyperbolic<D> + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync> { x } };

const _: () = { use physics_viscoelastic::green as _; };

const _: () = { fn f<'a, const D: usize>(x: physics_viscoelastic::green::Green<'a, D>) { match x { physics_viscoelastic::green::Green { .. } => { } } } };
const _: () = { fn f<'a, const D: usize>(a0: &physics_viscoelastic::Material, a1: physics_viscoelastic::green::Source<D>, a2: &'a dyn std::ops::Fn(f64) -> f64) -> std::result::Result<physics_viscoelastic::green::Green<'a, D>, physics_viscoelastic::MaterialError> { <physics_viscoelastic::green::Green<'a, D>>::new(a0, a1, a2) } };
const _: () = { fn f<'a, const D: usize>(a0: f64, a1: [f64; 2], a2: [f64; 2], a3: f64, a4: physics_viscoelastic::green::Source<D>, a5: &'a dyn std::ops::Fn(f64) -> f64) -> std::result::Result<physics_viscoelastic::green::Green<'a, D>, physics_viscoelastic::MaterialError> { <physics_viscoelastic::green::Green<'a, D>>::constant_q(a0, a1, a2, a3, a4, a5) } };
const _: () = { fn f<'a, const D: usize>(a0: &physics_viscoelastic::green::Green<'a, D>, a1: [f64; D], a2: physics_viscoelastic::green::Quantity, a3: f64, a4: usize) -> std::vec::Vec<std::vec::Vec<f64>> { <physics_viscoelastic::green::Green<'a, D>>::seismogram(a0, a1, a2, a3, a4) } };

const _: () = { fn f(x: physics_viscoelastic::green::Quantity) { match x { physics_viscoelastic::green::Quantity::Displacement => { }
    physics_viscoelastic::green::Quantity::Velocity => { }
    physics_viscoelastic::green::Quantity::Acceleration => { }
    physics_viscoelastic::green::Quantity::Pressure => { }
    physics_viscoelastic::green::Quantity::Stress => { }
    physics_viscoelastic::green::Quantity::Strain => { }
    physics_viscoelastic::green::Quantity::Rotation => { }
    _ => {} } } };
const _: () = { fn f(x: std::marker::PhantomData<physics_viscoelastic::green::Quantity>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };

const _: () = { fn f<const D: usize>(x: physics_viscoelastic::green::Source<D>) { match x { physics_viscoelastic::green::Source { .. } => { } } } };
const _: () = { fn f<const D: usize>(a0: [f64; D]) -> physics_viscoelastic::green::Source<D> { <physics_viscoelastic::green::Source<D>>::force(a0) } };
const _: () = { fn f<const D: usize>(a0: [[f64; D]; D]) -> physics_viscoelastic::green::Source<D> { <physics_viscoelastic::green::Source<D>>::moment(a0) } };
const _: () = { fn f<const D: usize>(x: std::marker::PhantomData<physics_viscoelastic::green::Source<D>>) -> std::marker::PhantomData<impl ?Sized + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync> { x } };
