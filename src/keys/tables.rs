//! The tables in force: the defaults, the config and the enabled sets, laid over each other.

use super::prefixes::{self, with_prefix};
use super::table::{Match, Table};
use super::{
    Click, ClientTables, Command, HostBytes, Key, Keymap, Mods, Rule, Stage, Symbol, defaults, host_bytes,
};

/// A command that some keys are bound to, and where the binding came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub command: Command,
    pub keymap: Keymap,
    pub is_default: bool,
    /// Whether it only repeats a binding of the first prefix for a further one. Lists leave it out.
    pub is_repeat: bool,
}

/// The tables that a pipeline looks keys up in. They are rebuilt whenever the config, the enabled sets, the
/// prefixes or the active keymaps change.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    /// The config's entries for decoding a host terminal: its bytes, and each key that they may be.
    pub decode: Vec<(Vec<u8>, Vec<Key>)>,
    /// The host's bytes that an entry of any table spells out.
    pub spelled: Vec<HostBytes>,
    /// The keys that `prefix` stands for. Where only one key will do, it is the first.
    pub prefixes: Vec<Key>,
    /// The translation tables, by [`Stage`].
    maps: [Table<Vec<Key>>; Stage::ALL.len()],
    /// The active keymaps, merged into one table.
    pub bindings: Table<Binding>,
}

impl Tables {
    /// A later rule wins over an earlier one, and a later keymap over every rule of an earlier one. A binding
    /// that sends `prefix` to the child sends `sent_prefix`.
    pub(super) fn new(
        prefixes: &[Key],
        sent_prefix: Option<Key>,
        rules: &[&Rule],
        keymaps: &[Keymap],
    ) -> Self {
        let mut tables = Self { prefixes: prefixes.into(), ..Self::default() };
        for rule in rules {
            if let Rule::Decode(bytes, keys) = rule {
                tables.decode.extend(with_prefix(keys, tables.prefix()).map(|keys| (bytes.clone(), keys)));
            }
        }
        for rule in rules {
            tables.add_translation(rule);
        }
        for &keymap in keymaps {
            if keymap == Keymap::Line {
                tables.share_prefix_with_line_mode();
            }
            tables.bind_defaults(keymap, keymaps.contains(&Keymap::Line));
            tables.bind_rules(rules, keymap, sent_prefix);
        }
        let rebinds_prefix =
            |rule: &&Rule| matches!(rule, Rule::Bind(_, keys, _) if keys.first().copied() == tables.prefix());
        if rules.iter().any(rebinds_prefix) {
            tables.unmark_lone_repeats();
        }
        tables
    }

    /// Tables that hold only what a client reads keys with.
    pub(super) fn of_client(client: &ClientTables) -> Self {
        let mut tables =
            Self { decode: client.decode.clone(), spelled: client.spelled.clone(), ..Self::default() };
        for &(from, to) in &client.translate {
            tables.maps[Stage::Translate as usize].set(vec![from], Some(vec![to]));
        }
        tables
    }

    pub fn prefix(&self) -> Option<Key> {
        self.prefixes.first().copied()
    }

    /// Applies what the rule means to the translation tables, and notes the bytes that it spells.
    fn add_translation(&mut self, rule: &Rule) {
        if let Rule::Map(_, keys, Some(_)) | Rule::Bind(_, keys, Some(_)) = rule {
            self.spelled.extend(self.with_host_keys(keys).iter().filter_map(|key| key.host_bytes()));
        }
        let Rule::Map(stage, from, to) = rule else { return };
        let to = to.as_deref().and_then(|to| with_prefix(to, self.prefix()));
        let mut forms = vec![self.with_host_keys(from)];
        // `M-O P` is how Emacs often writes a host's bytes, and yet it can be typed by hand too.
        if let Some(as_bytes) = host_bytes::from_meta_sequence(from).filter(|_| *stage == Stage::FunctionKeys)
        {
            self.spelled.extend(as_bytes.host_bytes());
            forms.push(vec![as_bytes]);
        }
        for form in forms {
            for from in prefixes::expand(&form, &self.prefixes) {
                self.maps[*stage as usize].set(from, to.clone());
            }
        }
    }

    /// Makes one key of each run that spells an escape which the host's `decode` tables know as a key.
    fn with_host_keys(&self, keys: &[Key]) -> Vec<Key> {
        let known = self.decode.iter().filter(|(_, keys)| !keys.is_empty());
        host_bytes::fold_known(keys, &known.map(|(bytes, _)| &bytes[..]).collect::<Vec<_>>())
    }

    fn bind_defaults(&mut self, keymap: Keymap, in_line_mode: bool) {
        for default in defaults::bindings(keymap) {
            // A mode's own default never takes a prefix away.
            let is_prefix = matches!(default.keys[..], [key]
                if self.prefixes.contains(&key) || in_line_mode && key == line_prefix());
            let is_taken =
                || with_prefix(&default.keys, self.prefix()).is_some_and(|keys| self.is_users(&keys));
            if is_prefix && keymap != Keymap::Global || default.yields && is_taken() {
                continue;
            }
            let binding =
                Binding { command: default.command.clone(), keymap, is_default: true, is_repeat: false };
            self.bind(&default.keys, Some(binding));
        }
    }

