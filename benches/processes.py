"""Measuring in a fresh process, for peak memory and for settings that are read once."""

import os
import re
import subprocess
import sys
from pathlib import Path


def status(field: str) -> float:
    found = re.search(field + r":\s+(\d+) kB", Path("/proc/self/status").read_text())
    assert found
    return 1024 * float(found[1])


def reset_peak() -> float:
    """Returns the resident set, from which the peak starts again."""
    Path("/proc/self/clear_refs").write_text("5")
    return status("VmRSS")


def printed_by(script: str, *arguments: object, **variables: str) -> list[float]:
    """The numbers that a script prints, with some more environment variables."""
    command = [sys.executable, "-B", script, *map(str, arguments)]
    output = subprocess.check_output(command, env=os.environ | variables)
    return [float(word) for word in output.split()]
