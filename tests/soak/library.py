"""The C interface, through ctypes."""

from array import array
from collections.abc import Sequence
from ctypes import CDLL, POINTER, byref, c_char_p, c_double, c_int32, c_size_t, c_void_p
from enum import IntEnum
from pathlib import Path
from random import Random
from typing import NamedTuple

UNIQUE, CONTINUUM = 0, 2
# These keep a case that stays undecided, or that hangs, from taking the time of thousands.
EFFORT, SECONDS = 0.1, 20.0


class Status(IntEnum):
    ZS_OK = 0
    ZS_UNPROVEN = 1
    ZS_NOT_ISOLATED = 2
    ZS_ERR_ARGUMENT = -1
    ZS_ERR_PARSE = -2
    ZS_ERR_ZERO_ON_BOUNDARY = -3
    ZS_ERR_UNDECIDED = -4
    ZS_ERR_LIMIT = -5
    ZS_ERR_CANCELLED = -6
    ZS_ERR_CALLBACK = -7
    ZS_ERR_INTERNAL = -8


class Box(NamedTuple):
    lo: list[float]
    hi: list[float]


class Entry(NamedTuple):
    point: list[float]
    lower: list[float]
    upper: list[float]
    multiplicity: int
    kind: int


class Call(NamedTuple):
    """A `zs_function_from_` call: the end of its name, and the arguments between the context and `out`."""

    name: str
    arguments: list[int | Sequence[int] | Sequence[float] | Sequence[str] | None]


Answer = tuple[Status, list[Entry]]
DirectAnswer = tuple[Status, list[tuple[float, int]]]


def to_c(value: int | Sequence[int] | Sequence[float] | Sequence[str] | None) -> object:
    if value is None:
        return None
    if isinstance(value, int):
        return c_size_t(value)
    if isinstance(value[0], str):
        return (c_char_p * len(value))(*(str(text).encode() for text in value))
    if isinstance(value[0], int):
        return (c_size_t * len(value))(*map(int, value))
    return doubles([float(x) for x in value])


def doubles(values: Sequence[float]) -> object:
    return (c_double * len(values)).from_buffer(array("d", values))


class Library:
    def __init__(self, path: Path) -> None:
        c = self.c = CDLL(str(path))
        c.zs_context_new.restype = c_void_p
        c.zs_context_error.restype = c_char_p
        c.zs_roots_count.restype = c.zs_roots_dimension.restype = c_size_t
        c.zs_roots_points.restype = c.zs_roots_lower.restype = c.zs_roots_upper.restype = POINTER(c_double)
        c.zs_roots_multiplicities.restype = c.zs_roots_kinds.restype = POINTER(c_int32)
        self.context = c_void_p(c.zs_context_new())
        c.zs_context_set_effort(self.context, c_double(EFFORT))
        c.zs_context_set_time_limit(self.context, c_double(SECONDS))
        self.paths = [path for path in range(3) if c.zs_context_set_vector_path(self.context, path) == Status.ZS_OK]

    def use_path(self, path: int) -> None:
        self.c.zs_context_set_vector_path(self.context, path)

    def use_any_path(self, rng: Random) -> None:
        # It takes as much from `rng` on every processor, so that a seed means the same input.
        self.use_path(self.paths[rng.randrange(6) % len(self.paths)])

    def single(self, coefficients: list[float], box: Box | None) -> DirectAnswer:
        """`zs_power_roots`, or without a box `zs_bezier_roots`."""
        degree = len(coefficients) - 1
        roots, multiplicities, count = (c_double * degree)(), (c_int32 * degree)(), c_size_t()
        call = self.c.zs_power_roots if box else self.c.zs_bezier_roots
        ends = (c_double(box.lo[0]), c_double(box.hi[0])) if box else ()
        status = call(self.context, c_size_t(degree), doubles(coefficients), *ends, roots, multiplicities, byref(count))
        return Status(status), list(zip(roots[: count.value], multiplicities[: count.value], strict=True))

    def batch(self, members: list[list[float]], box: Box | None) -> list[DirectAnswer]:
        size, degree = len(members), len(members[0]) - 1
        roots, multiplicities = (c_double * (size * degree))(), (c_int32 * (size * degree))()
        counts, statuses = (c_size_t * size)(), (c_int32 * size)()
        call = self.c.zs_power_roots_batch if box else self.c.zs_bezier_roots_batch
        ends = (c_double(box.lo[0]), c_double(box.hi[0])) if box else ()
        flat = doubles([c for member in members for c in member])
        call(self.context, c_size_t(size), c_size_t(degree), flat, *ends, roots, multiplicities, counts, statuses)
        pairs = list(zip(roots[:], multiplicities[:], strict=True))
        return [(Status(statuses[k]), pairs[k * degree : k * degree + counts[k]]) for k in range(size)]

    def function(self, call: Call) -> c_void_p:
        handle = c_void_p()
        if self.c[f"zs_function_from_{call.name}"](self.context, *map(to_c, call.arguments), byref(handle)):
            raise RuntimeError(f"{call}: {self.c.zs_context_error(self.context).decode()}")
        return handle

    def zeros(self, name: str, functions: list[Call], box: Box) -> Answer:
        """Any call that takes functions and a box, and gives a `zs_roots`."""
        c, result, handles = self.c, c_void_p(), [self.function(call) for call in functions]
        status = Status(c[name](self.context, *handles, doubles(box.lo), doubles(box.hi), byref(result)))
        n = c.zs_roots_dimension(result)
        points, lower, upper = c.zs_roots_points(result), c.zs_roots_lower(result), c.zs_roots_upper(result)
        multiplicities, kinds = c.zs_roots_multiplicities(result), c.zs_roots_kinds(result)
        rows = [slice(k * n, k * n + n) for k in range(c.zs_roots_count(result))]
        entries = [Entry(points[r], lower[r], upper[r], multiplicities[k], kinds[k]) for k, r in enumerate(rows)]
        c.zs_roots_free(result)
        for handle in handles:
            c.zs_function_free(handle)
        return status, entries

    def degree(self, function: Call, box: Box) -> tuple[Status, int]:
        handle, degree = self.function(function), c_int32()
        status = Status(self.c.zs_degree(self.context, handle, doubles(box.lo), doubles(box.hi), byref(degree)))
        self.c.zs_function_free(handle)
        return status, degree.value
