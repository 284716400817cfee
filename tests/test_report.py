"""The HTML report, in real Chromium with no network."""

import io
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import bondplugin
from bondplugin.model.joints import BANDS
from bondplugin.reports.html import sheets
from bondplugin.reports.html.formulas import formula_html, symbol_html
from examples.ifc_builder import Builder
from tests.test_whole_models import ACTIONS, plate, timber

SAMPLES = Path(__file__).parent.parent / "ifc_samples"
FLAGS = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-background-networking"]


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if program is None:
        pytest.skip("needs Chromium on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a result's report. Any console message, dialogue or request fails the test."""
    context, complaints = browser.new_context(offline=True, viewport={"width": 1360, "height": 1400}), []

    def show(result):
        result.export(report=tmp_path / "report.html")
        page = context.new_page()
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: complaints.append(str(what)))
        page.on("request", lambda request: request.url.startswith(("file:", "data:")) or complaints.append(request.url))
        page.goto((tmp_path / "report.html").as_uri())
        page.wait_for_selector("body[data-ready]", timeout=120_000)
        return page

    yield show
    context.close()
    assert [text for text in complaints if "GPU stall due to ReadPixels" not in text] == []


def column(page, number):
    return page.locator(f"#joints tbody td:nth-child({number})").all_inner_texts()


def test_the_view_draws_and_picking_selects_in_both(show):
    from PIL import Image

    page = show(bondplugin.check(SAMPLES / "clt-house.ifc"))
    assert page.inner_text("#verdict").startswith("FAIL: 16 joints")
    assert "No design actions" in page.inner_text("#summary ul")
    canvas = page.locator("#view canvas")
    pixels = np.asarray(Image.open(io.BytesIO(canvas.screenshot())).convert("RGB")).astype(int)
    for band in ("fail", "up to 0.5", "not checked"):
        assert (np.abs(pixels - tuple(bytes.fromhex(BANDS[band][1:]))).sum(axis=2) < 8).sum() > 20, band

    index = column(page, 1).index("H3")
    x, y = page.evaluate(f"state.viewer.onScreen({index})")
    canvas.click(position={"x": x, "y": y})
    assert page.inner_text('#joints [aria-selected="true"] td') == "H3"
    page.wait_for_selector(".sheet.selected h2:has-text('H3')")
    page.click("#joints tbody tr:last-child")
    assert page.get_attribute("#view", "data-selected") == "15"


def test_filtering_sorting_and_printing(show):
    page = show(bondplugin.check(SAMPLES / "clt-house.ifc"))
    page.select_option("#status", "PASS")
    page.click('th[data-key="utilisation"]')
    ratios = [float(text) for text in column(page, 5)]
    assert (len(ratios), ratios) == (12, sorted(ratios, reverse=True))
    page.fill("#search", "hold-down h1")
    assert column(page, 1) == ["H1"] * 3
    assert len(set(column(page, 8))) == 1  # identical joints share a sheet
    pdf = page.pdf(prefer_css_page_size=True)
    size = [float(number) for number in re.search(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", pdf).groups()]
    assert size == pytest.approx([595, 842], abs=1)  # A4 in points
    assert page.locator(".sheet.printed").count() == 1


@pytest.mark.parametrize("name", ["clt-house", "steel-girder", "lap-joint", "plated-beam", "built-up-beam"])
def test_a_sheet_shows_the_way_from_inputs_to_result(show, name):
    sheet = show(bondplugin.check(SAMPLES / f"{name}.ifc")).locator(".sheet.selected")
    assert sheet.locator("svg .force").count()
    assert sheet.locator("svg .curve, svg .shade").count()
    assert sheet.locator(".working .numbers").count()
    text = sheet.inner_text()
    assert all(word in text for word in ("Bond_Joint", "measured", "Source:", "Evidence:", "Not covered"))
    assert not re.search("undefined|NaN|cannot be drawn|raised", text)


def test_later_sheets_are_unpacked_when_picked_and_a_print_without_them_says_so(show, monkeypatch):
    monkeypatch.setattr(sheets, "CHUNK", 2)
    page = show(bondplugin.check(SAMPLES / "clt-house.ifc"))
    assert page.locator(".sheet").count() == 2
    page.click("#joints tbody tr:last-child")
    page.wait_for_selector(".sheet.selected h2:has-text('H1')")
    page.pdf()
    assert "holds 3 of the" in page.text_content("#unprinted")


@pytest.mark.parametrize("name", ["<script>alert(1)</script>", 'Träger "A" & Söhne', "<!--<script><img src=x>"])
def test_users_text_stays_text(show, name):
    model = Builder(name)
    timber(model)
    plate(model, tag=name, actions=ACTIONS | {"Combination": name})
    page = show(bondplugin.check(model.file(), config={"project": {"engineer": name}}))
    for place in ("h1", ".block", "#worst td", "#joints td", ".sheet h2", ".actions td", ".sheet figure:last-child"):
        assert name in page.locator(place).first.inner_text(), place


def test_a_report_with_no_joint_or_no_model(show, tmp_path):
    model = Builder()
    timber(model)
    assert "no joint" in show(bondplugin.check(model.file())).inner_text("#verdict")
    (tmp_path / "list.csv").write_text("Mark,JointType,N [kN]\nL1,lap_joint,5\n")
    assert "NOT_CHECKED" in show(bondplugin.check(schedule=tmp_path / "list.csv")).inner_text(".sheet")


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("a / (b * c)", "a / (b · c)"),
        ("a / b * c", "(a / b) · c"),
        ("a - (b - c)", "a − (b − c)"),
        ("(-a) ** 2 + abs(b + c)", "(−a)<sup>2</sup> + |b + c|"),
        ("sqrt(a) if a < 1 else pi", "√(a) if a &lt; 1, else π"),
        ("<b>not arithmetic", "&lt;b&gt;not arithmetic"),
    ],
)
def test_typesetting_keeps_the_meaning(formula, printed):
    assert re.sub("[\x01\x02]", "", formula_html(formula)) == printed


def test_symbols():
    assert symbol_html("tau_x_d") == "<i>τ</i><sub>x,d</sub>"
