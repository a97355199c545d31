//! What a seat shows over its tab.

use crate::frame::Frame;
use crate::protocol::Dialog;
use crate::session::draw::{NOTICE, UiStyles, panels};
use crate::session::modes::{ActionList, Menu, Popup, Question};
use crate::session::pane::PaneId;
use crate::session::tab::Closing;

/// More lines than this would not fit on a screen.
const MAX_NOTICES: usize = 100;

/// What a yes to a question does.
pub enum Asked {
    Close(Closing),
    Paste(PaneId, String),
}

impl Asked {
    /// The pane that the question is about, unless that is the whole window.
    pub fn pane(&self) -> Option<PaneId> {
        match *self {
            Self::Close(Closing::Window) => None,
            Self::Close(Closing::Pane(pane) | Closing::Tab(pane)) | Self::Paste(pane, _) => Some(pane),
        }
    }
}

/// The popup, the menu, the action list, the question, the messages and the preedit of one seat.
#[derive(Default)]
pub struct Overlays {
    popup: Option<Popup>,
    action_list: Option<ActionList>,
    menu: Option<Menu>,
    question: Option<(Question, Asked)>,
    /// The message is a remark, and the notices are problems. Both show until the next key.
    message: Option<String>,
    notices: Vec<String>,
    last_problem: Option<String>,
    /// What an input method is composing.
    preedit: String,
}

impl Overlays {
    pub fn popup(&mut self) -> Option<&mut Popup> {
        self.popup.as_mut()
    }

    pub fn open_popup(&mut self, popup: Popup) {
        self.popup = Some(popup);
    }

    pub fn close_popup(&mut self) {
        self.popup = None;
    }

    pub fn action_list(&mut self) -> Option<&mut ActionList> {
        self.action_list.as_mut()
    }

    pub fn open_action_list(&mut self, list: ActionList) {
        self.action_list = Some(list);
    }

    pub fn close_action_list(&mut self) {
        self.action_list = None;
    }

    pub fn menu(&mut self) -> Option<&mut Menu> {
        self.menu.as_mut()
    }

    pub fn open_menu(&mut self, menu: Menu) {
        self.menu = Some(menu);
    }

    pub fn close_menu(&mut self) {
        self.menu = None;
    }

    pub fn question(&self) -> Option<&(Question, Asked)> {
        self.question.as_ref()
    }

    pub fn ask(&mut self, question: Question, asked: Asked) {
        self.close_popup();
        self.close_action_list();
        self.close_menu();
        self.question = Some((question, asked));
    }

    pub fn close_question(&mut self) -> Option<Asked> {
        self.question.take().map(|(_, asked)| asked)
    }

    /// Closes what asks about the pane or the tab that has had the focus, since the answer would be for
    /// another.
    pub fn close_prompts(&mut self) {
        self.question.take_if(|(_, asked)| asked.pane().is_some());
        self.close_menu();
        self.action_list.take_if(|list| list.takes_text());
    }

    /// Whether nothing lies over the tab. The preedit is within its pane.
    pub fn is_empty(&self) -> bool {
        let has_text = self.message.is_some() || !self.notices.is_empty();
        !self.has_box() && !has_text
    }

    pub fn has_box(&self) -> bool {
        self.popup.is_some() || self.action_list.is_some() || self.menu.is_some() || self.question.is_some()
    }

    pub fn say(&mut self, message: &str) {
        self.message = Some(message.into());
    }

    /// Says why an action has done nothing. To a script, that is a failure.
    pub fn refuse(&mut self, reason: &str) {
        self.say(reason);
        self.last_problem = Some(reason.into());
    }

    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    /// The message and the notices.
    pub fn messages(&self) -> impl Iterator<Item = &str> {
        self.message.iter().chain(&self.notices).map(String::as_str)
    }

    /// The box that has the keyboard, for a screen reader.
    pub fn dialog(&self) -> Option<Dialog> {
        if let Some((question, _)) = &self.question {
            return Some(question.dialog());
        }
        self.menu.as_ref().map(Menu::dialog).or_else(|| self.action_list.as_ref().map(ActionList::dialog))
    }

    pub fn clear_message(&mut self) {
        self.message = None;
    }

    pub fn notify(&mut self, problem: &str) {
        self.last_problem = Some(problem.into());
        for line in problem.lines() {
            let notice = format!("keycap: {line}");
            if self.notices.len() < MAX_NOTICES && !self.notices.contains(&notice) {
                self.notices.push(notice);
            }
        }
    }

    /// The last problem since this was called before, even if it was showing already.
    pub fn take_problem(&mut self) -> Option<String> {
        self.last_problem.take()
    }

    pub fn clear_notices(&mut self) {
        self.notices.clear();
    }

    pub fn set_preedit(&mut self, text: String) {
        self.preedit = text;
    }

    pub fn has_preedit(&self) -> bool {
        !self.preedit.is_empty()
    }

    pub fn draw_preedit(&self, frame: &mut Frame) {
        panels::draw_preedit(frame, &self.preedit);
    }

    pub fn draw_boxes(&mut self, frame: &mut Frame, styles: &UiStyles) {
        if let Some(popup) = &mut self.popup {
            popup.draw(frame, styles);
        }
        if let Some(list) = &mut self.action_list {
            list.draw(frame, styles);
        }
        if let Some(menu) = &mut self.menu {
            menu.draw(frame, styles);
        }
        if let Some((question, _)) = &mut self.question {
            question.draw(frame, styles);
        }
    }

    /// The message and the notices stay within the first `rows` rows.
    pub fn draw_messages(&self, frame: &mut Frame, rows: usize, styles: &UiStyles) {
        panels::draw_messages(frame, rows, self.message.as_slice(), styles.heading);
        panels::draw_messages(frame, rows, &self.notices, NOTICE);
    }
}
