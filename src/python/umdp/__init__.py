"""Scenario-based verification of uncertain Markov models, over the C library libumdp.

import umdp
result = umdp.Study("brp").run({"pK": rng.beta(8, 2, 10_000), "pL": 0.9})
print(result.sentence)
"""

from contextlib import suppress
from importlib import metadata

from umdp._library import Error
from umdp._result import Result
from umdp._study import Study

__all__ = ["Error", "Result", "Study"]

with suppress(metadata.PackageNotFoundError):  # only pip records it
    __version__ = metadata.version("umdp")
