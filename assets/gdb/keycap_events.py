"""Having gdb call back when it is idle."""

import atexit
from typing import Callable

import gdb


class Events:
    """Counts the events that gdb has yet to run, since gdb 13 crashes if it exits while it holds one."""

    def __init__(self) -> None:
        self.waiting = 0
        atexit.register(self.before_exit)

    def post(self, callback: Callable[[], None]) -> None:
        def run() -> None:
            self.waiting -= 1
            callback()

        self.waiting += 1
        gdb.post_event(run)

    def before_exit(self) -> None:
        """gdb frees its events after Python has shut down, and has no call that takes one back.

        So the process is made to end just before that, with its own status. By then gdb has dealt with the
        program and saved its history, and other scripts have had their turn.
        """
        if self.waiting == 0:
            return
        try:
            import ctypes
            libc = ctypes.CDLL(None)
            libc.fflush(None)
            libc.on_exit(libc._exit, None)
        except (ImportError, AttributeError):
            # A small Python has no ctypes, and only glibc has on_exit.
            return
