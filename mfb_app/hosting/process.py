"""Settings of the whole process, which must be made before the libraries are imported."""

import importlib
import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress


def prepare() -> None:
    # The matrices are small and the cores are shared out by task. On a busy machine, a linear
    # algebra library's own threads made a page of 15 seconds take four minutes.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Sign-in's cookies can pass the usual 8 kB, and the page would then never connect.
    os.environ.setdefault("WEBSOCKETS_MAX_LINE_LENGTH", "32768")
    # glibc hands every freed chunk of work back to the system, and faults it in again, until it
    # has seen one large block freed. That costs a quarter of a verdict's time.
    bytes(8 << 20)


@contextmanager
def interrupts_held_back() -> Iterator[None]:
    """Ctrl-C waits until the end of this block, and never reaches a process that starts in it."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    # Starting Python's own tracker of semaphores would let the signal through again.
    importlib.import_module("multiprocessing.resource_tracker").ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def prepare_worker(parent_id: int) -> None:
    import psutil  # the command's quick answers need none of it

    parent = psutil.Process(parent_id)

    def end_with_parent() -> None:
        # On Windows, os.getppid() does not change when the parent dies.
        with suppress(psutil.Error):
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        os._exit(0)

    prepare()
    # Drawing comes first: the server's, and the browser's where it shares the machine.
    if hasattr(os, "nice"):
        os.nice(5)
    # So that the first job does not wait for them.
    for module in ("mfb_core", "scipy.fft", "scipy.sparse"):
        importlib.import_module(module)
    # Ctrl-C is the parent's to handle, and a parent that is killed cannot tell its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
