"""Run one reader in a child process. `python -m mfb_app.native.worker` is that child."""

import importlib
import logging
import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

from mfb_app.native.sheets import RefusalError

_log = logging.getLogger(__name__)


class CrashError(Exception):
    """The reader failed, ran out of memory or took too long."""


def isolated(reader: str, *arguments: object, memory: int, seconds: float) -> Any:
    """The result of ``reader``, as in "xlsx.sheet", given so many bytes and so much time."""
    path = os.pathsep.join(
        filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")])
    )
    # These allocators reserve far more than they use, which the cap would count.
    environment = {
        "PYTHONPATH": path,
        "OPENBLAS_NUM_THREADS": "1",
        "ARROW_DEFAULT_MEMORY_POOL": "system",
    }
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", "mfb_app.native.worker", str(memory)],
            input=pickle.dumps((reader, arguments)),
            capture_output=True,
            timeout=seconds,
            env=os.environ | environment,
            check=True,
        )
    except subprocess.SubprocessError as error:
        _log.info("%s failed: %s %s", reader, error, (getattr(error, "stderr", b"") or b"")[-300:])
        raise CrashError from None
    result = pickle.loads(done.stdout)
    if isinstance(result, RefusalError):
        raise result
    return result


def _cap_memory(size: int) -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        resource.setrlimit(resource.RLIMIT_DATA, (size if hard < 0 else min(size, hard), hard))


def _serve() -> None:
    _cap_memory(int(sys.argv[1]))
    reader, arguments = pickle.load(sys.stdin.buffer)
    module, function = reader.split(".")
    # A library that prints must not write into the answer.
    answer, sys.stdout = sys.stdout.buffer, sys.stderr
    try:
        result = getattr(importlib.import_module(f"mfb_app.native.{module}"), function)(*arguments)
    except RefusalError as refusal:
        result = refusal
    pickle.dump(result, answer)
    answer.flush()


if __name__ == "__main__":
    _serve()
