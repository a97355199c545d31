//! How fast a terminal takes output in, and shows it.

use std::thread::sleep;
use std::time::{Duration, Instant};

use super::{HISTORY, Rows, figures, rows, run, this_program};
use crate::child::SCROLL_INTERVAL;
use crate::desk::Desk;
use crate::loads::ROWS;
use crate::terminal::Terminal;
use crate::usage::load_of;

/// At 120 pictures a second, each is still sampled three times or more.
const SAMPLE_INTERVAL: Duration = Duration::from_millis(2);

pub fn throughput(desk: &Desk, terminal: Terminal) -> Rows {
    match terminal {
        Terminal::KeycapTty | Terminal::BeforeTty | Terminal::Tmux | Terminal::BarePty => {
            desk.run_on_pty(terminal, &[&this_program(), "--child", "throughput"]);
            figures(desk)
        }
        _ => run(desk, terminal, HISTORY, "throughput").1,
    }
}

/// Only the last two rows, which are the geometric mean and the raw load.
pub fn mean_throughput(desk: &Desk, terminal: Terminal) -> Rows {
    let rates = throughput(desk, terminal);
    rates[rates.len() - 2..].to_vec()
}

/// A terminal can gain pictures by giving up throughput, so both come from one flood.
pub fn flood(desk: &Desk, terminal: Terminal) -> Rows {
    let _ = std::fs::remove_file(desk.path("flooding"));
    let mut process = desk.open(terminal, HISTORY, &[&this_program(), "--child", "flood"]);
    desk.watch(&mut process, Instant::now(), || desk.path("flooding").exists());
    let pictures = pictures_a_second(desk, || desk.path("done").exists());
    [rows([("pictures a second", pictures)]), figures(desk)].concat()
}

/// Counts the changes to one scanline through the top row of text. A picture that arrives in strips changes
/// a scanline only once, and a picture that comes round again with the load still counts.
fn pictures_a_second(desk: &Desk, has_ended: impl Fn() -> bool) -> f64 {
    let scanline = || desk.pixels((10, 11), (400, 1));
    let mut shown = scanline();
    let mut pictures = 0.0;
    let began = Instant::now();
    while !has_ended() {
        assert!(began.elapsed() < Duration::from_secs(60), "the flood does not end");
        sleep(SAMPLE_INTERVAL);
        let sample = scanline();
        // A blank row has been erased, and its text is still to be drawn.
        let is_blank = sample.chunks(4).all(|pixel| pixel == &sample[..4]);
        if !is_blank && sample != shown {
            pictures += 1.0;
            shown = sample;
        }
    }
    pictures / began.elapsed().as_secs_f64()
}

pub fn query(desk: &Desk, terminal: Terminal) -> Rows {
    run(desk, terminal, HISTORY, "query").1
}

pub fn scroll(desk: &Desk, terminal: Terminal) -> Rows {
    let (process, _) = run(desk, terminal, HISTORY, "scroll");
    // By then the text has reached the bottom.
    sleep(SCROLL_INTERVAL * 2 * ROWS as u32);
    rows([(
        "CPU for a scrolled line, ms",
        load_of(&desk.processes([&process])) * SCROLL_INTERVAL.as_secs_f64(),
    )])
}
