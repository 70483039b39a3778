//! Between paths and `file:` URIs.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;

/// The URI of an absolute path.
pub fn of_path(path: &Path) -> Uri {
    let mut uri = String::from(if path.starts_with("/") { "file://" } else { "file:///" });
    for &byte in path.as_os_str().as_encoded_bytes() {
        match byte {
            b'\\' if cfg!(windows) => uri.push('/'),
            _ if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) => uri.push(byte.into()),
            _ => uri += &format!("%{byte:02X}"),
        }
    }
    Uri(uri)
}

/// The path of the file that a URI names. A text that was never saved, `untitled:1`, has none.
pub fn to_path(Uri(uri): &Uri) -> Option<PathBuf> {
    let path = uri.strip_prefix("file:")?;
    let path = decoded(path.strip_prefix("//").filter(|it| it.starts_with('/')).unwrap_or(path));
    // On Windows, `file:///c:/a.mhs` is `c:/a.mhs`.
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    Some(path[usize::from(has_drive)..].into())
}

/// Some text without its escapes: `week%203` is `week 3`.
fn decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into()
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use super::*;

    #[test]
    fn a_path_survives_being_a_uri() {
        for path in ["/a.mhs", "/week 3/démo.mhs", "/100%/#1?.mhs"] {
            assert_eq!(to_path(&of_path(Path::new(path))), Some(path.into()));
        }
        assert_eq!(to_path(&"file:/a%.mhs".into()), Some("/a%.mhs".into()));
        assert_eq!(to_path(&"untitled:1".into()), None);
    }
}
