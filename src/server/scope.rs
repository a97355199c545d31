//! Getting out of the systemd unit that Keycap was launched in.
//!
//! A desktop stops an application's unit at logout, with every process in it. A session that is to outlive its
//! window needs a scope of its own.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::pty::Process;

/// Moves the server, and the processes on each child's terminal, where that makes them safer.
pub fn enter_own(children: &[i32]) {
    let unit = format!("keycap-session-{}.scope", std::process::id());
    let cgroups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let lingers = std::env::var_os("USER")
        .is_some_and(|user| Path::new("/var/lib/systemd/linger").join(user).is_file());
    if !is_worth_leaving(&cgroups, &unit, lingers) {
        return;
    }
    let mut pids = vec![std::process::id()];
    for &child in children {
        pids.extend(Process::in_session(child).iter().map(|process| process.id.unsigned_abs()));
    }
    // The tty-only build has no D-Bus library, and busctl comes with systemd.
    let mut busctl = Command::new("busctl");
    busctl.args(arguments(&unit, &pids)).stdin(Stdio::null()).stdout(Stdio::null());
    match busctl.status() {
        Ok(status) if status.success() => log::info!("the session has moved to {unit}"),
        Ok(status) => log::warn!("the session stays in its launcher's unit; busctl: {status}"),
        Err(error) => log::warn!("the session stays in its launcher's unit; busctl: {error}"),
    }
}

/// The user's own systemd stops at the last logout unless the user lingers, while most systems let a login's
/// processes run on. So a server that was started in a login, as over ssh, is safer where it is.
fn is_worth_leaving(cgroups: &str, unit: &str, lingers: bool) -> bool {
    !cgroups.contains(unit) && (cgroups.contains("/user@") || lingers)
}

fn arguments(unit: &str, pids: &[u32]) -> Vec<String> {
    let call = "--user --quiet --timeout=2 call org.freedesktop.systemd1 /org/freedesktop/systemd1 \
        org.freedesktop.systemd1.Manager StartTransientUnit ssa(sv)a(sa(sv))";
    let listed: Vec<String> = pids.iter().map(u32::to_string).collect();
    let properties =
        format!("2 CollectMode s inactive-or-failed PIDs au {} {}", pids.len(), listed.join(" "));
    format!("{call} {unit} fail {properties} 0").split(' ').map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn server_leaves_an_apps_unit_and_stays_in_a_login_that_would_outlast_the_users_systemd() {
        let unit = "keycap-session-7.scope";
        let app = "0::/user.slice/user-1000.slice/user@1000.service/app.slice/app-keycap-5.scope\n";
        let login = "0::/user.slice/user-1000.slice/session-3.scope\n";
        let moved = "0::/user.slice/user-1000.slice/user@1000.service/app.slice/keycap-session-7.scope\n";
        let decide = |cgroups| [false, true].map(|lingers| is_worth_leaving(cgroups, unit, lingers));
        assert_eq!([app, login, moved].map(decide), [[true, true], [false, true], [false, false]]);
    }
}
