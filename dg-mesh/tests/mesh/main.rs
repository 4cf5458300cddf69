//! Tests of the public interface.

mod arrays;
mod boxes;
mod curved;
mod parts;
mod sections;
mod support;
mod surfaces;
mod travel;
