"""The report in headless Chromium, wide and narrow. Set SCREENSHOTS to a folder to see it."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from harness import AWKWARD_NAMES, CASES, main, run
from playwright.sync_api import Page, expect, sync_playwright


def pages(out: Path) -> Iterator[Page]:
    """Opens a report at two widths, and checks what must hold for any."""
    report = out / "report.html"
    assert report.stat().st_size < 20e6
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for width in [1300, 360]:
            page = browser.new_page(viewport={"width": width, "height": 800})
            faults = watch(page)
            page.goto(report.as_uri())
            broken = "[...document.images].filter(i => !i.naturalWidth).length"
            assert page.evaluate(broken) == 0
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            if folder := os.environ.get("SCREENSHOTS"):
                page.screenshot(path=f"{folder}/{out.name}-{width}.png", full_page=True)
            yield page
            assert faults == [report.as_uri()], faults


def watch(page: Page) -> list[str]:
    """Collects every request and every error."""
    seen: list[str] = []
    page.on("request", lambda request: seen.append(request.url))
    page.on("console", lambda message: seen.append(message.text))
    page.on("pageerror", lambda error: seen.append(error.message))
    return seen


def every_section(folder: Path) -> None:
    case = folder / "<u>sea & bed.toml"
    shutil.copy(CASES / "seabed2d.toml", case)
    for page in pages(run(str(case), folder / "everything")):
        titles = ["Warnings", "Model", "Wavefield", "Seismograms", "Energy", "Summary"]
        assert page.locator("h2").all_inner_texts() == titles
        assert page.locator("h1").inner_text() == "<u>sea & bed"
        assert page.locator(".label > b").all_inner_texts()[:4] == AWKWARD_NAMES
        assert "<i>well001" in page.locator(".warnings").inner_text()
        assert page.locator("u, i, b b, pre *").count() == 0
        assert page.locator("polyline").count() == 4 * 14 + 1

        frames = page.locator(".frames img")
        expect(frames).to_have_count(8)
        page.locator("input").fill("2")
        expect(page.locator("button")).to_have_text("Play")
        expect(page.locator(".frames img:visible")).to_have_count(1)
        expect(frames.nth(2)).to_be_visible()
        page.locator("button").click()
        expect(frames.nth(2)).to_be_hidden()


def three_dimensions(folder: Path) -> None:
    for page in pages(run("layers3d.toml", folder / "plain", "output={}")):
        assert page.get_by_alt_text("P speed along z, y = 10 m").is_visible()
        assert "took no snapshots" in page.inner_text("body")


def ten_thousand_receivers(folder: Path) -> None:
    line = "receiver=[{ from = [-590, -210], to = [590, -210], count = 10000 }]"
    settings = [line, "output.formats=csv", "output.interval=0.008", "solver.order=3"]
    settings += ['output.snapshots={ every = 0.005, formats = "gif" }']
    for page in pages(run("seabed2d.toml", folder / "survey", *settings)):
        assert page.get_by_alt_text("Shot gather of").count() == 14 + 1
        assert "R001 to R10000" in page.inner_text("body")


if __name__ == "__main__":
    main(every_section, three_dimensions, ten_thousand_receivers)
