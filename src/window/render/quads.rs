//! Drawing rectangles with shaders/quads.wgsl.

use bytemuck::{Pod, Zeroable};
use winit::dpi::PhysicalSize;

use super::Gpu;
use super::metrics::Rect;
use crate::emulator::Rgb;

/// How a quad is filled. The shader has the same numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Solid = 0,
    Curly = 1,
    Dotted = 2,
    Dashed = 3,
    Outline = 4,
}

/// A rectangle to draw.
pub struct Quad {
    pub rect: Rect,
    pub color: [u8; 4],
    pub pattern: Pattern,
}

impl Quad {
    /// Whether this one starts where `earlier` ends, and is otherwise the same.
    #[inline]
    pub fn continues(&self, earlier: &Self) -> bool {
        let is_level = self.rect.top == earlier.rect.top && self.rect.bottom == earlier.rect.bottom;
        is_level
            && self.rect.left == earlier.rect.right
            && self.color == earlier.color
            && self.pattern == earlier.pattern
    }
}

pub fn opaque([red, green, blue]: Rgb) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}

/// A quad as the shader reads it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct QuadInstance {
    /// The left, top, right and bottom edges, in clip space.
    clip: [f32; 4],
    /// The same edges, in pixels.
    pixels: [f32; 4],
    color: [u8; 4],
    pattern: u32,
    thickness: f32,
}

impl QuadInstance {
    fn new(quad: &Quad, target_size: PhysicalSize<u32>, thickness: u32) -> Self {
        let Rect { left, top, right, bottom } = quad.rect;
        let clip_x = |x: u32| 2.0 * x as f32 / target_size.width as f32 - 1.0;
        let clip_y = |y: u32| 1.0 - 2.0 * y as f32 / target_size.height as f32;
        Self {
            clip: [clip_x(left), clip_y(top), clip_x(right), clip_y(bottom)],
            pixels: [left, top, right, bottom].map(|edge| edge as f32),
            color: quad.color,
            pattern: quad.pattern as u32,
            thickness: thickness as f32,
        }
    }
}

pub fn shader(gpu: &Gpu) -> wgpu::ShaderModule {
    gpu.device.create_shader_module(wgpu::include_wgsl!("../../../shaders/quads.wgsl"))
}

/// The quads that go on one side of the text. It owns their pipeline and their vertex buffer.
pub struct QuadLayer {
    pipeline: wgpu::RenderPipeline,
    buffer: Option<wgpu::Buffer>,
    count: u32,
}

impl QuadLayer {
    /// The layer under the text, which replaces what was there.
    pub fn backgrounds(gpu: &Gpu, shader: &wgpu::ShaderModule, format: wgpu::TextureFormat) -> Self {
        Self::new(gpu, shader, "background", format.into())
    }

    /// The layer over the text, which blends with it.
    pub fn decorations(gpu: &Gpu, shader: &wgpu::ShaderModule, format: wgpu::TextureFormat) -> Self {
        let target =
            wgpu::ColorTargetState { blend: Some(wgpu::BlendState::ALPHA_BLENDING), ..format.into() };
        Self::new(gpu, shader, "decoration", target)
    }

    fn new(gpu: &Gpu, shader: &wgpu::ShaderModule, fragment: &str, target: wgpu::ColorTargetState) -> Self {
        let instances = wgpu::VertexBufferLayout {
            array_stride: size_of::<QuadInstance>() as u64,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &wgpu::vertex_attr_array![
                0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4, 3 => Uint32, 4 => Float32
            ],
        };
        Self { pipeline: gpu.pipeline(shader, fragment, Some(instances), target), buffer: None, count: 0 }
    }

    /// Uploads the quads for the next [`Self::render`].
    pub fn prepare(&mut self, gpu: &Gpu, quads: &[Quad], target_size: PhysicalSize<u32>, thickness: u32) {
        self.count = quads.len() as u32;
        if quads.is_empty() {
            return;
        }
        let instances: Vec<QuadInstance> =
            quads.iter().map(|quad| QuadInstance::new(quad, target_size, thickness)).collect();
        let bytes = bytemuck::cast_slice::<_, u8>(&instances);
        if self.buffer.as_ref().is_some_and(|buffer| buffer.size() < bytes.len() as u64) {
            self.buffer = None;
        }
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
        if let Some(buffer) = &self.buffer
            && self.count > 0
        {
            pass.set_pipeline(&self.pipeline);
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw(0..4, 0..self.count);
        }
    }
}
