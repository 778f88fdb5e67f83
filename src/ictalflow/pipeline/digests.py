"""A digest of the code that a rule runs, since Snakemake does not look into imports."""

import ast
import hashlib
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# Job plumbing reaches every section of the configuration, and computes no result.
_NOT_FOLLOWED = ("ictalflow.pipeline.job", "ictalflow.settings.config")


def _source(module: str) -> Path | None:
    base = _PACKAGE.joinpath(*module.split(".")[1:])
    return next((p for p in (base / "__init__.py", base.with_suffix(".py")) if p.is_file()), None)


@cache
def _read(path: Path) -> tuple[bytes, frozenset[str]]:
    """A file's digest, and the modules of this package that it imports anywhere."""
    content, modules = path.read_bytes(), set()
    pending: list[ast.AST] = [ast.parse(content)]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.Import):
            modules |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and (node.module or "").startswith("ictalflow"):
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                modules.add(inner if _source(inner) else str(node.module))
        for block in ("body", "orelse", "finalbody", "handlers", "cases"):
            pending += getattr(node, block, [])
    own = {name for name in modules if name.startswith("ictalflow.") and name not in _NOT_FOLLOWED}
    return hashlib.sha256(content).digest(), frozenset(own)


@cache
def code_files(script: Path) -> dict[str, Path]:
    """The script, and every module of this package that it reaches by import."""
    files, pending = {"": script}, [script]
    while pending:
        for module in _read(pending.pop())[1] - files.keys():
            if source := _source(module):
                files[module] = source
                pending.append(source)
    return dict(sorted(files.items()))


@cache
def code_digest(script: Path) -> str:
    """A digest of those files."""
    parts = (_read(path)[0] for path in code_files(script).values())
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]
