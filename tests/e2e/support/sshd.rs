//! A private OpenSSH server on loopback.

use std::fs::File;
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::os::unix::fs::MetadataExt;
use std::process::Stdio;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use super::{Link, Process, Sandbox, run};

/// A real sshd that lets the current user in with a key. It owns a free port, its processes, and a folder
/// that has the keys and the config and is the home on the far side. Nothing in `~/.ssh` is read.
pub struct Sshd {
    home: Arc<Sandbox>,
    address: SocketAddr,
    is_stopping: Arc<AtomicBool>,
    listener: Option<JoinHandle<()>>,
}

impl Sshd {
    pub fn start() -> Self {
        Self::behind(Link::default())
    }

    /// Both directions of each connection go over `link`.
    pub fn behind(link: Link) -> Self {
        let home = Arc::new(Sandbox::new());
        configure(&home);
        // The test listens, and starts an sshd for each connection as inetd does. So the port is never
        // free for another test to take.
        let socket = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let address = socket.local_addr().unwrap();
        let is_stopping = Arc::new(AtomicBool::new(false));
        let listener = thread::spawn({
            let home = home.clone();
            let is_stopping = is_stopping.clone();
            move || {
                let mut servers = Vec::new();
                for connection in socket.incoming() {
                    if is_stopping.load(Ordering::Acquire) {
                        break;
                    }
                    servers.push(serve(&home, connection.unwrap(), link));
                }
            }
        });
        Self { home, address, is_stopping, listener: Some(listener) }
    }

    /// The home and the first directory on the far side.
    pub fn home(&self) -> &Sandbox {
        &self.home
    }

    /// A shell command that logs in, and runs the Bourne shell script `remote` on a tty there.
    pub fn command(&self, remote: &str) -> String {
        let remote = format!("cd; exec sh -c {}", quote(remote));
        if sshd_can_make_ttys() {
            return self.ssh("-t", &remote);
        }
        // `script` makes the far tty instead, and the near one is made raw as ssh would make it.
        let remote = quote(&format!("stty rows 24 cols 80; {remote}"));
        // It would outlive the connection, and its shell with it, unless it is tied to sshd.
        let script = "exec env TERM=xterm-256color SHELL=/bin/sh setpriv --pdeathsig KILL script";
        let ssh = self.ssh("-T", &format!("{script} -qec {remote} /dev/null"));
        format!("sh -c {}", quote(&format!("modes=$(stty -g); stty raw -echo; {ssh}; stty $modes")))
    }

    fn ssh(&self, tty_option: &str, remote: &str) -> String {
        let path = |name| self.home.path(name).display().to_string();
        format!(
            "ssh -F /dev/null {tty_option} -p {} -i {} -o IdentitiesOnly=yes -o IdentityAgent=none -o BatchMode=yes \
             -o HostKeyAlias=far -o GlobalKnownHostsFile=/dev/null -o {} {} {}",
            self.address.port(),
            quote(&path("client_key")),
            quote(&format!("UserKnownHostsFile=\"{}\"", path("known_hosts"))),
            self.address.ip(),
            quote(remote),
        )
    }
}

impl Drop for Sshd {
    fn drop(&mut self) {
        self.is_stopping.store(true, Ordering::Release);
        // Only a connection ends the listener's wait.
        if let Ok(_connection) = TcpStream::connect(self.address)
            && let Some(listener) = self.listener.take()
        {
            let _ = listener.join();
        }
        if thread::panicking() {
            eprintln!("sshd's log:\n{}", self.home.read("sshd.log"));
        }
    }
}

/// sshd insists that a tty belongs to the group `tty`. Where a new one gets its user's group, only root can
/// change that.
fn sshd_can_make_ttys() -> bool {
    let pty = portable_pty::native_pty_system().openpty(Default::default()).unwrap();
    let group = pty.master.tty_name().unwrap().metadata().unwrap().gid();
    rustix::process::geteuid().is_root() || group != rustix::process::getegid().as_raw()
}

fn configure(home: &Sandbox) {
    for key in ["host_key", "client_key"] {
        run(home.command("ssh-keygen").args(["-q", "-t", "ed25519", "-N", "", "-C", "test", "-f", key]));
    }
    home.write("known_hosts", format!("far {}", home.read("host_key.pub")));
    let folder = home.path("").display().to_string();
    // StrictModes would refuse a key that lies under /tmp.
    let config = format!(
        r#"HostKey "{folder}host_key"
           AuthorizedKeysFile "{folder}client_key.pub"
           AuthenticationMethods publickey
           StrictModes no
           UsePAM no
           PermitUserRC no
           DisableForwarding yes
           SetEnv "HOME={folder}" LANG=C.UTF-8 "KEYCAP_SOCKET_DIR={folder}.sockets"
        "#
    );
    home.write("sshd_config", config);
    // As root, sshd needs this empty folder to confine itself in. Its service would have made it.
    if rustix::process::geteuid().is_root() {
        std::fs::create_dir_all("/run/sshd").unwrap();
    }
}

fn serve(home: &Sandbox, connection: TcpStream, link: Link) -> Process {
    connection.set_nodelay(true).unwrap();
    let log = File::options().create(true).append(true).open(home.path("sshd.log")).unwrap();
    let mut command = home.command("/usr/sbin/sshd");
    command.args(["-i", "-e", "-f"]).arg(home.path("sshd_config"));
    let mut server = Process::spawn(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(log));
    link.carry(connection.try_clone().unwrap(), server.child.stdin.take().unwrap());
    link.carry(server.child.stdout.take().unwrap(), Hangup(connection));
    server
}

/// The sending side of a connection. It tells the client when sshd has gone, though the other side is open.
struct Hangup(TcpStream);

impl std::io::Write for Hangup {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.0.flush()
    }
}

impl Drop for Hangup {
    fn drop(&mut self) {
        let _ = self.0.shutdown(std::net::Shutdown::Both);
    }
}

fn quote(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}
