//! Following a path through imports and re-exports to where its item is defined.
//!
//! A resolved path starts with `crate` or with another crate's name. A path may resolve to several, since
//! `cfg` can give one name two meanings, and since a glob of another crate might hold any name.

use super::scan::{Index, Mention, MentionKind, ScopeId, Segments, joined};

/// Returns what the first `length` segments of a mention's path may stand for.
pub fn resolve(index: &Index, mention: &Mention, length: usize) -> Vec<Segments> {
    let mut resolver = Resolver { index, in_progress: Vec::new() };
    let path = &mention.path[..length];
    match (mention.kind, &mention.path[..]) {
        (MentionKind::MethodCall, _) => Vec::new(),
        // A lone name is a variable, or an item in scope. It is never a module or a crate.
        (MentionKind::Code, [name]) => {
            let meanings = resolver.look_outwards(mention.scope, name, Namespace::Any);
            meanings.all().filter(|path| path.len() > 1 && !index.modules.contains_key(path)).collect()
        }
        // Macros have a namespace of their own, so no other item hides one of the standard library's.
        (MentionKind::MacroCall, [name]) => {
            let meanings = resolver.look_outwards(mention.scope, name, Namespace::Any);
            let imported = meanings.all().filter(|path| !index.modules.contains_key(path));
            let macros = imported.chain([vec!["std".into(), name.clone()]]);
            macros.map(marked_as_macro).collect()
        }
        (MentionKind::MacroCall, _) if length == mention.path.len() => {
            resolver.path(mention.scope, path, Namespace::Any).into_iter().map(marked_as_macro).collect()
        }
        _ if length < mention.path.len() => resolver.path(mention.scope, path, Namespace::Types),
        _ => resolver.path(mention.scope, path, Namespace::Any),
    }
}

/// The `!` tells a macro such as `std::env!` apart from the module of that name.
fn marked_as_macro(mut path: Segments) -> Segments {
    if let Some(name) = path.last_mut() {
        name.push('!');
    }
    path
}

/// A function may share its name with a module, but only the module can have a segment after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Namespace {
    Types,
    Any,
}

/// What a name may stand for in a scope.
#[derive(Default)]
struct Meanings {
    declared: Vec<Segments>,
    /// These come from globs whose contents the checker cannot see.
    guessed: Vec<Segments>,
}

impl Meanings {
    fn all(self) -> impl Iterator<Item = Segments> {
        self.declared.into_iter().chain(self.guessed)
    }
}

/// One resolution. It owns the stack of lookups under way, which stops imports that lead back to themselves.
struct Resolver<'a> {
    index: &'a Index,
    in_progress: Vec<(ScopeId, String)>,
}

impl Resolver<'_> {
    fn path(&mut self, scope: ScopeId, path: &[String], namespace: Namespace) -> Vec<Segments> {
        match path {
            [] => Vec::new(),
            [name] => self.first_segment(scope, name, namespace),
            [root, name] if root.is_empty() => vec![self.extern_crate(name)],
            [parents @ .., name] => {
                let parents = self.path(scope, parents, Namespace::Types);
                parents.iter().flat_map(|parent| self.member(parent, name, namespace)).collect()
            }
        }
    }

    fn first_segment(&mut self, scope: ScopeId, name: &str, namespace: Namespace) -> Vec<Segments> {
        let module = &self.index.scopes[scope].module;
        match name {
            "" | "Self" => Vec::new(),
            "crate" => vec![vec!["crate".into()]],
            "self" => vec![module.clone()],
            "super" => self.member(module, name, namespace),
            _ => {
                let mut meanings = self.look_outwards(scope, name, namespace);
                if meanings.declared.is_empty() {
                    meanings.declared.push(self.extern_crate(name));
                }
                meanings.all().collect()
            }
        }
    }

    fn extern_crate(&self, name: &str) -> Segments {
        let name = match self.index.extern_crates.get(name).map_or(name, String::as_str) {
            "core" | "alloc" => "std",
            env!("CARGO_PKG_NAME") => "crate",
            name => name,
        };
        vec![name.into()]
    }

    fn member(&mut self, parent: &[String], name: &str, namespace: Namespace) -> Vec<Segments> {
        let Some(&scope) = self.index.modules.get(parent) else {
            return vec![joined(parent, name)];
        };
        if name == "super" {
            return vec![parent[..parent.len().max(2) - 1].to_vec()];
        }
        let mut meanings = self.look_in(scope, name, namespace);
        // A macro may have defined the name.
        if meanings.declared.is_empty() && !self.index.scopes[scope].values.contains(name) {
            meanings.declared.push(joined(parent, name));
        }
        meanings.all().collect()
    }

    /// Looks in a block and in those around it, as far as their module.
    fn look_outwards(&mut self, scope: ScopeId, name: &str, namespace: Namespace) -> Meanings {
        let mut meanings = self.look_in(scope, name, namespace);
        if meanings.declared.is_empty()
            && let Some(outer) = self.index.scopes[scope].outer
        {
            let further = self.look_outwards(outer, name, namespace);
            meanings.declared = further.declared;
            meanings.guessed.extend(further.guessed);
        }
        meanings
    }

    fn look_in(&mut self, scope: ScopeId, name: &str, namespace: Namespace) -> Meanings {
        let lookup = (scope, name.to_owned());
        if self.in_progress.contains(&lookup) {
            return Meanings::default();
        }
        self.in_progress.push(lookup);
        let declared = self.declarations(scope, name, namespace);
        let meanings = if declared.is_empty() {
            self.look_in_globs(scope, name, namespace)
        } else {
            Meanings { declared, guessed: Vec::new() }
        };
        self.in_progress.pop();
        meanings
    }

    fn declarations(&mut self, id: ScopeId, name: &str, namespace: Namespace) -> Vec<Segments> {
        let scope = &self.index.scopes[id];
        let own_path = joined(&scope.module, name);
        let is_module = scope.outer.is_none() && self.index.modules.contains_key(&own_path);
        let is_value = namespace == Namespace::Any && scope.values.contains(name);
        let mut found = Vec::new();
        if is_module || is_value || scope.types.contains(name) {
            found.push(own_path);
        }
        for (_, path) in scope.imports.iter().filter(|(imported, _)| imported == name) {
            found.extend(self.path(id, path, namespace));
        }
        // An alias belongs to its own module, but must not hide another crate's type from a ban.
        if let Some(target) = scope.type_aliases.get(name) {
            let targets = self.path(id, target, Namespace::Types);
            found.extend(targets.into_iter().filter(|path| path[0] != "crate"));
        }
        found
    }

    fn look_in_globs(&mut self, scope: ScopeId, name: &str, namespace: Namespace) -> Meanings {
        let mut meanings = Meanings::default();
        for glob in &self.index.scopes[scope].globs {
            for parent in self.path(scope, glob, Namespace::Types) {
                if let Some(&module) = self.index.modules.get(&parent) {
                    let inner = self.look_in(module, name, namespace);
                    meanings.declared.extend(inner.declared);
                    meanings.guessed.extend(inner.guessed);
                } else if parent[0] != "crate" {
                    meanings.guessed.push(joined(&parent, name));
                }
            }
        }
        meanings
    }
}
