"""Scenario-based verification of uncertain Markov models, over the C library libumdp.

import umdp
result = umdp.Study("brp").run({"pK": rng.beta(8, 2, 10_000), "pL": 0.9})
print(result.sentence)
"""

from contextlib import suppress

from umdp._library import Error
from umdp._result import Result
from umdp._study import Study

__all__ = ["Error", "Result", "Study"]


def __getattr__(name: str) -> str:
    """Give `__version__` on demand, since looking it up would slow every import."""
    if name == "__version__":
        from importlib import metadata

        with suppress(metadata.PackageNotFoundError):  # only pip records it
            return metadata.version("umdp")
    message = f"module {__name__!r} has no attribute {name!r}"
    raise AttributeError(message)
