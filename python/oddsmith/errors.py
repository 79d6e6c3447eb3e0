"""What the package raises and warns of."""

from typing import Any


class Error(Exception):
    """A job that could not be done. `kind` is one word for scripts to test, such as "ParseError".

    `file`, `line` and `column` are None where there is no place to name.
    """

    def __init__(
        self, message: str, kind: str = "", file: str = "", line: int = 0, column: int = 0
    ) -> None:
        super().__init__(message, kind, file, line, column)
        self.message = message
        self.kind = kind or type(self).__name__
        self.file = file or None
        self.line = line or None
        self.column = column or None
        # The message, with each flag that it names as that flag's name and values.
        self._parts: list[str | tuple[str, list[str]]] = [message]
        self._is_of_edge = False

    def _placed(self, text: str) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{place}: {text}" if place else text

    def __str__(self) -> str:
        return self._placed(self.message)


class InputError(Error, ValueError):
    """A program, a network or a file is wrong, or asks for something unsupported."""


class UsageError(Error, ValueError):
    """An option is wrong."""


class LimitError(Error):
    """A limit on time, memory or size came before there was anything to report."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a job. `result` is the best that it had found, or None."""

    def __init__(self, result: Any = None) -> None:
        super().__init__()
        self.result = result


class InputWarning(UserWarning):
    """Something in the input is suspicious, or was tidied."""
