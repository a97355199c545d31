//! Drawing a terminal's view: its rows, its modes and the mode line.

use super::PaneView;
use crate::config::Config;
use crate::emulator::{Line, RowNumber, Style};
use crate::frame::Frame;
use crate::protocol::ClientKind;
use crate::session::draw::indicator::Indicator;
use crate::session::draw::terminal::{self, DrawSettings};
use crate::session::draw::{cells, half_blocks, reorder};
use crate::session::modes::{CopyMode, LineLayout, Mode, Paging, Search};
use crate::session::pane::{Layout, Pane};
use crate::session::text::Point;
use crate::session::text::bidi::{self, LogicalRows, ScreenOrder};

impl PaneView {
    /// What there is to say about the mode, if anything. `count` is the number typed before a command.
    pub fn mode_line(&self, pane: &Pane, layout: Layout, count: Option<usize>) -> Option<String> {
        let count = count.map_or(String::new(), |count| format!("  {count}"));
        let prompt = self.copy.as_ref().and_then(CopyMode::search).map(Search::prompt);
        let mut text = match self.mode(pane) {
            Mode::Hints => "hints  type a label to open, or in capitals to copy".into(),
            Mode::CopySearch if self.is_in_output() => format!("line  {}", prompt.unwrap_or_default()),
            Mode::LineOutput => {
                let prompt = prompt.map_or(String::new(), |prompt| format!("{prompt}  "));
                format!("line  {prompt}Return sends this line, C-g goes back")
            }
            Mode::Copy | Mode::CopySearch => {
                let advice = prompt.as_deref().unwrap_or("v selects, y copies, / searches, q ends");
                format!("copy{count}  {advice}")
            }
            Mode::Pager(Paging::More) => format!("**MORE**{count}  pager  space goes on, q stops, h helps"),
            Mode::Pager(Paging::End) => format!("**END**{count}  pager  b goes back, q ends"),
            Mode::Char if let Some(exit) = pane.held_exit() => format!("{exit}; Return closes"),
            Mode::Char | Mode::Line if let Some(bytes) = pane.discarded_bytes() => {
                format!("discarding  {} kB so far, until the program stops; keys go to it", bytes / 1000)
            }
            Mode::Line | Mode::LineSearch => {
                format!("line  {}", pane.line().search_prompt().unwrap_or_default())
            }
            Mode::Char if layout.has_mode_row => "char".into(),
            Mode::Char
            | Mode::ActionList
            | Mode::Menu
            | Mode::Question
            | Mode::Listing
            | Mode::ListingSearch => String::new(),
        };
        // A source view that has no room still says where it is.
        if let Some(location) = pane.source().location()
            && !layout.has_source
        {
            text += &cells::tail(&location.to_string(), layout.whole.cols);
        }
        if text.is_empty() { None } else { Some(format!(" {text}")) }
    }

    /// Makes room for the mode line and for a long line that is being edited, without resizing the child:
    /// the viewport goes on past the screen's last row instead. Returns where that line goes.
    pub fn fit(&mut self, pane: &Pane, layout: Layout) -> Option<LineLayout> {
        let paging = pane.paging();
        let is_paused = paging == Some(Paging::More);
        let shows_line = pane.shows_line();
        let masks_line = shows_line && pane.masks_line();
        let is_pinned = self.hints.is_some() || self.copy.is_some();
        let is_covered = !layout.has_mode_row
            && (layout.terminal.rows > 1 || is_paused)
            && self.mode_line(pane, layout, None).is_some();

        let mut terminal = pane.terminal();
        let screen = terminal.screen_rows();
        let cursor = Point::at_cursor(&terminal);
        let last_row = screen.end - 1;
        let last_shown = last_row - RowNumber::from(is_covered);
        let mut covered_line = Line::default();
        if is_covered {
            terminal.read_row(last_row, &mut covered_line);
        }
        let last_used = if is_pinned || covered_line.text_end() > 0 {
            last_row
        } else if paging == Some(Paging::End) {
            last_shown
        } else {
            cursor.row
        };

        let edited = shows_line.then(|| pane.line().lay_out(&mut terminal, layout.terminal, masks_line));
        let overhang = match &edited {
            Some(line) => (line.last_row.max(last_used) - last_shown).min(line.cursor.row - screen.start),
            None if is_paused && !is_pinned => 0,
            None => last_used - last_shown,
        };
        self.viewport.fit(&mut terminal, usize::from(is_covered), overhang.max(0), is_pinned);
        edited
    }

