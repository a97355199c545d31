"""Finding out whether the terminal is Keycap, and sending it reports."""

import json
import os
import re
import select
import termios
import tty
from typing import Any, Optional

import gdb

# A hook line may have 8 KiB.
PART_LENGTH = 4000
ANSWER_SECONDS = 2.0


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
