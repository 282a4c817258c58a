import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("Chromium is not on the PATH")
    quiet = ["quic", "gpu", "background-networking", "component-update", "sync"]
    with sync_playwright() as playwright:
        flags = [f"--disable-{name}" for name in quiet]
        yield playwright.chromium.launch(executable_path=os.fspath(path), args=flags)


@pytest.fixture
def opened(browser):
    """Opens a report, offline. The test fails if the page complains, or asks for anything."""
    contexts, complaints = [], []

    def note(request):
        if not request.url.startswith(("data:", "blob:")):
            complaints.append(request.url)

    def open_page(report, fragment="", **options):
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.goto(report.as_uri() + fragment)
        page.on("request", note)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not complaints
