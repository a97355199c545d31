"""The commands that Keycap types when it has a file's name or an expression to pass."""

import re
from typing import Any, Callable

import gdb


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


def add_commands() -> None:
    ViewCommand("view-break", view_break)
    ViewCommand("view-advance", view_advance)
    ViewCommand("view-print", view_print)
