//! Putting the frame together: the terminal, its modes, the source view, and what lies over them.

use std::time::Instant;

use super::layout::SourcePlace;
use super::overlay::{self, Theme};
use super::pager::Paging;
use super::point::Point;
use super::{App, Seat, Surface};
use crate::emulator::{Attrs, Line, Palette, RowNumber, Style};
use crate::frame::Frame;
use crate::keys;

const DIVIDER: Style = Style { attrs: Attrs::DIM, ..Style::DEFAULT };

impl App {
    pub fn compose(&mut self, seat: &mut Seat, frame: &mut Frame, now: Instant) {
        let theme = Theme::new(&self.config.theme(self.scheme), seat.surface);
        self.draw_terminal(seat, frame, &theme);
        self.add_source(frame, &theme);
        seat.viewport.inspect(|&size| frame.crop(size));
        self.draw_overlays(seat, frame, &theme);
        if self.bell.is_flashing() {
            let Palette { foreground, background, .. } = &mut frame.palette;
            *background =
                std::array::from_fn(|i| background[i].midpoint(background[i].midpoint(foreground[i])));
        }
        if seat.surface == Surface::Window {
            seat.blink.apply(frame, now);
        }
    }

    /// What there is to say about the modes, if anything.
    fn mode_line(&self) -> Option<String> {
        let count = self.count.map_or(String::new(), |count| format!("  {count}"));
        let mode = match (&self.copy, self.paging()) {
            _ if self.hints.is_some() => "hints  type a label to open, or in capitals to copy".into(),
            (Some(copy), _) => format!(
                "copy{count}  {}",
                copy.search
                    .as_ref()
                    .map_or("v selects, y copies, / searches, q ends".into(), |it| it.prompt())
            ),
            (_, Some(Paging::More)) => format!("**MORE**{count}  pager  space goes on, q stops, h helps"),
            (_, Some(Paging::End)) => format!("**END**{count}  pager  b goes back, q ends"),
            _ if self.is_editing_line() => format!("line  {}", self.line.search_prompt().unwrap_or_default()),
            _ if self.layout.has_mode_row => "char".into(),
            _ => String::new(),
        };
        let unplaced = self.source.view.as_ref().filter(|_| self.layout.source.is_none());
        let place = unplaced
            .map_or(String::new(), |view| overlay::tail(&view.location.to_string(), self.layout.whole.cols));
        Some(format!(" {mode}{place}")).filter(|text| text != " ")
    }

    /// Makes room for the mode line and for a long line that is being edited, without resizing the child:
    /// the view goes on past the screen's last row instead.
    pub(super) fn fit_view(&mut self) -> Option<super::line::Placement> {
        let (size, paging) = (self.layout.terminal, self.paging());
        let is_paused = paging == Some(Paging::More);
        let covered = usize::from(
            !self.layout.has_mode_row && (size.rows > 1 || is_paused) && self.mode_line().is_some(),
        );
        let is_editing = self.is_editing_line() && paging.is_none();
        if is_editing {
            self.note_password();
        }
        let is_pinned = self.copy.is_some() || self.hints.is_some();
        let (mut terminal, view) = self.pane.lock();
        let (screen, cursor) = (terminal.screen_rows(), Point::at_cursor(&terminal));
        let placement = is_editing.then(|| self.line.place(cursor, size.cols, size.rows));
        let last_shown = screen.end - 1 - covered as RowNumber;
        let mut last_row = Line::default();
        if covered > 0 {
            terminal.read_row(screen.end - 1, &mut last_row);
        }
        let last_used = match is_pinned || last_row.text_end() > 0 {
            true => screen.end - 1,
            false if paging == Some(Paging::End) => last_shown,
            false => cursor.row,
        };
        let overhang = match &placement {
            Some(line) => (line.last_row.max(last_used) - last_shown).min(line.cursor.row - screen.start),
            None => last_used - last_shown,
        };
        view.fit(
            &mut terminal,
            covered,
            if is_paused && !is_pinned { 0 } else { overhang.max(0) },
            is_pinned,
        );
        placement
    }