    /// Applies those of the rules that belong to `keymap`.
    fn bind_rules(&mut self, rules: &[&Rule], keymap: Keymap, sent_prefix: Option<Key>) {
        for rule in rules {
            if let Rule::Bind(rule_keymap, keys, command) = rule
                && *rule_keymap == keymap
            {
                let command = match command {
                    Some(Command::Keys(sent)) => with_prefix(sent, sent_prefix).map(Command::Keys),
                    other => other.clone(),
                };
                let binding =
                    command.map(|command| Binding { command, keymap, is_default: false, is_repeat: false });
                self.bind(&self.with_host_keys(keys), binding);
            }
        }
    }

    /// A further prefix never takes keys for which the user has written an entry of their own.
    fn bind(&mut self, keys: &[Key], binding: Option<Binding>) {
        for (index, keys) in prefixes::expand(keys, &self.prefixes).into_iter().enumerate() {
            let is_repeat = index > 0;
            if !is_repeat || !self.is_users(&keys) {
                self.bindings.set(keys, binding.clone().map(|binding| Binding { is_repeat, ..binding }));
            }
        }
    }

    /// A repeat is worth listing once the user has removed or replaced the binding that it repeats.
    fn unmark_lone_repeats(&mut self) {
        let Some(first) = self.prefix() else { return };
        let mut lone = Vec::new();
        for (keys, binding) in self.bindings.iter().filter(|(_, binding)| binding.is_repeat) {
            let mut originals = self.bindings.under(std::slice::from_ref(&first));
            if !originals.any(|(_, original)| original.command == binding.command)
                && self.prefixes.contains(&keys[0])
            {
                lone.push((keys.to_vec(), Binding { is_repeat: false, ..binding.clone() }));
            }
        }
        for (keys, binding) in lone {
            self.bindings.set(keys, Some(binding));
        }
    }

    /// Whether a binding of `keys` would displace one of the user's, or hide an entry of `function-keys`.
    fn is_users(&self, keys: &[Key]) -> bool {
        let is_own = |binding: &Binding| !binding.is_default && !binding.is_repeat;
        let has_binding = match self.bindings.find(keys) {
            Match::Whole(_, binding) => is_own(binding),
            Match::Partial => self.bindings.under(keys).any(|(_, binding)| is_own(binding)),
            Match::None => false,
        };
        has_binding || !matches!(self.map(Stage::FunctionKeys).find(keys), Match::None)
    }

    /// Copies each binding that starts with the first prefix to one that starts with line mode's.
    fn share_prefix_with_line_mode(&mut self) {
        let Some(prefix) = self.prefix() else { return };
        let mut copies = Vec::new();
        for (keys, binding) in self.bindings.under(&[prefix]) {
            let copy = [&[line_prefix()], &keys[1..]].concat();
            let yields = binding.is_default
                && defaults::is_yielding(binding.keymap, &binding.command)
                && self.is_users(&copy);
            if keys.len() > 1 && !yields {
                copies.push((copy, binding.clone()));
            }
        }
        for (keys, binding) in copies {
            self.bindings.set(keys, Some(binding));
        }
    }

    pub fn map(&self, stage: Stage) -> &Table<Vec<Key>> {
        &self.maps[stage as usize]
    }

    /// What `keys.translate` makes of a key. An entry between two buttons, or with a modifier on either
    /// side, is about the key itself, and so holds whatever is pressed with it.
    pub fn translation(&self, key: Key) -> Option<Key> {
        let entry = |key| self.map(Stage::Translate).get(&[key]).and_then(|keys| keys.first().copied());
        if let Some(result) = entry(key) {
            return Some(result);
        }
        if let Symbol::Mouse(click) = key.symbol() {
            let result = entry(Key::plain(Symbol::Mouse(Click::new(click.button(), 0))))?;
            let moved = Click::new(result.click()?.button(), click.repeats());
            return Some(Key::new(Symbol::Mouse(moved), result.mods() | key.mods()));
        }
        let result = entry(Key::plain(key.symbol()))?;
        (key.is_modifier() || result.is_modifier()).then(|| result.with(key.mods()))
    }

    /// Whether pressing `key` starts the bindings of a prefix, with no translation in the way.
    pub(super) fn works_as_prefix(&self, key: Key) -> bool {
        let is_translated = Stage::TABLES.into_iter().any(|stage| self.map(stage).has_under(&[key]));
        !is_translated && self.bindings.under(&[key]).any(|(_, binding)| binding.is_repeat)
    }

    /// The keys to name when telling the user how to run `command`. Those that start with a prefix can be
    /// typed anywhere.
    pub fn keys_for(&self, command: &Command) -> Option<&[Key]> {
        let bound = self.bindings.iter().filter(|(_, binding)| binding.command == *command);
        bound.map(|(keys, _)| keys).min_by_key(|keys| keys.first().copied() != self.prefix())
    }
}

/// In line mode, C-c is a prefix too.
fn line_prefix() -> Key {
    Key::new('c', Mods::CTRL)
}
