"""Tells Keycap's source view what gdb is doing, and does nothing in any other terminal."""

import json
import os
import re
import select
import signal
import termios
import time
import tty
from typing import Any, Callable, Dict, Iterator, List, Optional, Tuple

import gdb

Report = Dict[str, Any]
# Work that is done a slice at a time, between which gdb reads its input.
Job = Iterator[None]

# A hook line may have 8 KiB.
PART_LENGTH = 4000
ANSWER_SECONDS = 2.0
MAX_BREAKPOINTS = 1000
NEWER_FRAMES = 16
OLDER_FRAMES = 64
MAX_VARIABLES = 100
MAX_ELEMENTS = 48
MAX_TEXT_LENGTH = 400
# gdb reads all of a value before it prints any, so only the start of a larger array is asked for.
MAX_ARRAY_BYTES = 4096
# A pretty-printer is stopped after this long. The first time may only have been for loading symbols.
SLOW_SECONDS = 0.5
SLOW_TRIES = 2
POLL_SECONDS = 0.01
INSTRUCTIONS_AROUND = 40
MAX_BYTES_BEFORE = 4096
MAX_FILE_BYTES = 256 << 10
# Keycap keeps as many.
MAX_FILES = 32
REMEMBERED_FRAMES = 256

UNSEEN_IN_PROMPT = re.compile(r"\x1b\[[\d;]*m|[\x01\x02]")
LISTING_COMMAND = re.compile(r"(?:l|li|lis|list)\b\s*(.*)|(?:fo|sea|rev\S*-s)\S*\s")


def write(text: str) -> None:
    """Goes past gdb's own streams, which page, wrap and log."""
    gdb.flush()
    data = text.encode()
    while data:
        data = data[os.write(1, data):]


def send(kind: str, **fields: Any) -> None:
    """A report is JSON, and goes out in parts. The last has "=" in its hook line, and the others "+"."""
    # A lone surrogate stands for a byte of no encoding, and is not valid in JSON.
    valid = json.dumps(dict(fields, kind=kind), ensure_ascii=False).encode(errors="replace").decode()
    text = json.dumps(json.loads(valid), separators=(",", ":"))
    parts = [text[start:start + PART_LENGTH] for start in range(0, len(text), PART_LENGTH)]
    marks = ["+"] * (len(parts) - 1) + ["="]
    write("".join("\x1a!gdb%s%s\n" % pair for pair in zip(marks, parts)))


def output_of(command: str) -> str:
    try:
        return gdb.execute(command, to_string=True) or ""
    except gdb.error:
        return ""


def is_in_pane() -> bool:
    """Whether Keycap has started the leader of this terminal's session."""
    try:
        with open("/proc/%d/stat" % os.getsid(0), "rb") as stat:
            parent = int(stat.read().rpartition(b") ")[2].split()[1])
        with open("/proc/%d/comm" % parent, "rb") as name:
            return name.read().strip() in (b"keycap", b"keycap-server")
    except OSError:
        return False


def has_input(seconds: float) -> bool:
    return bool(select.select([0], [], [], seconds)[0])


def ask_terminal() -> Optional[bool]:
    """Whether the terminal calls itself Keycap, or None if asking now would swallow typed keys."""
    modes = termios.tcgetattr(0)
    try:
        tty.setcbreak(0, termios.TCSANOW)
        if has_input(0):
            return None
        # Every terminal answers the second question, so that answer ends the wait.
        write("\x1b[>q\x1b[c")
        answer = b""
        while not re.search(rb"\x1b\[\?[\d;]*c", answer) and has_input(ANSWER_SECONDS):
            byte = os.read(0, 1)
            if not byte:
                break
            answer += byte
        return b"\x1bP>|keycap(" in answer
    finally:
        termios.tcsetattr(0, termios.TCSANOW, modes)


def detect_keycap() -> Optional[bool]:
    if not os.isatty(0) or not os.isatty(1) or os.environ.get("TERM") == "dumb":
        return False
    if is_in_pane():
        return True
    is_relayed = "SSH_CONNECTION" in os.environ or "SUDO_USER" in os.environ
    if is_relayed or os.environ.get("TERM_PROGRAM") == "keycap":
        return ask_terminal()
    return False


def cut(text: str) -> str:
    return text if len(text) <= MAX_TEXT_LENGTH else text[:MAX_TEXT_LENGTH] + "..."


