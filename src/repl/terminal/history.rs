//! The history file.
//!
//! Each entry is appended before it runs, and the file is never rewritten in place. So no entry is
//! lost to a crash, a full disk or a second REPL. The format is rustyline's, but rustyline's own
//! saving promises none of that.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::console::Console;
use crate::output::Output;
use crate::saving;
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

    /// The saved entries, oldest first. A file that cannot be read is reported later, by `add`.
    pub fn entries(&self) -> Vec<String> {
        let Some(path) = &self.path else { return Vec::new() };
        let lines = open(path, File::options().read(true)).and_then(|file| read_lines(&file));
        let entry = |line: &Vec<u8>| unescape(decode_mostly_utf8(line).0.trim_end_matches('\r'));
        lines.unwrap_or_default().iter().map(entry).collect()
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

/// Opens a history. Anything else is refused, so that no other file is ever changed. A history is
/// a regular file that starts with the header, or that a crash left with only a part of it.
fn open(path: &Path, options: &mut fs::OpenOptions) -> io::Result<File> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    let file = saving::private(options).open(path)?;
    let mut start = Vec::new();
    BufReader::new(&file).take(16).read_until(b'\n', &mut start)?;
    let is_header = start.iter().copied().filter(u8::is_ascii_graphic).eq(*b"#V2");
    if is_header || HEADER.starts_with(&start) {
        Ok(file)
    } else {
        Err(io::Error::other("it is not a history file"))
    }
}

/// The lines after the header. They stay as bytes, so that one that is not UTF-8 is kept as it is.
fn read_lines(mut file: &File) -> io::Result<Vec<Vec<u8>>> {
    file.rewind()?;
    BufReader::new(file)
        .split(b'\n')
        .skip(1)
        .filter(|line| !line.as_ref().is_ok_and(Vec::is_empty))
        .collect()
}

fn save(path: &Path, lines: &[u8]) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        _ = fs::create_dir_all(folder);
    }
    // Another REPL may trim the file at any moment, which puts a new one in its place.
    for _ in 0..100 {
        let file = open(path, File::options().read(true).append(true).create(true))?;
        let is_locked = lock_briefly(&file);
        if !is_at(&file, path) {
            continue;
        }
        append(&file, lines, is_locked)?;
        if is_locked {
            // A file that cannot be trimmed is only longer than it need be.
            _ = trim(&file, path);
            return Ok(());
        } else if is_at(&file, path) {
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
    let written = file.write_all(&[missing, lines].concat());
    // Half an entry is taken back, unless another REPL may be writing too.
    if written.is_err() && is_locked {
        _ = file.set_len(length);
    }
    written
}

/// Replaces the file with one of its latest entries, if it has too many.
fn trim(mut file: &File, path: &Path) -> io::Result<()> {
    let lines = read_lines(file)?;
    if lines.len() <= ENTRIES {
        return Ok(());
    }
    let latest = lines[lines.len() - ENTRIES..].join(&b'\n');
    let mut new = saving::replace(path, &[HEADER, &latest, b"\n"].concat())?;
    // A REPL that gave up waiting for the lock may have added to the old file meanwhile.
    let mut late = Vec::new();
    file.read_to_end(&mut late)?;
    new.write_all(&late)
}

/// Whether a path still leads to a file that was opened by it.
fn is_at(file: &File, path: &Path) -> bool {
    let identity = |metadata: fs::Metadata| {
        cfg_select! {
            unix => {
                use std::os::unix::fs::MetadataExt;
                (metadata.dev(), metadata.ino())
            }
            _ => (metadata.len(), metadata.modified().ok()),
        }
    };
    file.metadata().map(identity).ok() == path.metadata().map(identity).ok()
}
