//! Reading source text into the names that each scope declares and the paths that it mentions.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Attribute, Ident, Item, Meta, Token, UseTree};

use super::check::SourceFile;
use super::tokens::{self, Found};

/// The segments of a path. The first is empty if the path starts with `::`.
pub type Segments = Vec<String>;
/// An index into [`Index::scopes`].
pub type ScopeId = usize;

/// What the checker knows of a crate. It owns every scope, and every mention of a path.
#[derive(Default)]
pub struct Index {
    pub scopes: Vec<Scope>,
    /// Each module's scope, by its path from `crate`.
    pub modules: BTreeMap<Segments, ScopeId>,
    pub mentions: Vec<Mention>,
    /// The name that each `extern crate` gives, and the crate that it stands for.
    pub extern_crates: BTreeMap<String, String>,
    /// These modules are declared under `#[cfg(test)]`.
    test_modules: BTreeSet<Segments>,
}

/// A module or a block, with the names that it declares.
#[derive(Default)]
pub struct Scope {
    pub file: String,
    pub module: Segments,
    /// A block sees the names of the scope around it. A module does not.
    pub outer: Option<ScopeId>,
    pub imports: Vec<(String, Segments)>,
    pub globs: Vec<Segments>,
    /// Only these names can have more segments after them. Modules are among them.
    pub types: BTreeSet<String>,
    pub values: BTreeSet<String>,
    pub type_aliases: BTreeMap<String, Segments>,
}

/// A path as it is written at one place.
pub struct Mention {
    pub scope: ScopeId,
    pub line: usize,
    pub kind: MentionKind,
    pub path: Segments,
    in_test_item: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MentionKind {
    Import,
    /// The path is in an expression, a pattern or a type.
    Code,
    MacroCall,
    /// The path is only the method's name.
    MethodCall,
}

impl Index {
    pub fn new(files: &[SourceFile]) -> Self {
        let mut index = Self::default();
        for file in files {
            let syntax = syn::parse_file(&file.text).unwrap_or_else(|error| panic!("{}: {error}", file.name));
            let scope = index.add_module(&file.name, module_of(&file.name));
            Scanner { index: &mut index, scope, in_test_item: false }.visit_file(&syntax);
        }
        index
    }

    pub fn is_test_module(&self, module: &[String]) -> bool {
        self.test_modules.iter().any(|test_module| module.starts_with(test_module))
    }

    pub fn is_in_test(&self, mention: &Mention) -> bool {
        mention.in_test_item || self.is_test_module(&self.scopes[mention.scope].module)
    }

    fn add_module(&mut self, file: &str, module: Segments) -> ScopeId {
        let scope = self.scopes.len();
        self.modules.insert(module.clone(), scope);
        self.scopes.push(Scope { file: file.into(), module, ..Scope::default() });
        scope
    }
}

/// `main.rs` is a crate of its own, but passes here for a module named `main`.
pub fn module_of(file: &str) -> Segments {
    let name = file.trim_end_matches(".rs").trim_end_matches("/mod");
    let below_root = name.split('/').filter(|_| name != "lib");
    ["crate"].into_iter().chain(below_root).map(String::from).collect()
}

pub fn name_of(ident: &Ident) -> String {
    ident.to_string().trim_start_matches("r#").into()
}

pub fn joined(path: &[String], name: &str) -> Segments {
    [path, &[name.into()]].concat()
}

/// A walk over one file, which adds to the index.
struct Scanner<'a> {
    index: &'a mut Index,
    scope: ScopeId,
    in_test_item: bool,
}

