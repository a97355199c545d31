//! Finding the graphics adapters, and the order in which to try them.

mod cards;
mod failures;
mod order;
mod plan;
#[cfg(test)]
mod tests;

use std::hash::Hash;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use wgpu::{AdapterInfo, Backend, Backends};
use winit::event_loop::OwnedDisplayHandle;

use super::gpu::Gpu;
pub use failures::{FRAMES_AS_PROOF, Failures};
pub use plan::DisplayDevice;
use plan::{Plan, Preferences};

/// Vulkan's loader opens no driver that this variable names. It has no other way to be told.
const HIDING_VARIABLE: &str = "VK_LOADER_DRIVERS_DISABLE";

/// Whether that variable is Keycap's own, and not the user's.
static HIDES_DRIVERS: AtomicBool = AtomicBool::new(false);

/// Every adapter was tried, and none would do. The log has the reason for each.
#[derive(Debug, thiserror::Error)]
#[error(
    "no usable graphics adapter: neither Vulkan nor OpenGL works here\n\
    on Debian or Ubuntu, install mesa-vulkan-drivers and libvulkan1 for Vulkan, \
    or libegl1, libgl1-mesa-dri and libwayland-egl1 for OpenGL\n\
    on Fedora, install mesa-vulkan-drivers; on Arch, vulkan-swrast or your card's Vulkan driver"
)]
pub struct NoAdapter;

/// The way to a machine's adapters. It owns the plan for choosing among them, and the display if there is
/// one.
#[derive(Clone)]
pub struct Adapters {
    plan: Arc<Plan>,
    display: Option<OwnedDisplayHandle>,
}

impl Adapters {
    /// Looks at the machine, and loads no driver. `ask_display` is called only if there are several cards.
    pub fn find(ask_display: impl FnOnce() -> Option<DisplayDevice>) -> Self {
        let cards = cards::list(Path::new("/sys"));
        let display = if cards.len() > 1 { ask_display() } else { None };
        let preferences = Preferences::read(|name| std::env::var(name).ok());
        log::debug!("the cards are {cards:x?}, and the display names {display:x?}");
        let plan = Plan::new(&cards, cards::has_render_node(), display, preferences);
        if let Some(card) = &plan.card {
            log::debug!("the card at {} comes first", card.address);
        }
        Self { plan: Arc::new(plan), display: None }
    }

    /// Keeps Vulkan from loading the drivers of other cards, for as long as the process lives.
    ///
    /// # Safety
    /// This may set a variable, so no other thread may be reading the environment except through `std::env`.
    pub unsafe fn hide_other_drivers(&self) {
        let Some(drivers) = &self.plan.hidden_drivers else { return };
        log::debug!("leaving the Vulkan drivers {drivers} unloaded");
        HIDES_DRIVERS.store(true, Ordering::Relaxed);
        // SAFETY: the caller vouches for the other threads.
        unsafe { std::env::set_var(HIDING_VARIABLE, drivers) };
    }

    pub fn on_display(self, display: OwnedDisplayHandle) -> Self {
        Self { display: Some(display), ..self }
    }

    /// A device for each adapter that gives one, best first. Drivers are loaded and devices opened only as
    /// the iterator reaches them. Their textures get no side longer than `max_side`.
    pub fn devices(&self, max_side: u32) -> impl Iterator<Item = Gpu> + use<> {
        let display = self.display.clone();
        order::best_first(self.plan.clone(), move |backend| enumerate(backend, display.clone()))
            .filter_map(move |candidate| candidate.open(max_side))
    }

    /// What to tell the user if `chosen` is not the adapter that they have named.
    pub fn notice_about(&self, chosen: &AdapterInfo) -> Option<String> {
        let name = self.plan.name.as_ref().filter(|_| self.plan.rank(chosen) != plan::Rank::Named)?;
        Some(format!("WGPU_ADAPTER_NAME: no usable adapter is named {name:?}; using {:?}", chosen.name))
    }
}

/// The variable that a window has set for its drivers, if any. No program that this process starts may get it.
pub fn driver_variable() -> Option<&'static str> {
    HIDES_DRIVERS.load(Ordering::Relaxed).then_some(HIDING_VARIABLE)
}

/// What the environment says about the adapter to use. Launches that differ in this cannot share a device.
pub fn adapter_preferences() -> impl Hash {
    (Preferences::read(|name| std::env::var(name).ok()), Backends::from_env())
}

/// An adapter that has not been opened yet, and the instance that found it.
struct Candidate {
    instance: wgpu::Instance,
    adapter: wgpu::Adapter,
}

impl Candidate {
    fn open(self, max_side: u32) -> Option<Gpu> {
        let AdapterInfo { name, backend, driver, driver_info, device_type, .. } = self.adapter.get_info();
        log::debug!(
            "trying adapter {name:?} on {backend:?}: driver {driver:?} {driver_info:?}, type {device_type:?}"
        );
        match Gpu::open(self.instance, self.adapter, max_side) {
            Ok(gpu) => Some(gpu),
            Err(error) => {
                log::info!("passed over adapter {name:?} on {backend:?}: it gives no device: {error}");
                None
            }
        }
    }
}

/// Loads a backend and lists its adapters, unless `WGPU_BACKEND` rules it out.
fn enumerate(backend: Backend, display: Option<OwnedDisplayHandle>) -> Vec<(AdapterInfo, Candidate)> {
    let name = if backend == Backend::Gl { "OpenGL" } else { "Vulkan" };
    let backends = Backends::from(backend);
    if Backends::from_env().is_some_and(|allowed| !allowed.contains(backends)) {
        log::debug!("WGPU_BACKEND rules out {name}");
        return Vec::new();
    }
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.backends = backends;
    descriptor.flags = wgpu::InstanceFlags::empty().with_env();
    descriptor.display = display.map(|display| Box::new(display) as _);
    let instance = wgpu::Instance::new(descriptor);
    let adapters = pollster::block_on(instance.enumerate_adapters(backends));
    log::debug!("adapters that {name} offers: {}", adapters.len());
    let candidate =
        |adapter: wgpu::Adapter| (adapter.get_info(), Candidate { instance: instance.clone(), adapter });
    adapters.into_iter().map(candidate).collect()
}
