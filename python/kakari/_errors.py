"""The package's exceptions."""


class Error(ValueError):
    """What the two others have in common."""


class ModelError(Error):
    """A model is damaged, or is no model."""


class ParseError(Error):
    """A text or a word of the user's cannot be read. `line` counts from 1, if any one is at fault.

    From `pipe`, `index` tells which of its texts it is, counted from 0.
    """

    index: int | None = None

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line
