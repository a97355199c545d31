//! Remembering which adapters have failed a window, so that one which cannot present is left behind.

use wgpu::{AdapterInfo, Backend};

/// An adapter is known to work once a surface has taken this many frames. A driver can accept a frame for
/// each image of its swapchain, and show none.
pub const FRAMES_AS_PROOF: u32 = 8;
/// An adapter is passed over after this many failures in a row.
const MAX_FAILURES: u32 = 2;
/// One that has worked gets more tries. With the pauses between them, these outlast the reset of a card.
const MAX_FAILURES_AFTER_WORKING: u32 = 10;

/// What tells an adapter from the others, in any instance.
type Identity = (Backend, String, String);

struct Record {
    adapter: Identity,
    tries_left: u32,
}

/// The adapters that have failed one window.
#[derive(Default)]
pub struct Failures {
    records: Vec<Record>,
}

impl Failures {
    /// Notes that a surface on `adapter` has failed, after it had taken `frames`.
    pub fn add(&mut self, adapter: &AdapterInfo, frames: u32) {
        let adapter = identity(adapter);
        let earlier = self.records.iter().position(|record| record.adapter == adapter);
        let mut tries = earlier.map_or(MAX_FAILURES, |index| self.records.swap_remove(index).tries_left);
        if frames >= FRAMES_AS_PROOF {
            tries = MAX_FAILURES_AFTER_WORKING;
        }
        self.records.push(Record { adapter, tries_left: tries.saturating_sub(1) });
    }

    pub fn rules_out(&self, adapter: &AdapterInfo) -> bool {
        let adapter = identity(adapter);
        self.records.iter().any(|record| record.adapter == adapter && record.tries_left == 0)
    }

    /// With no adapter left, the cause may have been outside them all, so each gets its turn again.
    pub fn start_over(&mut self) {
        self.records.retain(|record| record.tries_left > 0);
    }
}

fn identity(adapter: &AdapterInfo) -> Identity {
    (adapter.backend, adapter.name.clone(), adapter.device_pci_bus_id.clone())
}
