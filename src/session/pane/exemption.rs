//! Telling whether the screen belongs to a program that puts right-to-left text in order itself.

use super::Pane;

/// The programs of the job in the foreground. Finding them means a look at every process, so they are kept
/// until there is a sign that another has started.
pub struct Foreground {
    signs: Signs,
    names: Vec<String>,
}

#[derive(PartialEq, Eq)]
struct Signs {
    job: Option<i32>,
    leader: Option<String>,
    /// A job can start a program of its own, as git starts an editor, and that program then takes the screen.
    screen_switches: u64,
}

impl Pane {
    /// Whether one of `programs` is in the foreground and has taken the screen.
    pub fn is_shown_by_any(&self, programs: &[String]) -> bool {
        let terminal = self.terminal();
        let is_alternate = terminal.on_alternate_screen();
        let screen_switches = terminal.screen_switches();
        drop(terminal);
        // An Emacs that has opened its own window leaves the tty and the shell's output as they were.
        if programs.is_empty() || !is_alternate && self.connection.pty().edits_lines() {
            return false;
        }

        let jobs = self.jobs();
        let signs = Signs { job: jobs.foreground, leader: jobs.program_name(), screen_switches };
        let mut known = self.foreground.borrow_mut();
        known.take_if(|foreground| foreground.signs != signs);
        let foreground = known.get_or_insert_with(|| Foreground {
            signs,
            names: jobs.foreground_programs().iter().map(String::from).collect(),
        });
        foreground.names.iter().any(|name| programs.iter().any(|program| is_build_of(name, program)))
    }
}

/// Distributions name their builds `emacs-nox`, `emacs-gtk` or `emacs-30.1`.
fn is_build_of(name: &str, program: &str) -> bool {
    name.strip_prefix(program).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
}
