use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use super::*;
use crate::keys::SessionName;

fn name(name: &str) -> SessionName {
    name.parse().unwrap()
}

fn files(folder: &Path) -> Vec<String> {
    let mut names: Vec<String> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn name_is_text_that_is_safe_as_a_file_and_as_an_argument() {
    for good in ["work", "7", "my project", "a.b-c_d", "été", "it's", &"x".repeat(64)] {
        assert_eq!(shell_words::split(&name(good).quoted()).unwrap(), [good]);
    }
    for bad in
        ["", ".", "..", "../x", "a/b", ".hidden", "-x", " a", "a ", "a\nb", "a\x1b[m", "a\0", &"x".repeat(65)]
    {
        assert!(bad.parse::<SessionName>().is_err(), "{bad:?}");
    }
}

#[test]
fn folder_is_made_private_and_one_that_others_could_use_is_refused() {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("sockets");
    let problem =
        |path: &Path| SocketFolder::create(path).err().map(|error| error.to_string()).unwrap_or_default();
    assert!(SocketFolder::open(&path).is_err_and(|error| error.is_missing()));
    assert_eq!(problem(&path), "");
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o700);

    std::os::unix::fs::symlink(&path, home.path().join("link")).unwrap();
    std::fs::write(home.path().join("file"), "").unwrap();
    for other in ["link", "link/", "link/.", "file"] {
        assert!(problem(&home.path().join(other)).contains("not a folder"), "{other}");
    }
    for mode in [0o755, 0o770, 0o701] {
        std::fs::set_permissions(&path, PermissionsExt::from_mode(mode)).unwrap();
        assert!(problem(&path).ends_with(&format!("its mode is 0{mode:o}, and must be 0700")));
    }

    // Root can give a folder away, and anybody else can look at one of root's.
    let is_given = std::os::unix::fs::chown(&path, Some(65534), None).is_ok();
    assert!(problem(if is_given { &path } else { Path::new("/usr") }).ends_with("belongs to another user"));
}

#[test]
fn of_many_claims_at_once_one_wins_and_its_end_leaves_no_file() {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("sockets");
    for _ in 0..20 {
        let outcomes: Vec<_> = std::thread::scope(|scope| {
            let threads: Vec<_> =
                (0..8).map(|_| scope.spawn(|| Listener::claim(&path, &name("one")))).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        assert_eq!(outcomes.iter().filter(|outcome| matches!(outcome, Err(ClaimError::Taken(_)))).count(), 7);
        assert_eq!(files(&path), ["one.sock"]);
        outcomes.into_iter().flatten().next().unwrap().remove();
        assert_eq!(files(&path), [""; 0]);
    }
}

#[test]
fn folder_too_deep_for_a_sockets_address_still_serves() {
    let home = tempfile::tempdir().unwrap();
    let longest = name(&"n".repeat(64));
    let listener = Listener::claim(&home.path().join("d".repeat(200)), &longest).unwrap();
    let stream = ServerStream::connect(listener.folder(), &longest).unwrap();
    assert_eq!(stream.pid(), std::process::id());
    assert!(listener.accept().unwrap().is_some());
}

#[test]
fn listener_that_has_lost_its_name_leaves_the_new_owners_socket() {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("sockets");
    let first = Listener::claim(&path, &name("a")).unwrap();
    std::fs::remove_file(path.join("a.sock")).unwrap();
    let second = Listener::claim(&path, &name("a")).unwrap();
    assert!(!first.is_in_place());
    first.remove();
    assert!(second.is_in_place());
}
