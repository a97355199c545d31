//! What programs say about their output: hook lines, directories, prompts and links.

use std::collections::VecDeque;

use super::{DirectoryReport, ShellCommand, Terminal};
use crate::emulator::hook::Hook;
use crate::emulator::{HookPolicy, MAX_URL_BYTES, Style, Tag};

/// Lines for the hook program that the session has yet to take.
const MAX_HOOK_LINES_BYTES: usize = 1 << 20;
/// Past this, the oldest links become plain text. It is far fewer than there are tags.
const MAX_LINKS: usize = 1 << 16;
const MAX_LINKS_BYTES: usize = 8 << 20;

#[derive(Default)]
pub struct Semantics {
    pub(super) policy: HookPolicy,
    /// The newest links, and how many there have been.
    links: VecDeque<String>,
    links_bytes: usize,
    link_count: usize,
    in_link: bool,
    prompt_count: usize,
    in_prompt: bool,
    /// Not every shell marks where its prompt and its command end. Then they end with the line.
    marks_prompt_end: bool,
    marks_command_end: bool,
    /// Whether the last mark started a prompt.
    is_prompt_open: bool,
    pub(super) ends_with_line: bool,
    command: ShellCommand,
}

impl Semantics {
    pub(super) fn forget_shell(&mut self) {
        self.marks_prompt_end = false;
        self.marks_command_end = false;
    }

    pub(super) fn tag(&self) -> Tag {
        match (self.in_link, self.in_prompt) {
            (true, _) => Tag::link(self.link_count),
            (_, true) => Tag::prompt(self.prompt_count),
            _ => Tag::NONE,
        }
    }
}

impl Terminal {
    pub fn set_hook_policy(&mut self, policy: HookPolicy) {
        self.semantics.policy = policy;
    }

    pub(in crate::emulator) fn hook_policy(&self) -> HookPolicy {
        self.semantics.policy
    }

    /// Returns whether the line is taken out of the output.
    pub(in crate::emulator) fn hook_line(&mut self, text: &[u8]) -> bool {
        let (policy, events) = (self.semantics.policy, &mut self.events);
        if policy.all_lines && events.hook_lines.len() < MAX_HOOK_LINES_BYTES {
            events.hook_lines.extend([text, b"\n"].concat());
        }
        match Hook::read(text) {
            Some(Hook::Source { file, line }) if policy.markers => {
                self.end_line_before_marker();
                self.take_marker(file, line);
            }
            Some(Hook::Report { part, is_last }) if policy.markers => self.take_report(part, is_last),
            Some(Hook::Directory(path)) => {
                events.directory = Some(DirectoryReport { host: String::new(), path: path.into() })
            }
            Some(Hook::Call(expression)) => events.call = Some(expression.into()),
            Some(Hook::Annotation | Hook::Report { .. }) => {}
            _ => return policy.all_lines,
        }
        true
    }

    pub fn has_call(&self) -> bool {
        self.events.call.is_some()
    }

    /// OSC 7.
    pub(super) fn report_directory(&mut self, url: &str) {
        let Some((scheme, rest)) = url.split_once("://").filter(|_| url.len() <= 3 * MAX_URL_BYTES) else {
            return;
        };
        let Some((host, path)) = rest.find('/').map(|start| rest.split_at(start)) else { return };
        let path = match scheme {
            "file" => percent_encoding::percent_decode_str(path).collect(),
            "kitty-shell-cwd" => path.into(),
            _ => return,
        };
        self.events.directory = Some(DirectoryReport { host: host.into(), path });
    }

    /// OSC 8.
    pub(super) fn set_link(&mut self, text: &str) {
        let (url, semantics) = (text.split_once(';').unwrap_or_default().1, &mut self.semantics);
        semantics.in_link = (1..=MAX_URL_BYTES).contains(&url.len()) && !url.contains(char::is_control);
        if semantics.in_link && semantics.links.back().is_none_or(|last| last != url) {
            semantics.links.push_back(url.into());
            semantics.link_count += 1;
            semantics.links_bytes += url.len();
            while semantics.links.len() > MAX_LINKS || semantics.links_bytes > MAX_LINKS_BYTES {
                semantics.links_bytes -= semantics.links.pop_front().map_or(0, |oldest| oldest.len());
            }
        }
        self.retag();
    }

    pub fn link(&self, style: Style) -> Option<&str> {
        let age = style.tag().link_age(self.semantics.link_count)?;
        self.semantics.links.iter().nth_back(age).map(String::as_str)
    }

    /// OSC 133. A prompt and the command typed at it are tagged, and output is what lies between.
    pub(super) fn mark_prompt(&mut self, text: &str) {
        let semantics = &mut self.semantics;
        // These are the prompts of a command's later lines, and the one on the right.
        let is_secondary = text.split(';').any(|field| matches!(field, "k=s" | "k=c" | "k=r"));
        let mark = text.split(';').next();
        let starts_prompt = mark == Some("A") && !is_secondary;
        // With no mark between two prompts, this is another shell, as after ssh.
        if std::mem::replace(&mut semantics.is_prompt_open, starts_prompt) && starts_prompt {
            semantics.forget_shell();
        }
        match mark {
            Some("A" | "P") => {
                let is_redrawn = mark == Some("P") && semantics.in_prompt;
                semantics.prompt_count += usize::from(!is_secondary && !is_redrawn);
                semantics.in_prompt = true;
                // A script that says this much marks its commands too, though none may have run yet.
                semantics.marks_command_end |= text.contains(";redraw=");
                semantics.ends_with_line = !semantics.marks_prompt_end && !semantics.marks_command_end;
                self.events.prompted = true;
                if !is_secondary {
                    self.end_command();
                }
                self.open_prompt(text);
            }
            Some("B") => {
                semantics.in_prompt = true;
                semantics.marks_prompt_end = true;
                semantics.ends_with_line = !semantics.marks_command_end;
                self.note_end_of_prompt();
            }
            Some(mark @ ("C" | "D")) => {
                semantics.marks_command_end |= mark == "C";
                self.open_prompt = None;
                if mark == "C" {
                    semantics.command.number += 1;
                    semantics.command.is_running = true;
                } else if semantics.command.is_running {
                    let status = text.split(';').nth(1).and_then(|digits| digits.parse().ok());
                    self.end_command();
                    self.semantics.command.status = status;
                }
                self.follow_command(mark == "C");
                return self.end_prompt();
            }
            _ => {}
        }
        self.retag();
    }

    /// A program that was interrupted has not taken back its progress or its pointer.
    fn end_command(&mut self) {
        if self.semantics.command.is_running {
            self.semantics.command.is_running = false;
            self.semantics.command.status = None;
            self.progress = None;
            self.screen.pointer_shapes.clear();
        }
    }

    pub fn shell_command(&self) -> ShellCommand {
        self.semantics.command
    }

    /// Whether what is printed now belongs to a prompt, or to the command that is typed at it.
    pub(super) fn is_in_prompt(&self) -> bool {
        self.semantics.in_prompt
    }

    #[cold]
    pub(super) fn end_prompt(&mut self) {
        self.semantics.in_prompt = false;
        self.semantics.ends_with_line = false;
        self.retag();
    }

    pub(super) fn end_link_and_prompt(&mut self) {
        self.semantics.in_link = false;
        self.end_prompt();
    }

    pub fn has_prompts(&self) -> bool {
        self.semantics.prompt_count > 0
    }

    fn retag(&mut self) {
        self.tag = self.semantics.tag();
        self.set_pen(self.pen);
    }
}
