//! Running gdb with the script that reports to the source view.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::fs::MemfdFlags;

use super::Failure;

const PYTHON: &str = include_str!("../../assets/gdb/keycap.py");

/// The script as gdb's commands. It runs in a namespace of its own, since all of gdb's scripts share one.
pub fn script() -> String {
    let heading = "# Keycap's source view. `keycap shell-integration gdb` prints this.";
    with_python(heading, &format!("exec(compile(r'''{PYTHON}''', 'keycap', 'exec'), {{}})"))
}

/// `$_streq` is written in Python, so a gdb without Python has none and skips the code.
fn with_python(heading: &str, code: &str) -> String {
    format!("{heading}\nif !$_isvoid($_streq)\npython\n{code}\nend\nend\n")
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
