//! What Keycap says on standard error: warnings for the user, and the log for a bug report.
//!
//! The log never holds what was typed or shown. Keycap's own records keep to that, and the records of
//! libraries that see keys or text are dropped. That is why `KEYCAP_LOG` takes a level and not the
//! per-module filters of `env_logger`, which could switch those libraries on.

use std::io::Write;
use std::sync::OnceLock;
use std::time::Instant;

use log::{Level, LevelFilter, Log, Metadata, Record};

/// These libraries see only pixels, and their warnings say why a graphics driver failed.
const GRAPHICS_CRATES: [&str; 3] = ["wgpu", "wgpu_core", "wgpu_hal"];

/// Tells the user of a problem, whether or not the log is on.
pub fn warn(message: &str) {
    write_line(&format!("keycap: {message}"));
}

/// Starts the log if `KEYCAP_LOG` names a level.
pub fn start_log() {
    static LOGGER: OnceLock<Logger> = OnceLock::new();

    let Some(setting) = std::env::var_os("KEYCAP_LOG").filter(|setting| !setting.is_empty()) else {
        return;
    };
    let setting = setting.to_string_lossy();
    let Ok(level) = setting.trim().parse::<LevelFilter>() else {
        warn(&format!("KEYCAP_LOG is `{setting}`, but must be off, error, warn, info, debug or trace"));
        return;
    };
    // A program that calls `keycap::run` may have set a logger of its own, which then stays.
    if log::set_logger(LOGGER.get_or_init(|| Logger { started: Instant::now() })).is_ok() {
        log::set_max_level(level);
        log::info!("Keycap {}", env!("CARGO_PKG_VERSION"));
    }
}

/// Writes each record as one line, with the seconds since Keycap started.
struct Logger {
    started: Instant,
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata) -> bool {
        let origin = metadata.target().split("::").next().unwrap_or_default();
        origin == "keycap" || GRAPHICS_CRATES.contains(&origin) && metadata.level() <= Level::Warn
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            let seconds = self.started.elapsed().as_secs_f64();
            write_line(&format!("[{seconds:.3} {} {}] {}", record.level(), record.target(), record.args()));
        }
    }

    fn flush(&self) {}
}

/// Control characters are spelled out, since a message can quote a file's name or text.
fn write_line(message: &str) {
    let mut line = String::new();
    for ch in message.chars() {
        if ch.is_control() {
            line.extend(ch.escape_default());
        } else {
            line.push(ch);
        }
    }
    line.push('\n');
    // From a desktop launcher standard error may be closed, and then there is nobody to tell.
    let _ = std::io::stderr().write_all(line.as_bytes());
}
