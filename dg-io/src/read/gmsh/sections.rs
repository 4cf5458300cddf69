//! Walks through a file's sections, and gathers what they hold.

use super::contents::{Contents, Link};
use super::cursor::{Binary, Cursor};
use super::{version2, version4};
use crate::read::encoding::{narrow, refuse_foreign};
use crate::read::error::Result;
use crate::read::{Reason, decode};

const SAVE_AGAIN: &str =
    "save it again with Mesh.MshFileVersion = 4.1: gmsh old.msh -save -format msh41 -o new.msh";

#[derive(Clone, Copy, PartialEq)]
enum Version {
    Two,
    Four,
}

pub(super) fn read(bytes: &[u8]) -> Result<Contents> {
    refuse_foreign(bytes, "a Gmsh mesh")?;
    let mut cursor = Cursor::new(bytes);
    let undecoded = header(&mut cursor);
    if cursor.in_binary_file {
        let (version, binary) = undecoded?;
        return body(cursor, version, binary);
    }
    let text = decode(bytes).map_err(|mut error| {
        if let Reason::WrongKind { wanted, .. } = &mut error.fault {
            *wanted = "a Gmsh mesh";
        }
        error
    })?;
    let mut cursor = Cursor::new(text.as_bytes());
    let (version, binary) = header(&mut cursor)?;
    body(cursor, version, binary)
}

/// The name of the next section, in lower case. Like Gmsh, this passes over anything between sections.
fn next_section(cursor: &mut Cursor) -> Option<String> {
    loop {
        if let Some(rest) = cursor.line()?.strip_prefix(b"$") {
            let name = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric());
            return Some(
                name.map(|&byte| char::from(byte.to_ascii_lowercase()))
                    .collect(),
            );
        }
    }
}

fn skip_section(cursor: &mut Cursor, name: &str) -> Result<()> {
    while let Some(next) = next_section(cursor) {
        if next.strip_prefix("end") == Some(name) {
            return Ok(());
        }
    }
    Err(cursor.error(Reason::truncated(format!(
        "the end of its section ${name:.40}"
    ))))
}

fn end_section(cursor: &mut Cursor, name: &str) -> Result<()> {
    let end = format!("$End{name}");
    let word = cursor.word(&end)?;
    if word.eq_ignore_ascii_case(end.as_bytes()) {
        Ok(())
    } else {
        Err(cursor.unexpected(&end, word))
    }
}

fn header(cursor: &mut Cursor) -> Result<(Version, Option<Binary>)> {
    if cursor.peek().is_none() {
        return Err(Reason::Empty { wanted: "mesh" }.into());
    }
    loop {
        match next_section(cursor).as_deref() {
            Some("meshformat") => break,
            Some("nod") => {
                return Err(cursor.error(Reason::unsupported(
                    "the file is in MSH format 1",
                    SAVE_AGAIN,
                )));
            }
            Some(other) => skip_section(cursor, other)?,
            None => {
                let remedy =
                    "give a .msh file that Gmsh wrote, as with gmsh -3 model.geo (-2 in 2D)";
                return Err(Reason::invalid(
                    "is not a Gmsh mesh, since it has no $MeshFormat",
                    remedy,
                )
                .into());
            }
        }
    }
    let number = cursor.real("the format's version")?;
    let is_binary = cursor.integer("0 for text or 1 for binary")? != 0;
    cursor.in_binary_file = is_binary;
    let version = match number {
        2.0..3.0 => Version::Two,
        4.1 => Version::Four,
        _ => {
            return Err(Reason::unsupported(
                format!("the file is in MSH format {number:.1}"),
                SAVE_AGAIN,
            )
            .into());
        }
    };
    let data_size = cursor.integer("the size of the data")?;
    let mut binary = None;
    if is_binary {
        let size_bytes = match (version, data_size) {
            (Version::Two, 8) | (Version::Four, 4) => 4,
            (Version::Four, 8) => 8,
            _ => {
                let cause = format!("the file's numbers are {data_size} bytes long");
                return Err(
                    cursor.error(Reason::unsupported(cause, "save it with Mesh.Binary = 0"))
                );
            }
        };
        cursor.line();
        let big_endian = match cursor.raw("the mark of the byte order")? {
            [1, 0, 0, 0] => false,
            [0, 0, 0, 1] => true,
            other => {
                return Err(
                    cursor.unexpected("the binary number 1, which shows the byte order", &other)
                );
            }
        };
        binary = Some(Binary {
            big_endian,
            size_bytes,
        });
    }
    end_section(cursor, "MeshFormat")?;
    Ok((version, binary))
}

