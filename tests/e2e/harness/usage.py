"""What a process uses, as Linux tells it."""
import contextlib
import os
import re
import resource
from pathlib import Path

KIB, MIB = 1024, 1024 * 1024


class Usage:
    def __init__(self, process):
        self.pid = process.popen.pid
        self.folder = Path(f"/proc/{self.pid}")

    def _status(self, name):
        return int(re.search(rf"^{name}:\s*(\d+)", (self.folder / "status").read_text(), re.MULTILINE)[1])

    @property
    def memory(self):
        return self._status("VmRSS") * KIB

    @property
    def threads(self):
        return self._status("Threads")

    @property
    def descriptors(self):
        return len(os.listdir(self.folder / "fd"))

    @property
    def cpu_seconds(self):
        user, system = (self.folder / "stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    @contextlib.contextmanager
    def capped(self, what, memory, cpu_seconds):
        """The block may make the process take only so much more. Time on the processor does not depend on how
        busy the machine is, and the kernel ends a process that goes far past it."""
        (self.folder / "clear_refs").write_text("5")  # the peak starts afresh
        memory_before, cpu_before = self.memory, self.cpu_seconds
        usual = resource.prlimit(self.pid, resource.RLIMIT_CPU)
        resource.prlimit(self.pid, resource.RLIMIT_CPU, (int(cpu_before + 2 * cpu_seconds + 2), usual[1]))
        yield
        resource.prlimit(self.pid, resource.RLIMIT_CPU, usual)
        grown, spent = self._status("VmHWM") * KIB - memory_before, self.cpu_seconds - cpu_before
        assert grown <= memory, f"{what} took {grown // MIB} MiB"
        assert spent <= cpu_seconds, f"{what} took {spent:.1f} s"
