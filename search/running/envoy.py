"""What runs on a Dask worker, which may have any Python, and any maxcheck or none.

This file is sent as text, since the bytecode in a pickled function crashes another version of Python.
"""

import pickle
import sys
from importlib import import_module
from typing import Any


def python_version() -> str:
    """The part of Python's version on which the machines of a cluster must agree."""
    return f"{sys.version_info[0]}.{sys.version_info[1]}"


def run(python: str, edition: str, parcel: bytes) -> Any:
    """The outcome of the pickled task, or None if there is no task. A worker that is unfit for it answers with text."""
    if python_version() != python:
        return f"runs Python {python_version()}"
    try:
        import_module("maxcheck.search")
    except Exception as error:
        return f"cannot import maxcheck ({error})"
    try:
        found = import_module("maxcheck.search.running.cluster").edition()
    except (ImportError, AttributeError):
        found = "an earlier one"
    if found != edition:
        return f"has another version of maxcheck ({found})"
    if not parcel:
        return None
    try:
        task, deadline = pickle.loads(parcel)
        return task.run(deadline)
    except ImportError as error:
        return f"cannot import what maxcheck needs ({error})"
