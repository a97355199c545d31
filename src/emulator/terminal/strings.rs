//! Which string does what, and the clipboard.

use super::{ClipboardQuery, Terminal};
use crate::emulator::Permissions;
use crate::emulator::encoding::{from_base64, to_base64};

impl Terminal {
    pub(in crate::emulator) fn osc(&mut self, body: &[u8], ends_in_bell: bool) {
        self.last_printed = None;
        if let Some(command) = body.strip_prefix(b"1337;") {
            return self.iterm_command(command);
        }
        let body = String::from_utf8_lossy(body);
        let (command, text) = body.split_once(';').unwrap_or((&body, ""));
        // A reply ends the way that its query did.
        let end = if ends_in_bell { "\x07" } else { "\x1b\\" };
        match command.parse::<usize>() {
            Ok(which @ 0..=2) => self.set_title(which, text),
            Ok(7) => self.report_directory(text),
            Ok(8) => self.set_link(text),
            Ok(9) => self.notify_or_report_progress(text),
            Ok(22) => self.pointer_command(text, end),
            Ok(99) => self.kitty_notification(text, end),
            Ok(777) => self.rxvt_notification(text),
            Ok(52) => self.clipboard_command(text, end),
            Ok(133) => self.mark_prompt(text),
            Ok(command) => self.color_command(command, text, end),
            Err(_) => {}
        }
    }

    pub(in crate::emulator) fn dcs(&mut self, body: &[u8]) {
        let (numbers, rest) =
            body.split_at(body.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b';')).count());
        match rest {
            [b'$', b'q', name @ ..] if self.level >= 2 => self.report_setting(name),
            [b'+', b'q', names @ ..] => self.report_capabilities(names),
            [b'q', data @ ..] => {
                self.show_sixel(data, numbers.split(|&byte| byte == b';').nth(1) == Some(b"1"))
            }
            _ => {}
        }
    }

    pub(in crate::emulator) fn apc(&mut self, body: &[u8]) {
        if let Some(command) = body.strip_prefix(b"G") {
            self.kitty_command(command);
        }
    }

    /// A query that is refused gets an empty answer, since its program would otherwise wait for one.
    fn query_clipboard(&mut self, query: ClipboardQuery) {
        if self.settings.permissions.contains(Permissions::CLIPBOARD_READ)
            && self.events.clipboard_query.is_none()
        {
            self.events.clipboard_query = Some(query);
        } else {
            self.reply(query.answer(""));
        }
    }

    fn clipboard_command(&mut self, text: &str, end: &'static str) {
        let Some((targets, data)) = text.split_once(';') else { return };
        let (clipboard, primary) =
            (targets.is_empty() || targets.contains('c'), targets.contains(['p', 's']));
        if data == "?" {
            let target = ["c", "p", "s"].into_iter().find(|target| targets.contains(target)).unwrap_or("s0");
            return self.query_clipboard(ClipboardQuery { primary: primary && !clipboard, target, end });
        }
        let Some(bytes) = from_base64(data.as_bytes()) else { return };
        let text = String::from_utf8_lossy(&bytes);
        if primary {
            self.events.primary = Some(text.to_string());
        }
        if clipboard {
            self.events.clipboard = Some(text.into_owned());
        }
    }
}

impl ClipboardQuery {
    pub fn answer(self, text: &str) -> String {
        format!("\x1b]52;{};{}{}", self.target, to_base64(text.as_bytes()), self.end)
    }
}
