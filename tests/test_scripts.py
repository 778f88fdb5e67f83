"""Scripts and benchmarks are outside mypy's reach, and some run only in slow tests."""

import ast

from support.runs import ROOT


def test_every_name_that_they_import_exists():
    lost = []
    for path in [*ROOT.glob("scripts/*.py"), *ROOT.glob("benchmarks/*.py")]:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("ictalflow"):
                names = [alias.name for alias in node.names]
                module = __import__(node.module, fromlist=names)
                lost += [(path.name, name) for name in names if not hasattr(module, name)]
    assert lost == []
