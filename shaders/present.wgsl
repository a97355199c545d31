// Copies a band of the canvas to a surface that cannot be the target of a copy.
// The scissor rectangle picks the band, and the instance number says how far it moves.

// The value of `SHIFT_BIAS` in src/window/render/blit.rs.
const SHIFT_BIAS: i32 = 65536;

@group(0) @binding(0) var canvas: texture_2d<f32>;

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat) shift: i32,
}

@vertex
fn corner(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Fragment {
    let corner = vec2(f32(index & 1u), f32(index >> 1u));
    return Fragment(vec4(corner * 2.0 - 1.0, 0.0, 1.0), i32(instance) - SHIFT_BIAS);
}

@fragment
fn copy(in: Fragment) -> @location(0) vec4<f32> {
    return textureLoad(canvas, vec2<i32>(in.position.xy) + vec2(0, in.shift), 0);
}
