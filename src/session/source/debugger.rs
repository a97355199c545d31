//! Knowing when the debugger that sent a marker has gone. It says nothing, so its process is watched.

use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crate::pty::Process;
use crate::session::Waker;

/// A job that ends sooner than this after a marker only printed it. And a marker that is read sooner than
/// this after the debugger ended was its last.
const MOMENT: Duration = Duration::from_millis(500);

enum News {
    Found(Option<Process>),
    Ended(i32),
    WasBrief(i32),
}

pub struct Debugger {
    waker: Waker,
    sender: Sender<News>,
    news: Receiver<News>,
    looking: bool,
    /// gdb, or else the job that passes its output on, such as ssh.
    watched: Option<Process>,
    ended_at: Option<Instant>,
}

fn is_gdb(process: &Process) -> bool {
    process.name.contains("gdb")
}

/// While the program that is debugged runs, the foreground is that program's, and gdb is its parent.
fn find((session, foreground): (i32, Option<i32>)) -> Option<Process> {
    let all = Process::in_session(session);
    let with_id = |id| all.iter().find(|process| process.id == id);
    let leader = with_id(foreground?);
    let in_job = all.iter().rev().filter(|process| Some(process.group) == foreground);
    let ancestors = std::iter::successors(leader, |process| with_id(process.parent)).take(all.len());
    in_job.chain(ancestors).find(|process| is_gdb(process)).or(leader).cloned()
}

impl Debugger {
    pub fn new(waker: Waker) -> Self {
        let (sender, news) = mpsc::channel();
        Self { waker, sender, news, looking: false, watched: None, ended_at: None }
    }

    /// `leaders` are those of the pane's session and of its foreground.
    pub fn look_for(&mut self, leaders: (i32, Option<i32>)) {
        if !self.looking {
            self.looking = self.in_background(move || Some(News::Found(find(leaders))));
        }
    }

    fn in_background(&self, work: impl FnOnce() -> Option<News> + Send + 'static) -> bool {
        let (sender, waker) = (self.sender.clone(), self.waker.clone());
        let tell = move || work().and_then(|news| sender.send(news).ok()).inspect(|()| waker());
        std::thread::Builder::new().name("debugger".into()).spawn(tell).is_ok()
    }

    /// Behind ssh, the only sign is the remote shell's prompt.
    pub fn has_ended(&mut self, prompted: bool, now: Instant) -> bool {
        let mut ended = prompted && self.watched.as_ref().is_some_and(|process| !is_gdb(process));
        while let Ok(news) = self.news.try_recv() {
            match news {
                News::Found(found) => {
                    self.looking = false;
                    ended = !found.as_ref().is_some_and(is_gdb)
                        && (ended || self.ended_at.is_some_and(|then| now - then < MOMENT));
                    self.watch(found);
                }
                News::Ended(id) if self.watched.take_if(|process| process.id == id).is_some() => {
                    (ended, self.ended_at) = (true, Some(now))
                }
                News::Ended(id) | News::WasBrief(id) => {
                    drop(self.watched.take_if(|process| process.id == id))
                }
            }
        }
        ended
    }

    fn watch(&mut self, found: Option<Process>) {
        let is_known = |process: &Process| {
            self.watched
                .as_ref()
                .is_some_and(|known| known.id == process.id || is_gdb(known) && !is_gdb(process))
        };
        let Some(process) = found.filter(|process| !is_known(process)) else { return };
        self.watched = Some(process.clone());
        self.in_background(move || match !is_gdb(&process) && process.wait(Some(MOMENT)).ok()? {
            true => Some(News::WasBrief(process.id)),
            false => process.wait(None).ok().map(|_| News::Ended(process.id)),
        });
    }
}
