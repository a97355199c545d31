//! The renderer with no window: `cargo bench --bench renderer`. Each kind of frame is beside a full one.

mod loads;

use std::time::Instant;

use loads::{COLS, ROWS, median};

const FRAMES: usize = 100;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (_, text) = loads::all().next().ok_or("no load")?;
    let lines: Vec<&[u8]> = text.split_inclusive(|&byte| byte == b'\n').collect();
    println!("{:<10}{:<12}{:>8}{:>8}", "grid", "frame", "ms", "ratio");
    for (cols, rows) in [(COLS, ROWS), (400, 120)] {
        let (mut draw, mut lines) = (keycap::bench::renderer(cols, rows)?, lines.iter().copied().cycle());
        let mut full = None;
        for (name, count) in [("full", rows), ("scroll", 1), ("one row", 0)] {
            let time = |frame: usize| {
                let output = match count {
                    0 => format!("\r{frame}").into(),
                    _ => lines.by_ref().take(count).collect::<Vec<_>>().concat(),
                };
                let began = Instant::now();
                draw(&output);
                began.elapsed().as_secs_f64() * 1e3
            };
            let time = median((0..FRAMES).map(time).collect());
            println!(
                "{:<10}{name:<12}{time:>8.2}{:>8.2}",
                format!("{cols}x{rows}"),
                time / *full.get_or_insert(time)
            );
        }
    }
    Ok(())
}
