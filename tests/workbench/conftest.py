"""One browser and one server with the demo for all tests. Each test has a page of its own."""

import shutil

import pytest

from tests.workbench.pages import PATIENCE, Visitor, serving


@pytest.fixture(scope="package")
def browser():
    """For this folder only: while Playwright is on, no other event loop can run."""
    api = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("Chromium is not installed")
    api.expect.set_options(timeout=PATIENCE)
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="package")
def demo_url(browser, _demo_store, tmp_path_factory):
    store = shutil.copytree(_demo_store, tmp_path_factory.mktemp("workbench") / "store")
    with serving(store) as url:
        yield url


@pytest.fixture
def visit(browser):
    """`visit(url)` gives a visitor. The test fails if the page logs an error or opens an alert."""
    visitors = []

    def start(url, **options):
        visitors.append(Visitor(browser.new_context(**options), url))
        return visitors[-1]

    yield start
    for each in visitors:
        each.page.context.close()
    assert [problem for each in visitors for problem in each.problems] == []


@pytest.fixture
def visitor(visit, demo_url):
    return visit(demo_url)
