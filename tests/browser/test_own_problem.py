"""Lesson 13 in real JupyterLab: from the template to a timetable, by way of a user's mistakes."""

import openpyxl
from playwright.sync_api import expect

PATIENT = {"timeout": 120_000}
MARKUP = "<b>$x$</b> & Sons"


def test_a_workbook_goes_up_and_a_timetable_comes_down(lab, tmp_path):
    page = lab.run("13")
    desk = page.locator(".mdhvrp-desk").first
    message, solve = desk.locator(".mdhvrp-message"), desk.get_by_role("button", name="Solve")

    def download(words):
        with page.expect_download() as started:
            desk.get_by_role("link", name=words).click()
        started.value.save_as(tmp_path / started.value.suggested_filename)
        return openpyxl.load_workbook(tmp_path / started.value.suggested_filename)

    def upload(book):
        book.save(tmp_path / "mine.xlsx")
        with page.expect_file_chooser() as chooser:
            desk.get_by_role("button", name="Upload").click()
        chooser.value.set_files(tmp_path / "mine.xlsx")

    solve.click()
    expect(message).to_contain_text("press Upload first", **PATIENT)

    book = download("Download the template")
    book["customers"].append([MARKUP, 1, -6, "<i>lots</i>"])
    upload(book)
    expect(message).to_contain_text("row 9, column 'demand': '<i>lots</i>'", **PATIENT)

    book["customers"]["D9"], book["customers"]["D1"] = 3, "Trays"
    upload(book)
    expect(desk.get_by_role("alert")).to_contain_text("demand=Trays", **PATIENT)
    desk.get_by_label("demand", exact=True).select_option(label="Trays")
    expect(message).to_contain_text("8 customers", **PATIENT)
    expect(desk).to_contain_text("load('mine.xlsx', columns={'customers.demand': 'Trays'})")
    expect(desk.get_by_alt_text("A map of 8 customers")).to_be_visible(**PATIENT)
    assert not lab.overflowing(".mdhvrp-desk")

    desk.get_by_role("spinbutton").fill("1")
    solve.press("Enter")
    expect(message).to_contain_text("routes: feasible", **PATIENT)
    expect(desk.get_by_alt_text("keeps every rule")).to_be_visible(**PATIENT)
    assert not lab.overflowing(".mdhvrp-desk")
    expect(message).to_contain_text(MARKUP)
    stops = {row[3] for row in download("Download the timetable")["timetable"].values}
    assert stops >= {row[0] for row in list(book["customers"].values)[1:]} >= {MARKUP, "Café"}

    # A timetable must not outlive the problem that it was made for.
    book["customers"]["D9"] = 99
    upload(book)
    expect(desk.get_by_role("link", name="Download the timetable")).to_have_count(0, **PATIENT)
    solve.click()
    expect(desk.get_by_role("alert")).to_contain_text("99", **PATIENT)
