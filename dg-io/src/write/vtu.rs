//! VTK's XML files: unstructured grids of Lagrange simplices (`.vtu`), and series of them (`.pvd`).

use super::invalid;
use super::names::markup;
use std::io::{self, Write};

/// Triangles or tetrahedra of one polynomial order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// `VTK_LAGRANGE_TRIANGLE` of this order, which is at least 1.
    Triangle(usize),
    /// `VTK_LAGRANGE_TETRAHEDRON` of this order, which is at least 1.
    Tetrahedron(usize),
}

impl Cell {
    /// The barycentric coordinates of the nodes, in VTK's sequence.
    ///
    /// That is corners, edges, faces, and then the same again for each shell further in.
    pub fn nodes(self) -> Vec<[f64; 4]> {
        let mut nodes = Vec::new();
        let (Self::Triangle(order) | Self::Tetrahedron(order)) = self;
        match self {
            Self::Triangle(_) => push_lattice(&mut nodes, &[0, 1, 2], order, [0; 4]),
            Self::Tetrahedron(_) => push_lattice(&mut nodes, &[0, 1, 2, 3], order, [0; 4]),
        }
        nodes
            .iter()
            .map(|node| node.map(|i| i as f64 / order.max(1) as f64))
            .collect()
    }
}

/// Lists the nodes that add `order` to `base`, shared out among `corners`.
fn push_lattice(nodes: &mut Vec<[usize; 4]>, corners: &[usize], order: usize, base: [usize; 4]) {
    const EDGES: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];
    const FACES: [[usize; 3]; 4] = [[0, 1, 3], [2, 3, 1], [0, 3, 2], [0, 2, 1]];
    let raised = |mut node: [usize; 4], corners: &[usize], by: usize| {
        corners.iter().for_each(|&corner| node[corner] += by);
        node
    };
    if order == 0 {
        return nodes.push(base);
    }
    nodes.extend(corners.iter().map(|&corner| raised(base, &[corner], order)));
    let solid = corners.len() == 4;
    for &[from, to] in &EDGES[..if solid { 6 } else { 3 }] {
        nodes.extend(
            (1..order)
                .map(|i| raised(raised(base, &[corners[from]], order - i), &[corners[to]], i)),
        );
    }
    if solid && order >= 3 {
        for face in &FACES {
            push_lattice(nodes, face, order - 3, raised(base, face, 1));
        }
    }
    if let Some(inner) = order.checked_sub(corners.len()) {
        push_lattice(nodes, corners, inner, raised(base, corners, 1));
    }
}

/// Writes a grid whose cells share no nodes, so that a field may jump between them.
///
/// After [`Writer::new`], give all the points, then all the values of each array in turn, each in as
/// many pieces as you like, and the regions last. Nothing is held in memory.
pub struct Writer<W> {
    out: W,
    cell: Cell,
    cells: u64,
    /// The size in bytes of each array still to start, the last first.
    waiting: Vec<u64>,
    unwritten: u64,
}

impl<W: Write> Writer<W> {
    /// Starts a file of `cells` cells at `time`, with named point arrays of so many components.
    pub fn new(
        mut out: W,
        cell: Cell,
        cells: usize,
        time: f64,
        arrays: &[(&str, usize)],
    ) -> io::Result<Self> {
        let cells = cells as u64;
        let points = cells * cell.nodes().len() as u64;
        let mut sizes: Vec<u64> = Vec::new();
        let mut array = |kind: &str, name: &str, components: usize, bytes: u64| {
            let offset: u64 = sizes.iter().map(|size| size + 8).sum();
            sizes.push(bytes * components as u64);
            let name = markup(name);
            format!(
                "<DataArray type=\"{kind}\" Name=\"{name}\" NumberOfComponents=\"{components}\" \
                 format=\"appended\" offset=\"{offset}\"/>\n"
            )
        };
        // meshio confuses an array's offset with an earlier one's in base64, which is a multiple of four.
        // One byte in front makes all the offsets odd.
        let (Cell::Triangle(order) | Cell::Tetrahedron(order)) = cell;
        let lead = array("UInt8", "order", 1, 1).replace(" format", " NumberOfTuples=\"1\" format");
        let coordinates = array("Float64", "Points", 3, 8 * points);
        let values: String = arrays
            .iter()
            .map(|&(name, n)| array("Float32", name, n, 4 * points))
            .collect();
        let regions = array("UInt32", "region", 1, 4 * cells);
        let topology = [
            array("Int64", "connectivity", 1, 8 * points),
            array("Int64", "offsets", 1, 8 * cells),
            array("UInt8", "types", 1, cells),
        ]
        .concat();
        // Later versions only renumber the nodes of hexahedra, and meshio refuses them.
        write!(
            out,
            "<?xml version=\"1.0\"?>\n\
             <VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n\
             <UnstructuredGrid>\n\
             <FieldData><DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" format=\"ascii\">\
             {time:e}</DataArray>\n{lead}</FieldData>\n\
             <Piece NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\">\n\
             <Points>\n{coordinates}</Points>\n<PointData>\n{values}</PointData>\n\
             <CellData>\n{regions}</CellData>\n<Cells>\n{topology}</Cells>\n\
             </Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_"
        )?;
        sizes.reverse();
        let mut writer = Self {
            out,
            cell,
            cells,
            waiting: sizes,
            unwritten: 0,
        };
        writer.push(&[])?;
        writer.push(&[u8::try_from(order).unwrap_or(u8::MAX)])?;
        Ok(writer)
    }

