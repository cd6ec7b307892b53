"""Put a measured table into its marked place in the docs."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

DOCS = Path(__file__).parents[1] / "docs"


def markdown_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def publish(page: str, name: str, text: str) -> None:
    """Print ``text``, and write it between ``<!-- name -->`` and ``<!-- /name -->``."""
    print(f"\n{text}\n", flush=True)
    path = DOCS / page
    opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
    content, count = re.subn(
        f"{opening}.*?{closing}",
        lambda _: f"{opening}\n{text}\n{closing}",
        path.read_text(encoding="utf-8"),
        flags=re.DOTALL,
    )
    if count != 1:
        raise LookupError(f"docs/{page} must hold {opening} and {closing} once.")
    path.write_text(content, encoding="utf-8")


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", info.read_text()) if info.exists() else []
    processor = names[0] if names else platform.processor()
    return (
        f"{os.cpu_count()} cores ({processor}), {platform.system()}, "
        f"Python {platform.python_version()}, numpy {np.__version__}"
    )


def passes(name: str, passed: bool) -> bool:
    """Pass marks are for whoever runs a benchmark. The docs get the measurements alone."""
    print(f"{'met' if passed else 'MISSED'}: {name}", flush=True)
    return passed


def beside(ours: float, theirs: float, digits: int = 1) -> str:
    return f"{ours:.{digits}f} ({theirs:.{digits}f})"


def folded(title: str, table: str) -> str:
    return f"<details><summary>{title}</summary>\n\n{table}\n\n</details>"
