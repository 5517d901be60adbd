"""Reading a strategy's memory, which may be empty, or come from a damaged file."""

from typing import TypeVar

from tagwright.selection.base import Memory
from tagwright.taggers.base import checked

State = TypeVar("State", bound=tuple)


def recalled(memory: Memory, fresh: State) -> State:
    """A copy of the saved state, if it has the same arrays as the fresh one, which is a NamedTuple. Else that one."""
    try:
        saved = [checked(memory, name, a.dtype, *a.shape).copy() for name, a in fresh._asdict().items()]  # type: ignore[attr-defined]
    except (KeyError, ValueError):
        return fresh
    return type(fresh)(*saved)
