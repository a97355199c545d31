//! An empty home directory, and an environment with nothing of the user's in it.

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::waiting::end_servers;
use super::{Picture, eventually, eventually_eq, run, wait_for};

/// A home's path shows on screens, where any random letters and digits would now and then spell a text that a
/// test looks for, such as `f5`. These spell nothing.
const NAME_LETTERS: [char; 6] = ['J', 'K', 'Q', 'V', 'W', 'Z'];
const NAME_LENGTH: usize = 6;

fn new_home() -> tempfile::TempDir {
    loop {
        let letters: String = (0..NAME_LENGTH).filter_map(|_| fastrand::choice(NAME_LETTERS)).collect();
        match tempfile::Builder::new().prefix(&format!(".tmp{letters}")).rand_bytes(0).tempdir() {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => continue,
            home => return home.unwrap(),
        }
    }
}

pub struct Sandbox {
    home: tempfile::TempDir,
    variables: Vec<(&'static str, String)>,
}

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self { home: new_home(), variables: Vec::new() };
        sandbox.write(".config/keycap/keycap.toml", "font.family = 'DejaVu Sans Mono'");
        sandbox
    }

    pub fn set(&mut self, name: &'static str, value: impl Into<String>) {
        self.variables.push((name, value.into()));
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// Puts the `keycap` under test on the `PATH`.
    pub fn install_keycap(&mut self) {
        let bin = std::path::Path::new(env!("CARGO_BIN_EXE_keycap")).parent().unwrap();
        self.set("PATH", format!("{}:{}", bin.display(), std::env::var("PATH").unwrap()));
    }

    /// The folder of this sandbox's sessions.
    pub fn sockets(&self) -> PathBuf {
        self.path(".sockets")
    }

    /// A write to a FIFO waits for its reader.
    #[track_caller]
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        let content = content.as_ref().to_vec();
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        wait_for(&format!("a reader of {name}"), move || std::fs::write(path, content)).unwrap();
    }

    /// Empty if there is no such file yet.
    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap_or_default()).into_owned()
    }

    /// What `script` has recorded, without the line that it starts with.
    pub fn recording(&self, name: &str) -> Vec<u8> {
        let bytes = std::fs::read(self.path(name)).unwrap_or_default();
        bytes.splitn(2, |&byte| byte == b'\n').nth(1).unwrap_or_default().into()
    }

    /// A script that shows `output`, and then copies what the terminal sends to a new file `input`.
    pub fn recording_script(&self, output: &str) -> &'static str {
        let _ = std::fs::remove_file(self.path("input"));
        self.write("output", output);
        // The answer to the query shows that the output has been taken in.
        "stty raw -echo; cat output; printf '\\033[5n'; head -c 4 >/dev/null; exec cat >input"
    }

    #[track_caller]
    pub fn wait_for_file(&self, name: &str) {
        eventually(|| self.path(name).metadata().map_err(|error| format!("{name}: {error}")));
    }

    #[track_caller]
    pub fn expect_file(&self, name: &str, expected: &str) {
        eventually_eq(|| self.read(name), expected);
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.stdin(Stdio::null());
        command.current_dir(self.home.path()).env_clear().env("PATH", std::env::var_os("PATH").unwrap());
        command.envs(["HOME", "XDG_RUNTIME_DIR", "TMUX_TMPDIR"].map(|name| (name, self.home.path())));
        command.envs([("LANG", "C.UTF-8"), ("SHELL", "/bin/sh"), ("WINIT_X11_SCALE_FACTOR", "1")]);
        command.env("KEYCAP_SOCKET_DIR", self.sockets());
        command.envs(self.variables.iter().cloned());
        command
    }

    /// See [`super::faulty_vulkan`].
    pub fn use_faulty_vulkan(&mut self) {
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/e2e/support/faulty_vulkan.rs");
        // Kept loaded, or the next request for that name would find the real library in memory.
        let args = ["--edition=2024", "--crate-type=cdylib", "-Clink-arg=-Wl,-z,nodelete", source, "-o"];
        run(Command::new("rustc").args(args).arg(self.path("libvulkan.so.1")));
        self.set("REAL_VULKAN", run(Command::new("cc").arg("-print-file-name=libvulkan.so.1")).trim());
        self.set("LD_LIBRARY_PATH", self.path("").to_str().unwrap());
        self.set("WGPU_BACKEND", "vulkan");
    }

    pub fn keycap(&self, args: &[&str]) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_keycap"));
        command.args(args);
        command
    }

    /// The screen after `output`, a line a row.
    pub fn replay(&self, args: &[&str], output: impl AsRef<[u8]>) -> String {
        self.write("replayed", output);
        run(self.keycap(&["replay", "replayed"]).args(args))
    }

    /// What a focused window should look like after `output`.
    pub fn render(&self, args: &[&str], output: impl AsRef<[u8]>) -> Picture {
        self.replay(&[args, &["--png", "expected.png"]].concat(), output);
        image::open(self.path("expected.png")).unwrap().into_rgb8()
    }
}

impl Drop for Sandbox {
    fn drop(&mut self) {
        end_servers(self.home.path());
    }
}
