//! A seat's keys between their press and their effect.

use std::time::Instant;

use super::choices_panel::ChoicesPanel;
use super::held_keys::HeldKeys;
use super::recorder::Recorder;
use crate::config::Config;
use crate::keys::{Key, KeyModes, Pipeline, Step, Trace};
use crate::protocol::{ClientKind, Stroke};

const MAX_COUNT: usize = 999_999;

/// One seat's keyboard. It owns the key pipeline, the keys that are held, the record of typed keys, and
/// the count that has been typed before a command.
pub struct KeyState {
    pipeline: Pipeline,
    held: HeldKeys,
    choices_panel: ChoicesPanel,
    recorder: Recorder,
    /// While there is a trace, keys are described instead of obeyed.
    trace: Option<Trace>,
    count: Option<usize>,
}

impl KeyState {
    pub fn new(config: &Config, client_kind: ClientKind) -> Self {
        let mut pipeline = Pipeline::new(config.key_setup());
        pipeline.set_has_spare_prefix(client_kind == ClientKind::Window);
        Self {
            pipeline,
            held: HeldKeys::default(),
            choices_panel: ChoicesPanel::default(),
            recorder: Recorder::default(),
            trace: None,
            count: None,
        }
    }

    pub fn configure(&mut self, config: &Config) {
        self.pipeline.set_setup(config.key_setup());
    }

    pub fn pipeline(&self) -> &Pipeline {
        &self.pipeline
    }

    pub fn pipeline_mut(&mut self) -> &mut Pipeline {
        &mut self.pipeline
    }

    pub fn held(&mut self) -> &mut HeldKeys {
        &mut self.held
    }

    pub fn push(&mut self, Stroke { press, detail, host_bytes }: Stroke) {
        self.pipeline.note_host_bytes(press.key, &host_bytes);
        self.held.note_press(press.key, detail);
        self.pipeline.push(press);
    }

    pub fn choices_panel(&mut self) -> &mut ChoicesPanel {
        &mut self.choices_panel
    }

    pub fn shows_choices(&self) -> bool {
        self.choices_panel == ChoicesPanel::Shown
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.choices_panel.deadline()
    }

    pub fn record(&mut self, key: Key) {
        self.recorder.record(key);
    }

    pub fn recent(&mut self) -> &[Key] {
        self.recorder.recent()
    }

    pub fn start_describing(&mut self) {
        self.trace = Some(Trace::default());
    }

    pub fn stop_describing(&mut self) {
        self.trace = None;
    }

    pub fn is_describing(&self) -> bool {
        self.trace.is_some()
    }

    pub fn describe(&mut self, step: &Step, modes: KeyModes) {
        if let Some(trace) = &mut self.trace {
            trace.add(step, modes, &self.pipeline);
        }
    }

    /// Stops describing and returns the description, once the keys have come to a result.
    pub fn take_description(&mut self) -> Option<Vec<String>> {
        let trace = self.trace.as_ref()?;
        if !trace.has_result() || !self.pipeline.pending().is_empty() {
            return None;
        }
        let lines = trace.lines(&[]);
        self.stop_describing();
        Some(lines)
    }

    pub fn count(&self) -> Option<usize> {
        self.count
    }

    pub fn add_count_digit(&mut self, digit: u32) {
        let count = self.count.unwrap_or(0) * 10 + digit as usize;
        self.count = Some(count.min(MAX_COUNT));
    }

    pub fn clear_count(&mut self) {
        self.count = None;
    }

    /// How often the next command is to be repeated, which is at least once.
    pub fn take_count(&mut self) -> usize {
        self.count.take().unwrap_or(1).max(1)
    }
}
