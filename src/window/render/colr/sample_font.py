"""Writes a small colour font for the tests to standard output.

The em is 1000 units. Only the glyph `face` has a character, and the tests find the others by name.
"""

import io
import sys
from typing import Any

from fontTools.fontBuilder import FontBuilder  # type: ignore
from fontTools.pens.ttGlyphPen import TTGlyphPen  # type: ignore
from fontTools.ttLib.tables.otTables import CompositeMode, PaintFormat  # type: ignore

Paint = dict[str, Any]
Box = tuple[int, int, int, int]

PALETTE = [(1, 0, 0, 1), (0, 0, 1, 1), (1, 0.4, 0, 1), (0.8, 0.4, 0.2, 1), (0.4, 0.6, 0.8, 1)]
RED, BLUE, ORANGE, BROWN, STEEL = range(len(PALETTE))
FOREGROUND = 0xFFFF

# The left, bottom, right and top of each outline.
RECTANGLES: dict[str, Box] = {
    "em": (0, 0, 1000, 1000),
    "left": (0, 0, 600, 1000),
    "right": (400, 0, 1000, 1000),
    "tile": (100, -100, 900, 700),
}
# So many doublings would take hours to follow.
DOUBLINGS = 30


def rectangle(box: Box) -> Any:
    left, bottom, right, top = box
    pen = TTGlyphPen(None)
    pen.moveTo((left, bottom))
    pen.lineTo((left, top))
    pen.lineTo((right, top))
    pen.lineTo((right, bottom))
    pen.closePath()
    return pen.glyph()


def solid(color: int, alpha: float = 1) -> Paint:
    return {"Format": PaintFormat.PaintSolid, "PaletteIndex": color, "Alpha": alpha}


def clip(outline: str, paint: Paint) -> Paint:
    return {"Format": PaintFormat.PaintGlyph, "Glyph": outline, "Paint": paint}


def layers(*paints: Paint) -> Paint:
    return {"Format": PaintFormat.PaintColrLayers, "Layers": list(paints)}


def reference(glyph: str) -> Paint:
    return {"Format": PaintFormat.PaintColrGlyph, "Glyph": glyph}


def transform(matrix: tuple[float, ...], paint: Paint) -> Paint:
    return {"Format": PaintFormat.PaintTransform, "Transform": matrix, "Paint": paint}


def composite(source: Paint, mode: str, backdrop: Paint) -> Paint:
    paints = {"SourcePaint": source, "BackdropPaint": backdrop}
    return {"Format": PaintFormat.PaintComposite, "CompositeMode": mode, **paints}


def gradient(kind: int, extend: str, last: int = BLUE, **geometry: int) -> Paint:
    return {"Format": kind, "ColorLine": {"Extend": extend, "ColorStop": [(0, RED), (1, last)]}, **geometry}


def linear(start: int, end: int, extend: str = "pad", last: int = BLUE) -> Paint:
    kind = PaintFormat.PaintLinearGradient
    return gradient(kind, extend, last, x0=start, y0=0, x1=end, y1=0, x2=start, y2=1000)


def radial(x0: int, r0: int, x1: int, r1: int, extend: str = "pad") -> Paint:
    return gradient(PaintFormat.PaintRadialGradient, extend, x0=x0, y0=495, r0=r0, x1=x1, y1=495, r1=r1)


def sweep(start: int, end: int, extend: str = "pad") -> Paint:
    kind = PaintFormat.PaintSweepGradient
    return gradient(kind, extend, centerX=505, centerY=495, startAngle=start, endAngle=end)


