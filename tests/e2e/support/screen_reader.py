"""The other end of the accessibility bus, for the tests.

    listen      prints each event and each key as a line of JSON, and takes F9 for itself
    describe    prints Keycap's objects as JSON
    orca FILE   runs Orca with no voice, and with its debug log going to the file
"""

import json
import sys
from typing import Any

import pyatspi

EVENTS = ["window", "object:state-changed", "object:text-changed", "object:text-caret-moved",
          "object:text-selection-changed", "object:property-change"]


def report(*fields: object) -> None:
    print(json.dumps(fields, ensure_ascii=False, separators=(",", ":")), flush=True)


def on_event(event: Any) -> None:
    value = event.any_data if isinstance(event.any_data, str) else ""
    report(str(event.type), event.detail1, value)


def on_key(event: Any) -> bool:
    report("press" if event.type == pyatspi.KEY_PRESSED_EVENT else "release", event.event_string)
    return bool(event.event_string == "F9")


def listen() -> None:
    pyatspi.Registry.registerEventListener(on_event, *EVENTS)
    kinds = (pyatspi.KEY_PRESSED_EVENT, pyatspi.KEY_RELEASED_EVENT)
    pyatspi.Registry.registerKeystrokeListener(on_key, mask=list(range(8)), kind=kinds)
    report("listening")
    pyatspi.Registry.start()


def describe_text(text: Any) -> dict[str, object]:
    caret = text.caretOffset
    extents = text.getCharacterExtents(caret, pyatspi.WINDOW_COORDS)
    return {
        "all": text.getText(0, -1),
        "caret": caret,
        "line": text.getTextAtOffset(caret, pyatspi.TEXT_BOUNDARY_LINE_START)[0],
        "word": text.getStringAtOffset(caret, pyatspi.TEXT_GRANULARITY_WORD)[0],
        "extents": list(extents),
        "offset_there": text.getOffsetAtPoint(extents[0], extents[1], pyatspi.WINDOW_COORDS),
        "selected": [text.getText(*text.getSelection(index)) for index in range(text.getNSelections())],
    }


def describe(node: Any) -> dict[str, object]:
    return {
        "role": node.getRoleName(),
        "name": node.name,
        "is_focused": node.getState().contains(pyatspi.STATE_FOCUSED),
        "text": describe_text(node.queryText()) if "Text" in pyatspi.listInterfaces(node) else None,
        "children": [describe(child) for child in node],
    }


def describe_keycap() -> None:
    """An object that goes while it is being described makes the answer null, and the test asks again."""
    try:
        found = [describe(app) for app in pyatspi.Registry.getDesktop(0) if app.name == "Keycap"]
    except Exception as error:
        print(error, file=sys.stderr)
        found = []
    print(json.dumps(found[0] if found else None))


def run_orca(log: str) -> None:
    """The `orca` command allows a user one Orca on all displays together, and buffers its log."""
    import gi
    gi.require_version("Gdk", "3.0")
    from orca import debug, orca

    debug.debugLevel = debug.LEVEL_INFO
    debug.debugFile = open(log, "w", buffering=1)
    orca.getSettingsManager().activate(None, {"enableBraille": False, "enableSound": False})
    orca.main()


if __name__ == "__main__":
    if sys.argv[1] == "listen":
        listen()
    elif sys.argv[1] == "describe":
        describe_keycap()
    else:
        run_orca(sys.argv[2])
