//! Putting a seat's screen together: its view of each pane, the dividers, the bar, and what lies over those.

use std::time::Instant;

use super::colors::ClientColors;
use super::crop::{Crop, Misfit};
use super::{Seat, Views, debugging};
use crate::config::Config;
use crate::emulator::{Palette, Size};
use crate::frame::{Composite, Frame, Region};
use crate::keys;
use crate::protocol::ClientKind;
use crate::session::draw::terminal::DrawSettings;
use crate::session::draw::{UiStyles, panels, reorder};
use crate::session::pane::{Pane, PaneId, Panes};
use crate::session::source::Companion;
use crate::session::tab::Tabs;
use crate::session::view::splits::{self, DividerLook};
use crate::session::view::{Legend, TabLabel};

fn draw_settings<'a>(
    config: &'a Config,
    colors: &ClientColors,
    client_kind: ClientKind,
    reorders: bool,
) -> DrawSettings<'a> {
    let styles = UiStyles::new(&colors.theme(config), client_kind);
    DrawSettings {
        config,
        client_kind,
        styles,
        palette: colors.palette(config),
        known_colors: colors.known(client_kind),
        reorders,
    }
}

impl Views {
    /// Only the source view lists the keys, and only while they are on.
    fn draw_companion(
        &mut self,
        id: PaneId,
        pane: &Pane,
        size: Size,
        legend: &Legend,
        is_focused: bool,
        settings: &DrawSettings,
    ) -> Frame {
        let companion = id.companion().unwrap_or(Companion::Source);
        let legend = (companion == Companion::Source && pane.source().is_debugging()).then_some(legend);
        self.of_companion(id).draw(pane, companion, size, legend, is_focused, settings)
    }
}

impl Seat {
    /// Replaces all of the composite, and returns the index of the region that has the keyboard. With
    /// `is_follower`, another seat sets the size.
    ///
    /// Of the panes, only caches change: wrapped history and the source's colours.
    pub(in crate::session) fn compose(
        &mut self,
        tabs: &Tabs,
        panes: &Panes,
        is_follower: bool,
        composite: &mut Composite,
        now: Instant,
    ) -> usize {
        #[cfg(test)]
        crate::session::faults::panic_at(self.overlays.message().unwrap_or_default(), "compose");
        let tab = tabs.of(self.pane());
        let palette = self.palette();
        let mut focused = self.draw_panes(tabs, panes, composite, now);
        let pane_palette = &composite.regions[focused].frame.palette;
        let cursor_color = pane_palette.cursor;
        let cursor_text = pane_palette.cursor_text;
        composite.background =
            if composite.regions.len() == 1 { pane_palette.background } else { palette.background };
        composite.size = tab.size_with_bar();
        self.draw_dividers(tabs, &palette, composite);
        self.draw_bar(tabs, panes, &palette, composite);

        let size = composite.size;
        let fits = self
            .geometry
            .is_none_or(|geometry| geometry.size == size && geometry.limit.unwrap_or(size) == size);
        if fits && self.overlays.is_empty() && !self.shows_key_prompt() {
            self.crop = Crop::default();
        } else {
            // What lies over a tab takes no notice of its panes, so for that while they are one frame.
            let palette = match self.client_kind {
                ClientKind::Window => {
                    Palette { background: composite.background, cursor: cursor_color, cursor_text, ..palette }
                }
                ClientKind::Tty => palette,
            };
            let mut frame = std::mem::take(composite).flatten(&palette);
            let misfit = match is_follower {
                true => Some(Misfit::AnotherClient),
                false => tab.is_larger_than_client().then_some(Misfit::TooManySplits),
            };
            let pane = &panes[&self.pane()];
            reorder::overlay(self.reorders(), &mut frame, |frame| self.draw_over(pane, misfit, frame));
            *composite = frame.into();
            focused = 0;
        }

        self.bell.flash(composite, focused);
        if self.client_kind == ClientKind::Window {
            self.blink.apply(composite, now);
        }
        focused
    }

    /// A companion as this seat shows it but in logical order, for a script to read.
    pub(in crate::session) fn draw_companion(&mut self, id: PaneId, pane: &Pane, size: Size) -> Frame {
        let settings = draw_settings(&self.config, &self.colors, self.client_kind, self.reorders());
        let legend = self.legend.get_or_init(|| debugging::legend(self.keys.pipeline()));
        self.views.draw_companion(id, pane, size, legend, id == self.focus.pane(), &settings)
    }

    /// Whether this seat's frames have right-to-left text in visual order.
    fn reorders(&self) -> bool {
        self.config.unicode.bidi && !self.host_reorders
    }

    fn styles(&self) -> UiStyles {
        UiStyles::new(&self.colors.theme(&self.config), self.client_kind)
    }

    /// A host's colours are not known well enough to fade them.
    fn fade(&self) -> f32 {
        if self.client_kind == ClientKind::Window { self.config.splits.fade } else { 0.0 }
    }

