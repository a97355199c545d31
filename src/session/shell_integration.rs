//! Having bash, zsh and fish load their integration, after the user's own startup files.

use std::io;
use std::path::Path;

use super::Files;
use crate::pty::Program;

const BASH: &str = include_str!("../../assets/shell/keycap.bash");
const BASH_STARTUP: &str = include_str!("../../assets/shell/startup.bash");
const ZSH: &str = include_str!("../../assets/shell/keycap.zsh");
const ZSH_STARTUP: &str = include_str!("../../assets/shell/startup.zsh");
const FISH: &str = include_str!("../../assets/shell/keycap.fish");

/// The startup code finds the integration through this.
const SCRIPT_VARIABLE: &str = "KEYCAP_STARTUP_SCRIPT";
/// This keeps the user's value of the variable that leads the shell to the startup code.
const SAVED_VARIABLE: &str = "KEYCAP_STARTUP_SAVED";

/// Changes nothing unless the program is one of those shells, started to be typed to. With any other argument,
/// the user has chosen what it reads.
pub fn inject(program: &mut Program, files: &Files) -> io::Result<()> {
    const LOGIN: [&str; 4] = ["-l", "--login", "-il", "-li"];
    let is_login = program.args.iter().any(|arg| LOGIN.iter().any(|flag| arg == flag));
    let is_plain = program.args.iter().all(|arg| arg == "-i" || LOGIN.iter().any(|flag| arg == flag));
    let shell = Path::new(&program.name).file_name().and_then(|name| name.to_str()).filter(|_| is_plain);
    let script = match shell {
        Some("bash") => {
            let script = files.write("keycap.bash", BASH)?;
            let startup = files.write("startup.bash", BASH_STARTUP)?;
            if is_login {
                // A login shell takes no `--rcfile`. In POSIX mode it reads only the file that `ENV` names.
                borrow_variable(program, "ENV", &startup);
                program.args.insert(0, "--posix".into());
            } else {
                program.args.splice(..0, ["--rcfile".into(), startup.into()]);
            }
            script
        }
        Some("zsh") => {
            let script = files.write("keycap.zsh", ZSH)?;
            let startup = files.write(".zshenv", ZSH_STARTUP)?;
            borrow_variable(program, "ZDOTDIR", startup.parent().unwrap_or(&startup));
            script
        }
        Some("fish") => {
            let script = files.write("keycap.fish", FISH)?;
            let command = format!("source ${SCRIPT_VARIABLE}; set -e {SCRIPT_VARIABLE}");
            program.args.extend(["--init-command".into(), command.into()]);
            script
        }
        _ => return Ok(()),
    };
    program.variables.insert(SCRIPT_VARIABLE.into(), Some(script.into()));
    Ok(())
}

/// The startup code gives the variable its own value back.
fn borrow_variable(program: &mut Program, name: &str, value: &Path) {
    let own = program.variables.insert(name.into(), Some(value.into()));
    program.variables.insert(SAVED_VARIABLE.into(), own.unwrap_or_else(|| std::env::var_os(name)));
}
