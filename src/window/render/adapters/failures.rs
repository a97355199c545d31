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
    has_worked: bool,
}

impl Record {
    fn is_awaited(&self) -> bool {
        self.has_worked && self.tries_left > 0
    }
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
        let mut record = match earlier {
            Some(index) => self.records.swap_remove(index),
            None => Record { adapter, tries_left: MAX_FAILURES, has_worked: false },
        };
        if frames >= FRAMES_AS_PROOF {
            record.tries_left = MAX_FAILURES_AFTER_WORKING;
            record.has_worked = true;
        }
        record.tries_left = record.tries_left.saturating_sub(1);
        self.records.push(record);
    }

    /// Whether another adapter has worked, and still has time to come back.
    pub fn awaits_other_than(&self, adapter: &AdapterInfo) -> bool {
        self.records.iter().any(|record| record.is_awaited() && record.adapter != identity(adapter))
    }

    pub fn rules_out(&self, adapter: &AdapterInfo) -> bool {
        let adapter = identity(adapter);
        self.records.iter().any(|record| record.adapter == adapter && record.tries_left == 0)
    }

    /// Notes that no adapter gave a surface. That costs an awaited one a try. If none is awaited, the cause may
    /// have been outside them all, so each gets its turn again.
    pub fn add_absence(&mut self) {
        match self.records.iter_mut().find(|record| record.is_awaited()) {
            Some(awaited) => awaited.tries_left -= 1,
            None => self.records.retain(|record| record.tries_left > 0),
        }
    }
}

fn identity(adapter: &AdapterInfo) -> Identity {
    (adapter.backend, adapter.name.clone(), adapter.device_pci_bus_id.clone())
}
