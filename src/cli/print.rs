//! The subcommands that print a file which is made from the binary itself.

use std::io;

use clap::CommandFactory;

use super::args::{Cli, ConfigFormat, IntegratedProgram, ShellName};
use super::{Failure, print_lines};
use crate::config::manual;

pub fn config(format: ConfigFormat) -> Result<u8, Failure> {
    print(&match format {
        ConfigFormat::Toml => manual::commented_config(),
        ConfigFormat::Schema => manual::schema(),
        ConfigFormat::Markdown => manual::reference(),
        ConfigFormat::Man => manual::man_page(),
    })
}

pub fn shell_integration(program: IntegratedProgram) -> Result<u8, Failure> {
    match program {
        IntegratedProgram::Bash => print(include_str!("../../assets/shell/keycap.bash")),
        IntegratedProgram::Zsh => print(include_str!("../../assets/shell/keycap.zsh")),
        IntegratedProgram::Fish => print(include_str!("../../assets/shell/keycap.fish")),
        IntegratedProgram::Gdb => print(&super::gdb::script()),
    }
}

pub fn completions(shell: ShellName) -> Result<u8, Failure> {
    let shell = match shell {
        ShellName::Bash => clap_complete::Shell::Bash,
        ShellName::Zsh => clap_complete::Shell::Zsh,
        ShellName::Fish => clap_complete::Shell::Fish,
    };
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "keycap", &mut script);
    print(&String::from_utf8_lossy(&script))
}

pub fn man_page() -> Result<u8, Failure> {
    print(&render_man_page().map_err(Failure::general)?)
}

/// Renders one page, with a section for each subcommand.
fn render_man_page() -> io::Result<String> {
    let command = Cli::command().disable_help_subcommand(true);
    let man = clap_mangen::Man::new(command.clone());
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        let name = subcommand.get_name();
        page.extend(render_subcommand(name, subcommand)?.bytes());
        for inner in subcommand.get_subcommands() {
            page.extend(render_subcommand(&format!("{name} {}", inner.get_name()), inner)?.bytes());
        }
    }
    man.render_extra_section(&mut page)?;
    Ok(String::from_utf8_lossy(&page).replace(".SH EXTRA", ".SH NOTES"))
}

/// Renders a subcommand's description and options under one heading.
fn render_subcommand(name: &str, subcommand: &clap::Command) -> io::Result<String> {
    let man = clap_mangen::Man::new(subcommand.clone());
    let mut sections = Vec::new();
    man.render_description_section(&mut sections)?;
    man.render_options_section(&mut sections)?;
    let body =
        String::from_utf8_lossy(&sections).replace(".SH DESCRIPTION\n", "").replace(".SH OPTIONS\n", "");
    Ok(format!(".SH \"keycap {name}\"\n{body}"))
}

fn print(text: &str) -> Result<u8, Failure> {
    print_lines(text.lines().map(str::to_owned))?;
    Ok(0)
}