    /// Appends points, cell by cell, in the sequence of [`Cell::nodes`].
    pub fn points(&mut self, points: &[[f64; 3]]) -> io::Result<()> {
        self.push(
            &points
                .as_flattened()
                .iter()
                .flat_map(|v| v.to_le_bytes())
                .collect::<Vec<_>>(),
        )
    }

    /// Appends values of the current array, point by point.
    pub fn values(&mut self, values: &[f32]) -> io::Result<()> {
        self.push(
            &values
                .iter()
                .flat_map(|v| v.to_le_bytes())
                .collect::<Vec<_>>(),
        )
    }

    /// Takes each cell's region, and ends the file.
    pub fn finish(mut self, regions: impl IntoIterator<Item = u32>) -> io::Result<W> {
        if self.cells > 0 && self.waiting.len() != 3 {
            return Err(invalid(
                "a VTU file was ended before all its arrays were given",
            ));
        }
        let nodes = self.cell.nodes().len() as u64;
        regions
            .into_iter()
            .try_for_each(|region| self.push(&region.to_le_bytes()))?;
        (0..self.cells * nodes).try_for_each(|point| self.push(&point.to_le_bytes()))?;
        (1..=self.cells).try_for_each(|cell| self.push(&(cell * nodes).to_le_bytes()))?;
        let kind = if matches!(self.cell, Cell::Triangle(_)) {
            69
        } else {
            71
        };
        (0..self.cells).try_for_each(|_| self.push(&[kind]))?;
        if self.unwritten > 0 {
            return Err(invalid("a VTU file was given fewer regions than cells"));
        }
        self.out.write_all(b"\n</AppendedData>\n</VTKFile>\n")?;
        self.out.flush()?;
        Ok(self.out)
    }

    fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
        let left = self.unwritten.checked_sub(bytes.len() as u64);
        self.unwritten = left.ok_or_else(|| invalid("a VTU array was given too many values"))?;
        self.out.write_all(bytes)?;
        while self.unwritten == 0
            && let Some(size) = self.waiting.pop()
        {
            self.out.write_all(&size.to_le_bytes())?;
            self.unwritten = size;
        }
        Ok(())
    }
}

/// The text of a `.pvd` file that lists a file for each time.
pub fn series(files: impl IntoIterator<Item = (f64, String)>) -> String {
    let entry = |(time, file): (f64, String)| {
        format!(
            "<DataSet timestep=\"{time:e}\" file=\"{}\"/>\n",
            markup(&file)
        )
    };
    let entries: String = files.into_iter().map(entry).collect();
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n\
         <Collection>\n{entries}</Collection>\n</VTKFile>\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn every_lattice_point_is_a_node_once() {
        for n in 1..=8 {
            let counts = [(n + 1) * (n + 2) / 2, (n + 1) * (n + 2) * (n + 3) / 6];
            for (cell, count) in [Cell::Triangle(n), Cell::Tetrahedron(n)]
                .into_iter()
                .zip(counts)
            {
                let nodes = cell.nodes();
                let distinct: HashSet<_> =
                    nodes.iter().map(|node| node.map(f64::to_bits)).collect();
                assert_eq!([nodes.len(), distinct.len()], [count; 2]);
                assert!(
                    nodes
                        .iter()
                        .all(|node| (node.iter().sum::<f64>() - 1.0).abs() < 1e-14)
                );
            }
        }
    }

    #[test]
    fn arrays_of_the_wrong_length_are_errors() {
        let start = || Writer::new(Vec::new(), Cell::Triangle(1), 1, 0.0, &[("p", 1)]).unwrap();
        assert!(start().points(&[[0.0; 3]; 4]).is_err());
        let mut writer = start();
        writer.points(&[[0.0; 3]; 3]).unwrap();
        assert!(writer.finish([1]).is_err());
    }
}
