//! Texts that the client must open as files: the prelude, and explanations. They go in the user's cache.

use std::fmt::Write;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use rustc_hash::FxBuildHasher;

use super::{Failure, Fault};

/// How long an explanation is kept.
const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// A folder of this version's cache.
fn folder(name: &str) -> io::Result<PathBuf> {
    let cache = dirs::cache_dir().ok_or_else(|| io::Error::other("there is no cache folder"))?;
    let folder = cache.join("minhs").join(env!("CARGO_PKG_VERSION")).join(name);
    fs::create_dir_all(&folder).map(|()| folder)
}

/// Saves a text, unless it is there already, and returns its URI.
fn save(folder: &Path, name: &str, text: &str) -> io::Result<String> {
    let path = folder.join(name);
    if fs::read(&path).ok().is_none_or(|old| old != text.as_bytes()) {
        // Another server may be showing the same file, and must never see half of it.
        let unfinished = folder.join(format!("{name}.{}", std::process::id()));
        fs::write(&unfinished, text)?;
        fs::rename(unfinished, &path)?;
    }
    Ok(uri(&path))
}

/// The URI of a copy of the prelude.
pub fn save_prelude(text: &str) -> Result<String, Failure> {
    let saved = folder("").and_then(|folder| save(&folder, "prelude.mhs", text));
    saved.map_err(|error| {
        Failure(Fault::RequestFailed, format!("cannot save a copy of the prelude: {error}"))
    })
}

/// The URI of an explanation. It is named after its text, since an editor need not read again a file that it has open.
pub fn save_explanation(text: &str) -> io::Result<String> {
    let folder = folder("explanations")?;
    let age = |entry: &fs::DirEntry| entry.metadata().ok()?.modified().ok()?.elapsed().ok();
    let old =
        fs::read_dir(&folder)?.flatten().filter(|entry| age(entry).is_some_and(|age| age > DAY));
    old.for_each(|entry| _ = fs::remove_file(entry.path()));
    save(&folder, &format!("explain-{:016x}.txt", FxBuildHasher.hash_one(text)), text)
}

fn uri(path: &Path) -> String {
    let mut uri = String::from(if path.starts_with("/") { "file://" } else { "file:///" });
    for &byte in path.as_os_str().as_encoded_bytes() {
        match byte {
            b'\\' if cfg!(windows) => uri.push('/'),
            _ if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) => uri.push(byte.into()),
            _ => _ = write!(uri, "%{byte:02X}"),
        }
    }
    uri
}

/// The name of the file that a URI ends in.
pub fn name_in(uri: &str) -> String {
    let mut pieces = uri.rsplit('/').next().unwrap_or(uri).split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let byte = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(piece.bytes().skip(if byte.is_some() { 2 } else { 0 }));
    }
    String::from_utf8_lossy(&bytes).into()
}
