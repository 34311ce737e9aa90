"""Memory and processor time, for each part of the stack."""

from collections import defaultdict
from contextlib import suppress

import psutil

_PARTS = {
    "daphne": "web",
    "general": "worker",
    "solves": "planner",
    "beat": "scheduler",
    "valkey-server": "broker",
    "postgres": "database",
}


class Meter:
    def __init__(self) -> None:
        self.memory_mb: defaultdict[str, list[int]] = defaultdict(list)
        self._cpu_at_start = _cpu_seconds()

    def sample_memory(self) -> None:
        for part, process in _processes():
            if part not in {"database", "load"}:
                self.memory_mb[part].append(process.memory_info().rss // 2**20)

    def cores_used(self, seconds: float) -> dict[str, float]:
        used = _cpu_seconds()
        return {part: round((used[part] - self._cpu_at_start[part]) / seconds, 2) for part in used}


def _processes() -> list[tuple[str, psutil.Process]]:
    found = [("load", psutil.Process())]
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            words = {process.name(), *process.cmdline()}
            found += [(part, process) for word, part in _PARTS.items() if word in words]
    return found


def _cpu_seconds() -> dict[str, float]:
    # A virtual machine's host may give its cores to others for a while, and every figure suffers.
    seconds = defaultdict(float, withheld_by_host=getattr(psutil.cpu_times(), "steal", 0.0))
    for part, process in _processes():
        with suppress(psutil.NoSuchProcess):
            # PostgreSQL's ended connections count through their parent.
            seconds[part] += sum(process.cpu_times()[: 4 if part == "database" else 2])
    return seconds
