"""Pages opened from disk in Debian's headless Chromium."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

LAPTOP = {"width": 1366, "height": 768}


@contextmanager
def chromium():
    if not (program := shutil.which("chromium")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Install Debian's chromium.")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def opened(browser, path):
    """A page that may ask for nothing but files, and may log no error."""
    context, problems = browser.new_context(viewport=LAPTOP, offline=True), []
    page, local = context.new_page(), ("file:", "data:", "blob:")
    page.on("request", lambda asked: asked.url.startswith(local) or problems.append(asked.url))
    page.on("requestfailed", lambda asked: problems.append(asked.url))
    page.on("console", lambda said: said.type != "error" or problems.append(said.text))
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("dialog", lambda dialog: problems.append(dialog.message))
    try:
        page.goto(path.as_uri())
        yield page
    finally:
        context.close()
    assert problems == []
