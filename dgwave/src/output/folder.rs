//! The output folder: the one place that creates, replaces and removes files.
//!
//! A list in `.dgwave/` names the files that runs wrote here, and no other is ever touched.

use std::collections::BTreeSet;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Component, Path, PathBuf};

use crate::InputError;
use crate::error::Error;

const LOCK: &str = ".dgwave/lock";
const LIST: &str = ".dgwave/files";

/// A file of the output that could not be written, or read back.
#[derive(Debug, thiserror::Error)]
#[error("cannot {action} {}: {cause}", path.display())]
pub(crate) struct FileError {
    action: &'static str,
    path: PathBuf,
    cause: io::Error,
}

impl FileError {
    pub fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self {
            action: "write",
            path: path.into(),
            cause,
        }
    }

    pub fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self {
            action: "read",
            path: path.into(),
            cause,
        }
    }
}

impl From<FileError> for Error {
    fn from(error: FileError) -> Self {
        Self::failed(error)
    }
}

/// An output folder that this run alone may write to. Names are relative to it, with `/`.
pub(crate) struct Folder {
    root: PathBuf,
    /// The system drops the lock when the process ends, however it ends.
    _lock: File,
    lock_failure: Option<io::Error>,
    ours: BTreeSet<String>,
    list: Option<File>,
}

fn read_list(root: &Path) -> BTreeSet<String> {
    let text = fs::read_to_string(root.join(LIST)).unwrap_or_default();
    // A line that a kill cut short could name someone else's file.
    let lines = text
        .split_inclusive('\n')
        .filter_map(|line| line.strip_suffix('\n'));
    let inside = |name: &&str| {
        !name.is_empty()
            && Path::new(name)
                .components()
                .all(|c| matches!(c, Component::Normal(_)))
    };
    lines.filter(inside).map(String::from).collect()
}

impl Folder {
    /// Takes the folder, unless another run has it or a file of the user's is in the way of a `planned` one.
    pub fn open(root: &Path, planned: &[String], inputs: &[PathBuf]) -> Result<Self, InputError> {
        let refusal = |message: String| {
            InputError::new(message).with_remedy("choose another folder with --out")
        };
        let unwritable = |cause| {
            refusal(format!(
                "cannot write to the folder {}: {cause}",
                root.display()
            ))
        };
        // Checked first so that a refusal leaves nothing behind, and again once no one else can write.
        if !root.join(LOCK).exists() {
            check_free(root, planned, &read_list(root))?;
        }
        fs::create_dir_all(root.join(".dgwave")).map_err(unwritable)?;
        // Windows cannot lock a file that is open only for appending, and NFS needs one open for writing.
        let lock = OpenOptions::new()
            .create(true)
            .truncate(false)
            .write(true)
            .open(root.join(LOCK))
            .map_err(unwritable)?;
        let lock_failure = judge_lock(root, lock.try_lock())?;
        let ours = read_list(root);
        check_free(root, planned, &ours)?;
        // A folder on the way may be a link, so only whole paths tell.
        let is_ours = |input: &&PathBuf| {
            ours.iter()
                .filter(|own| Path::new(own).file_name() == input.file_name())
                .any(|own| {
                    root.join(own)
                        .canonicalize()
                        .is_ok_and(|own| own == **input)
                })
        };
        if let Some(input) = inputs.iter().find(is_ours) {
            return Err(refusal(format!(
                "the case reads {}, which this run would replace",
                input.display()
            )));
        }
        Ok(Self {
            root: root.into(),
            _lock: lock,
            lock_failure,
            ours,
            list: None,
        })
    }

    /// The bytes that a run may write to a folder, with those that it replaces, if the system tells.
    pub fn room(root: &Path) -> Option<u64> {
        let whole = std::path::absolute(root).ok()?;
        let disk = fs4::statvfs(whole.ancestors().find(|path| path.is_dir())?).ok()?;
        let size = |name: &String| Some(root.join(name).symlink_metadata().ok()?.len());
        let replaced: u64 = read_list(root).iter().filter_map(size).sum();
        // Some network file systems give their size as zero.
        (disk.total_space() > 0).then(|| disk.available_space().saturating_add(replaced))
    }

