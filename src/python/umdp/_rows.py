"""Columns of samples, from what a notebook has, as one array."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

DEFAULT_SAMPLES = 10_000


class Columns(Protocol):
    """A dict or a data frame."""

    def items(self) -> Iterable[tuple[Any, Any]]: ...


@dataclass
class Rows:
    names: list[str]
    values: NDArray[np.float64]
    left_out: list[str]  # a phrase for each column that is not all finite numbers


def _numbers(name: str, column: object) -> NDArray[np.float64] | str:
    try:
        numbers = np.asarray(column)
        if numbers.dtype.kind not in "biufO":
            raise TypeError
        numbers = numbers.astype(np.float64, copy=False)
    except (TypeError, ValueError):
        return f"'{name}' does not hold numbers"
    if np.isfinite(numbers).all():
        return numbers
    return f"'{name}' is no finite number in row {np.argmin(np.isfinite(numbers)) + 1}"


def gather(columns: Columns | NDArray[Any], samples: int | None, seed: int | None) -> Rows:
    """A column is an array, one number for all rows, or a distribution with `rvs`."""
    if isinstance(columns, np.ndarray) and columns.dtype.names:
        columns = {name: columns[name] for name in columns.dtype.names}
    if not hasattr(columns, "items"):
        raise TypeError(
            f"the columns of this {type(columns).__name__} have no names; "
            'give a data frame, or a dict such as {"p": rows[:, 0], "q": rows[:, 1]}'
        )
    given = {str(name): column for name, column in columns.items()}
    arrays, left_out = {}, []
    for name, column in given.items():
        numbers = None if hasattr(column, "rvs") else _numbers(name, column)
        if isinstance(numbers, str):
            left_out.append(numbers)
        elif numbers is not None:
            arrays[name] = numbers
    # Broadcasting would make many rows of few measurements.
    shapes = {array.shape for array in arrays.values() if array.ndim > 0}
    if len(shapes) > 1:
        listed = ", ".join(f"'{name}' {a.shape}" for name, a in arrays.items() if a.ndim > 0)
        raise ValueError(f"the columns differ in shape: {listed}")
    drawn = {name: column for name, column in given.items() if hasattr(column, "rvs")}
    shape = shapes.pop() if shapes else (samples or DEFAULT_SAMPLES,) if drawn else (1,)
    generator = np.random.default_rng(seed)
    for name, distribution in drawn.items():
        arrays[name] = np.asarray(distribution.rvs(size=shape, random_state=generator))
        if arrays[name].shape != shape:
            raise ValueError(f"'{name}' draws more than one number for each sample")
    if not arrays:
        raise ValueError("; ".join(["there is no column of numbers", *left_out]))
    values = np.empty((*shape, len(arrays)))
    for place, array in enumerate(arrays.values()):
        values[..., place] = array
    return Rows(list(arrays), values.reshape(-1, len(arrays)), left_out)
