//! Copying the canvas with a shader, for GL's surfaces, which take no plain copy.

use super::canvas::{Band, Canvas};
use super::gpu::{Gpu, begin_pass};

/// Keeps the distance that a band moves positive, so that it can travel as an instance number.
const SHIFT_BIAS: u32 = 1 << 16;

/// The pipeline that draws the canvas on a target, one band at a time.
pub struct Blit {
    pipeline: wgpu::RenderPipeline,
}

impl Blit {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let module = gpu.device.create_shader_module(wgpu::include_wgsl!("../../../shaders/present.wgsl"));
        Self { pipeline: gpu.pipeline(&module, "copy", None, format.into()) }
    }

    pub fn copy(
        &self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        canvas: &Canvas,
        target: &wgpu::Texture,
    ) {
        let bindings = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry {
                binding: 0,
                resource: wgpu::BindingResource::TextureView(&canvas.view),
            }],
        });
        let view = target.create_view(&Default::default());
        let mut pass = begin_pass(encoder, &view, wgpu::LoadOp::Clear(wgpu::Color::BLACK));
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        for Band { across, from, to, height } in canvas.bands() {
            let shift = SHIFT_BIAS + from - to;
            pass.set_scissor_rect(across.start, to, across.end - across.start, height);
            pass.draw(0..4, shift..shift + 1);
        }
    }
}