impl Scanner<'_> {
    fn current(&mut self) -> &mut Scope {
        &mut self.index.scopes[self.scope]
    }

    fn mention(&mut self, kind: MentionKind, path: Segments, line: usize) {
        let mention = Mention { scope: self.scope, line, kind, path, in_test_item: self.in_test_item };
        self.index.mentions.push(mention);
    }

    fn mention_path(&mut self, kind: MentionKind, path: &syn::Path) {
        if let Some(last) = path.segments.last() {
            self.mention(kind, segments_of(path), line_of(&last.ident));
        }
    }

    /// `<Instant>::now` means the same as `Instant::now`.
    fn mention_qualified(&mut self, qualifier: &syn::QSelf, path: &syn::Path) {
        if let syn::Type::Path(owner) = &*qualifier.ty
            && qualifier.as_token.is_none()
            && let Some(member) = path.segments.first()
        {
            let path = joined(&segments_of(&owner.path), &name_of(&member.ident));
            self.mention(MentionKind::Code, path, line_of(&member.ident));
        }
    }

    fn import_tree(&mut self, prefix: &[String], tree: &UseTree) {
        match tree {
            UseTree::Path(step) => self.import_tree(&joined(prefix, &name_of(&step.ident)), &step.tree),
            UseTree::Name(leaf) => self.import(prefix, &leaf.ident, None),
            UseTree::Rename(leaf) => self.import(prefix, &leaf.ident, Some(&leaf.rename)),
            UseTree::Glob(glob) => {
                self.current().globs.push(prefix.to_vec());
                self.mention(MentionKind::Import, prefix.to_vec(), glob.star_token.span.start().line);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.import_tree(prefix, tree);
                }
            }
        }
    }

    fn import(&mut self, prefix: &[String], leaf: &Ident, rename: Option<&Ident>) {
        let names_prefix = leaf == "self" && !prefix.is_empty();
        let path = if names_prefix { prefix.to_vec() } else { joined(prefix, &name_of(leaf)) };
        let name = rename.map_or(path[path.len() - 1].clone(), name_of);
        self.current().imports.push((name, path.clone()));
        self.mention(MentionKind::Import, path, line_of(leaf));
    }

    fn declare(&mut self, item: &Item) {
        let scope = self.current();
        let (names, ident) = match item {
            Item::Const(item) => (&mut scope.values, &item.ident),
            Item::Fn(item) => (&mut scope.values, &item.sig.ident),
            Item::Static(item) => (&mut scope.values, &item.ident),
            Item::Enum(item) => (&mut scope.types, &item.ident),
            Item::Mod(item) => (&mut scope.types, &item.ident),
            Item::Struct(item) => (&mut scope.types, &item.ident),
            Item::Trait(item) => (&mut scope.types, &item.ident),
            Item::Type(item) => (&mut scope.types, &item.ident),
            Item::Union(item) => (&mut scope.types, &item.ident),
            _ => return,
        };
        names.insert(name_of(ident));
    }

    fn scan_tokens(&mut self, tokens: &TokenStream) {
        for found in tokens::search(tokens.clone()) {
            match found {
                Found::Path { kind, path, line } => self.mention(kind, path, line),
                Found::Import(item) => self.visit_item(&item),
            }
        }
    }

    fn under_attributes(&mut self, attributes: &[Attribute], scan: impl FnOnce(&mut Self)) {
        let was_in_test_item = self.in_test_item;
        self.in_test_item |= attributes.iter().any(is_test_attribute);
        scan(self);
        self.in_test_item = was_in_test_item;
    }

    fn in_scope(&mut self, scope: ScopeId, scan: impl FnOnce(&mut Self)) {
        let outer = self.scope;
        self.scope = scope;
        scan(self);
        self.scope = outer;
    }
}

