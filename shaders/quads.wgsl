// Backgrounds, decorations and the cursor: one rectangle an instance.

// The values of `Pattern` in src/window/render/quads.rs.
const CURLY: u32 = 1u;
const DOTTED: u32 = 2u;
const DASHED: u32 = 3u;
const OUTLINE: u32 = 4u;

const TAU: f32 = 6.2831853;

struct Quad {
    // Left, top, right and bottom, in clip space and in pixels.
    @location(0) clip: vec4<f32>,
    @location(1) pixels: vec4<f32>,
    @location(2) color: vec4<f32>,
    @location(3) pattern: u32,
    @location(4) thickness: f32,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat) color: vec4<f32>,
    @location(1) @interpolate(flat) pixels: vec4<f32>,
    @location(2) @interpolate(flat) pattern: u32,
    @location(3) @interpolate(flat) thickness: f32,
}

@vertex
fn corner(@builtin(vertex_index) index: u32, quad: Quad) -> Fragment {
    let far = vec2((index & 1u) != 0u, (index & 2u) != 0u);
    let position = vec4(select(quad.clip.xy, quad.clip.zw, far), 0.0, 1.0);
    return Fragment(position, quad.color, quad.pixels, quad.pattern, quad.thickness);
}

// Backgrounds cover most pixels, so they get a shader with no branch and no blending.
@fragment
fn background(in: Fragment) -> @location(0) vec4<f32> {
    return in.color;
}

@fragment
fn decoration(in: Fragment) -> @location(0) vec4<f32> {
    let size = in.pixels.zw - in.pixels.xy;
    let at = in.position.xy - in.pixels.xy;
    var coverage = 1.0;
    switch in.pattern {
        case CURLY: {
            // One wave a cell, so that neighbours join.
            let height = (size.y - in.thickness) / 2.0;
            let phase = at.x / size.x * TAU;
            let slope = height * TAU / size.x * sin(phase);
            let distance = abs(at.y - size.y / 2.0 - height * cos(phase)) / sqrt(1.0 + slope * slope);
            coverage = saturate(in.thickness / 2.0 + 0.5 - distance);
        }
        case DOTTED: {
            // Counted from the window's edge, so that the dots stay even when a cell's width is odd.
            coverage = f32(u32(in.position.x / in.thickness) % 2u);
        }
        case DASHED: {
            coverage = f32(abs(at.x - size.x / 2.0) > size.x / 5.0);
        }
        case OUTLINE: {
            let inset = min(at, size - at);
            coverage = f32(min(inset.x, inset.y) < in.thickness);
        }
        default: {}
    }
    return vec4(in.color.rgb, coverage);
}