    fn draw_terminal(&mut self, seat: &mut Seat, frame: &mut Frame, theme: &Theme) {
        let (placement, mode_line, running) =
            (self.fit_view(), self.mode_line(), self.pane.status().is_none());
        let is_paging = self.paging().is_some();
        let (mut terminal, view) = self.pane.lock();
        if let Some(copy) = &mut self.copy {
            copy.follow_view(&mut terminal, view);
        }
        if !seat.pointer.is_selecting() {
            view.selection.take_if(|selection| selection.is_outdated(&mut terminal));
        }
        let own_cursor =
            self.copy.as_ref().map(|copy| copy.cursor).or(placement.as_ref().map(|line| line.cursor));
        view.draw(&mut terminal, &self.config, theme, frame);
        let (top, covered) = (view.top(&mut terminal), view.covered);
        placement.inspect(|line| line.draw(frame, top));
        self.copy
            .as_ref()
            .inspect(|copy| copy.draw_matches(&mut terminal, frame, top, [theme.panel, theme.mark]));
        if let Some(at) = own_cursor {
            frame.cursor = super::view::cursor(&terminal, &self.config, frame, at.row - top, at.col);
            frame.cursor.iter_mut().for_each(|cursor| cursor.visible = true);
        }
        if self.config.scrollback.indicator && !is_paging {
            super::view::draw_indicator(&mut terminal, top, frame, theme.panel);
        }
        drop(terminal);

        self.hints.as_ref().inspect(|hints| hints.draw(frame, top, theme.mark));
        super::view::spread_large_rows(frame);
        if seat.surface == Surface::Host {
            super::half_blocks::replace_images(frame);
        }
        if let Some(text) = mode_line.filter(|_| covered > 0 || self.layout.has_mode_row) {
            frame.lines.truncate(frame.size.rows - covered);
            frame.cursor.take_if(|cursor| cursor.row >= frame.lines.len());
            frame.lines.push(overlay::row(&text, frame.size.cols, theme.heading));
            frame.size.rows = frame.lines.len();
        }
        if let Some(cursor) = &mut frame.cursor {
            cursor.active = seat.focused && (running || self.copy.is_some());
        }
        overlay::draw_preedit(frame, &seat.preedit);
    }

    fn add_source(&mut self, frame: &mut Frame, theme: &Theme) {
        let (whole, rows, tab_width) =
            (self.layout.whole, self.layout.source_rows(), self.config.source.tab_width);
        match self.layout.source {
            Some(SourcePlace::Above(height)) => {
                let Some((heading, lines)) = self.source.draw(whole.cols, rows, tab_width, theme) else {
                    return;
                };
                frame.lines.splice(..0, lines.into_iter().chain([heading]));
                frame.cursor.iter_mut().for_each(|cursor| cursor.row += height);
            }
            Some(SourcePlace::Beside(width)) => {
                let Some((heading, lines)) = self.source.draw(width - 1, rows, tab_width, theme) else {
                    return;
                };
                let divider = overlay::row("│", 1, DIVIDER);
                for (line, beside) in frame.lines.iter_mut().zip([heading].into_iter().chain(lines)) {
                    line.append(&divider);
                    line.append(&beside);
                }
            }
            None => return,
        }
        frame.size = whole;
    }

    fn draw_overlays(&mut self, seat: &mut Seat, frame: &mut Frame, theme: &Theme) {
        let pending = seat.pipeline.pending();
        if let Some(sheet) = &mut seat.sheet {
            sheet.draw(frame, theme);
        }
        if let Some(menu) = &mut seat.menu {
            menu.draw(frame, theme);
        }
        if !pending.is_empty() {
            // Keys that a table holds can be part of a password.
            let typed = if self.is_reading_password() { "Then".into() } else { keys::spell(&pending) };
            overlay::draw_choices(frame, &typed, &seat.pipeline.choices(), theme);
        } else if seat.describing.is_some() {
            overlay::draw_messages(frame, &["Press the keys to describe".into()], theme.heading);
        }
        // Messages stay for long, and the mode line has to be seen meanwhile.
        let kept = usize::from(frame.size.rows > 1 && self.mode_line().is_some());
        frame.size.rows -= kept;
        overlay::draw_messages(frame, seat.message.as_slice(), theme.heading);
        overlay::draw_messages(frame, &self.notices, overlay::NOTICE);
        frame.size.rows += kept;
    }
}
