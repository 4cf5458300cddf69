//! `dgwave new`.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;

use crate::InputError;
use crate::error::Error;

const TEMPLATE_2D: &str = include_str!("../../templates/case2d.toml");
const TEMPLATE_3D: &str = include_str!("../../templates/case3d.toml");

pub(super) fn write(path: &Path, three_dimensional: bool) -> Result<(), Error> {
    let shown = path.display().to_string();
    let refusal = |cause: std::io::Error| match cause.kind() {
        ErrorKind::AlreadyExists if path.exists() => {
            InputError::new(format!("{shown} already exists"))
                .with_remedy("choose another name, or delete it first")
        }
        _ => InputError::new(format!("cannot create {shown}: {cause}"))
            .with_remedy("choose a place that you may write to"),
    };
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .map_err(refusal)?;
    let mut file = File::create_new(path).map_err(refusal)?;
    let template = if three_dimensional {
        TEMPLATE_3D
    } else {
        TEMPLATE_2D
    };
    file.write_all(template.as_bytes())
        .map_err(|cause| Error::failed(format!("cannot write {shown}: {cause}")))?;
    let quote = if shown.contains(' ') { "\"" } else { "" };
    crate::console::tell(format_args!(
        "wrote {shown}; run it with\n  dgwave run {quote}{shown}{quote}"
    ));
    Ok(())
}