    /// Why nothing keeps another run out of the folder, if that is so.
    pub fn lock_failure(&self) -> Option<&io::Error> {
        self.lock_failure.as_ref()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    /// Removes what earlier runs wrote, but for the files to `keep`.
    pub fn clear(&mut self, keep: &[String]) -> Result<(), FileError> {
        let keep: BTreeSet<_> = keep.iter().collect();
        let stale: Vec<_> = self
            .ours
            .iter()
            .filter(|name| !keep.contains(name))
            .cloned()
            .collect();
        self.remove(&stale)
    }

    /// Removes files of ours, and the folders that this empties.
    pub fn remove(&mut self, names: &[impl AsRef<str>]) -> Result<(), FileError> {
        let mut folders = BTreeSet::new();
        for name in names.iter().map(AsRef::as_ref) {
            if self.ours.remove(name) {
                let path = self.path(name);
                remove_if_there(&path).map_err(FileError::writing(&path))?;
                folders.extend(name.rsplit_once('/').map(|(folder, _)| folder));
            }
        }
        for folder in folders {
            // This fails, as it should, where something else is in the folder.
            let _ = fs::remove_dir(self.path(folder));
        }
        let text: String = self.ours.iter().flat_map(|name| [name, "\n"]).collect();
        self.list = None;
        self.rename_into_place(LIST, &text)
    }

    /// Writes a small file so that a kill leaves either the old one or the new.
    pub fn swap(&mut self, name: &str, text: &str) -> Result<(), FileError> {
        self.claim(name)
            .map_err(FileError::writing(&self.path(name)))?;
        self.rename_into_place(name, text)
    }

    fn rename_into_place(&self, name: &str, text: &str) -> Result<(), FileError> {
        let (path, fresh) = (self.path(name), self.path(".dgwave/new"));
        fs::write(&fresh, text)
            .and_then(|()| fs::rename(&fresh, &path))
            .map_err(FileError::writing(&path))
    }

    /// Notes that a file is ours. That comes before it is made, so a kill between the two does no harm.
    fn claim(&mut self, name: &str) -> io::Result<()> {
        if self.ours.contains(name) {
            return Ok(());
        }
        if self.path(name).symlink_metadata().is_ok() {
            return Err(io::Error::new(
                ErrorKind::AlreadyExists,
                "a file that dgwave did not write has appeared there",
            ));
        }
        let list = match self.list.take() {
            Some(list) => list,
            None => OpenOptions::new()
                .create(true)
                .append(true)
                .open(self.path(LIST))?,
        };
        self.list
            .insert(list)
            .write_all(format!("{name}\n").as_bytes())?;
        self.ours.insert(name.into());
        Ok(())
    }

    /// Makes an empty file.
    pub fn create(&mut self, name: &str) -> Result<File, FileError> {
        let path = self.path(name);
        let mut create = || {
            self.claim(name)?;
            fs::create_dir_all(path.parent().unwrap_or(&self.root))?;
            // Writing through a link would change the file at its other end.
            remove_if_there(&path)?;
            File::create_new(&path)
        };
        create().map_err(FileError::writing(&path))
    }

    /// Opens a file of ours to go on after its first `length` bytes.
    pub fn reopen(&mut self, name: &str, length: u64) -> Result<File, FileError> {
        let path = self.path(name);
        let open = || {
            // Windows cannot cut short a file that is open only for appending.
            let mut file = OpenOptions::new().write(true).open(&path)?;
            file.set_len(length)?;
            file.seek(io::SeekFrom::End(0)).map(|_| file)
        };
        open().map_err(FileError::writing(&path))
    }

    pub fn write(&mut self, name: &str, bytes: impl AsRef<[u8]>) -> Result<(), FileError> {
        self.write_with(name, |file| file.write_all(bytes.as_ref()))
    }

    /// Writes a whole file, or leaves none.
    pub fn write_with(
        &mut self,
        name: &str,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), FileError> {
        let mut file = BufWriter::with_capacity(1 << 16, self.create(name)?);
        let outcome = fill(&mut file).and_then(|()| file.flush());
        drop(file);
        let path = self.path(name);
        if outcome.is_err() {
            let _ = fs::remove_file(&path);
        }
        outcome.map_err(FileError::writing(&path))
    }

    /// Writes a file so that, whatever happens, the disk holds all of the old one or all of the new.
    pub fn replace(
        &mut self,
        name: &str,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), FileError> {
        let (partial, path) = (format!("{name}.partial"), self.path(name));
        self.claim(name).map_err(FileError::writing(&path))?;
        self.write_with(&partial, |file| {
            fill(file)?;
            file.flush()?;
            sync(file.get_ref())
        })?;
        self.sync(LIST)?;
        fs::rename(self.path(&partial), &path).map_err(FileError::writing(&path))?;
        // Not every system can sync a folder; then a power cut may bring the old file back, whole.
        let _ =
            File::open(path.parent().unwrap_or(&self.root)).and_then(|folder| folder.sync_all());
        Ok(())
    }

    /// Waits until a file is on the disk. One that the user has since moved away is no concern.
    pub fn sync(&self, name: &str) -> Result<(), FileError> {
        let path = self.path(name);
        match OpenOptions::new().write(true).open(&path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(()),
            opened => opened
                .and_then(|file| sync(&file))
                .map_err(FileError::writing(&path)),
        }
    }
}

/// Refuses a folder that another run has locked, and gives any other cause of a failure.
///
/// Many clusters' file systems have no locks, say so in many ways, and must still be usable.
fn judge_lock(
    root: &Path,
    attempt: Result<(), TryLockError>,
) -> Result<Option<io::Error>, InputError> {
    match attempt {
        Ok(()) => Ok(None),
        Err(TryLockError::Error(cause)) => Ok(Some(cause)),
        Err(TryLockError::WouldBlock) => {
            let error = InputError::new(format!("another run is writing to {}", root.display()));
            Err(error.with_remedy("wait for it to end, or choose another folder with --out"))
        }
    }
}

/// Waits until a file is on the disk, on a file system that can tell.
pub(super) fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|cause| match cause.kind() {
        ErrorKind::Unsupported | ErrorKind::InvalidInput => Ok(()),
        _ => Err(cause),
    })
}

