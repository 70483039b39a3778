//! History on disk. Each entry is appended before it runs, and the file is never rewritten in place, so neither a
//! crash, a full disk nor a second REPL loses any. rustyline's own saving promises none of that; the format is its.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::console::Console;
use crate::output::Output;
use crate::source::decode_mostly_utf8;

/// How many entries are kept.
pub const ENTRIES: usize = 10_000;

const HEADER: &[u8] = b"#V2\n";

/// The history file.
pub struct History {
    path: Option<PathBuf>,
    console: Console,
    /// The lines that could not be written yet. They are tried again with the next entry.
    unsaved: String,
}

impl History {
    /// Finds the file.
    pub fn new(console: Console) -> History {
        let default = || Some(dirs::data_dir()?.join("minhs").join("history"));
        let path = std::env::var_os("MINHS_HISTORY").map(PathBuf::from).or_else(default);
        let path =
            path.filter(|path| !path.as_os_str().is_empty() && path != Path::new("/dev/null"));
        History { path, console, unsaved: String::new() }
    }

    /// The saved entries, oldest first. A file that cannot be read is reported when it cannot be added to.
    pub fn entries(&self) -> Vec<String> {
        let lines = self
            .path
            .as_ref()
            .and_then(|path| read_lines(&open(path, File::options().read(true)).ok()?).ok());
        lines
            .iter()
            .flatten()
            .map(|line| unescape(decode_mostly_utf8(line).0.trim_end_matches('\r')))
            .collect()
    }

    /// Saves an entry, or says once that it cannot.
    pub fn add(&mut self, entry: &str) {
        let Some(path) = &self.path else { return };
        let has_warned = !self.unsaved.is_empty();
        self.unsaved += &(entry.replace('\\', "\\\\").replace('\n', "\\n") + "\n");
        match save(path, self.unsaved.as_bytes()) {
            Ok(()) => self.unsaved.clear(),
            Err(_) if has_warned => {}
            Err(error) => {
                self.console.note(&format!(
                    "(history is not being saved: cannot write {}: {error})",
                    path.display()
                ));
            }
        }
    }
}

fn unescape(line: &str) -> String {
    line.split("\\\\").map(|part| part.replace("\\n", "\n")).collect::<Vec<_>>().join("\\")
}

/// Opens a history: a regular file that starts with the header, or with as much of it as there is room for.
fn open(path: &Path, options: &mut fs::OpenOptions) -> io::Result<File> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    let (file, mut start) = (platform::private(options).open(path)?, Vec::new());
    BufReader::new(&file).take(16).read_until(b'\n', &mut start)?;
    let is_header = start.iter().copied().filter(u8::is_ascii_graphic).eq(*b"#V2");
    if is_header || HEADER.starts_with(&start) {
        Ok(file)
    } else {
        Err(io::Error::other("it is not a history file"))
    }
}

/// The lines after the header. They stay bytes, so that a stray one spoils nothing.
fn read_lines(mut file: &File) -> io::Result<Vec<Vec<u8>>> {
    file.rewind()?;
    BufReader::new(file)
        .split(b'\n')
        .skip(1)
        .filter(|line| !line.as_ref().is_ok_and(Vec::is_empty))
        .collect()
}

fn save(path: &Path, lines: &[u8]) -> io::Result<()> {
    path.parent().into_iter().for_each(|folder| _ = fs::create_dir_all(folder));
    // Another REPL may trim the file at any moment, which puts a new one in its place.
    for _ in 0..100 {
        let file = open(path, File::options().read(true).append(true).create(true))?;
        let is_locked = lock_briefly(&file);
        if !platform::is_at(&file, path) {
            continue;
        }
        append(&file, lines, is_locked)?;
        if is_locked {
            // A file that cannot be trimmed is only longer than it need be.
            _ = trim(&file, path);
            return Ok(());
        } else if platform::is_at(&file, path) {
            return Ok(());
        }
    }
    Err(ErrorKind::ResourceBusy.into())
}

/// Takes the lock, unless that means a wait that a person would notice.
fn lock_briefly(file: &File) -> bool {
    for _ in 0..20 {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
            result => return result.is_ok(),
        }
    }
    false
}

/// Adds lines in one write, after ending the header or the last line if that was left unfinished.
fn append(mut file: &File, lines: &[u8], is_locked: bool) -> io::Result<()> {
    let length = file.metadata()?.len();
    let missing = if length < HEADER.len() as u64 {
        &HEADER[length as usize..]
    } else {
        let mut last = [0];
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
        if last == *b"\n" { &[][..] } else { b"\n" }
    };
    // Half an entry is taken back, unless others may be writing too.
    file.write_all(&[missing, lines].concat())
        .inspect_err(|_| _ = is_locked.then(|| file.set_len(length)))
}

/// If the file has too many entries, writes the latest beside it and renames that over it.
fn trim(mut file: &File, path: &Path) -> io::Result<()> {
    let lines = read_lines(file)?;
    if lines.len() <= ENTRIES {
        return Ok(());
    }
    let target = path.canonicalize()?;
    let beside = target.with_added_extension(format!("{}.new", std::process::id()));
    let mut new = platform::private(File::options().append(true).create_new(true)).open(&beside)?;
    let mut replace = || {
        platform::copy_owner(file, &new)?;
        new.set_permissions(file.metadata()?.permissions())?;
        new.write_all(&[HEADER, &lines[lines.len() - ENTRIES..].join(&b'\n'), b"\n"].concat())?;
        new.sync_all()?;
        fs::rename(&beside, &target)
    };
    replace().inspect_err(|_| _ = fs::remove_file(&beside))?;
    // A REPL that gave up waiting for the lock may have added to the old file meanwhile.
    let mut late = Vec::new();
    file.read_to_end(&mut late)?;
    new.write_all(&late)
}

#[cfg(unix)]
mod platform {
    use std::fs::{File, OpenOptions};
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
    use std::{io, path::Path};

    /// Makes a file that is created readable by its owner alone.
    pub fn private(options: &mut OpenOptions) -> &mut OpenOptions {
        options.mode(0o600)
    }

    /// Whether the path still leads to this file.
    pub fn is_at(file: &File, path: &Path) -> bool {
        let identity = |metadata: std::fs::Metadata| (metadata.dev(), metadata.ino());
        file.metadata().map(identity).ok() == path.metadata().map(identity).ok()
    }

    /// Gives one file the owner and group of another.
    pub fn copy_owner(from: &File, to: &File) -> io::Result<()> {
        from.metadata().and_then(|old| fchown(to, Some(old.uid()), Some(old.gid())))
    }
}

#[cfg(not(unix))]
mod platform {
    use std::fs::{File, OpenOptions};
    use std::{io, path::Path};

    pub fn private(options: &mut OpenOptions) -> &mut OpenOptions {
        options
    }

    pub fn is_at(file: &File, path: &Path) -> bool {
        let identity = |metadata: std::fs::Metadata| (metadata.len(), metadata.modified().ok());
        file.metadata().map(identity).ok() == path.metadata().map(identity).ok()
    }

    pub fn copy_owner(_: &File, _: &File) -> io::Result<()> {
        Ok(())
    }
}