    /// Replaces all of the frame with the terminal and what its modes show. A selection whose text the output
    /// has changed is dropped, unless the user `is_selecting` it still. Returns the animations that show.
    ///
    /// The text is in logical order until [`Self::finish_frame`].
    pub fn draw_terminal(
        &mut self,
        pane: &Pane,
        layout: Layout,
        settings: &DrawSettings,
        is_selecting: bool,
        frame: &mut Frame,
    ) -> Vec<u64> {
        let edited = self.fit(pane, layout);
        let has_indicator = Self::may_show_indicator(pane, settings.config);
        let styles = &settings.styles;

        let mut terminal = pane.terminal();
        if let Some(copy) = &mut self.copy {
            copy.follow_viewport(&mut terminal, &mut self.viewport);
        }
        if !is_selecting
            && self.viewport.selection().is_some_and(|selection| selection.is_outdated(&mut terminal))
        {
            self.viewport.clear_selection();
        }
        terminal::draw_rows(&mut terminal, &mut self.viewport, settings, frame);

        let top = self.viewport.top(&mut terminal);
        let mut mode_cursor = None;
        if let Some(line) = &edited {
            line.draw(frame, top);
            mode_cursor = Some(line.cursor);
        }
        let has_rtl = settings.reorders && frame.lines.iter().any(bidi::has_rtl);
        let logical = has_rtl.then(|| LogicalRows::read(&mut terminal, top));
        if let Some(copy) = &self.copy {
            copy.draw_matches(&mut terminal, frame, top, styles);
            mode_cursor = Some(copy.cursor());
        }
        if let Some(at) = mode_cursor {
            frame.cursor = terminal::cursor_at(&terminal, settings.config, frame, top, at);
            if let Some(cursor) = &mut frame.cursor {
                cursor.visible = true;
            }
        }
        let indicator = Indicator::at(&terminal, top).filter(|_| has_indicator);
        let animations = terminal.animations_in(&frame.lines);
        drop(terminal);

        self.viewport.set_order(match logical {
            Some(logical) => order_of(logical, pane, edited.as_ref(), settings.config),
            None => ScreenOrder::new(top, Vec::new()),
        });
        if let Some(indicator) = indicator {
            indicator.draw(frame, self.viewport.order(), styles.panel);
        }
        if let Some(link) = &self.hovered_link {
            cells::underline(frame, top, link);
        }
        if let Some(hints) = &self.hints {
            hints.draw(frame, self.viewport.order(), styles.mark);
        }
        terminal::spread_large_rows(frame);
        animations
    }

    /// Puts the frame that was drawn last in visual order, and then gives a host its stand-ins for images.
    pub fn finish_frame(&self, layout: Layout, settings: &DrawSettings, frame: &mut Frame) {
        if settings.reorders {
            let rows = layout.terminal.rows - self.viewport.covered();
            reorder::apply_to_rows(self.viewport.order(), 0..rows, frame);
            // Any other row is the mode line.
            reorder::own_rows(rows..frame.lines.len(), frame);
        }
        if settings.client_kind == ClientKind::Tty {
            half_blocks::replace_images(frame);
        }
    }

    fn may_show_indicator(pane: &Pane, config: &Config) -> bool {
        config.scrollback.indicator && pane.paging().is_none()
    }

    /// The scroll bar, if it is showing.
    pub fn indicator(&mut self, pane: &Pane, config: &Config) -> Option<Indicator> {
        self.viewport.scrolled_to().filter(|_| Self::may_show_indicator(pane, config))?;
        let mut terminal = pane.terminal();
        let top = self.viewport.top(&mut terminal);
        Indicator::at(&terminal, top)
    }

    /// Puts the mode line over the terminal's last row, or under it if it has a row of its own.
    pub fn draw_mode_line(&self, text: &str, layout: Layout, style: Style, frame: &mut Frame) {
        let covered = self.viewport.covered();
        if covered == 0 && !layout.has_mode_row {
            return;
        }
        let kept = frame.size.rows - covered;
        frame.lines.truncate(kept);
        if frame.cursor.as_ref().is_some_and(|cursor| cursor.row >= kept) {
            frame.cursor = None;
        }
        frame.lines.push(cells::row(text, frame.size.cols, style));
        frame.size.rows = frame.lines.len();
    }
}

/// The line that is being edited is Keycap's own text, so it is put in order whatever lies under it.
fn order_of(
    mut logical: LogicalRows,
    pane: &Pane,
    edited: Option<&LineLayout>,
    config: &Config,
) -> ScreenOrder {
    if pane.is_shown_by_any(&config.unicode.bidi_exempt) {
        logical.leave_screen_alone();
    }
    if let Some(line) = edited {
        logical.draw(|frame, top| line.draw(frame, top));
    }
    logical.order()
}
