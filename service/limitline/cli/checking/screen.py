"""Writing to a terminal or a pipe in whatever encoding it has. Users' text stays text."""

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import TextIO

from rich.console import Console, RenderableType
from rich.text import Text

from limitline.messages import Language, say, translated
from limitline.reports.text import printable

_STAND_INS = {
    "µ": "μu",
    "μ": "u",
    "Ω": ["ohm"],
    "°": [" deg"],
    "±": ["+/-"],
    "…": ["..."],
    "×": "x",
}
_ALWAYS = str.maketrans({"–": "-", "≦": "<=", "≧": ">="})
_PIPE_WIDTH = 240


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # Rich would exit with 1, which means `fail`.


class Screen:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._console = _Console(file=stream, markup=False, emoji=False, highlight=False)
        self._encoding = self._console.encoding
        if not self._console.is_terminal:
            self._console.width = _PIPE_WIDTH
        self.width = self._console.width

    def text(self, text: str, style: str = "") -> Text:
        text = printable(text).translate(_ALWAYS)
        if not self._has(text):
            text = "".join(map(self._stand_in, text))
        return Text(text, style, overflow="fold")

    def line(self, text: str = "", style: str = "") -> None:
        """Further lines are indented, so that none in users' text passes for one of ours."""
        indented = printable(text).replace("\n", "\n  ")
        self._console.print(self.text(indented, style), soft_wrap=True)

    def error(self, text: str, lang: Language) -> None:
        self.line(translated(say("error_line", text=text), lang))

    def show(self, renderable: RenderableType) -> None:
        if self._console.is_terminal:
            self._console.print(renderable)
        else:  # Without the spaces that pad each row to the table's width.
            for row in self._console.render_lines(renderable, pad=False):
                self._stream.write("".join(segment.text for segment in row).rstrip() + "\n")

    def json(self, text: str) -> None:
        """Outside UTF-8, and for what a terminal would obey, escapes keep JSON exact."""
        unsafe = "[\x7f-\x9f\ud800-\udfff]" if self._encoding == "utf-8" else "[^\x00-\x7e]"
        self._stream.write(re.sub(unsafe, lambda found: json.dumps(found[0])[1:-1], text) + "\n")
        self._stream.flush()

    def progress(self, paths: Sequence[str], lang: Language, *, posting: bool) -> Iterator[str]:
        """A bar on a terminal. In a log, posting leaves a line for each tenth."""
        if self._console.is_terminal:
            from rich.progress import track

            doing = say("progress_posting") if posting else say("progress_checking")
            yield from track(paths, translated(doing, lang), console=self._console, transient=True)
            return
        for done, path in enumerate(paths, 1):
            yield path
            if posting and 10 * done // len(paths) > 10 * (done - 1) // len(paths):
                self.line(translated(say("progress_posted", done=done, count=len(paths)), lang))

    def _has(self, text: str) -> bool:
        try:
            text.encode(self._encoding)
        except UnicodeEncodeError:
            return False
        return True

    def _stand_in(self, char: str) -> str:
        spellings = [char, *_STAND_INS.get(char, ""), unicodedata.normalize("NFKC", char)]
        return next(filter(self._has, spellings), "?")
