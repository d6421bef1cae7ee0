"""Runs the binary under test, apart from the developer's own data and readers."""
import os
import re
import signal
import subprocess
from pathlib import Path

from . import ROOT
from .waiting import PATIENCE, wait_until

BINARY = Path(os.environ.get("SIMBOOK", ROOT / "build/simbook")).resolve()
SANITIZER_REPORT = re.compile(r"(ERROR|WARNING): \w+Sanitizer|: runtime error: ")


def assert_no_crash(status, output):
    assert status >= 0 and not SANITIZER_REPORT.search(output), f"crashed ({status}):\n{output[-6000:]}"


class Process:
    """A simbook command that runs in the background. Both of its output streams go to `log`."""

    def __init__(self, command, environment, log_path):
        self.log_path, self.was_killed = log_path, False
        with open(log_path, "wb") as log:
            self.popen = subprocess.Popen(command, env=environment, cwd=log_path.parent,
                                          stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")

    @property
    def is_running(self):
        return self.popen.poll() is None

    def wait_until(self, condition, what):
        """Gives up at once if the process ends first."""
        def check():
            was_running = self.is_running
            result = condition()
            assert result or was_running, f"simbook ended before {what}:\n{self.log}"
            return result
        return wait_until(check, what)

    def wait_for_log(self, pattern):
        return self.wait_until(lambda: re.search(pattern, self.log), f"{pattern!r} in the log")

    def wait(self):
        """The exit status. A crash, a leak or any other sanitizer report fails the test."""
        try:
            status = self.popen.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            self.kill()
            raise AssertionError(f"simbook did not end:\n{self.log}") from None
        assert_no_crash(0 if self.was_killed else status, self.log)
        return status

    def stop(self):
        self.popen.send_signal(signal.SIGTERM)
        return self.wait()

    def kill(self):
        self.was_killed = True
        self.popen.kill()
        self.popen.wait()


class Program:
    """`simbook("user", "add", "ada", stdin="...")` runs a command to its end, and `simbook.start(...)` in the
    background. Commands run in `folder`, which is also their home."""

    def __init__(self, folder, binary=BINARY):
        self.folder, self.binary, self.processes = folder, binary, []
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith("SIMBOOK") and not name.lower().endswith("_proxy")}
        self.environment.update(HOME=str(folder), XDG_DATA_HOME=str(folder / "share"),
                                PCSCLITE_CSOCK_NAME=str(folder / "no-pcscd"),
                                UBSAN_OPTIONS="print_stacktrace=1")

    def __call__(self, *arguments, stdin="", env=None, status=0, text=True):
        """A subprocess.CompletedProcess. Asserts the exit status, unless `status` is None."""
        done = subprocess.run(self._command(arguments), env={**self.environment, **(env or {})},
                              cwd=self.folder, input=stdin.encode() if isinstance(stdin, str) else stdin,
                              capture_output=True, timeout=2 * PATIENCE)
        done.stderr = done.stderr.decode(errors="replace")
        if text:
            done.stdout = done.stdout.decode()
        assert_no_crash(done.returncode, done.stderr)
        assert status in (None, done.returncode), f"{arguments} gave {done.returncode}:\n{done.stderr}"
        return done

    def start(self, *arguments, env=None):
        log_path = self.folder / f"{arguments[0]}-{len(self.processes)}.log"
        process = Process(self._command(arguments), {**self.environment, **(env or {})}, log_path)
        self.processes.append(process)
        return process

    def close(self):
        """Ends what still runs with SIGTERM, so that the leak check takes place."""
        try:
            for process in reversed(self.processes):
                process.stop()
        finally:
            for process in self.processes:
                process.kill()

    def _command(self, arguments):
        return [os.fspath(word) for word in (self.binary, *arguments)]
