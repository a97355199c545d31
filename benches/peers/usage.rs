//! The memory and the processor time that processes use.

use std::thread::sleep;
use std::time::{Duration, Instant};

pub fn private_megabytes(processes: &[u32]) -> f64 {
    let kilobytes = |id: u32| {
        let status = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
        status
            .lines()
            .find_map(|line| line.strip_prefix("RssAnon:")?.split_whitespace().next()?.parse::<f64>().ok())
    };
    processes.iter().map(|&id| kilobytes(id).unwrap()).sum::<f64>() / 1024.0
}

/// A thread that has ended counts as nothing.
pub fn thread_milliseconds(schedstat: &str) -> f64 {
    let times = std::fs::read_to_string(schedstat).unwrap_or_default();
    times.split(' ').next().and_then(|nanoseconds| nanoseconds.parse().ok()).unwrap_or(0.0) / 1e6
}

fn cpu_milliseconds(processes: &[u32]) -> f64 {
    let threads =
        processes.iter().flat_map(|id| std::fs::read_dir(format!("/proc/{id}/task")).unwrap().flatten());
    threads.map(|thread| thread_milliseconds(&format!("{}/schedstat", thread.path().display()))).sum()
}

/// The processor time that the processes take in a second, in milliseconds.
pub fn load_of(processes: &[u32]) -> f64 {
    let before = cpu_milliseconds(processes);
    let began = Instant::now();
    sleep(Duration::from_secs(2));
    (cpu_milliseconds(processes) - before) / began.elapsed().as_secs_f64()
}