impl<'ast> Visit<'ast> for Scanner<'_> {
    fn visit_item(&mut self, item: &'ast Item) {
        self.declare(item);
        self.under_attributes(attributes_of(item), |scanner| visit::visit_item(scanner, item));
    }

    fn visit_impl_item_fn(&mut self, item: &'ast syn::ImplItemFn) {
        self.under_attributes(&item.attrs, |scanner| visit::visit_impl_item_fn(scanner, item));
    }

    fn visit_item_mod(&mut self, item: &'ast syn::ItemMod) {
        let module = joined(&self.current().module, &name_of(&item.ident));
        if self.in_test_item {
            self.index.test_modules.insert(module.clone());
        }
        if item.content.is_some() {
            let file = self.current().file.clone();
            let scope = self.index.add_module(&file, module);
            self.in_scope(scope, |scanner| visit::visit_item_mod(scanner, item));
        }
    }

    fn visit_block(&mut self, block: &'ast syn::Block) {
        let file = self.current().file.clone();
        let module = self.current().module.clone();
        let scope = self.index.scopes.len();
        self.index.scopes.push(Scope { file, module, outer: Some(self.scope), ..Scope::default() });
        self.in_scope(scope, |scanner| visit::visit_block(scanner, block));
    }

    fn visit_item_use(&mut self, item: &'ast syn::ItemUse) {
        let root: Segments = item.leading_colon.iter().map(|_| String::new()).collect();
        self.import_tree(&root, &item.tree);
    }

    fn visit_item_extern_crate(&mut self, item: &'ast syn::ItemExternCrate) {
        let name = name_of(item.rename.as_ref().map_or(&item.ident, |(_, rename)| rename));
        let krate = if item.ident == "self" { "crate".into() } else { name_of(&item.ident) };
        let path = vec![String::new(), krate.clone()];
        self.current().imports.push((name.clone(), path.clone()));
        self.mention(MentionKind::Import, path, line_of(&item.ident));
        // Only at the root does the name reach the other modules.
        if self.current().module == ["crate"] {
            self.index.extern_crates.insert(name, krate);
        }
    }

    fn visit_item_type(&mut self, item: &'ast syn::ItemType) {
        if let syn::Type::Path(target) = &*item.ty {
            self.current().type_aliases.insert(name_of(&item.ident), segments_of(&target.path));
        }
        visit::visit_item_type(self, item);
    }

    fn visit_path(&mut self, path: &'ast syn::Path) {
        self.mention_path(MentionKind::Code, path);
        visit::visit_path(self, path);
    }

    fn visit_expr_path(&mut self, expression: &'ast syn::ExprPath) {
        if let Some(qualifier) = &expression.qself {
            self.mention_qualified(qualifier, &expression.path);
        }
        visit::visit_expr_path(self, expression);
    }

    fn visit_expr_method_call(&mut self, call: &'ast syn::ExprMethodCall) {
        self.mention(MentionKind::MethodCall, vec![name_of(&call.method)], line_of(&call.method));
        visit::visit_expr_method_call(self, call);
    }

    fn visit_macro(&mut self, call: &'ast syn::Macro) {
        self.mention_path(MentionKind::MacroCall, &call.path);
        self.scan_tokens(&call.tokens);
    }

    fn visit_meta_list(&mut self, list: &'ast syn::MetaList) {
        self.visit_path(&list.path);
        self.scan_tokens(&list.tokens);
    }

    /// `pub(in some::module)` names a module without using it.
    fn visit_visibility(&mut self, _: &'ast syn::Visibility) {}
}

fn segments_of(path: &syn::Path) -> Segments {
    let root = path.leading_colon.iter().map(|_| String::new());
    root.chain(path.segments.iter().map(|segment| name_of(&segment.ident))).collect()
}

fn line_of(ident: &Ident) -> usize {
    ident.span().start().line
}

/// Any other kind of item counts as product code, which is the stricter reading.
fn attributes_of(item: &Item) -> &[Attribute] {
    match item {
        Item::Const(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Mod(item) => &item.attrs,
        Item::Static(item) => &item.attrs,
        Item::Struct(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        _ => &[],
    }
}

fn is_test_attribute(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg") && attribute.parse_args().is_ok_and(|condition| needs_tests(&condition))
}

/// Whether a `cfg` condition holds only in a build for the tests or the fuzzer.
fn needs_tests(condition: &Meta) -> bool {
    let Meta::List(list) = condition else {
        return condition.path().is_ident("test") || condition.path().is_ident("fuzzing");
    };
    let operands = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).unwrap_or_default();
    if list.path.is_ident("all") {
        operands.iter().any(needs_tests)
    } else {
        list.path.is_ident("any") && operands.iter().all(needs_tests)
    }
}
