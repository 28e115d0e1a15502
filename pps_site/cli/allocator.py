"""Keeping freed memory for the next large table.

The C library hands each table back to the system, which clears its pages again for the next: a tenth of the time
that a very large plan takes. The setting is the whole process's and for good, so it is the command that makes it.
"""

import ctypes
import platform

LARGE_PLAN = 20_000
"""In projects. Below that, it matters more that two searching threads do not share an arena."""
_TRIM_THRESHOLD, _MMAP_MAX, _ARENA_MAX = -1, -4, -8  # from malloc.h


def keep_freed_memory() -> None:
    """Does nothing without glibc."""
    if platform.libc_ver()[0] == "glibc":
        for option, value in (_TRIM_THRESHOLD, 2**31 - 1), (_MMAP_MAX, 0), (_ARENA_MAX, 1):
            ctypes.CDLL(None).mallopt(option, value)
