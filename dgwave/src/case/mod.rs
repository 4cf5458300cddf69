//! The tables of a case file: each is read as typed, and then loaded into the values of `dg-seismic`.

pub(crate) mod boundary;
pub(crate) mod context;
pub(crate) mod fibre;
pub(crate) mod file;
pub(crate) mod geography;
pub(crate) mod material;
pub(crate) mod mesh;
pub(crate) mod output;
pub(crate) mod receiver;
pub(crate) mod schema;
pub(crate) mod solver;
pub(crate) mod source;
pub(crate) mod tags;
pub(crate) mod wavelet;
