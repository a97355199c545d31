//! A network link that can be far or narrow.

use std::io::{Read, Write};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

/// How one direction of a connection carries bytes. The default adds no delay.
#[derive(Clone, Copy, Default)]
pub struct Link {
    pub latency: Duration,
    pub bytes_per_second: Option<u32>,
}

impl Link {
    /// Copies on two threads of its own, until either end closes.
    pub fn carry(self, mut from: impl Read + Send + 'static, mut to: impl Write + Send + 'static) {
        let (sender, packets) = mpsc::channel();
        thread::spawn(move || {
            let mut buffer = [0; 16 << 10];
            while let Ok(length @ 1..) = from.read(&mut buffer) {
                let arrival = Instant::now() + self.latency;
                let Ok(()) = sender.send((arrival, buffer[..length].to_vec())) else { break };
            }
        });
        thread::spawn(move || {
            for (arrival, packet) in packets {
                thread::sleep(arrival.saturating_duration_since(Instant::now()));
                if let Some(rate) = self.bytes_per_second {
                    thread::sleep(Duration::from_secs(1) * packet.len() as u32 / rate);
                }
                let Ok(()) = to.write_all(&packet) else { break };
            }
        });
    }
}
