import doctest
import importlib
import pkgutil

import pytest


def modules_with_examples():
    for folder in ("theory", "strategies", "search", "reports"):
        package = importlib.import_module(f"maxcheck.{folder}")
        for name in [
            package.__name__,
            *(m.name for m in pkgutil.walk_packages(package.__path__, f"maxcheck.{folder}.")),
        ]:
            if any(test.examples for test in doctest.DocTestFinder().find(importlib.import_module(name))):
                yield name


@pytest.mark.parametrize("name", list(modules_with_examples()))
def test_docstring_examples(name):
    assert doctest.testmod(importlib.import_module(name)).failed == 0
