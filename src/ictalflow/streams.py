"""Random streams that depend on a seed and a name, never on cores or the order of jobs."""

import hashlib

import numpy as np


def stream(seed: int, *identity: object) -> np.random.Generator:
    """The generator for one purpose, such as `stream(seed, "jackknife", recording)`."""
    digest = hashlib.sha256("\0".join(map(str, identity)).encode()).digest()
    return np.random.default_rng([seed, int.from_bytes(digest[:16])])
