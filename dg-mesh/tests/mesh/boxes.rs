use crate::support::*;
use dg_mesh::BoxMesh;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(200))]
    #[test]
    fn a(cells in [1usize..4, 1..4, 1..4], periodic: [bool; 3]) {
        let mesh = BoxMesh::new([0.0; 3], [1.0, 2.0, 3.0]).cells(cells).periodic(periodic).build().unwrap();
        assert_conforming(&mesh, periodic);
        assert!(!mesh.locate([0.3, 0.0, 1.0]).is_empty());
        let p = [periodic[0], periodic[1]];
        assert_conforming(&BoxMesh::new([0.0; 2], [1.0, 2.0]).cells([cells[0], cells[1]]).periodic(p).build().unwrap(), p);
    }
}
