"""The parts into which a problem has been split. Values are signed so that more is better."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass(eq=False)
class Part:
    """The strategies that agree with some fixed decisions. Its children cover it."""

    number: int
    fixed: dict[str, bool]
    parent: "Part | None" = None
    ceiling: float = math.inf
    """Nothing in it beats both this and the incumbent. It is -inf once the part is searched."""
    children: list["Part"] = field(default_factory=list)

    def bound(self) -> float:
        below = max((child.bound() for child in self.children), default=math.inf)
        return min(self.ceiling, below)

    def tighten(self, ceiling: float) -> None:
        self.ceiling = min(self.ceiling, ceiling)
        for child in self.children:
            child.tighten(ceiling)

    def open_parts(self) -> Iterator["Part"]:
        """From here down. Only a finished search closes a part, as it allows for its rounding."""
        below = [part for child in self.children for part in child.open_parts()]
        if self.ceiling > -math.inf and (below or not self.children):
            yield self
            yield from below
