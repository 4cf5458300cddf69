//! Triangle and tetrahedron meshes for dgwave.
