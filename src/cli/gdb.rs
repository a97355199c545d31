//! Running gdb with the script that reports to the source view.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::fs::MemfdFlags;

use super::Failure;

/// Each module imports only those before it.
const MODULES: [(&str, &str); 6] = [
    ("keycap_events", include_str!("../../assets/gdb/keycap_events.py")),
    ("keycap_terminal", include_str!("../../assets/gdb/keycap_terminal.py")),
    ("keycap_program", include_str!("../../assets/gdb/keycap_program.py")),
    ("keycap_values", include_str!("../../assets/gdb/keycap_values.py")),
    ("keycap_commands", include_str!("../../assets/gdb/keycap_commands.py")),
    ("keycap_reporter", include_str!("../../assets/gdb/keycap_reporter.py")),
];

/// `keycap gdb` loads the script a second time if `~/.gdbinit` has it, and then each module is there already.
/// Python 2 can run this much, but not the modules.
const LOADER: &str = "def keycap_load(name, source):
    import sys, types
    if sys.version_info >= (3, 6) and name not in sys.modules:
        sys.modules[name] = types.ModuleType(name)
        exec(compile(source, name, 'exec'), vars(sys.modules[name]))
";

/// The script as gdb's commands. It leaves no name in the namespace that all of gdb's scripts share.
pub fn script() -> String {
    let heading = "# Keycap's source view. `keycap shell-integration gdb` prints this.";
    let loads = MODULES.map(|(name, source)| format!("keycap_load('{name}', r'''{source}''')\n"));
    with_python(heading, &format!("{LOADER}{}del keycap_load", loads.concat()))
}

/// `$_streq` is written in Python, so a gdb without Python has none and skips the code. `$_gdb_major` came with
/// gdb 9, as did the `with` command and the formatting of values that the script needs.
fn with_python(heading: &str, code: &str) -> String {
    format!("{heading}\nif !$_isvoid($_streq) && !$_isvoid($_gdb_major)\npython\n{code}\nend\nend\n")
}

/// Replaces this process with gdb. It returns only if that fails.
pub fn run(args: &[OsString]) -> Failure {
    let error = match script_in_memory() {
        Ok(file) => {
            let path = format!("/proc/self/fd/{}", file.as_raw_fd());
            Command::new("gdb").args(["--fullname", "-ix", &path]).args(args).exec()
        }
        Err(error) => error,
    };
    Failure::new(Failure::CANNOT_START, format!("cannot start gdb: {error}"))
}

/// A file that gdb inherits, so that there is none on the disk to clean up.
fn script_in_memory() -> io::Result<File> {
    let mut file = File::from(rustix::fs::memfd_create("keycap-gdb", MemfdFlags::empty())?);
    let heading = "# The program that is debugged would inherit this file too.";
    let closing = with_python(heading, &format!("__import__('os').close({})", file.as_raw_fd()));
    file.write_all((script() + &closing).as_bytes())?;
    Ok(file)
}
