"""Tells Keycap's source view what gdb is doing, and does nothing in any other terminal."""

import os
import re
import time
from typing import Any, Dict, Iterator, Optional, Tuple

import gdb
from keycap_commands import add_commands
from keycap_events import Events
from keycap_program import (
    INSTRUCTIONS_AROUND, Report, cut, decode_place, describe_frame, disassemble, frames_from, last_command,
    level_of, list_breakpoints, listed_place, main_place, output_of, remember,
)
from keycap_terminal import detect_keycap, is_in_pane, send
from keycap_values import SLOW_SECONDS, SLOW_TRIES, Changes, format_unless_disturbed, symbols_of

# Work that is done a slice at a time, between which gdb reads its input.
Job = Iterator[None]
NEWER_FRAMES = 16
OLDER_FRAMES = 64
MAX_VARIABLES = 100
MAX_FILE_BYTES = 256 << 10
# Keycap keeps as many.
MAX_FILES = 32
UNSEEN_IN_PROMPT = re.compile(r"\x1b\[[\d;]*m|[\x01\x02]")


class Reporter:
    """Follows gdb's events. What is cheap is sent ahead of the prompt, and the rest while gdb is idle."""

    def __init__(self) -> None:
        self.is_in_keycap: Optional[bool] = None
        self.is_remote = False
        self.has_resumed = False
        self.has_run = False
        self.is_in_background = False
        self.has_new_breakpoints = True
        self.has_silenced_markers = False
        self.stops = 0
        self.position: Optional[Tuple[int, str]] = None
        self.listing: Optional[Tuple[str, Optional[Report]]] = None
        self.has_shown_place = False
        self.events = Events()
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
        add_commands()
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
            self.events.post(lambda: self.report_state(is_at_prompt=True))

    def on_exit(self, event: object) -> None:
        self.has_run = True
        self.changes = Changes()
        self.slow_tries.clear()
        self.on_stop(event)

    def on_breakpoint(self, _event: object) -> None:
        self.has_new_breakpoints = True

    def send_if_new(self, kind: str, **fields: Any) -> None:
        if self.sent.get(kind) != fields:
            self.sent[kind] = fields
            send(kind, **fields)

    def report_state(self, is_at_prompt: bool = False) -> None:
        if self.has_new_breakpoints:
            self.has_new_breakpoints = False
            self.send_if_new("breakpoints", list=list_breakpoints())
        thread = gdb.selected_thread()
        self.is_in_background = thread is not None and thread.is_running()
        frame: Optional[gdb.Frame]
        described: Optional[Report]
        try:
            frame = gdb.selected_frame()
            described = describe_frame(frame, level_of(frame))
        except gdb.error:
            frame = None
            described = None
        status = "exited" if self.has_run else "not-started"
        if frame is not None:
            status = "stopped"
        elif self.is_in_background:
            status = "running"

        position = (self.stops, "%s %s %s" % (thread and thread.ptid, frame, described))
        has_moved = position != self.position
        self.position = position
        is_in_tui = "(has focus)" in output_of("info win")
        self.silence_markers(is_in_tui)
        send("state", status=status, frame=described, moved=has_moved, tui=is_in_tui, background=is_at_prompt)
        self.job = self.report_rest(frame, described, has_moved)
        self.post_job()

    def silence_markers(self, is_in_tui: bool) -> None:
        """The TUI would draw them as text."""
        if is_in_tui and gdb.parameter("annotate") == 1:
            output_of("set annotate 0")
            self.has_silenced_markers = True
        elif not is_in_tui and self.has_silenced_markers:
            output_of("set annotate 1")
            self.has_silenced_markers = False

    def post_job(self) -> None:
        if self.job is not None and not self.is_job_posted:
            self.is_job_posted = True
            self.events.post(self.on_idle)

    def on_idle(self) -> None:
        self.is_job_posted = False
        # This catches what a pretty-printer says of a value that has not been initialised.
        output_of("python __import__('keycap_reporter').reporter.do_slice()")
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
            place = main_place(after)
        if place:
            send("list", place=place)
        elif frame and has_listed and not has_moved:
            send("return")
        shown = place or frame and frame["place"]
        self.has_shown_place = self.has_shown_place or bool(shown)
        return shown or None

    def report_file(self, name: str) -> None:
        """Keycap cannot read the files of another machine by itself."""
        path = name.encode()
        try:
            version = os.path.getmtime(path)
            if self.sent_files.get(name) == version or not os.path.isfile(path):
                return
            with open(path, "rb") as file:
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
        values: Dict[str, str] = {}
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


reporter = Reporter()
gdb.events.before_prompt.connect(reporter.on_prompt)