def sound_glyphs() -> dict[str, Any]:
    red_em = clip("em", solid(RED))
    turned = transform((0, 1, -1, 0, 0, 0), clip("em", solid(BLUE)))
    glyphs: dict[str, Any] = {
        "face": clip("tile", linear(100, 900, last=ORANGE)),
        "version0": [("left", RED), ("right", BLUE)],
        "translucent": clip("em", solid(BROWN, 0.5)),
        "foreground": clip("em", solid(FOREGROUND)),
        "boxed": solid(RED),
        "loosely_boxed": reference("face"),
        "nested_clips": clip("left", clip("right", solid(RED))),
        "two_fills": clip("em", layers(solid(RED), solid(BLUE, 0.5))),
        "moved": layers(transform((0.5, 0, 0, 0.5, 1000, 0), turned), clip("left", solid(RED))),
        "turned_brush": clip("em", transform((0, 1, -1, 0, 0, 0), linear(5, 1005))),
        "flattened": layers(red_em, transform((0, 0, 0, 0, 0, 0), clip("em", linear(0, 1000)))),
        "cone": clip("em", radial(305, 50, 705, 150)),
        "touching": clip("em", radial(305, 0, 505, 200)),
        "masked": composite(solid(BLUE), "src_in", clip("left", solid(RED))),
    }
    for extend in ["pad", "repeat", "reflect"]:
        glyphs[f"linear_{extend}"] = clip("em", linear(205, 605, extend))
        glyphs[f"radial_{extend}"] = clip("em", radial(505, 100, 505, 300, extend))
        glyphs[f"sweep_{extend}"] = clip("em", sweep(90, 270, extend))
    for mode in CompositeMode:
        name = mode.name.lower()
        glyphs[name] = composite(clip("right", solid(STEEL)), name, clip("left", solid(BROWN)))
    return glyphs


def unsound_glyphs() -> dict[str, Any]:
    red_em = clip("em", solid(RED))
    nested = solid(RED)
    glyphs = {
        "invisible": clip("em", solid(RED, 0)),
        "unbounded": solid(RED),
        "cycle": layers(red_em, reference("cycle")),
        "missing_color": clip("em", solid(len(PALETTE))),
        "huge": transform((30000, 0, 0, 30000, 0, 0), red_em),
        "many_layers": layers(*[clip("em", solid(RED, step / 255)) for step in range(1, 256)]),
        "many_components": clip(f"components{DOUBLINGS}", solid(RED)),
        "doubled0": red_em,
    }
    for level in range(DOUBLINGS):
        inner = reference(f"doubled{level}")
        glyphs[f"doubled{level + 1}"] = layers(inner, inner)
        nested = clip("em", nested)
    glyphs["many_clips"] = nested
    return glyphs


def outlines() -> dict[str, Any]:
    glyphs = {".notdef": TTGlyphPen(None).glyph(), "components0": TTGlyphPen(None).glyph()}
    for name, box in RECTANGLES.items():
        glyphs[name] = rectangle(box)
    for level in range(DOUBLINGS):
        pen = TTGlyphPen(glyphs)
        pen.addComponent(f"components{level}", (1, 0, 0, 1, 0, 0))
        pen.addComponent(f"components{level}", (1, 0, 0, 1, 0, 0))
        glyphs[f"components{level + 1}"] = pen.glyph()
    return glyphs


def build() -> bytes:
    color_glyphs = sound_glyphs() | unsound_glyphs()
    glyphs = outlines() | {name: TTGlyphPen(None).glyph() for name in color_glyphs}
    for glyph in glyphs.values():
        glyph.xMin, glyph.yMin, glyph.xMax, glyph.yMax = 0, 0, 0, 0
    for name, box in RECTANGLES.items():
        glyph = glyphs[name]
        glyph.xMin, glyph.yMin, glyph.xMax, glyph.yMax = box

    builder = FontBuilder(1000, isTTF=True)
    # The bounds are set above, because working them out would follow every doubling.
    builder.font.recalcBBoxes = False
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({0x1F600: "face"})
    builder.setupGlyf(glyphs, calcGlyphBounds=False)
    builder.setupHorizontalMetrics({name: (1000, glyph.xMin) for name, glyph in glyphs.items()})
    builder.setupHorizontalHeader(ascent=800, descent=-200, advanceWidthMax=1000)
    builder.setupNameTable({"familyName": "Keycap Sample Emoji", "styleName": "Regular"})
    builder.setupOS2(sTypoAscender=800, sTypoDescender=-200, usWinAscent=800, usWinDescent=200)
    builder.setupPost()
    builder.setupCPAL([PALETTE])
    boxes = {"boxed": (200, 100, 500, 300), "loosely_boxed": (-30000, -30000, 30000, 30000)}
    builder.setupCOLR(color_glyphs, clipBoxes=boxes)
    output = io.BytesIO()
    builder.save(output)
    return output.getvalue()


sys.stdout.buffer.write(build())
