//! Where a file that the output has named may be on this machine.

use std::path::{Path, PathBuf};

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
        for name in &location.names {
            let name = expand_home(name);
            let joined = self.directories.iter().map(|directory| directory.join(&name));
            for path in joined.chain([name.clone()]) {
                if let Some(mapped) = self.map(&path) {
                    add(mapped);
                }
                if path.is_absolute() || self.directories.is_empty() {
                    add(path);
                }
            }
        }
        paths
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
