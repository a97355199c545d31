//! Text that comes from other programs: pastes, answers from the clipboard, and what is dropped on a window.

use std::ffi::OsStr;

use super::input::FollowUp;
use super::outbox::ClipboardUse;
use super::overlays::Asked;
use super::routing::{Spot, spot_at};
use super::{Context, Seat};
use crate::emulator::Modes;
use crate::keys;
use crate::protocol::{Dropped, Input, Position};
use crate::session::modes::Question;

impl Seat {
    pub(super) fn receive_text(&mut self, text: String, context: &mut Context) -> FollowUp {
        let pane = self.outbox.reader().unwrap_or(context.pane.id());
        let is_open = context.tabs.has_pane(pane);
        if is_open && pane != context.pane.id() {
            return FollowUp::Redirect { pane, input: Input::Paste(text), focuses: false };
        }
        match self.outbox.receive_text(context.now) {
            ClipboardUse::Answer(_) if !is_open => {}
            ClipboardUse::Answer(query) => context.pane.reply(query.answer(&text).as_bytes()),
            ClipboardUse::Stale => self.say("The clipboard's owner answered too late, so nothing was pasted"),
            ClipboardUse::Paste if text.is_empty() => {}
            ClipboardUse::Paste if !is_open => self.say("That pane has closed, so nothing was pasted"),
            ClipboardUse::Paste => self.paste(&text, context),
        }
        FollowUp::HandleKeys
    }

    /// The pane under the pointer gets the keyboard, and then the names as a paste.
    pub(super) fn receive_drop(
        &mut self,
        dropped: Dropped,
        at: Option<Position>,
        context: &mut Context,
    ) -> FollowUp {
        if let Some(Spot::Pane(pane)) =
            at.and_then(|at| spot_at(context.tabs.of(self.pane()), self.crop.in_tab(at)))
            && pane != self.pane()
        {
            return FollowUp::Redirect { pane, input: Input::Drop(dropped, None), focuses: true };
        }
        let text = match dropped {
            Dropped::Text(text) => text,
            Dropped::Files(names) => {
                let is_fish = context.pane.jobs().foreground_programs().include("fish");
                names.iter().map(|name| quote(name, is_fish) + " ").collect()
            }
        };
        self.paste(&text, context);
        FollowUp::Nothing
    }

    fn paste(&mut self, text: &str, context: &mut Context) {
        // A mode gets it as text with its line ends, so that it can be looked over before it is sent.
        let plain = keys::encode_paste(text, false).replace('\r', "\n");
        let was_taken = self.type_text(&plain, context);
        if was_taken {
            return;
        }
        let would_run =
            plain.trim_end().contains('\n') && !context.pane.modes().contains(Modes::BRACKETED_PASTE);
        if would_run && self.config.clipboard.confirm_paste {
            self.overlays.ask(Question::before_pasting(&plain), Asked::Paste(context.pane.id(), text.into()));
        } else {
            self.send_paste(text, context);
        }
    }

    pub(in crate::session) fn send_paste(&mut self, text: &str, context: &mut Context) {
        self.leave_companion(context.pane);
        self.view(context.pane).abandon_copy_mode();
        self.keys.clear_count();
        context.pane.paste(text);
    }
}

/// Writes a name as one word of a shell. Only bytes that cannot be typed are written differently for fish.
fn quote(name: &OsStr, is_fish: bool) -> String {
    let escape = |byte: u8| if is_fish { format!("\\X{byte:02x}") } else { format!("$'\\x{byte:02x}'") };
    let mut word = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        // Within quotes, fish and the other shells disagree about a backslash.
        let is_special = |ch: char| ch == '\'' || ch == '\\' || ch.is_control();
        for piece in chunk.valid().split_inclusive(is_special) {
            let text = piece.trim_end_matches(is_special);
            if text.chars().all(|ch| ch.is_alphanumeric() || "/._-+,:@".contains(ch)) {
                word += text;
            } else {
                word += &format!("'{text}'");
            }
            match &piece[text.len()..] {
                special @ ("'" | "\\") => word += &format!("\\{special}"),
                control => word.extend(control.bytes().map(escape)),
            }
        }
        word.extend(chunk.invalid().iter().copied().map(escape));
    }
    word
}

#[cfg(test)]
mod tests {
    use std::os::unix::ffi::OsStrExt;
    use std::process::Command;

    use super::*;

    #[test]
    fn every_shell_reads_a_quoted_name_back() {
        let names: [&[u8]; 6] = [
            b"/plain/a-1.txt",
            "/a b/é $(touch ran) `id` !! * ~ {a,b} #".as_bytes(),
            b"/it's \"a\" \\ \\\\'",
            b"/two\nlines\r\x1b[201~1\x03",
            b"/latin\xe9a",
            b"https://a.test/?a=1&b=%20",
        ];
        assert_eq!(quote(OsStr::from_bytes(names[0]), false), "/plain/a-1.txt");
        for shell in ["bash", "zsh", "fish"] {
            let home = tempfile::tempdir().unwrap();
            let words = names.map(|name| quote(OsStr::from_bytes(name), shell == "fish")).join(" ");
            assert!(!words.contains(char::is_control), "{words:?}");
            let mut command = Command::new(shell);
            command.args(["-c", &format!("printf '%s|' {words}")]).current_dir(&home);
            let output = command.env("HOME", home.path()).env("LC_ALL", "C.UTF-8").output().unwrap();
            assert_eq!(output.stdout, [names.join(&b'|'), b"|".into()].concat(), "{shell}: {words}");
        }
    }
}