fn body(mut cursor: Cursor, version: Version, binary: Option<Binary>) -> Result<Contents> {
    let cursor = &mut cursor;
    let mut contents = Contents::default();
    let mut entities = version4::Entities::default();
    while let Some(name) = next_section(cursor) {
        // Version 2 turns to binary only after a section's count.
        cursor.binary = binary.filter(|_| version == Version::Four && name != "physicalnames");
        let end = match (name.as_str(), version) {
            ("physicalnames", _) => physical_names(cursor, &mut contents).map(|()| "PhysicalNames"),
            ("nodes", Version::Two) => {
                version2::nodes(cursor, binary, false, &mut contents).map(|()| "Nodes")
            }
            ("parametricnodes", Version::Two) => {
                version2::nodes(cursor, binary, true, &mut contents).map(|()| "ParametricNodes")
            }
            ("elements", Version::Two) => {
                version2::elements(cursor, binary, &mut contents).map(|()| "Elements")
            }
            ("periodic", _) => periodic(cursor, version, &mut contents).map(|()| "Periodic"),
            ("entities", Version::Four) => entities
                .read(cursor, false, &mut contents)
                .map(|()| "Entities"),
            ("partitionedentities", Version::Four) => entities
                .read(cursor, true, &mut contents)
                .map(|()| "PartitionedEntities"),
            ("nodes", Version::Four) => version4::nodes(cursor, &mut contents).map(|()| "Nodes"),
            ("elements", Version::Four) => {
                version4::elements(cursor, &mut contents).map(|()| "Elements")
            }
            _ => {
                skip_section(cursor, &name)?;
                continue;
            }
        }?;
        end_section(cursor, end)?;
    }
    match version {
        Version::Two => version2::merge_copies(&mut contents)?,
        Version::Four => entities.apply(&mut contents)?,
    }
    Ok(contents)
}

fn physical_names(cursor: &mut Cursor, contents: &mut Contents) -> Result<()> {
    for _ in 0..cursor.count("physical names")? {
        let first = cursor.group()?;
        // Before version 2.1 a name had no dimension.
        let (dimensions, number) = match cursor.peek() {
            Some(b'"') => (0..=3, first),
            _ => (first as usize..=first as usize, cursor.group()?),
        };
        let line = narrow(cursor.line().unwrap_or_default());
        let line = line.trim_start_matches([';', ' ', '\t']);
        let name = line
            .strip_prefix('"')
            .and_then(|rest| rest.split('"').next())
            .unwrap_or(line);
        for dimension in dimensions.filter(|_| !name.is_empty()) {
            contents.names.insert((dimension, number), name.to_owned());
        }
    }
    Ok(())
}

fn periodic(cursor: &mut Cursor, version: Version, contents: &mut Contents) -> Result<()> {
    for _ in 0..cursor.count("periodic links")? {
        let dimension = cursor.dimension()?;
        cursor.integer("a periodic entity")?;
        cursor.integer("the entity that it copies")?;
        let values = match version {
            Version::Four => cursor.count("values in an affine map")?,
            Version::Two if matches!(cursor.peek(), Some(b'A' | b'a')) => {
                cursor.word("Affine").map(|_| 16)?
            }
            Version::Two => 0,
        };
        let affine: Vec<f64> = (0..values)
            .map(|_| cursor.real("a value of an affine map"))
            .collect::<Result<_>>()?;
        let mut pairs = vec![];
        for _ in 0..cursor.count("pairs of periodic nodes")? {
            pairs.push([
                cursor.size("a periodic node")?,
                cursor.size("the node that it copies")?,
            ]);
        }
        contents.links.push(Link {
            dimension,
            affine: affine.try_into().ok(),
            pairs,
        });
    }
    Ok(())
}
