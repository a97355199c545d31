//! Reading `text/uri-list`, in which files are dropped.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;

/// Returns the path of each file that is on the machine `own_host`, and every other URI as it stands.
pub fn parse(list: &[u8], own_host: &[u8]) -> Vec<OsString> {
    // Some programs end the list with a NUL.
    let lines = list.split(|byte| b"\r\n\0".contains(byte));
    let uris = lines.filter(|line| !line.is_empty() && !line.starts_with(b"#"));
    uris.map(|uri| OsString::from_vec(local_path(uri, own_host).unwrap_or_else(|| uri.into()))).collect()
}

fn local_path(uri: &[u8], own_host: &[u8]) -> Option<Vec<u8>> {
    let (scheme, mut path) = uri.split_at_checked("file:".len())?;
    let mut host: &[u8] = b"";
    if let Some(rest) = path.strip_prefix(b"//") {
        (host, path) = rest.split_at(memchr::memchr(b'/', rest)?);
    }
    let is_local = [b"", &b"localhost"[..], own_host].iter().any(|name| host.eq_ignore_ascii_case(name));
    let decoded: Vec<u8> = percent_encoding::percent_decode(path).collect();
    let is_path = path.starts_with(b"/") && !decoded.contains(&0);
    (scheme.eq_ignore_ascii_case(b"file:") && is_local && is_path).then_some(decoded)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(list: &str) -> Vec<Vec<u8>> {
        parse(list.as_bytes(), b"here").into_iter().map(OsString::into_vec).collect()
    }

    #[test]
    fn files_of_this_machine_become_paths() {
        let list = "# note\r\nfile:///a%20b\r\nfile://localhost/%ff\nFILE://Here/100%\r\n\r\nfile:/%23c\0";
        assert_eq!(parsed(list), [&b"/a b"[..], b"/\xff", b"/100%", b"/#c"]);
    }

    #[test]
    fn other_uris_stay_as_they_are() {
        for uri in ["https://a.test/a%20b", "file://there/a%20b", "file:a", "file://here", "file:///%00", "é"]
        {
            assert_eq!(parsed(uri), [uri.as_bytes()]);
        }
    }
}
