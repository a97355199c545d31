//! An open graphics device, and the pieces of wgpu set-up that every pipeline shares.

use std::sync::{Arc, OnceLock};

use winit::dpi::PhysicalSize;

/// Why a device has to be replaced.
#[derive(Clone, Debug, thiserror::Error)]
pub enum DeviceError {
    #[error("device lost {message}")]
    Lost { message: String },
    #[error(transparent)]
    Uncaptured(Arc<wgpu::Error>),
    #[error("the renderer has panicked in another window")]
    Abandoned,
}

/// An open graphics device. It owns wgpu's handles to the device, and the first error that it reported.
#[derive(Clone)]
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    first_error: Arc<OnceLock<DeviceError>>,
}

impl Gpu {
    /// Textures get no side longer than `max_side`, or than the adapter allows.
    pub fn open(
        instance: wgpu::Instance,
        adapter: wgpu::Adapter,
        max_side: u32,
    ) -> Result<Self, wgpu::RequestDeviceError> {
        let mut required_limits = adapter.limits();
        required_limits.max_texture_dimension_2d = required_limits.max_texture_dimension_2d.min(max_side);
        let memory_hints = wgpu::MemoryHints::MemoryUsage;
        let descriptor = wgpu::DeviceDescriptor { required_limits, memory_hints, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;

        // wgpu's own handler panics, which would take the shell down with it. Only the first error is
        // kept, since the others follow from it.
        let first_error = Arc::new(OnceLock::new());
        let slot = first_error.clone();
        device.on_uncaptured_error(Arc::new(move |error| {
            slot.get_or_init(|| DeviceError::Uncaptured(Arc::new(error)));
        }));
        let slot = first_error.clone();
        device.set_device_lost_callback(move |_, message| {
            slot.get_or_init(|| DeviceError::Lost { message });
        });
        Ok(Self { instance, adapter, device, queue, first_error })
    }

    /// Fails if the device has ever reported an error, after which it has to be replaced.
    pub fn check(&self) -> Result<(), DeviceError> {
        match self.first_error.get() {
            Some(error) => Err(error.clone()),
            None => Ok(()),
        }
    }

    /// wgpu's own comparison takes the devices of two instances for the same.
    pub fn is_same_as(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.first_error, &other.first_error)
    }

    /// Makes every window that uses the device replace it.
    pub fn abandon(&self) {
        self.first_error.get_or_init(|| DeviceError::Abandoned);
    }

    pub fn max_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    pub fn texture(&self, size: PhysicalSize<u32>, format: wgpu::TextureFormat) -> wgpu::Texture {
        use wgpu::TextureUsages as Usage;
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: size.width, height: size.height, depth_or_array_layers: 1 },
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
