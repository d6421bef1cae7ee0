"""The fixtures of the web page's tests."""
import contextlib

import pytest
from harness.browser import Browser, Page


@pytest.fixture(scope="session")
def browser():
    with contextlib.closing(Browser()) as chromium:
        yield chromium


@pytest.fixture
def page(browser):
    """Name it after the server's fixture, so that the page closes while the server still answers."""
    with contextlib.closing(Page(browser)) as visitor:
        yield visitor
