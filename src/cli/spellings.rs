//! The arguments that launchers write for other terminals, where clap cannot read them.
//!
//! clap takes a word such as `-hold` for the four flags `-h -o -l -d`, and has no way to say that `--` starts the
//! program. The spellings that it can read are aliases in `args`.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;

use clap::{Arg, Command};

/// Each spelling, and Keycap's own for it. Most are xterm's.
const SPELLINGS: [(&str, &str); 15] = [
    ("-title", "--title"),
    ("-class", "--class"),
    ("-name", "--name"),
    ("-geometry", "--geometry"),
    ("-geom", "--geometry"),
    ("-hold", "--hold"),
    ("-maximized", "--maximized"),
    ("-fullscreen", "--fullscreen"),
    ("-cd", "--working-directory"),
    ("-help", "--help"),
    ("-version", "--version"),
    ("--", "-e"),
    ("-x", "-e"),
    ("--command", "-e"),
    ("--execute", "-e"),
];

/// A word with one dash that is no option.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("unknown option `{0}`; `keycap --help` lists the options, and `-o KEY=VALUE` changes a setting")]
pub struct UnknownOption(String);

/// Writes the arguments as clap reads them. The values of options, the program's arguments and those of any
/// subcommand but `attach` stay as they are. `words` starts with the name that Keycap was run by.
pub fn respell(command: &Command, words: Vec<OsString>) -> Result<Vec<OsString>, UnknownOption> {
    let mut words = words.into_iter().peekable();
    let mut respelled = Vec::from_iter(words.next());
    let mut is_attach = false;
    while let Some(word) = words.next() {
        let text = word.to_string_lossy().into_owned();
        if text == "--" && words.peek().is_none() {
            break;
        }
        let is_subcommand = !is_attach && !text.starts_with('-') && text != "attach";
        if is_subcommand || is_attach && text == "--" {
            respelled.push(word);
            break;
        }
        if let Some(program) = attached_program(&word) {
            respelled.extend(["-e".into(), program.into()]);
            break;
        }
        is_attach |= text == "attach";

        let ours = SPELLINGS.iter().find(|(theirs, _)| *theirs == text).map(|(_, ours)| *ours);
        if ours.is_none() && is_long_with_one_dash(&text) && !has_attached_value(&text) {
            return Err(UnknownOption(text));
        }
        respelled.push(ours.map_or(word, OsString::from));
        let option = ours.unwrap_or(&text);
        if option == "-e" {
            break;
        }
        if takes_value(command, option) {
            respelled.extend(words.next());
        }
    }
    respelled.extend(words);
    Ok(respelled)
}

/// The word in which clap has found a `-h` or a `-V` that nobody wrote, as it does in `check -hello`.
pub fn mistaken_for_help(words: &[OsString]) -> Option<UnknownOption> {
    let is_request =
        |word: &OsString| ["-h", "--help", "help", "-V", "--version"].iter().any(|it| word == it);
    if words.iter().any(is_request) {
        return None;
    }
    let word = words.iter().map(|word| word.to_string_lossy()).rfind(|word| is_long_with_one_dash(word))?;
    Some(UnknownOption(word.into_owned()))
}

fn is_long_with_one_dash(word: &str) -> bool {
    word.starts_with('-') && !word.starts_with("--") && word.chars().count() > 2
}

/// Whether a word is a short option with its value, as `-Tlogs`, `-g80x24` and `-ofont.size=9` are.
fn has_attached_value(word: &str) -> bool {
    let starts_geometry = |ch: char| ch.is_ascii_digit() || "+-=".contains(ch);
    let is_geometry = word.strip_prefix("-g").is_some_and(|rest| rest.starts_with(starts_geometry));
    is_geometry || word.starts_with("-T") || word.starts_with("-o") && word.contains('=')
}

/// The program in a word such as `--command=top` or `-etop`.
fn attached_program(word: &OsStr) -> Option<&OsStr> {
    let after = |start: &str| word.as_bytes().strip_prefix(start.as_bytes()).map(OsStr::from_bytes);
    // Other terminals have options such as `-embed`, which name no program.
    let is_program = |rest: &&OsStr| {
        let name = rest.as_bytes().split(|&byte| byte == b' ').next().unwrap_or_default();
        name.contains(&b'/') || crate::pty::locate(OsStr::from_bytes(name), None).is_some()
    };
    after("--command=").or(after("-e=")).or_else(|| after("-e").filter(is_program))
}

fn takes_value(command: &Command, option: &str) -> bool {
    let is_named = |arg: &&Arg| {
        let mut longs = arg.get_long().into_iter().chain(arg.get_all_aliases().unwrap_or_default());
        let mut shorts = arg.get_short().into_iter().chain(arg.get_all_short_aliases().unwrap_or_default());
        longs.any(|long| option == format!("--{long}")) || shorts.any(|short| option == format!("-{short}"))
    };
    command.get_arguments().find(is_named).is_some_and(|arg| arg.get_action().takes_values())
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::cli::args::Cli;

    fn respelled(line: &str) -> Result<String, UnknownOption> {
        let words = format!("keycap {line}").split(' ').map(OsString::from).collect();
        let words = respell(&Cli::command(), words)?;
        Ok(words[1..].join(OsStr::new(" ")).into_string().unwrap())
    }

    #[test]
    fn other_terminals_spellings_become_ours() {
        for (theirs, ours) in [
            ("-hold -title a -geometry -0-0 -e b", "--hold --title a --geometry -0-0 -e b"),
            ("--wait -- a -- b", "--wait -e a -- b"),
            ("-x a", "-e a"),
            ("--command=a b", "-e a b"),
            ("-esh -c a", "-e sh -c a"),
            ("--hold --", "--hold"),
            ("attach work -title a", "attach work --title a"),
        ] {
            assert_eq!(respelled(theirs).unwrap(), ours);
        }
    }

    #[test]
    fn values_and_other_programs_arguments_stay() {
        for line in [
            "-e xterm -hold -x --command=a --",
            "-T -hold -t -x --title -- --app-id check",
            "-Tlogs -ofont.size=9",
            "-g80x24 -g+0+0 -g-0-0 -g=80x24",
            "ctl send-text -- -hold",
            "gdb -batch -x script",
            "attach -- work",
        ] {
            assert_eq!(respelled(line).unwrap(), line);
        }
    }

    #[test]
    fn unknown_word_is_not_split_into_flags() {
        for word in ["-hello", "-tn", "-embed", "-override-redirect", "-xrm", "-gravity", "-Vx"] {
            assert_eq!(respelled(&format!("{word} 1")), Err(UnknownOption(word.into())));
        }
    }
}
