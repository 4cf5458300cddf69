//! Where the figures and tables go.

use std::fs;
use std::path::{Path, PathBuf};

use super::Result;

pub const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// `docs/paper.md`, and its pictures in `docs/paper/`.
pub struct Page {
    docs: PathBuf,
}

impl Page {
    pub fn in_repository() -> Result<Self> {
        let docs = Path::new(REPOSITORY).join("docs");
        fs::create_dir_all(docs.join("paper"))?;
        Ok(Self { docs })
    }

    pub fn picture(&self, name: &str) -> PathBuf {
        self.docs.join(format!("paper/{name}.png"))
    }

    /// Prints a table, and puts it between the page's comments `<!-- name -->` and `<!-- end -->`.
    pub fn set_table(&self, name: &str, rows: &[Vec<String>]) -> Result<()> {
        let mut lines: Vec<String> = rows
            .iter()
            .map(|row| format!("| {} |\n", row.join(" | ")))
            .collect();
        lines.insert(1, format!("{}|\n", "|---".repeat(rows[0].len())));
        let table = lines.concat();
        print!("{table}");

        let (path, start) = (self.docs.join("paper.md"), format!("<!-- {name} -->\n"));
        let text = fs::read_to_string(&path)?;
        let missing = || format!("{} has no place for the table {name}", path.display());
        let (before, rest) = text.split_once(&start).ok_or_else(missing)?;
        let after = &rest[rest.find("<!-- end -->").ok_or_else(missing)?..];
        Ok(fs::write(
            &path,
            format!("{before}{start}\n{table}\n{after}"),
        )?)
    }
}

pub fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).to_vec()
}
