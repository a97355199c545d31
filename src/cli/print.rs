//! The subcommands that print a file which is made from the binary itself.

use clap::CommandFactory;

use super::args::{Cli, ConfigFormat, Shell};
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

pub fn shell_integration(shell: Shell) -> Result<u8, Failure> {
    print(match shell {
        Shell::Bash => include_str!("../../assets/shell/keycap.bash"),
        Shell::Zsh => include_str!("../../assets/shell/keycap.zsh"),
        Shell::Fish => include_str!("../../assets/shell/keycap.fish"),
    })
}

pub fn completions(shell: Shell) -> Result<u8, Failure> {
    let shell = match shell {
        Shell::Bash => clap_complete::Shell::Bash,
        Shell::Zsh => clap_complete::Shell::Zsh,
        Shell::Fish => clap_complete::Shell::Fish,
    };
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "keycap", &mut script);
    print(&String::from_utf8_lossy(&script))
}

/// One page, with a section for each subcommand.
pub fn man_page() -> Result<u8, Failure> {
    let write = |page: &mut Vec<u8>| -> std::io::Result<()> {
        let command = Cli::command().disable_help_subcommand(true);
        let main = clap_mangen::Man::new(command.clone());
        main.render_title(page)?;
        main.render_name_section(page)?;
        main.render_synopsis_section(page)?;
        main.render_description_section(page)?;
        main.render_options_section(page)?;
        for subcommand in command.get_subcommands() {
            let (man, mut parts) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
            man.render_description_section(&mut parts)?;
            man.render_options_section(&mut parts)?;
            let body =
                String::from_utf8_lossy(&parts).replace(".SH DESCRIPTION\n", "").replace(".SH OPTIONS\n", "");
            page.extend(format!(".SH \"keycap {}\"\n{body}", subcommand.get_name()).bytes());
        }
        main.render_extra_section(page)
    };
    let mut page = Vec::new();
    write(&mut page).map_err(Failure::general)?;
    print(&String::from_utf8_lossy(&page).replace(".SH EXTRA", ".SH NOTES"))
}

fn print(text: &str) -> Result<u8, Failure> {
    print_lines(text.lines().map(str::to_owned)).map(|()| 0)
}
