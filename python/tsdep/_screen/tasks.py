"""What a screen sends to workers."""

from typing import Any, NamedTuple

from tsdep import _core


def prepare(*arguments: Any) -> _core.PreparedBlock:
    return _core.prepare_block(*arguments)


def outcomes(block: _core.PreparedBlock) -> _core.PreparedBlock:
    return block.outcomes()


def compare(*arguments: Any) -> tuple[Any, int, int]:
    return _core.compare_blocks(*arguments)


class Job(NamedTuple):
    """The comparison of two blocks."""

    request: dict[str, Any]
    length: int
    stage_pairs: int
    x: Any
    y: Any
    which: str
    pair_count: int

    def arguments(self, x: Any, y: Any) -> tuple[Any, ...]:
        return self.request, self.length, self.stage_pairs, x, y, self.which
