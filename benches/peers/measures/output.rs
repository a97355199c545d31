//! How fast a terminal takes output in, and shows it.

use std::thread::sleep;
use std::time::{Duration, Instant};

use super::{HISTORY, Rows, figures, rows, run, this_program};
use crate::child::{REDRAWS, SCROLL_INTERVAL};
use crate::desk::Desk;
use crate::loads::ROWS;
use crate::terminal::Terminal;
use crate::usage::load_of;
use crate::waiting::Process;

/// At 120 pictures a second, each is still sampled three times or more.
const SAMPLE_INTERVAL: Duration = Duration::from_millis(2);
/// This many pixels below the first row is one of the last rows, whether a cell is 17 or 18 pixels high.
const LAST_ROW_OFFSET: u16 = 17 * (ROWS as u16 - 1);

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

/// Returns when the child has begun what `mode` says.
fn begin(desk: &Desk, terminal: Terminal, mode: &str) -> Process {
    let _ = std::fs::remove_file(desk.path("began"));
    let mut process = desk.open(terminal, HISTORY, &[&this_program(), "--child", mode]);
    desk.watch(&mut process, Instant::now(), || desk.path("began").exists());
    process
}

/// A terminal can gain pictures by giving up throughput, so both come from one flood.
pub fn flood(desk: &Desk, terminal: Terminal) -> Rows {
    let _running = begin(desk, terminal, "flood");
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

/// Counts the times that the top and the bottom of the screen come to have different colours.
pub fn redraw(desk: &Desk, terminal: Terminal) -> Rows {
    let _running = begin(desk, terminal, "redraw");
    let mut was_torn = false;
    let mut torn = 0;
    let began = Instant::now();
    while !desk.path("done").exists() {
        assert!(began.elapsed() < Duration::from_secs(60), "the redraws do not end");
        sleep(SAMPLE_INTERVAL);
        let column = desk.pixels((15, 11), (1, LAST_ROW_OFFSET));
        let is_torn = column.first_chunk::<4>() != column.last_chunk::<4>();
        torn += u32::from(is_torn && !was_torn);
        was_torn = is_torn;
    }
    rows([("redraws seen half done, %", 100.0 * f64::from(torn) / REDRAWS as f64)])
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
