//! Finding a graphics device, and the pieces of wgpu set-up that every pipeline shares.

use std::sync::{Arc, OnceLock};

use wgpu::{Backends, DeviceType};
use winit::event_loop::OwnedDisplayHandle;

pub const NO_ADAPTER: &str = "no usable graphics adapter: neither Vulkan nor OpenGL works here\n\
    on Debian or Ubuntu, install mesa-vulkan-drivers and libvulkan1 for Vulkan, \
    or libegl1, libgl1-mesa-dri and libwayland-egl1 for OpenGL\n\
    on Fedora, install mesa-vulkan-drivers; on Arch, vulkan-swrast or your card's Vulkan driver";

#[derive(Clone)]
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    failure: Arc<OnceLock<String>>,
}

/// Every adapter, in the order to try them: Vulkan, then GL, and hardware before software.
/// `WGPU_BACKEND` narrows the choice. GL is loaded only if the search gets that far.
pub fn adapters(
    display: Option<OwnedDisplayHandle>,
) -> impl Iterator<Item = (wgpu::Instance, wgpu::Adapter)> {
    let allowed = Backends::from_env().unwrap_or(Backends::all());
    let list = move |backend: Backends| {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.backends = backend & allowed;
        descriptor.flags = wgpu::InstanceFlags::empty().with_env();
        descriptor.display = display.clone().map(|display| Box::new(display) as _);
        let instance = wgpu::Instance::new(descriptor);
        let mut adapters = pollster::block_on(instance.enumerate_adapters(backend));
        // Text does not need a laptop's second card, and waking it costs battery.
        adapters.sort_by_key(|adapter| adapter.get_info().device_type != DeviceType::IntegratedGpu);
        adapters.into_iter().map(|adapter| (instance.clone(), adapter)).collect::<Vec<_>>()
    };
    let (mut software, mut hardware): (Vec<_>, Vec<_>) =
        list(Backends::VULKAN).into_iter().partition(|(_, adapter)| is_software(adapter));
    let mut gl = Some(move || list(Backends::GL));
    // An older card has only a GL driver, and is still faster than the processor.
    if hardware.is_empty()
        && std::path::Path::new("/dev/dri/renderD128").exists()
        && let Some(list_gl) = gl.take()
    {
        for found in list_gl() {
            if is_software(&found.1) { &mut software } else { &mut hardware }.push(found);
        }
    }
    hardware.into_iter().chain(software).chain(gl.into_iter().flat_map(|list_gl| list_gl()))
}

fn is_software(adapter: &wgpu::Adapter) -> bool {
    adapter.get_info().device_type == DeviceType::Cpu
}

impl Gpu {
    /// Textures get no side longer than `max_side`, or than the adapter allows.
    pub fn open(instance: wgpu::Instance, adapter: wgpu::Adapter, max_side: u32) -> Option<Self> {
        let mut required_limits = adapter.limits();
        required_limits.max_texture_dimension_2d = required_limits.max_texture_dimension_2d.min(max_side);
        let memory_hints = wgpu::MemoryHints::MemoryUsage;
        let descriptor = wgpu::DeviceDescriptor { required_limits, memory_hints, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).ok()?;

        // wgpu's own handler panics, which would take the shell down with it.
        let failure = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (failure.clone(), failure.clone());
        device.on_uncaptured_error(Arc::new(move |error| drop(on_error.set(error.to_string()))));
        device
            .set_device_lost_callback(move |_, message| drop(on_loss.set(format!("device lost {message}"))));
        Some(Self { instance, adapter, device, queue, failure })
    }

    /// Why the device has to be replaced, if it does.
    pub fn failure(&self) -> Option<&str> {
        self.failure.get().map(String::as_str)
    }

    pub fn max_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    pub fn texture(&self, (width, height): (u32, u32), format: wgpu::TextureFormat) -> wgpu::Texture {
        use wgpu::TextureUsages as Usage;
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST,
            view_formats: &[],
        })
    }

    /// A pipeline that draws a rectangle for each instance, from the shader's `corner` function.
    pub fn pipeline(
        &self,
        module: &wgpu::ShaderModule,
        fragment: &str,
        instances: Option<wgpu::VertexBufferLayout>,
        target: wgpu::ColorTargetState,
    ) -> wgpu::RenderPipeline {
        let buffers: Vec<_> = instances.into_iter().map(Some).collect();
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("corner"),
                buffers: &buffers,
                compilation_options: Default::default(),
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                targets: &[Some(target)],
                compilation_options: Default::default(),
            }),
            primitive: wgpu::PrimitiveState {
                topology: wgpu::PrimitiveTopology::TriangleStrip,
                ..Default::default()
            },
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }
}

pub fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    load: wgpu::LoadOp<wgpu::Color>,
) -> wgpu::RenderPass<'a> {
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    let target = wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(target)],
        ..Default::default()
    })
}
