"""What a worker process does first. It lives here so that a worker need import nothing else."""

import multiprocessing
import os
import signal
import threading


def start_worker() -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    # Ctrl-C is the parent's to handle, and a parent that is killed cannot tell its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
    # Once glibc has seen a large block freed, it keeps freed chunks of work for the next ones.
    bytes(8 << 20)
