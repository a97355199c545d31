//! A seat's part in the actions on tabs and splits, and in a change of focus.

use super::editing::HistoryText;
use super::overlays::Asked;
use super::pointer::Pointer;
use super::{Context, Seat};
use crate::emulator::Progress;
use crate::keys::{Command, Key, Mods, TabCommand};
use crate::protocol::NewPane;
use crate::session::modes::{ActionList, Question};
use crate::session::pane::{Pane, PaneId, Panes};
use crate::session::tab::{Closing, Outcome, Tab, Tabs};

/// What a seat needs more than one pane for. The session does it as soon as the seat has given its pane back.
pub enum Task {
    Open {
        origin: PaneId,
        new: NewPane,
    },
    /// Close this, unless the user has to be asked first.
    AskToClose(Closing),
    Close(Closing),
    ListActions,
    /// The user has agreed to this paste.
    Paste {
        pane: PaneId,
        text: String,
    },
    ShowHistory {
        origin: PaneId,
        history: HistoryText,
    },
    /// A click has come out of the key tables, and is for the pane under the pointer.
    Click {
        pane: PaneId,
        key: Key,
        command: Option<Command>,
    },
}

impl Seat {
    /// Returns whether a command about tabs or splits applies here, or `None` for any other command.
    pub(super) fn arrange(&mut self, command: &Command, context: &mut Context) -> Option<bool> {
        let origin = context.target;
        if *command == Command::Tab(TabCommand::RenameTab(None)) {
            self.overlays.open_action_list(ActionList::for_tab_name(&context.tabs.of(origin).name));
            return Some(true);
        }
        match context.tabs.run(command, origin, &mut self.focus)? {
            Outcome::Done => {}
            Outcome::NothingToDo => return Some(false),
            Outcome::Open(split) => {
                self.tasks.push(Task::Open { origin, new: NewPane { split, ..NewPane::default() } })
            }
            Outcome::Close(closing) => self.tasks.push(Task::AskToClose(closing)),
        }
        Some(true)
    }

    pub(in crate::session) fn take_tasks(&mut self) -> Vec<Task> {
        std::mem::take(&mut self.tasks)
    }

    pub(in crate::session) fn confirms_closing(&self) -> bool {
        self.config.window.confirm_close
    }

    pub(in crate::session) fn ask(&mut self, closing: Closing, programs: Vec<String>) {
        let subject = match closing {
            Closing::Pane(_) => "pane",
            Closing::Tab(_) => "tab",
            Closing::Window => "window",
        };
        self.keys.stop_describing();
        self.overlays.ask(Question::before_closing(subject, programs), Asked::Close(closing));
    }

    pub(super) fn answer(&mut self, is_yes: bool) {
        match self.overlays.close_question().filter(|_| is_yes) {
            Some(Asked::Close(closing)) => self.tasks.push(Task::Close(closing)),
            Some(Asked::Paste(pane, text)) => self.tasks.push(Task::Paste { pane, text }),
            None => {}
        }
    }

    /// The user's name for a tab, or else the label of the pane that this seat would type into there.
    pub(super) fn title_of<'a>(&self, tab: &'a Tab, panes: &'a Panes) -> &'a str {
        if tab.name.is_empty() { panes[&self.focus.pane_in(tab)].label() } else { &tab.name }
    }

    /// That pane's progress, or else any other's in the tab.
    pub(super) fn progress_of(&self, tab: &Tab, panes: &Panes) -> Option<Progress> {
        let mut ids = [self.focus.pane_in(tab)].into_iter().chain(tab.panes().map(|(id, _)| id));
        ids.find_map(|id| panes[&id].progress())
    }

    pub(in crate::session) fn list_actions(&mut self, tabs: &Tabs, panes: &Panes) {
        let listed = if tabs.len() > 1 { &tabs[..] } else { &[] };
        let titles: Vec<&str> = listed.iter().map(|tab| self.title_of(tab, panes)).collect();
        self.overlays.open_action_list(ActionList::new(self.pipeline(), &titles));
    }

    /// Drops all that refers to a pane that has left `tabs`. See [`crate::session::tab::Focus::forget`].
    pub(in crate::session) fn forget_pane(&mut self, pane: PaneId, sibling: Option<PaneId>, tabs: &Tabs) {
        self.focus.forget(pane, sibling, tabs);
        self.forget_view(pane);
        if self.overlays.question().is_some_and(|(_, asked)| asked.pane() == Some(pane)) {
            self.overlays.close_question();
        }
    }

    /// Catches up with a change of focus or of zoom. The pane that loses the keyboard hears that the keys and
    /// the buttons are up, so that no other child gets a release without its press.
    pub(in crate::session) fn follow_focus(&mut self, tabs: &Tabs, panes: &Panes) {
        self.focus.enter(tabs.of(self.pane()));
        if self.entered == self.pane() {
            return;
        }
        match panes.get(&self.entered) {
            Some(left) => self.release_all(left),
            None => self.keys.held().forget(),
        }
        self.pointer = Pointer::default();
        self.overlays.close_prompts();
        self.entered = self.pane();
        self.follow_title(&panes[&self.entered]);
    }

    /// Tells the child that the keys and the buttons which it believes to be down are up.
    pub(in crate::session) fn release_all(&mut self, pane: &Pane) {
        self.send_release(None, Mods::empty(), pane);
        self.pointer.release_all(pane);
    }
}
