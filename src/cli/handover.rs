//! Reaching a session whose server speaks another version of the protocol, as after an upgrade.
//!
//! The kernel keeps a running program's file, even after it has been replaced or removed. So the server's own
//! binary can always be its client.

use std::ffi::OsString;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::Failure;
use crate::keys::SessionName;

/// Replaces this process with the binary of the server `pid`, run with `args`. It returns only if that fails.
pub fn run_as(name: &SessionName, pid: u32, args: Vec<OsString>) -> Failure {
    let binary = binary_of(pid);
    let file_of = |path: &str| std::fs::metadata(path).map(|file| (file.dev(), file.ino())).ok();
    let reason = if file_of(&binary) == file_of("/proc/self/exe") {
        "it is this very program".into()
    } else {
        log::info!("session {name} speaks another version of the protocol, so its own binary takes over");
        let mut command = Command::new(&binary);
        #[cfg(feature = "window")]
        if let Some(variable) = crate::window::driver_variable() {
            command.env_remove(variable);
        }
        command.arg0("keycap").args(args).exec().to_string()
    };
    cannot_run(name, reason)
}

/// Does as [`run_as`], in a new process. `variables` are set or removed for it.
#[cfg(feature = "window")]
pub fn start_as(
    name: &SessionName,
    pid: u32,
    args: &[OsString],
    variables: impl Iterator<Item = (String, Option<OsString>)>,
) -> Result<(), Failure> {
    let mut program = crate::pty::Program::from_words(&[&[binary_of(pid).into()], args].concat(), None);
    program.variables.extend(variables);
    program.start_detached().map_err(|error| cannot_run(name, error.to_string()))
}

fn binary_of(pid: u32) -> String {
    format!("/proc/{pid}/exe")
}

fn cannot_run(name: &SessionName, reason: String) -> Failure {
    Failure::general(format!(
        "session {name} is of another release of Keycap, whose binary cannot be run: {reason}"
    ))
}

/// The kernel names a process after the last part of the path that was run, which after a handover is "exe".
pub fn mend_process_name() {
    if rustix::thread::name().is_ok_and(|name| name.as_c_str() == c"exe") {
        // The name only helps those who read a list of processes.
        let _ = rustix::thread::set_name(c"keycap");
    }
}
