//! What Orca says, by its debug log.

use std::cell::Cell;
use std::process::Stdio;

use super::Desktop;
use crate::support::{Process, check_lacks, eventually, see};

const LOG: &str = "orca.log";

/// A running Orca. It owns the process, and knows how much of its speech the test has heard.
struct Orca<'a> {
    desktop: &'a Desktop,
    _process: Process,
    heard: Cell<usize>,
}

impl<'a> Orca<'a> {
    fn start(desktop: &'a Desktop) -> Self {
        let mut orca = desktop.helper(&["orca", LOG]);
        // With this, Orca starts no speech server that would outlive the test.
        orca.env("SPEECHD_CMD", "/bin/false").stdout(Stdio::null()).stderr(Stdio::null());
        let orca = Self { desktop, _process: Process::spawn(&mut orca), heard: Cell::new(0) };
        see(|| desktop.desk.read(LOG), "ORCA: Starting registry");
        orca
    }

    /// Each utterance follows a bar. In the log it is in quotes, and is followed by its voice.
    fn speech(&self) -> String {
        let mut speech = String::new();
        for entry in self.desktop.desk.read(LOG).split("SPEECH OUTPUT: '").skip(1) {
            let end = ["'{", "'[", "' {", "' voice=", "'\n", "' None"]
                .iter()
                .filter_map(|end| entry.find(end))
                .min();
            let Some(end) = end else { break };
            speech.push('|');
            speech += &entry[..end].split_whitespace().collect::<Vec<_>>().join(" ");
        }
        speech
    }

    /// Waits for `text` to be said, and returns all that has been said since the last call, up to its end.
    #[track_caller]
    fn hear(&self, text: &str) -> String {
        eventually(|| {
            let new = self.speech().split_off(self.heard.get());
            let end = new.find(text).ok_or_else(|| format!("{text:?} is not in {new:?}"))? + text.len();
            self.heard.set(self.heard.get() + end);
            Ok(new[..end].to_string())
        })
    }

    #[track_caller]
    fn hear_after(&self, keys: &str, text: &str) -> String {
        self.desktop.desk.press(keys);
        self.hear(text)
    }
}

#[test]
fn orca_reads_a_shell_and_keycaps_own_text_and_no_password() {
    let desktop = Desktop::new();
    let desk = &desktop.desk;
    let orca = Orca::start(&desktop);
    desk.write(
        "rc",
        "PS1='ready> '; l() { printf 'same\\n%.0s' {1..30}; echo 42; }; \
         p() { read -rsp 'Password: ' word; echo; echo \"took ${#word}\"; }",
    );
    let _window = desk.open(&["--size", "60x12"], "exec bash --rcfile rc");
    orca.hear("ready>");

    // Orca echoes a key at its release, if the character is on the screen by then.
    desk.xdotool("keydown x");
    see(|| desk.read(LOG), "(7,1,x)");
    desk.xdotool("keyup x");
    orca.hear("|x");
    orca.hear_after("BackSpace", "|x");

    desk.press("l");
    see(|| desk.read(LOG), "(7,1,l)");
    let output = orca.hear_after("Return", "ready>");
    assert_eq!([output.matches("same").count(), output.matches("42").count()], [30, 1], "{output}");
    check_lacks(&orca.hear_after("Up", "ready> l"), "same");
    // This is Orca's own key for the line above, and so the shell gets none of it.
    orca.hear_after("79", "|42");

    orca.hear_after("ctrl+u p Return", "Password:");
    desk.type_text("ZQJ\n");
    orca.hear("took 3");
    check_lacks(&orca.speech(), "|Z");
    check_lacks(&desk.read(LOG), "'Z'");

    orca.hear_after("ctrl+bracketright bracketleft", "copy, v selects");
    orca.hear_after("k", "took 3");
    orca.hear_after("q", "back at the program");

    orca.hear_after("ctrl+bracketright x", "Action dialog");
    desk.type_text("new-tab");
    orca.hear("new-tab, ");
    check_lacks(&orca.hear_after("Return", "tab 2 of 2"), "same");
}
