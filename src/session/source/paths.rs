//! Where a file that the output has named may be on this machine.

use std::path::{Component, Path, PathBuf};

use crate::session::text::{Location, expand_home};

/// The places to look for a source file.
pub struct SearchPath<'a> {
    /// What a relative name may be relative to, the likeliest first.
    pub directories: Vec<PathBuf>,
    /// Directories of another machine, each with its place on this one.
    pub path_map: &'a [(PathBuf, PathBuf)],
}

impl SearchPath<'_> {
    /// The paths to try, the likeliest first. They need not exist, since finding that out can block.
    pub(super) fn resolve(&self, location: &Location) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        let mut add = |path: PathBuf| {
            if !paths.contains(&path) {
                paths.push(path);
            }
        };
        let name = expand_home(&location.file);
        let joined = self.directories.iter().map(|directory| directory.join(&name));
        for path in joined.chain([name.clone()]) {
            if let Some(mapped) = self.map(&path) {
                add(mapped);
            }
            if path.is_absolute() || self.directories.is_empty() {
                add(path);
            }
        }
        paths
    }

    /// This asks the file system, so it is only for a place that the user is about to pick.
    pub fn has_file(&self, location: &Location) -> bool {
        self.resolve(location).iter().any(|path| path.is_file())
    }

    /// The longest entry of the map that the path starts with applies.
    fn map(&self, path: &Path) -> Option<PathBuf> {
        let applied = self.path_map.iter().filter_map(|(from, to)| {
            let rest = path.strip_prefix(from).ok()?;
            Some((from.as_os_str().len(), expand_home(to).join(rest)))
        });
        applied.max().map(|(_, path)| path)
    }
}

/// What a path on this machine is called on the other, if the map has its directory.
pub fn unmap(path: &Path, path_map: &[(PathBuf, PathBuf)]) -> Option<PathBuf> {
    let applied = path_map.iter().filter_map(|(there, here)| {
        let here = expand_home(here);
        let rest = path.strip_prefix(&here).ok()?;
        Some((here.as_os_str().len(), there.join(rest)))
    });
    applied.max().map(|(_, path)| path)
}

/// Takes `.` and `..` out of a path, so that two names of one file compare as equal. It asks no file system.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() => {
                tidied.pop();
            }
            _ => tidied.push(component),
        }
    }
    tidied
}
