//! Holding source text to a set of rules. Each check returns one line for each violation.

use std::collections::{BTreeMap, BTreeSet};

use super::resolve::resolve;
use super::scan::{Index, Mention, MentionKind, module_of};

pub struct SourceFile {
    /// The path from `src/`, as in `config/mod.rs`.
    pub name: String,
    pub text: String,
}

pub struct Rules<'a> {
    /// Each part, and the siblings that it may use.
    pub may_use: &'a [(&'a str, &'a str)],
    pub bans: &'a [Ban],
    pub acyclic: &'a [&'a str],
}

/// Things from other crates that some parts may not use.
pub struct Ban {
    pub reason: &'static str,
    /// The ban holds in these parts, or in all if the list is empty.
    pub within: &'static str,
    pub except_within: &'static str,
    /// These are banned with all that is in them. A macro's name ends in `!`.
    pub paths: &'static str,
    pub except_paths: &'static str,
    /// These are banned whatever they are called on, since the checker knows no types.
    pub methods: &'static str,
    pub covers_tests: bool,
}

impl Ban {
    pub const EVERYWHERE: Self = Self {
        reason: "",
        within: "",
        except_within: "",
        paths: "",
        except_paths: "",
        methods: "",
        covers_tests: true,
    };

    fn holds_in(&self, file: &str) -> bool {
        let has_file = |parts: &str| parts.split_whitespace().any(|part| is_in_part(file, part));
        (self.within.is_empty() || has_file(self.within)) && !has_file(self.except_within)
    }

    fn covers(&self, path: &str) -> bool {
        let has_path = |list: &str| list.split_whitespace().any(|outer| is_at_or_below(path, outer, "::"));
        // Importing a macro under another name is a use of it.
        let imports_macro = is_listed(self.paths, &format!("{path}!"));
        (has_path(self.paths) || imports_macro) && !has_path(self.except_paths)
    }
}

impl Rules<'_> {
    fn allowed_to(&self, part: &str) -> Option<&str> {
        self.may_use.iter().find(|(name, _)| *name == part).map(|(_, allowed)| *allowed)
    }
}

/// Reports the parts that need a rule and have none, and the rules that name no part.
pub fn gaps_in_rules(rules: &Rules, files: &[SourceFile]) -> Vec<String> {
    let index = Index::new(files);
    let mut gaps = BTreeSet::new();
    for file in files {
        for part in parts_of(&file.name) {
            let parent = parent_of(part);
            let is_product_folder =
                file.name.starts_with(&format!("{part}/")) && !index.is_test_module(&module_of(part));
            let has_ruled_sibling = rules.may_use.iter().any(|(ruled, _)| parent_of(ruled) == parent);
            let needs_rule = parent.is_empty() || is_product_folder && has_ruled_sibling;
            if needs_rule && rules.allowed_to(part).is_none() {
                gaps.insert(format!("{part} has no rule"));
            }
        }
    }
    for part in named_parts(rules) {
        if !files.iter().any(|file| is_in_part(&file.name, &part)) {
            gaps.insert(format!("a rule names {part}, which does not exist"));
        }
    }
    gaps.into_iter().collect()
}

fn named_parts(rules: &Rules) -> Vec<String> {
    let mut parts: Vec<String> = rules.acyclic.iter().map(|&folder| folder.into()).collect();
    for &(part, allowed) in rules.may_use {
        let parent = parent_of(part);
        parts.push(part.into());
        parts.extend(allowed.split_whitespace().map(|sibling| format!("{parent}{sibling}")));
    }
    for ban in rules.bans {
        parts.extend(
            ban.within.split_whitespace().chain(ban.except_within.split_whitespace()).map(String::from),
        );
    }
    parts
}

/// Reports each use of a part that is not allowed, and of anything that is banned.
pub fn forbidden_uses(rules: &Rules, files: &[SourceFile]) -> Vec<String> {
    let index = Index::new(files);
    let mut violations = BTreeSet::new();
    for mention in &index.mentions {
        let file = &index.scopes[mention.scope].file;
        for complaint in
            forbidden_parts(rules, &index, mention).into_iter().chain(banned(rules, &index, mention))
        {
            violations.insert((file, mention.line, complaint));
        }
    }
    violations.into_iter().map(|(file, line, complaint)| format!("{file}:{line}: {complaint}")).collect()
}

/// A path uses each module that it goes through, as well as the one that defines its item.
fn forbidden_parts(rules: &Rules, index: &Index, mention: &Mention) -> Vec<String> {
    let scope = &index.scopes[mention.scope];
    let paths = (1..=mention.path.len()).flat_map(|length| resolve(index, mention, length));
    let mut complaints = Vec::new();
    for path in paths {
        let Some(used_file) = file_used(index, mention, &path) else {
            continue;
        };
        // A rule is between siblings, so the one that counts is where the two files' folders diverge.
        let mut levels = parts_of(&scope.file).zip(parts_of(used_file));
        let Some((user, used)) = levels.find(|(user, used)| user != used) else {
            continue;
        };
        let used_name = &used[parent_of(used).len()..];
        if let Some(allowed) = rules.allowed_to(user)
            && rules.allowed_to(used).is_some()
            && !is_listed(allowed, used_name)
        {
            complaints.push(format!("{user} may not use {used}"));
        }
    }
    complaints
}