    /// Leaves the composite with a region for each pane that shows, and returns the index of the focused one.
    fn draw_panes(&mut self, tabs: &Tabs, panes: &Panes, composite: &mut Composite, now: Instant) -> usize {
        self.animations.clear();
        self.links.begin_frame();
        let tab = tabs.of(self.pane());
        let fade = self.fade();
        let settings = draw_settings(&self.config, &self.colors, self.client_kind, self.reorders());
        let mut focused = 0;
        composite.regions.resize_with(tab.shown_panes().count(), Region::default);
        for (index, ((id, area), region)) in tab.shown_panes().zip(&mut composite.regions).enumerate() {
            region.col = area.col;
            region.row = area.row + tab.bar_rows();
            let frame = &mut region.frame;
            let pane = &panes[&id];
            let is_focused = id == self.focus.pane();
            if id.companion().is_some() {
                let legend = self.legend.get_or_init(|| debugging::legend(self.keys.pipeline()));
                *frame = self.views.draw_companion(id, pane, area.size, legend, is_focused, &settings);
                self.views.of_companion(id).finish_frame(&settings, frame);
            } else {
                let layout = pane.layout();
                let view = self.views.of(pane);
                let is_selecting = is_focused && self.pointer.is_selecting();
                let animations = view.draw_terminal(pane, layout, &settings, is_selecting, frame);
                self.animations.note(pane, animations, now);
                if self.client_kind == ClientKind::Tty {
                    self.links.renumber(pane, frame);
                }
                if let Some(text) = view.mode_line(pane, layout, self.keys.count().filter(|_| is_focused)) {
                    view.draw_mode_line(&text, layout, settings.styles.heading, frame);
                }
                view.finish_frame(layout, &settings, frame);
                frame.cursor.take_if(|_| !is_focused);
            }
            if let Some(cursor) = &mut frame.cursor {
                cursor.active = self.has_focus && (!pane.has_exited() || self.views.of(pane).is_copying());
            }
            if self.overlays.has_preedit() {
                reorder::overlay(settings.reorders, frame, |frame| self.overlays.draw_preedit(frame));
            }

            if tab.zoomed().is_some() && tab.bar_rows() == 0 {
                splits::draw_zoom_badge(frame, settings.styles.panel);
            }
            if is_focused {
                focused = index;
            } else if fade > 0.0 && id.terminal() != self.focus.pane().terminal() {
                // A terminal and its source view are read together, so neither fades for the other.
                splits::fade(frame, fade);
            }
            self.hover.draw_label(id, frame, &settings);
        }
        focused
    }

    fn draw_dividers(&self, tabs: &Tabs, palette: &Palette, composite: &mut Composite) {
        let tab = tabs.of(self.pane());
        let theme = self.colors.theme(&self.config);
        let look = DividerLook::new(&theme, self.client_kind, tab.area_of(self.pane()), self.fade() == 0.0);
        for divider in tab.shown_dividers() {
            let frame = look.draw(divider, tab.shown_dividers(), palette);
            composite.regions.push(Region {
                col: divider.area.col,
                row: divider.area.row + tab.bar_rows(),
                frame,
            });
        }
    }

    fn draw_bar(&mut self, tabs: &Tabs, panes: &Panes, palette: &Palette, composite: &mut Composite) {
        let current = tabs.index_of(self.pane());
        if tabs[current].bar_rows() == 0 {
            return;
        }
        let mut labels = Vec::new();
        for tab in tabs.iter() {
            labels.push(TabLabel {
                title: self.title_of(tab, panes),
                mark: tab.mark,
                is_zoomed: tab.zoomed().is_some(),
                progress: self.progress_of(tab, panes),
            });
        }
        let cols = composite.size.cols;
        let line =
            self.tab_bar.draw(&labels, current, cols, self.colors.theme(&self.config), self.client_kind);
        let mut frame =
            Frame { size: Size::new(cols, 1), lines: vec![line], cursor: None, palette: palette.clone() };
        if self.reorders() {
            reorder::own_rows(0..1, &mut frame);
        }
        composite.regions.push(Region { col: 0, row: 0, frame });
    }

    /// Fits a frame of the whole tab to the client, and adds the popups and the messages. `pane` has the
    /// focus.
    fn draw_over(&mut self, pane: &Pane, misfit: Option<Misfit>, frame: &mut Frame) {
        let styles = self.styles();
        let view = self.views.of(pane);
        let has_mode_line = view.mode_line(pane, pane.layout(), None).is_some();
        let rows_above = misfit.and_then(|_| view.rows_above(pane));
        let has_note = self.crop.apply(frame, self.geometry, misfit, rows_above, &styles);

        self.overlays.draw_boxes(frame, &styles);
        self.draw_key_prompt(pane, frame, &styles);
        // Messages stay for long, and the mode line has to be seen meanwhile.
        let kept_rows = usize::from(frame.size.rows > 1 && (has_note || has_mode_line));
        self.overlays.draw_messages(frame, frame.size.rows - kept_rows, &styles);
    }

    fn shows_key_prompt(&self) -> bool {
        self.keys.shows_choices() || self.keys.is_describing()
    }

    /// Shows what may follow the keys of an unfinished sequence, or that keys are being described.
    fn draw_key_prompt(&self, pane: &Pane, frame: &mut Frame, styles: &UiStyles) {
        let pending = self.pipeline().pending();
        if !pending.is_empty() && self.keys.shows_choices() {
            // Keys that a table holds can be part of a password.
            let typed = if pane.is_reading_password() { "Then".into() } else { keys::spell(&pending) };
            panels::draw_choices(frame, &typed, &self.pipeline().choices(), styles);
        } else if self.keys.is_describing() {
            let prompt = ["Press the keys to describe".into()];
            panels::draw_messages(frame, frame.size.rows, &prompt, styles.heading);
        }
    }
}
