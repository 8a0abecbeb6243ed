"""A study, and its commands."""

import ctypes
import os
import warnings
import weakref
from collections.abc import Iterable, Mapping
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from umdp._library import Error, call, call_long, encode, lib
from umdp._result import Result
from umdp._rows import Columns, gather

Data = Columns | NDArray[Any] | str | os.PathLike[str] | None

FLAGS = {"values": "with-values", "property_file": "props"}  # where a keyword is not its flag
RANGED = ("vary", "over")  # their dicts give each name a list, and replace what the study had


def _word(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, float | np.floating):
        return repr(float(value)).removesuffix(".0")
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


def _words(value: object) -> list[str]:
    is_list = isinstance(value, Iterable) and not isinstance(value, str)
    return [_word(item) for item in cast(Iterable[object], value)] if is_list else [_word(value)]


def _set(handle: int, keyword: str, value: object) -> None:
    name = encode(FLAGS.get(keyword, keyword.replace("_", "-")))
    replaces = True
    if value is None:
        call(lib.umdp_study_set, handle, name, None)
        return
    if not isinstance(value, Mapping):
        texts = _words(value)
        texts = [",".join(texts)] if keyword in ("select", "columns", "across") else texts
    elif keyword in RANGED:
        texts = [f"{key}={','.join(_words(item))}" for key, item in value.items()]
    elif keyword == "box":
        texts = [",".join(f"{key}={':'.join(_words(item))}" for key, item in value.items())]
    else:
        texts, replaces = [f"{key}={_word(item)}" for key, item in value.items()], False
    for text in texts:
        call(lib.umdp_study_set if replaces else lib.umdp_study_add, handle, name, encode(text))
        replaces = False


class Study:
    """A study file, a model, a saved run or a bundled study, with its settings.

    Keywords are the fields and flags of the manual, such as `property`, `constants`, `snippet`,
    `samples`, `seed` and `alpha`. Given to a command, they hold for that call alone.

    The study compiles its model once. It also knows which samples its results have shown, and
    marks as exploratory a changed question on the same samples: give that another `seed`.
    """

    def __init__(self, name: str | os.PathLike[str], **settings: Any) -> None:
        self._name = os.fsdecode(name)
        self._handle: int = call_long(lib.umdp_study_open, encode(self._name))
        weakref.finalize(self, lib.umdp_study_free, self._handle)
        for keyword, value in settings.items():
            _set(self._handle, keyword, value)

    def __repr__(self) -> str:
        return f"umdp.Study({self._name!r})"

    def __reduce__(self) -> str:
        raise TypeError("a Study cannot be copied or pickled; open it again")

    def run(self, data: Data = None, **settings: Any) -> Result:
        """Bounds the share of systems that meet the specification.

        `data` is a data file, a data frame, or a dict of arrays, numbers and scipy distributions.
        With `values=True` the values are kept as they are found, and need no second pass.
        """
        return self._perform("run", data, settings)

    def sweep(self, data: Data = None, **settings: Any) -> Result:
        """The same at each value of `vary={"loss": [1, 2, 4]}`, perhaps against a `target`."""
        return self._perform("sweep", data, settings)

    def policy(self, data: Data = None, **settings: Any) -> Result:
        """A policy of an MDP: with `search=2000, certify=True`, one for all samples."""
        return self._perform("policy", data, settings)

    def regions(self, **settings: Any) -> Result:
        """Proved boxes of parameters, within `box={"p": (0.2, 0.8)}` and to a `coverage`."""
        return self._perform("regions", None, settings)

    def predict(self, data: Data = None, **settings: Any) -> Result:
        """Curves at the times `over={"T": range(10)}`, and a band that predicts them."""
        return self._perform("predict", data, settings)

    def synth(self, data: Data = None, **settings: Any) -> Result:
        """Chooses the study's controllable costs, and validates them."""
        return self._perform("synth", data, settings)

    def _perform(self, kind: str, data: Data, settings: dict[str, Any]) -> Result:
        handle: int = call(lib.umdp_study_copy, self._handle)
        left_out: list[str] = []
        try:
            if isinstance(data, str | os.PathLike):
                _set(handle, "data", data)
            elif data is not None:
                rows = gather(data, settings.get("samples"), settings.get("seed"))
                names = (ctypes.c_char_p * len(rows.names))(*map(encode, rows.names))
                array = (rows.values.ctypes.data, len(rows.values))
                call(lib.umdp_study_set_rows, handle, names, len(names), *array)
                left_out = rows.left_out
            for keyword, value in settings.items():
                _set(handle, keyword, value)
            result = Result(call(lib.umdp_job_start, handle, encode(kind)))
        except Error as error:
            error.args = ("; ".join([error.args[0], *left_out]),)
            raise
        finally:
            lib.umdp_study_free(handle)
        for warning in result.json.get("warnings", []):
            warnings.warn(f"{warning['cause']} {warning['remedy']}", stacklevel=3)
        return result