fn remove_if_there(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() != ErrorKind::NotFound => Err(cause),
        _ => Ok(()),
    }
}

fn check_free(root: &Path, planned: &[String], ours: &BTreeSet<String>) -> Result<(), InputError> {
    let there = |name: &str| root.join(name).symlink_metadata().is_ok();
    let folders: BTreeSet<_> = planned
        .iter()
        .filter_map(|name| Some(name.rsplit_once('/')?.0))
        .collect();
    let not_folders = folders
        .into_iter()
        .filter(|name| there(name) && !root.join(name).is_dir());
    let foreign = |name: &&str| there(name) && (!ours.contains(*name) || root.join(name).is_dir());
    match not_folders
        .chain(planned.iter().map(String::as_str).filter(foreign))
        .next()
    {
        None => Ok(()),
        Some(name) => {
            let error = InputError::new(format!(
                "{} is in the way, and no earlier run wrote it",
                root.join(name).display()
            ));
            Err(error.with_remedy("move it, or choose another folder with --out"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_another_run_makes_the_lock_a_refusal() {
        let judge = |failure| judge_lock(Path::new("out"), Err(failure));
        assert!(judge(TryLockError::WouldBlock).is_err());
        // Linux's EINVAL, ENOLCK, ENOSYS, EOPNOTSUPP and ENOTSUPP.
        for code in [22, 37, 38, 95, 524] {
            let cause = judge(TryLockError::Error(io::Error::from_raw_os_error(code)));
            assert_eq!(cause.unwrap().unwrap().raw_os_error(), Some(code));
        }
    }
}
