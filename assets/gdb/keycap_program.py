"""Reading frames, breakpoints, instructions and listings out of gdb."""

import os
import re
from typing import Any, Callable, Dict, Iterator, List, Optional, Tuple

import gdb

Report = Dict[str, Any]
# Its place, its address, and whether it is enabled.
BreakpointLocation = Tuple[Optional[Report], Optional[int], bool]
MAX_BREAKPOINTS = 1000
MAX_TEXT_LENGTH = 400
INSTRUCTIONS_AROUND = 40
MAX_BYTES_BEFORE = 4096
LISTING_COMMAND = re.compile(
    r"\s*\d+\s+(?:with .* -- )?(?:(?:l|li|lis|list)\b\s*(.*)|(?:fo|sea|rev\S*-s)\S*\s)"
)
# Python sees a breakpoint's locations from gdb 13 on.
HAS_LOCATIONS = hasattr(gdb.Breakpoint, "locations")
LOCATION_ROW = re.compile(r"^[\d.]+ .*? ([ynN])\S? +(0x[0-9a-f]+)(?: .*? at (.*):(\d+))?", re.MULTILINE)


def output_of(command: str) -> str:
    try:
        return str(read_name(lambda: gdb.execute(command, to_string=True)) or "")
    except gdb.error:
        return ""


def cut(text: str) -> str:
    return text if len(text) <= MAX_TEXT_LENGTH else text[:MAX_TEXT_LENGTH] + "..."


def remember(table: Dict[str, Any], key: str, value: Any, limit: int) -> None:
    """Past the limit, the entry that was set longest ago is forgotten."""
    table.pop(key, None)
    table[key] = value
    if len(table) > limit:
        del table[next(iter(table))]


def read_name(read: Callable[[], Any]) -> Any:
    """In the C locale, as ssh often leaves it, gdb cannot decode a name that is not ASCII."""
    try:
        return read()
    except UnicodeDecodeError as error:
        return error.object.decode(errors="replace")


def place_of(line: "gdb.Symtab_and_line") -> Optional[Report]:
    return {"file": read_name(line.symtab.fullname), "line": line.line} if line.symtab and line.line else None


def describe_frame(frame: "gdb.Frame", level: int) -> Report:
    place = place_of(frame.find_sal())
    return {
        "level": level,
        "function": cut(frame.name() or "??"),
        "address": frame.pc(),
        "place": place,
        "has_source": place is not None and os.path.isfile(place["file"].encode()),
    }


def level_of(frame: "gdb.Frame") -> int:
    if hasattr(frame, "level"):
        return int(frame.level())
    return sum(1 for _ in frames_from(frame, gdb.Frame.newer))


def frames_from(frame: "gdb.Frame", step: Callable[["gdb.Frame"], Any]) -> Iterator["gdb.Frame"]:
    """The frames on one side of this one, as far as they can be unwound."""
    try:
        frame = step(frame)
        while frame is not None:
            yield frame
            frame = step(frame)
    except gdb.error:
        return


def locations_of(breakpoint: Any) -> Iterator[BreakpointLocation]:
    text = read_name(lambda: breakpoint.location)
    # A watchpoint or a catchpoint has none.
    if not text:
        return
    explicit = re.fullmatch(r"-source (.*) -line (\d+)", text)
    if explicit and breakpoint.pending:
        yield {"file": explicit.group(1), "line": int(explicit.group(2))}, None, True
    elif HAS_LOCATIONS:
        for location in breakpoint.locations:
            yield place_of_location(location), location.address, location.enabled
    else:
        yield from listed_locations(breakpoint.number)


def listed_locations(number: int) -> Iterator[BreakpointLocation]:
    """Reads gdb's own table, since a text such as `9` or `+1` means another line if it is looked up again."""
    table = output_of("with filename-display absolute -- info breakpoints %d" % number)
    for switch, address, file, line in LOCATION_ROW.findall(table):
        place = {"file": file, "line": int(line)} if file else None
        yield place, int(address, 16), switch == "y"


def place_of_location(location: Any) -> Optional[Report]:
    try:
        source = location.source
        return {"file": location.fullname, "line": source[1]} if source else None
    except UnicodeDecodeError:
        return place_of(gdb.find_pc_line(location.address))


def list_breakpoints() -> List[Report]:
    found = []
    for breakpoint in gdb.breakpoints():
        if not breakpoint.visible or breakpoint.number <= 0:
            continue
        try:
            for place, address, is_enabled in locations_of(breakpoint):
                is_enabled = is_enabled and breakpoint.enabled
                found.append(dict(number=breakpoint.number, place=place, address=address, enabled=is_enabled))
        except gdb.error:
            continue
    return found[:MAX_BREAKPOINTS]


def disassemble(frame: "gdb.Frame") -> List[Report]:
    """Instructions differ in length, so those before the frame's are found from the start of its function."""
    address = int(frame.pc())
    architecture = frame.architecture()
    offset = re.search(r" \+ (\d+) in section ", output_of("info symbol %d" % address))
    found: List[Any] = []
    if offset and int(offset.group(1)) <= MAX_BYTES_BEFORE:
        found = architecture.disassemble(address - int(offset.group(1)), address - 1)[-INSTRUCTIONS_AROUND:]
    found += architecture.disassemble(address, count=INSTRUCTIONS_AROUND)
    return [{"address": each["addr"], "text": cut(each["asm"])} for each in found]


def last_command() -> str:
    """The last line of the history with its number, which tells a command from the same one before it."""
    lines = output_of("show commands").splitlines()
    return lines[-1] if lines else ""


def decode_place(*text: str) -> Optional[Report]:
    """Where a location is. With none, where `list` would go on."""
    try:
        lines = gdb.decode_line(*text)[1]
    except gdb.error:
        return None
    return place_of(lines[0]) if lines else None


def main_place(first: Report) -> Report:
    """Where `main` is. `first` is where `list` would start, a few lines above that."""
    symtab: Any = gdb.decode_line()[1][0].symtab  # type: ignore[index]
    for block in (symtab.global_block(), symtab.static_block()):
        for symbol in block:
            is_main = re.fullmatch(r"(\w+(::|\.))?main(\(.*)?", symbol.name) and symbol.is_function
            if is_main and read_name(symbol.symtab.fullname) == first["file"]:
                return dict(first, line=symbol.line)
    return first


def listed_place(command: str, after: Report) -> Optional[Report]:
    """The line that a command has listed or found. `after` is where `list` would go on."""
    match = LISTING_COMMAND.match(command)
    if not match:
        return None
    size: Any = gdb.parameter("listsize") or 10
    wanted = (match.group(1) or "").split(",")[0].strip()
    number = re.fullmatch(r"(?:.*:)?(\d+)", wanted)
    named = None
    if number:
        named = dict(after, line=int(number.group(1)))
    elif wanted and wanted[0] not in "+-.":
        named = decode_place(wanted)
    is_in_listing = named is not None and ("," in command or 0 <= after["line"] - named["line"] <= size)
    if named and named["file"] == after["file"] and is_in_listing:
        return named
    return dict(after, line=max(after["line"] - size // 2, 1))
