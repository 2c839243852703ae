"""Workbooks of Excel 97 and of LibreOffice."""

import io
import zipfile
from pathlib import Path

import pytest

from mdhvrp_lite import InputError, describe, load

HERE = Path(__file__).parent


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(row if row.startswith("<table:table-row") else line(row) for row in rows)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def line(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def cells(*values, kind=None, repeats=1):
    def cell(value):
        own = kind or ("string" if isinstance(value, str) else "float")
        attribute = "value" if own == "float" else f"{own}-value"
        return (
            f'<table:table-cell office:value-type="{own}" office:{attribute}="{value}" '
            f'table:number-columns-repeated="{repeats}"/>'
        )

    return "".join(map(cell, values))


def test_an_xls_with_a_title_times_an_error_a_merged_cell_and_a_hidden_sheet():
    reading = describe(HERE / "monday.xls")
    found = [(c.id, c.demand, c.latest) for c in reading.problem.customers]
    assert found == [("Café", 1.125, 510), ("7", 2, 1680), ("c", 0, 7.45 * 1440)]
    assert [(v.depot, v.capacity) for v in reading.problem.vehicles] == [("E", 5), ("E", 9)]
    said = "\n".join(reading.warnings)
    for words in ("'demand' is empty in row 7", "holds 7.45 days", "'vehicles' is hidden"):
        assert words in said


@pytest.mark.parametrize(
    ("stored", "minutes"), [("PT08H30M00S", 510), ("PT28H00M00S", 1680), ("PT178H48M00S", 10728)]
)
def test_an_ods_time_cell(stored, minutes):
    last = cells("a", 3, 4) + cells(stored, kind="time")
    reading = describe(ods(cells("id", "x", "y", "latest"), cells("depot", 0, 0), last))
    assert reading.problem.customers[0].latest == minutes
    assert any("holds 7.45 days" in warning for warning in reading.warnings) == (minutes > 1680)


def test_an_ods_that_is_too_long_is_refused():
    with pytest.raises(InputError, match="more than 5,000 rows"):
        load(ods(cells("x", "y"), line(cells(1, 1), repeats=6000)))


@pytest.mark.parametrize("name", ["old-excel.xls", "libreoffice.ods"])
def test_a_workbook_cut_short_is_refused(name):
    data = (HERE / "kept" / name).read_bytes()
    for size in range(8, len(data) // 2, 211):
        with pytest.raises(InputError, match="is damaged"):
            load(data[:size])
