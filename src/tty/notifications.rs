//! Passing notifications and progress on to a host that shows them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::config::NotificationEscape;
use crate::emulator::Progress;
use crate::protocol::Notification;

/// Reads a variable of the environment.
pub type Lookup<'a> = &'a dyn Fn(&str) -> Option<String>;

/// No description tells which of the three escapes a host has, so this goes by its name.
pub fn guess_escape(term: &str, variable: Lookup) -> NotificationEscape {
    let program = variable("TERM_PROGRAM").unwrap_or_default();
    let is = |name: &&str| term.contains(name) || program.eq_ignore_ascii_case(name);
    if ["kitty", "keycap"].iter().any(is) {
        NotificationEscape::Osc99
    } else if ["foot", "ghostty", "wezterm", "contour"].iter().any(is) {
        NotificationEscape::Osc777
    } else if is(&"iterm.app") {
        NotificationEscape::Osc9
    } else {
        NotificationEscape::None
    }
}

/// A host that lacks OSC 9;4 may show each report as a notification, so only those known to have it get any.
pub fn guess_progress(variable: Lookup) -> bool {
    let version = variable("TERM_PROGRAM_VERSION").unwrap_or_default();
    let version: Vec<u32> = version.split('.').map_while(|number| number.parse().ok()).collect();
    match variable("TERM_PROGRAM").as_deref() {
        Some("keycap") => true,
        Some("ghostty") => version >= vec![1, 2],
        Some(_) => false,
        None => variable("WT_SESSION").is_some(),
    }
}

/// The text has no control characters, so it cannot end the escape.
pub fn notification(
    Notification { title, body }: &Notification,
    escape: NotificationEscape,
) -> Option<String> {
    Some(match escape {
        NotificationEscape::None => return None,
        // The fixed start keeps a number in the text from being taken for one of ConEmu's commands.
        NotificationEscape::Osc9 => format!("\x1b]9;Keycap: {title}: {body}\x07"),
        NotificationEscape::Osc777 => format!("\x1b]777;notify;{};{body}\x07", title.replace(';', ",")),
        NotificationEscape::Osc99 => {
            let title = STANDARD.encode(title);
            let body = STANDARD.encode(body);
            format!("\x1b]99;i=1:d=0:e=1;{title}\x1b\\\x1b]99;i=1:d=1:e=1:p=body;{body}\x1b\\")
        }
    })
}

pub fn progress(progress: Option<Progress>) -> String {
    let state = match progress {
        None => 0,
        Some(Progress::Running(_)) => 1,
        Some(Progress::Failed(_)) => 2,
        Some(Progress::Indeterminate) => 3,
        Some(Progress::Paused(_)) => 4,
    };
    format!("\x1b]9;4;{state};{}\x07", progress.and_then(Progress::percent).unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emulator::tests::{fed, size};

    #[test]
    fn each_escape_carries_awkward_text_as_text() {
        let sent = Notification { title: "4;1;é".into(), body: "a;b:c".into() };
        let cases = [
            (NotificationEscape::Osc99, "4;1;é", "a;b:c"),
            (NotificationEscape::Osc777, "4,1,é", "a;b:c"),
            (NotificationEscape::Osc9, "", "Keycap: 4;1;é: a;b:c"),
        ];
        for (escape, title, body) in cases {
            let mut host = fed(size(9, 2), notification(&sent, escape).unwrap());
            let [shown] = &host.take_events().notifications[..] else { panic!("{escape:?}") };
            assert_eq!((&*shown.title, &*shown.body, host.progress()), (title, body, None));
        }
    }

    #[test]
    fn hosts_are_known_by_their_names() {
        let guess = |term, program: &str, version: &str| {
            let variable = |name: &str| match name {
                "TERM_PROGRAM" if !program.is_empty() => Some(program.to_owned()),
                "TERM_PROGRAM_VERSION" => Some(version.to_owned()),
                _ => None,
            };
            (guess_escape(term, &variable), guess_progress(&variable))
        };
        assert_eq!(guess("xterm-256color", "", ""), (NotificationEscape::None, false));
        assert_eq!(guess("xterm-kitty", "", ""), (NotificationEscape::Osc99, false));
        assert_eq!(guess("foot-extra", "", ""), (NotificationEscape::Osc777, false));
        assert_eq!(guess("xterm-ghostty", "ghostty", "1.1.3"), (NotificationEscape::Osc777, false));
        assert_eq!(guess("xterm-ghostty", "ghostty", "1.2.0"), (NotificationEscape::Osc777, true));
        assert_eq!(guess("xterm-256color", "iTerm.app", "3.5"), (NotificationEscape::Osc9, false));
        assert_eq!(guess("xterm-256color", "keycap", "0.1.0"), (NotificationEscape::Osc99, true));
        assert_eq!(guess("tmux-256color", "tmux", "3.4"), (NotificationEscape::None, false));
    }
}
