//! Finding the graphics adapters, and the order in which to try them.

use std::path::Path;

use wgpu::{AdapterInfo, Backends, DeviceType};
use winit::event_loop::OwnedDisplayHandle;

use super::gpu::Gpu;

/// Every adapter was tried, and none would do. The log has the reason for each.
#[derive(Debug, thiserror::Error)]
#[error(
    "no usable graphics adapter: neither Vulkan nor OpenGL works here\n\
    on Debian or Ubuntu, install mesa-vulkan-drivers and libvulkan1 for Vulkan, \
    or libegl1, libgl1-mesa-dri and libwayland-egl1 for OpenGL\n\
    on Fedora, install mesa-vulkan-drivers; on Arch, vulkan-swrast or your card's Vulkan driver"
)]
pub struct NoAdapter;

/// An adapter that has not been opened yet, and the instance that found it.
struct Candidate {
    instance: wgpu::Instance,
    adapter: wgpu::Adapter,
}

impl Candidate {
    fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == DeviceType::Cpu
    }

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

/// A device for each adapter that gives one, best first. Each is opened only when the iterator reaches it.
/// Their textures get no side longer than `max_side`.
pub fn devices(display: Option<OwnedDisplayHandle>, max_side: u32) -> impl Iterator<Item = Gpu> {
    candidates(display).filter_map(move |candidate| candidate.open(max_side))
}

/// Vulkan comes before GL, and hardware before software. GL is loaded only if the search gets that far.
fn candidates(display: Option<OwnedDisplayHandle>) -> impl Iterator<Item = Candidate> {
    let mut found = enumerate(Backends::VULKAN, display.clone());
    let mut deferred = None;
    // An older card has only a GL driver, and is still faster than the processor.
    if found.iter().all(Candidate::is_software) && Path::new("/dev/dri/renderD128").exists() {
        found.extend(enumerate(Backends::GL, display.clone()));
    } else {
        deferred = Some(Backends::GL);
    }
    found.sort_by_key(Candidate::is_software);
    found.into_iter().chain(deferred.into_iter().flat_map(move |backend| enumerate(backend, display.clone())))
}

/// Loads a backend and lists its adapters, unless `WGPU_BACKEND` rules it out.
fn enumerate(backend: Backends, display: Option<OwnedDisplayHandle>) -> Vec<Candidate> {
    let allowed = Backends::from_env().unwrap_or(Backends::all());
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.backends = backend & allowed;
    descriptor.flags = wgpu::InstanceFlags::empty().with_env();
    descriptor.display = display.map(|display| Box::new(display) as _);
    let instance = wgpu::Instance::new(descriptor);
    let mut adapters = pollster::block_on(instance.enumerate_adapters(backend));

    let name = if backend == Backends::GL { "OpenGL" } else { "Vulkan" };
    if allowed.contains(backend) {
        log::debug!("adapters that {name} offers: {}", adapters.len());
    } else {
        log::debug!("WGPU_BACKEND rules out {name}");
    }
    // Text does not need a laptop's second card, and waking it costs battery.
    adapters.sort_by_key(|adapter| adapter.get_info().device_type != DeviceType::IntegratedGpu);
    adapters.into_iter().map(|adapter| Candidate { instance: instance.clone(), adapter }).collect()
}
