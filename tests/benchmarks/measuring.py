"""Timing whole processes, and the rows of the table."""

import os
import subprocess
import sys
import time
from tempfile import TemporaryFile
from typing import NamedTuple

DERIVE = (sys.executable, "-m", "derive")


class Row(NamedTuple):
    job: str
    measured: str
    ratio: str = ""
    target: str = ""
    met: bool | None = None


class Cost(NamedTuple):
    seconds: float
    cpu: float | None
    megabytes: float | None
    """The peak of resident memory. Windows tells neither this nor the CPU time."""


def run(*command, cwd=None):
    with TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, cwd=cwd, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        cpu = megabytes = None
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            cpu = usage.ru_utime + usage.ru_stime
            megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        failed, seconds = child.wait(), time.perf_counter() - start
        if failed:
            output.seek(0)
            sys.exit(f"{' '.join(map(str, command))} failed:\n{output.read().decode(errors='replace')}")
    return Cost(seconds, cpu, megabytes)


def middle(costs):
    """The run with the median time."""
    return sorted(costs, key=lambda cost: cost.seconds)[len(costs) // 2]


def spelled(seconds):
    return f"{seconds:.1f} s" if seconds >= 10 else f"{seconds:.2f} s" if seconds >= 0.2 else f"{seconds * 1e3:.3g} ms"
