//! Texts that the client can show only as files: the prelude, and explanations. They are saved in
//! the user's cache folder.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use gen_lsp_types::Uri;
use rustc_hash::FxBuildHasher;

use super::uris;

/// How long an explanation is kept.
const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// Saves a copy of a built-in text, such as `prelude.mhs`, and returns its URI.
pub fn save_built_in(name: &str, text: &str) -> io::Result<Uri> {
    save(&folder("")?.join(name), text)
}

/// Saves an explanation and returns its URI. Old explanations are removed.
pub fn save_explanation(text: &str) -> io::Result<Uri> {
    let folder = folder("explanations")?;
    let age = |entry: &fs::DirEntry| entry.metadata().ok()?.modified().ok()?.elapsed().ok();
    for entry in fs::read_dir(&folder)?.flatten() {
        if age(&entry).is_some_and(|age| age > DAY) {
            _ = fs::remove_file(entry.path());
        }
    }
    // Each text gets its own name, because an editor may not read again a file that it has open.
    save(&folder.join(format!("explain-{:016x}.txt", FxBuildHasher.hash_one(text))), text)
}

/// A folder in the cache of this version of minhs.
fn folder(name: &str) -> io::Result<PathBuf> {
    let cache = dirs::cache_dir().ok_or_else(|| io::Error::other("there is no cache folder"))?;
    let folder = cache.join("minhs").join(env!("CARGO_PKG_VERSION")).join(name);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Saves a text, unless it is there already.
fn save(path: &Path, text: &str) -> io::Result<Uri> {
    if !fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        // Another server may be showing the same file, and must never see half of it.
        let unfinished = path.with_added_extension(std::process::id().to_string());
        fs::write(&unfinished, text)?;
        fs::rename(unfinished, path)?;
    }
    Ok(uris::of_path(path))
}