fn banned(rules: &Rules, index: &Index, mention: &Mention) -> Vec<String> {
    let file = &index.scopes[mention.scope].file;
    let paths: Vec<String> =
        resolve(index, mention, mention.path.len()).iter().map(|path| path.join("::")).collect();
    let mut complaints = Vec::new();
    for ban in rules.bans {
        if !ban.holds_in(file) || !ban.covers_tests && index.is_in_test(mention) {
            continue;
        }
        if mention.kind == MentionKind::MethodCall && is_listed(ban.methods, &mention.path[0]) {
            complaints.push(format!("uses .{}(), but {}", mention.path[0], ban.reason));
        }
        for path in paths.iter().filter(|path| ban.covers(path)) {
            complaints.push(format!("uses {path}, but {}", ban.reason));
        }
    }
    complaints
}

/// Each file, the files whose items it uses, and the first line that uses each.
type Imports<'a> = BTreeMap<&'a str, BTreeMap<&'a str, usize>>;

/// Reports a cycle through each file that is on one, unless an earlier report has that file.
pub fn cycles(rules: &Rules, files: &[SourceFile]) -> Vec<String> {
    let index = Index::new(files);
    let mut reports = Vec::new();
    for folder in rules.acyclic {
        let imports = imports_within(&index, folder);
        let mut reported = BTreeSet::new();
        for &start in imports.keys() {
            if reported.contains(start) {
                continue;
            }
            let Some(cycle) = route(&imports, start, start, &mut BTreeSet::new()) else {
                continue;
            };
            let steps: Vec<String> = cycle.iter().map(|(file, line)| format!("{file}:{line}")).collect();
            reports.push(format!("a cycle: {} -> {start}", steps.join(" -> ")));
            reported.extend(cycle.iter().map(|&(file, _)| file));
        }
    }
    reports
}

fn imports_within<'a>(index: &'a Index, folder: &str) -> Imports<'a> {
    let mut imports = Imports::new();
    for mention in &index.mentions {
        let user = index.scopes[mention.scope].file.as_str();
        if !is_in_part(user, folder) || index.is_in_test(mention) {
            continue;
        }
        for path in resolve(index, mention, mention.path.len()) {
            if let Some(used) = file_used(index, mention, &path)
                && used != user
            {
                imports.entry(user).or_default().entry(used).or_insert(mention.line);
            }
        }
    }
    imports
}

/// Returns each file on a way from `from` to `to`, with the line in it that leads to the next.
fn route<'a>(
    imports: &Imports<'a>,
    from: &'a str,
    to: &str,
    visited: &mut BTreeSet<&'a str>,
) -> Option<Vec<(&'a str, usize)>> {
    visited.insert(from);
    let used = imports.get(from)?;
    if let Some(&line) = used.get(to) {
        return Some(vec![(from, line)]);
    }
    for (&next, &line) in used {
        if visited.contains(next) {
            continue;
        }
        if let Some(rest) = route(imports, next, to, visited) {
            return Some([vec![(from, line)], rest].concat());
        }
    }
    None
}

/// Returns the file that defines what a resolved path names, if that is in this crate. A module that the
/// mention is inside gives `None`, since `super` or `crate` alone uses nothing.
fn file_used<'a>(index: &'a Index, mention: &Mention, path: &[String]) -> Option<&'a str> {
    if index.scopes[mention.scope].module.starts_with(path) {
        return None;
    }
    let module = (1..=path.len()).rev().find_map(|length| index.modules.get(&path[..length]))?;
    Some(&index.scopes[*module].file)
}

/// For `a/b/c.rs`, these are `a`, `a/b` and `a/b/c`.
fn parts_of(file: &str) -> impl Iterator<Item = &str> {
    let name = file.trim_end_matches(".rs");
    name.match_indices('/').map(|(end, _)| &name[..end]).chain([name])
}

/// For `a/b`, this is `a/`. At the top level it is empty.
fn parent_of(part: &str) -> &str {
    &part[..part.rfind('/').map_or(0, |slash| slash + 1)]
}

fn is_in_part(file: &str, part: &str) -> bool {
    is_at_or_below(file.trim_end_matches(".rs"), part, "/")
}

fn is_at_or_below(path: &str, outer: &str, separator: &str) -> bool {
    path.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with(separator))
}

fn is_listed(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|entry| entry == name)
}
