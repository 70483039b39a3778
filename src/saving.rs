//! Changing a user's file without risking it.
//!
//! The new contents go into a file beside the old one, which is then renamed over it. A crash or a
//! full disk therefore leaves either the old file or the new one, and never a part of either.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16LE, WINDOWS_1252};
use rustc_hash::FxHashMap;

use crate::source::{Source, decode_mostly_utf8, read_bytes};

/// Gives a new text to the file that `old` was read from, and keeps its encoding and line ends.
pub fn rewrite(old: &Source, new_text: &str) -> io::Result<()> {
    let Some(path) = old.path().filter(|path| path.is_file()) else {
        return Err(io::Error::other("it is not a regular file"));
    };
    // The administrator may write to any file, but a read-only one is not meant to be changed.
    if path.metadata()?.permissions().readonly() || File::options().write(true).open(path).is_err()
    {
        return Err(io::Error::other("it is read-only"));
    }

    let old_bytes = read_bytes(path)?;
    let holds = |bytes: &[u8], text: &str| {
        Source::from_file_bytes(path, bytes).is_ok_and(|source| source.text() == text)
    };
    if !holds(&old_bytes, old.text()) {
        return Err(io::Error::other("it has changed since it was read"));
    }
    let new_bytes = encode_like(&old_bytes, new_text);
    if encode_like(&old_bytes, old.text()) != old_bytes || !holds(&new_bytes, new_text) {
        return Err(io::Error::other("its encoding cannot be kept; save it as UTF-8 first"));
    }
    replace(path, &new_bytes).map(drop)
}

/// Replaces the contents of a file, and returns the new file, open for appending.
/// It keeps the old one's mode and owner, and a symbolic link to it stays a link.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<File> {
    // With this signal blocked, a write past `ulimit -f` is an error rather than the process's end.
    #[cfg(unix)]
    nix::sys::signal::SigSet::from(nix::sys::signal::SIGXFSZ).thread_block()?;

    let target = path.canonicalize()?;
    let old = target.metadata()?;
    let beside = target.with_file_name(format!(".minhs-{}.new", std::process::id()));
    let mut new = private(File::options().append(true).create_new(true)).open(&beside)?;

    let mut fill_and_rename = || {
        copy_owner(&old, &new)?;
        new.set_permissions(old.permissions())?;
        new.write_all(contents)?;
        new.sync_all()?;
        fs::rename(&beside, &target)
    };
    fill_and_rename().inspect_err(|_| _ = fs::remove_file(&beside))?;
    Ok(new)
}

/// Makes a file that these options create readable only by its owner.
pub fn private(options: &mut fs::OpenOptions) -> &mut fs::OpenOptions {
    cfg_select! {
        unix => std::os::unix::fs::OpenOptionsExt::mode(options, 0o600),
        _ => options,
    }
}

#[cfg(unix)]
fn copy_owner(old: &Metadata, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let made = new.metadata()?;
    // Some file systems refuse even a change to the same owner.
    if (made.uid(), made.gid()) == (old.uid(), old.gid()) {
        return Ok(());
    }
    fchown(new, Some(old.uid()), Some(old.gid()))
        .map_err(|_| io::Error::other("its owner and group cannot be kept"))
}

#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}

/// A text as bytes, with the byte-order mark, the encoding and the line ends of some other bytes.
fn encode_like(old: &[u8], text: &str) -> Vec<u8> {
    let (encoding, mark_length) = Encoding::for_bom(old).unwrap_or((UTF_8, 0));
    let (mark, old) = old.split_at(mark_length);

    // Reading turns the lone `\r`s of classic Mac OS into `\n`s.
    let old_text = encoding.decode_without_bom_handling(old).0;
    let has_mac_lines = old_text.contains('\r') && !old_text.contains('\n');
    let line_end = if has_mac_lines { '\r' } else { '\n' };
    let text = text.replace('\n', &line_end.to_string());

    let body = if encoding == UTF_8 {
        encode_lines_like(old, &text, line_end)
    } else if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    };
    [mark, &body].concat()
}

/// Encodes a text for a file of UTF-8, of Windows-1252, or of a mixture of the two. A line that
/// was there before keeps its bytes. A new line is UTF-8, unless the file is all Windows-1252.
fn encode_lines_like(old: &[u8], text: &str, line_end: char) -> Vec<u8> {
    let old_lines = old.split_inclusive(|&byte| byte == line_end as u8);
    let bytes_of: FxHashMap<String, &[u8]> =
        old_lines.map(|line| (decode_mostly_utf8(line).0, line)).collect();
    let is_windows_1252 = !old.is_ascii() && old.utf8_chunks().all(|it| it.valid().is_ascii());

    let mut bytes = Vec::with_capacity(old.len());
    for line in text.split_inclusive(line_end) {
        match bytes_of.get(line) {
            Some(kept) => bytes.extend_from_slice(kept),
            None if is_windows_1252 => bytes.extend_from_slice(&WINDOWS_1252.encode(line).0),
            None => bytes.extend_from_slice(line.as_bytes()),
        }
    }
    bytes
}
