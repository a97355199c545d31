"""A frame's variables as short texts, and which of them have changed."""

import signal
import time
from typing import Any, Dict, List, Optional, Tuple

import gdb
from keycap_program import Report, cut, remember
from keycap_terminal import has_input

MAX_ELEMENTS = 48
# gdb reads all of a value before it prints any, so only the start of a larger array is asked for.
MAX_ARRAY_BYTES = 4096
# gdb refuses to read a larger value, so a structure of this size is read a field at a time.
MAX_VALUE_BYTES = 65536
MAX_FIELDS = 8
# A pretty-printer is stopped after this long. The first time may only have been for loading symbols.
SLOW_SECONDS = 0.5
SLOW_TRIES = 2
POLL_SECONDS = 0.01
REMEMBERED_FRAMES = 256


def symbols_of(frame: "gdb.Frame") -> List["gdb.Symbol"]:
    """The arguments and then the locals, without those that an inner block hides."""
    try:
        block: Any = frame.block()
    except RuntimeError:
        return []
    symbols: List[gdb.Symbol] = []
    while block is not None and not block.is_static and not block.is_global:
        inner = {symbol.name for symbol in symbols}
        own = [symbol for symbol in block if symbol.is_argument or symbol.is_variable]
        symbols = [symbol for symbol in own if symbol.name not in inner] + symbols
        block = None if block.function else block.superblock
    return sorted(symbols, key=lambda symbol: not symbol.is_argument)


def format_value(value: Any, depth: int = 3) -> str:
    kind = value.type.strip_typedefs()
    if kind.code == gdb.TYPE_CODE_REF:
        return format_value(value.referenced_value(), depth)
    if kind.code == gdb.TYPE_CODE_ARRAY and kind.sizeof > MAX_ARRAY_BYTES and value.address is not None:
        element = kind.target()
        if element.sizeof > MAX_ARRAY_BYTES:
            return "{...}"
        start = element.array(MAX_ARRAY_BYTES // element.sizeof - 1)
        return format_value(value.address.cast(start.pointer()).dereference(), depth) + "..."
    if kind.code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION) and kind.sizeof > MAX_VALUE_BYTES:
        # A static member has no position.
        fields = [field for field in kind.fields() if hasattr(field, "bitpos") and depth > 0][:MAX_FIELDS]
        texts = ["%s = %s" % (field.name, format_value(value[field], depth - 1)) for field in fields]
        return "{%s}" % ", ".join(texts + ["..."])
    text = value.format_string(max_elements=MAX_ELEMENTS, max_depth=max(depth, 0), pretty_structs=False)
    return str(text).replace("\n", " ")


def format_unless_disturbed(symbol: "gdb.Symbol", frame: "gdb.Frame") -> Optional[str]:
    """Stops a pretty-printer and returns None once a key is waiting, or after SLOW_SECONDS."""
    deadline = time.monotonic() + SLOW_SECONDS
    is_formatting = True
    is_disturbed = False

    def poll(_signal: int, _frame: object) -> None:
        nonlocal is_disturbed
        if is_formatting and (has_input(0) or time.monotonic() > deadline):
            is_disturbed = True
            raise TimeoutError()

    handler = signal.signal(signal.SIGALRM, poll)
    signal.siginterrupt(signal.SIGALRM, False)
    timer = signal.getitimer(signal.ITIMER_REAL)
    try:
        # On a busy machine, the first alarm can come before this call has returned.
        signal.setitimer(signal.ITIMER_REAL, POLL_SECONDS, POLL_SECONDS)
        text = format_value(symbol.value(frame))
        is_formatting = False
    except Exception as error:
        # A pretty-printer can raise anything.
        is_formatting = False
        text = "<%s>" % error
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)
    return None if is_disturbed else cut(text)


class Changes:
    """Remembers each frame's values, to tell which have changed since the stop before."""

    def __init__(self) -> None:
        self.frames: Dict[str, Tuple[int, Dict[str, str], Dict[str, str]]] = {}

    def mark(self, frame: str, stop: int, values: Dict[str, str]) -> List[Report]:
        seen_at, before, latest = self.frames.get(frame, (stop, values, values))
        if seen_at != stop:
            before = latest
        remember(self.frames, frame, (stop, before, values), REMEMBERED_FRAMES)
        return [
            {"name": name, "value": value, "changed": before.get(name, value) != value}
            for name, value in values.items()
        ]
