"""Settings of the whole process, which must be made before numpy is imported."""

import os


def prepare() -> None:
    # The matrices are small and the cores are shared out by task. On a busy machine, a linear
    # algebra library's own threads made a page of 15 seconds take four minutes.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # glibc hands every freed chunk of work back to the system, and faults it in again, until it
    # has seen one large block freed. That costs a quarter of a verdict's time.
    bytes(8 << 20)
