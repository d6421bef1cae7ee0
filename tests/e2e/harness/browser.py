"""Headless Chromium, through browser/driver.mjs, whose commands are the methods of a Page.

With SCREENSHOTS=FOLDER in the environment, each view that a test checks is also saved there, at both widths
and in both colour schemes.
"""
import json
import os
import pathlib
import subprocess

from . import ROOT
from .server import ADMIN, PASSWORD
from .waiting import PATIENCE


class Browser:
    def __init__(self):
        self.driver = subprocess.Popen(["node", ROOT / "tests/e2e/browser/driver.mjs"], text=True,
                                       encoding="utf-8", stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def call(self, command, *arguments):
        __tracebackhide__ = True
        print(json.dumps({"command": command, "arguments": arguments}), file=self.driver.stdin, flush=True)
        line = self.driver.stdout.readline()
        assert line, "the browser's driver has ended; has `scripts/setup test` been run?"
        answer = json.loads(line)
        if "error" in answer:
            raise AssertionError(answer["error"])
        return answer["value"]

    def close(self):
        self.driver.communicate(timeout=PATIENCE)


class Page:
    """One visitor. Any error in the console fails the test, unless the test expects it."""

    def __init__(self, browser):
        self.browser, self.tolerated = browser, []
        self.begin()

    def __getattr__(self, command):
        return lambda *arguments: self.browser.call(command, *arguments)

    def log_in(self, url, user=ADMIN):
        self.open(url)
        self.fill("User name", user)
        self.fill("Password", PASSWORD)
        self.press("Enter")
        self.sees(user)

    def check(self, view):
        """Asserts that axe-core finds nothing in what is on show, and that it fits a phone."""
        if folder := os.environ.get("SCREENSHOTS"):
            self.photograph(str(pathlib.Path(folder, view).resolve()))
        assert self.faults() == [], view

    def was_refused(self, *statuses):
        """Chromium logs each refused request as an error, also one that the page expects."""
        errors = self.take_errors()
        assert len(errors) == len(statuses), errors
        assert all(f"status of {status}" in error for status, error in zip(statuses, errors)), errors

    def tolerate(self, text):
        """For requests that the page makes by itself, and that may be under way when their subject goes."""
        self.tolerated.append(text)

    def focus(self):
        return self.evaluate("document.activeElement.ariaLabel ?? document.activeElement.innerText")

    def close(self):
        errors = [error for error in self.take_errors() if not any(text in error for text in self.tolerated)]
        self.end()
        assert not errors, "\n".join(errors)
