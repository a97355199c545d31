//! `keycap sessions`, and finding the session that a command is about.

use serde_json::json;

use super::{Failure, print_lines};
use crate::client::AttachError;
use crate::emulator::char_width;
use crate::keys::SessionName;
use crate::protocol::Summary;
use crate::sockets::{Identity, ServerStream, SocketFolder, StreamError};

/// The folder of sockets, unless no session has ever made it.
pub fn folder() -> Result<Option<SocketFolder>, Failure> {
    match SocketFolder::open(&SocketFolder::location()) {
        Ok(folder) => Ok(Some(folder)),
        Err(error) if error.is_missing() => Ok(None),
        Err(error) => Err(Failure::general(format!("no session can be reached: {error}"))),
    }
}

pub fn running(folder: Option<&SocketFolder>) -> Vec<Summary> {
    folder.map(SocketFolder::sessions).unwrap_or_default()
}

pub fn connect(folder: Option<&SocketFolder>, name: &SessionName) -> Result<ServerStream, Failure> {
    let stream = folder.ok_or(StreamError::NotRunning).and_then(|folder| ServerStream::connect(folder, name));
    stream.map_err(|error| match error {
        StreamError::NotRunning => {
            Failure::general(format!("no session is named {name}; {}", advice(&running(folder))))
        }
        _ => Failure::general(AttachError::from(error).about(name)),
    })
}

/// Says which sessions there are to choose from.
pub fn advice(sessions: &[Summary]) -> String {
    let names: Vec<String> = sessions.iter().map(|session| session.name.quoted()).collect();
    if names.is_empty() {
        "`keycap --session NAME` starts one".into()
    } else {
        format!("those that are running are {}", names.join(", "))
    }
}

/// The session in which this command was typed has been used last of all, and is not the one that is meant.
pub fn last_used(folder: Option<&SocketFolder>) -> Result<SessionName, Failure> {
    let own_pid = Identity::of_this_process().map(|identity| identity.pid);
    let latest =
        running(folder).into_iter().max_by_key(|session| (Some(session.pid) != own_pid, session.last_used));
    latest
        .map(|session| session.name)
        .ok_or(Failure::general(format!("no session is running; {}", advice(&[]))))
}

pub fn print(as_json: bool) -> Result<u8, Failure> {
    let sessions = running(folder()?.as_ref());
    print_lines(if as_json { vec![json_of(&sessions)] } else { table_of(&sessions) })?;
    Ok(0)
}

fn json_of(sessions: &[Summary]) -> String {
    let entry =
        |it: &Summary| json!({ "name": it.name, "pid": it.pid, "panes": it.panes, "clients": it.clients });
    serde_json::Value::from_iter(sessions.iter().map(entry)).to_string()
}

/// There is a line for each session, and no heading, so that the lines can be counted and searched.
fn table_of(sessions: &[Summary]) -> Vec<String> {
    let width = |session: &Summary| session.name.as_str().chars().map(char_width).sum::<usize>();
    let widest = sessions.iter().map(width).max().unwrap_or(0);
    let mut lines = Vec::new();
    for session in sessions {
        let padding = " ".repeat(widest - width(session));
        let title: String = session.title.chars().filter(|ch| !ch.is_control()).collect();
        let line = format!("{}{padding}  {:9}  {title}", session.name, session.state());
        lines.push(line.trim_end().into());
    }
    lines
}
