mod action_list;
mod attachment;
mod closing;
mod companions;
mod completion;
mod copy;
mod damage;
mod debugger;
mod echo;
mod focus;
mod hook;
mod keys;
mod line;
mod looks;
mod modes;
mod opening;
mod output;
mod pager;
mod pointer;
mod properties;
mod rig;
mod search;
mod seats;
mod source;
mod splits;
mod tabs;
pub mod tiling;
mod typing;

use std::time::Duration;

use rig::Rig;

use super::*;
use crate::config::Scheme;
use crate::emulator::tests::{fed, size};
use crate::emulator::{Attrs, Color, Line};
use crate::frame::{Damage, Frame, Scroll, Span};
use crate::keys::{Button, Direction, Key, Keysym, Mods};
use crate::protocol::{ClientKind, ClipboardKind, Input, MouseAction, Request, Stroke};

const RIGHT: Option<Direction> = Some(Direction::Right);
const DOWN: Option<Direction> = Some(Direction::Down);
const NEW_TAB: Option<Direction> = None;
const NONE: Mods = Mods::empty();
const SECOND: Duration = Duration::from_secs(1);