def remember(table: Dict[str, Any], key: str, value: Any, limit: int) -> None:
    """Past the limit, the entry that was set longest ago is forgotten."""
    table.pop(key, None)
    table[key] = value
    if len(table) > limit:
        del table[next(iter(table))]


def place_of(line: "gdb.Symtab_and_line") -> Optional[Report]:
    try:
        return {"file": line.symtab.fullname(), "line": line.line} if line.symtab and line.line else None
    except UnicodeError:
        return None


def describe_frame(frame: "gdb.Frame", level: int) -> Report:
    place = place_of(frame.find_sal())
    return {
        "level": level,
        "function": cut(frame.name() or "??"),
        "address": frame.pc(),
        "place": place,
        "has_source": place is not None and os.path.isfile(place["file"]),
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


def locations_of(breakpoint: Any) -> Iterator[Tuple[Optional[Report], Optional[int], bool]]:
    """The place, the address and the switch of each location. Before gdb 13 they are looked up again."""
    has_locations = hasattr(breakpoint, "locations")
    explicit = re.fullmatch(r"-source (.*) -line (\d+)", breakpoint.location)
    if explicit and (breakpoint.pending or not has_locations):
        yield {"file": explicit.group(1), "line": int(explicit.group(2))}, None, True
    elif has_locations:
        for location in breakpoint.locations:
            place = location.source and {"file": location.fullname, "line": location.source[1]}
            yield place or None, location.address, location.enabled
    elif not breakpoint.pending:
        for line in gdb.decode_line(breakpoint.location)[1] or ():
            yield place_of(line), line.pc, True


def list_breakpoints() -> List[Report]:
    found = []
    for breakpoint in gdb.breakpoints():
        # A watchpoint or a catchpoint has no location.
        if not breakpoint.visible or breakpoint.number <= 0 or not location_text(breakpoint):
            continue
        try:
            for place, address, is_enabled in locations_of(breakpoint):
                is_enabled = is_enabled and breakpoint.enabled
                found.append(dict(number=breakpoint.number, place=place, address=address, enabled=is_enabled))
        except (gdb.error, UnicodeError):
            continue
    return found[:MAX_BREAKPOINTS]


def location_text(breakpoint: "gdb.Breakpoint") -> Optional[str]:
    try:
        return breakpoint.location
    except UnicodeError:
        return None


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
    text = value.format_string(max_elements=MAX_ELEMENTS, max_depth=depth, pretty_structs=False)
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
    timer = signal.setitimer(signal.ITIMER_REAL, POLL_SECONDS, POLL_SECONDS)
    try:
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
    lines = output_of("show commands").splitlines()
    return re.sub(r"^\s*\d+\s+", "", lines[-1]) if lines else ""


def decode_place(*text: str) -> Optional[Report]:
    """Where a location is. With none, where `list` would go on."""
    try:
        lines = gdb.decode_line(*text)[1]
    except gdb.error:
        return None
    return place_of(lines[0]) if lines else None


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


class Reporter:
    """Follows gdb's events. What is cheap is sent ahead of the prompt, and the rest while gdb is idle."""

    def __init__(self) -> None:
        self.is_in_keycap: Optional[bool] = None
        self.is_remote = False
        self.has_resumed = False
        self.has_run = False
        self.is_in_background = False
        self.has_new_breakpoints = True
        self.stops = 0
        self.position: Optional[Tuple[int, str]] = None
        self.listing: Optional[Tuple[str, Optional[Report]]] = None
        self.has_shown_place = False
        self.job: Optional[Job] = None
        self.is_job_posted = False
        self.changes = Changes()
        self.slow_tries: Dict[str, int] = {}
        self.sent: Dict[str, Report] = {}
        self.sent_files: Dict[str, float] = {}

    def on_prompt(self) -> None:
        if self.is_in_keycap is None:
            self.is_in_keycap = detect_keycap()
            if self.is_in_keycap:
                self.is_remote = not is_in_pane()
                self.start()
        if not self.is_in_keycap:
            return
        self.has_resumed = False
        self.report_state()
        # A prompt that a hook makes is not known yet.
        has_hook = getattr(gdb, "prompt_hook", None) is not None
        prompt = "" if has_hook else UNSEEN_IN_PROMPT.sub("", str(gdb.parameter("prompt")))
        send("prompt", text=prompt.split("\n")[-1].strip(), editing="is on" in output_of("show editing"))

    def start(self) -> None:
        events: Any = gdb.events
        events.cont.connect(self.on_resume)
        events.stop.connect(self.on_stop)
        events.exited.connect(self.on_exit)
        for name in ("breakpoint_created", "breakpoint_modified", "breakpoint_deleted", "new_objfile"):
            getattr(events, name).connect(self.on_breakpoint)
        if hasattr(events, "gdb_exiting"):
            events.gdb_exiting.connect(lambda _event: send("quit"))
        ViewCommand("view-break", view_break)
        ViewCommand("view-advance", view_advance)
        ViewCommand("view-print", view_print)
        send("start")

    def on_resume(self, _event: object) -> None:
        self.job = None
        self.has_run = True
        # One command can resume the program many thousands of times.
        if not self.has_resumed:
            self.has_resumed = True
            send("running")

    def on_stop(self, _event: object) -> None:
        self.stops += 1
        # No new prompt follows the end of `continue &`.
        if self.is_in_background:
            self.is_in_background = False
            gdb.post_event(self.report_state)

    def on_exit(self, event: object) -> None:
        self.has_run = True
        self.changes = Changes()
        self.on_stop(event)

    def on_breakpoint(self, _event: object) -> None:
        self.has_new_breakpoints = True

    def send_if_new(self, kind: str, **fields: Any) -> None:
        if self.sent.get(kind) != fields:
            self.sent[kind] = fields
            send(kind, **fields)

    def report_state(self) -> None:
        if self.has_new_breakpoints:
            self.has_new_breakpoints = False
            self.send_if_new("breakpoints", list=list_breakpoints())
        thread = gdb.selected_thread()
        self.is_in_background = thread is not None and thread.is_running()
        try:
            frame: Optional[gdb.Frame] = gdb.selected_frame()
        except gdb.error:
            frame = None
        status = "exited" if self.has_run else "not-started"
        if frame is not None:
            status = "stopped"
        elif self.is_in_background:
            status = "running"

        described = describe_frame(frame, level_of(frame)) if frame is not None else None
        position = (self.stops, "%s %s %s" % (thread and thread.ptid, frame, described))
        has_moved = position != self.position
        self.position = position
        is_in_tui = "(has focus)" in output_of("info win")
        send("state", status=status, frame=described, moved=has_moved, tui=is_in_tui)
        self.job = self.report_rest(frame, described, has_moved)
        self.post_job()

    def post_job(self) -> None:
        if self.job is not None and not self.is_job_posted:
            self.is_job_posted = True
            gdb.post_event(self.on_idle)

    def on_idle(self) -> None:
        self.is_job_posted = False
        # This catches what a pretty-printer says of a value that has not been initialised.
        output_of("python import gdb; gdb.keycap.do_slice()")
        self.post_job()

    def do_slice(self) -> None:
        # A job that fails stays out.
        job = self.job
        self.job = None
        if job is not None and next(job, True) is None:
            self.job = job

    def report_rest(self, frame: Optional["gdb.Frame"], described: Optional[Report], has_moved: bool) -> Job:
        shown = self.report_listing(described, has_moved)
        yield
        if shown and self.is_remote:
            self.report_file(shown["file"])
            yield
        if frame is None or described is None:
            return
        if not described["has_source"]:
            self.report_code(frame)
            yield
        yield from self.report_stack(frame, described["level"])
        yield from self.report_variables(frame)

    def report_listing(self, frame: Optional[Report], has_moved: bool) -> Optional[Report]:
        """Has the view show what `list` has shown, or `main` at first. Returns the place that is in view."""
        after = decode_place()
        listing = (last_command(), after)
        is_new = self.listing is not None and listing != self.listing
        has_listed = self.listing is not None and after != self.listing[1]
        self.listing = listing
        place = listed_place(listing[0], after) if after and is_new and not (frame and has_moved) else None
        if frame is None and after and not self.has_shown_place and not place:
            main = decode_place("main")
            place = main if main and main["file"] == after["file"] else after
        if place:
            send("list", place=place)
        elif frame and has_listed and not has_moved:
            send("return")
        shown = place or frame and frame["place"]
        self.has_shown_place = self.has_shown_place or bool(shown)
        return shown or None

    def report_file(self, name: str) -> None:
        """Keycap cannot read the files of another machine by itself."""
        try:
            version = os.path.getmtime(name)
            if self.sent_files.get(name) == version or not os.path.isfile(name):
                return
            with open(name, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
        except OSError:
            return
        if len(data) > MAX_FILE_BYTES:
            return
        try:
            text = data.decode("utf-8-sig")
        except UnicodeError:
            text = data.decode("latin-1")
        send("file", name=name, text=text)
        remember(self.sent_files, name, version, MAX_FILES)

    def report_code(self, frame: "gdb.Frame") -> None:
        """The instructions stay the same for as long as they can, so that a step does not scroll them."""
        shown = self.sent.get("code", {}).get("list", [])
        if any(each["address"] == frame.pc() for each in shown[:-INSTRUCTIONS_AROUND // 2]):
            return
        try:
            instructions = disassemble(frame)
        except gdb.error as error:
            instructions = [{"address": frame.pc(), "text": str(error)}]
        self.send_if_new("code", list=instructions)

    def report_stack(self, frame: "gdb.Frame", level: int) -> Job:
        frames = [describe_frame(frame, level)]
        for count, newer in zip(range(1, NEWER_FRAMES + 1), frames_from(frame, gdb.Frame.newer)):
            frames.insert(0, describe_frame(newer, level - count))
        is_cut = False
        for count, older in enumerate(frames_from(frame, gdb.Frame.older), 1):
            is_cut = count > OLDER_FRAMES
            if is_cut:
                break
            frames.append(describe_frame(older, level + count))
            yield
        thread = gdb.selected_thread()
        name = "thread %d %s" % (thread.num, thread.name or "") if len(thread.inferior.threads()) > 1 else ""
        self.send_if_new("stack", list=frames, cut=is_cut, thread=name.strip())

    def report_variables(self, frame: "gdb.Frame") -> Job:
        symbols = symbols_of(frame)
        values = {}
        for symbol in symbols[:MAX_VARIABLES]:
            value = None
            while value is None:
                yield
                value = self.value_of(symbol, frame)
            values[cut(symbol.name)] = value
        marked = self.changes.mark("%s %s" % (frame, frame.name()), self.stops, values)
        self.send_if_new("variables", list=marked, cut=len(symbols) > MAX_VARIABLES)

    def value_of(self, symbol: "gdb.Symbol", frame: "gdb.Frame") -> Optional[str]:
        """Returns None if it has to be tried again."""
        kind = str(symbol.type)
        if self.slow_tries.get(kind, 0) >= SLOW_TRIES:
            return "<too slow to show>"
        start = time.monotonic()
        text = format_unless_disturbed(symbol, frame)
        if time.monotonic() - start > SLOW_SECONDS:
            self.slow_tries[kind] = self.slow_tries.get(kind, 0) + 1
        return text


def view_break(name: str, line: str) -> None:
    # The name is passed as an argument, since no quoting gets every name through gdb's parser.
    gdb.Breakpoint(source=name, line=int(line))


def view_advance(name: str, line: str) -> None:
    has_started = gdb.selected_thread() is not None
    target = gdb.Breakpoint(source=name, line=int(line), temporary=True)
    try:
        if not (target.pending and has_started):
            gdb.execute("continue" if has_started else "run")
    finally:
        if target.is_valid():
            target.delete()


def view_print(expression: str) -> None:
    """Keycap sends no call and no assignment, but an operator can be a function too."""
    gdb.execute("with may-call-functions off -- print -- " + expression.replace("\n", " "))


class ViewCommand(gdb.Command):
    """Keycap's source view types this command for you."""

    def __init__(self, name: str, action: Callable[..., None]) -> None:
        super().__init__(name, gdb.COMMAND_OBSCURE)
        self.action = action

    def invoke(self, argument: str, from_tty: bool) -> None:
        self.dont_repeat()
        try:
            words = [re.sub("%([0-9A-F]{2})", decode_byte, word) for word in gdb.string_to_argv(argument)]
            self.action(*(word.encode("latin-1").decode() for word in words))
        except (RuntimeError, TypeError, ValueError) as error:
            raise gdb.GdbError(str(error)) from None


def decode_byte(match: Any) -> str:
    return chr(int(match.group(1), 16))


# `keycap gdb` loads the script a second time if ~/.gdbinit has it.
if not hasattr(gdb, "keycap"):
    reporter = Reporter()
    setattr(gdb, "keycap", reporter)
    gdb.events.before_prompt.connect(reporter.on_prompt)
