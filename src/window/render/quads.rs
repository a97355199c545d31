//! Drawing rectangles with shaders/quads.wgsl.

use bytemuck::{Pod, Zeroable};
use winit::dpi::PhysicalSize;

use super::Gpu;
use super::metrics::Rect;
use crate::emulator::Rgb;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Solid = 0,
    Curly = 1,
    Dotted = 2,
    Dashed = 3,
    Outline = 4,
}

pub struct Quad {
    pub rect: Rect,
    pub color: [u8; 4],
    pub pattern: Pattern,
}

pub fn opaque([red, green, blue]: Rgb) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Instance {
    clip: [f32; 4],
    pixels: [f32; 4],
    color: [u8; 4],
    pattern: u32,
    thickness: f32,
}

/// The quads that go on one side of the text.
pub struct QuadLayer {
    pipeline: wgpu::RenderPipeline,
    buffer: Option<wgpu::Buffer>,
    count: u32,
}

impl QuadLayer {
    /// The layer of backgrounds, and that of decorations.
    pub fn pair(gpu: &Gpu, format: wgpu::TextureFormat) -> (Self, Self) {
        let module = gpu.device.create_shader_module(wgpu::include_wgsl!("../../../shaders/quads.wgsl"));
        let layer = |fragment, blend| {
            let instances = wgpu::VertexBufferLayout {
                array_stride: size_of::<Instance>() as u64,
                step_mode: wgpu::VertexStepMode::Instance,
                attributes: &wgpu::vertex_attr_array![
                    0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4, 3 => Uint32, 4 => Float32
                ],
            };
            let target = wgpu::ColorTargetState { blend, ..format.into() };
            Self {
                pipeline: gpu.pipeline(&module, fragment, Some(instances), target),
                buffer: None,
                count: 0,
            }
        };
        (layer("background", None), layer("decoration", Some(wgpu::BlendState::ALPHA_BLENDING)))
    }

    pub fn prepare(&mut self, gpu: &Gpu, quads: &[Quad], size: PhysicalSize<u32>, thickness: u32) {
        self.count = quads.len() as u32;
        if quads.is_empty() {
            return;
        }
        let instance = |&Quad { rect, color, pattern }: &Quad| {
            let pixels = [rect.left, rect.top, rect.right, rect.bottom].map(|edge| edge as f32);
            let (x, y) = (|x| 2.0 * x / size.width as f32 - 1.0, |y| 1.0 - 2.0 * y / size.height as f32);
            let clip = [x(pixels[0]), y(pixels[1]), x(pixels[2]), y(pixels[3])];
            Instance { clip, pixels, color, pattern: pattern as u32, thickness: thickness as f32 }
        };
        let instances: Vec<Instance> = quads.iter().map(instance).collect();
        let bytes = bytemuck::cast_slice::<_, u8>(&instances);
        self.buffer.take_if(|buffer| buffer.size() < bytes.len() as u64);
        let buffer = self.buffer.get_or_insert_with(|| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("quads"),
                size: bytes.len().next_power_of_two() as u64,
                usage: wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        });
        gpu.queue.write_buffer(buffer, 0, bytes);
    }

    pub fn render(&self, pass: &mut wgpu::RenderPass) {
        if let Some(buffer) = self.buffer.as_ref().filter(|_| self.count > 0) {
            pass.set_pipeline(&self.pipeline);
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw(0..4, 0..self.count);
        }
    }
}
