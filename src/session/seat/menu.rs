//! Opening the menu, and carrying out what is chosen from it.

use super::routing::in_pane;
use super::{Context, Seat, opening};
use crate::keys::{self, Command, Key};
use crate::protocol::{ClientKind, ClipboardKind, Mouse, MouseAction, Position, Request};
use crate::session::modes::{Menu, MenuChoice, MenuItem, MenuOutcome};
use crate::session::text::Target;

const ITEMS: [(&str, &str); 11] = [
    ("Copy", "copy"),
    ("Paste", "paste"),
    ("Select all", "select-all"),
    ("Search", "search"),
    ("New tab", "new-tab"),
    ("Split right", "split right"),
    ("Split down", "split down"),
    ("Zoom pane", "zoom-pane"),
    ("Close pane", "close-pane"),
    ("Full screen", "toggle-fullscreen"),
    ("All actions", "list-actions"),
];

fn cell_of(at: Position) -> Option<(usize, usize)> {
    Some((usize::try_from(at.col).ok()?, usize::try_from(at.row).ok()?))
}

impl Seat {
    /// The menu has only what applies here.
    pub(super) fn open_menu(&mut self, context: &Context) {
        let tab = context.tabs.of(context.target);
        let pointer = self.hover.position();
        let mut items = Vec::new();
        let at = pointer.filter(|_| context.target.companion().is_none());
        let at = at.map(|at| in_pane(tab, context.target, self.crop.in_tab(at)));
        if let Some((_, url)) = at.and_then(|at| self.link_at(context.pane, at)) {
            if opening::can_open(&url, &self.config) {
                items.push(MenuItem {
                    label: "Open link",
                    keys: String::new(),
                    choice: MenuChoice::OpenLink(url.clone()),
                });
            }
            items.push(MenuItem {
                label: "Copy link",
                keys: String::new(),
                choice: MenuChoice::CopyLink(url),
            });
        }
        for (label, action) in ITEMS {
            let applies = match action {
                "zoom-pane" => tab.pane_count() > 1,
                "toggle-fullscreen" => self.client_kind == ClientKind::Window,
                _ => true,
            };
            if let Ok(command) = Command::parse(action)
                && applies
            {
                items.push(MenuItem {
                    label,
                    keys: self.keys_to_show(&command),
                    choice: MenuChoice::Run(command),
                });
            }
        }
        self.overlays.open_menu(Menu::new(items, pointer.and_then(cell_of)));
    }

    /// A window shows the shortest keys. A host may not be able to send those, and is sure to have the prefix.
    fn keys_to_show(&self, command: &Command) -> String {
        let tables = self.pipeline().tables();
        let bound = tables.bindings.iter().filter(|(_, binding)| binding.command == *command);
        let chords =
            bound.map(|(keys, _)| keys).filter(|keys| matches!(keys, [key] if !key.mods().is_empty()));
        let chord = chords
            .min_by_key(|keys| keys::spell(keys).len())
            .filter(|_| self.client_kind == ClientKind::Window);
        chord.or(tables.keys_for(command)).map_or(String::new(), keys::spell)
    }

    pub(super) fn key_on_menu(&mut self, key: Key, context: &mut Context) {
        if let Some(outcome) = self.overlays.menu().map(|menu| menu.key(key)) {
            self.finish_menu(outcome, context);
        }
    }

    /// An item is chosen at a release, so both a click and a drag from the opening press work.
    pub(super) fn mouse_on_menu(&mut self, mouse: Mouse, context: &mut Context) {
        let Some(menu) = self.overlays.menu() else { return };
        let is_on_item = menu.point_at(cell_of(mouse.at));
        let outcome = match mouse.action {
            MouseAction::Press(_) if !is_on_item => MenuOutcome::Cancelled,
            MouseAction::Release(_) if is_on_item => menu.choose(),
            _ => MenuOutcome::StillOpen,
        };
        if let MouseAction::Release(button) = mouse.action {
            self.pointer.release(button, context.pane);
        }
        self.finish_menu(outcome, context);
    }

    fn finish_menu(&mut self, outcome: MenuOutcome, context: &mut Context) {
        if !matches!(outcome, MenuOutcome::StillOpen) {
            self.overlays.close_menu();
        }
        match outcome {
            MenuOutcome::StillOpen | MenuOutcome::Cancelled => {}
            MenuOutcome::Chosen(MenuChoice::OpenLink(url)) => self.open(Target::Url(url), context.pane),
            MenuOutcome::Chosen(MenuChoice::CopyLink(url)) => {
                self.request(Request::Copy(ClipboardKind::Clipboard, url))
            }
            MenuOutcome::Chosen(MenuChoice::Run(command)) => {
                self.run(&command, context);
            }
        }
    }
}
