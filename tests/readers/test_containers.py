"""Archives and workbooks."""

import gzip
import io
import zipfile
from datetime import datetime, time

import pytest
from openpyxl import Workbook
from support import clock, from_text

from skerry import SkerryError
from skerry.readers import archives


def hours(*numbers):
    return "time_utc,load_mw\n" + "\n".join(f"2024-01-01 {n:02}:00,{n}" for n in numbers)


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def workbook(**sheets):
    book, content = Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def test_a_zip_of_overlapping_files_is_one_series_and_nothing_is_unpacked_beside_it(tmp_path):
    members = {"../b.csv.gz": gzip.compress(hours(1, 2, 3).encode()), "a.csv": hours(0, 1)}
    members |= {"README.txt": "Hello", "__MACOSX/._a.csv": "\0"}
    (tmp_path / "in").mkdir()
    assert from_text(tmp_path / "in", zipped(members))["load_mw"].values.tolist() == [0, 1, 2, 3]
    assert {path.name for path in tmp_path.rglob("*")} == {"in", "data.csv"}


def test_a_fault_in_an_archive_names_its_member(tmp_path):
    with pytest.raises(SkerryError, match=r"data.csv/b.csv: line 3 has 'x'"):
        from_text(
            tmp_path, zipped({"a.csv": hours(0, 1), "b.csv": hours(2, 3, 4).replace(",3", ",x")})
        )


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a.csv": content})])
def test_an_archive_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(archives, "MAX_BYTES", 100_000)
    with pytest.raises(SkerryError, match="more than the limit"):
        from_text(tmp_path, pack(b"0" * 100_001))


def test_a_workbook_is_read_past_its_title_and_its_notes(tmp_path):
    rows = [["Our island"], [], ["Date", "Time", "Load (kW)"]]
    rows += [
        [datetime(2024, 1, 2), time(0), 1500.5],
        [datetime(2024, 1, 2), time(0, 59, 59, 999_000), 2000],
    ]
    content = workbook(About=[["Made up"]], Data=[*rows, [], ["Total", None, 3500.5]])
    data = from_text(tmp_path, content, timezone="UTC")
    assert clock(data) == ["02 00:00", "02 01:00"]
    assert data["load"].values.tolist() == [1.5005, 2]


def test_a_workbook_with_two_tables_needs_a_sheet(tmp_path):
    def table(load):
        return [["time_utc", "load_mw"], *([datetime(2024, 1, 1, hour), load] for hour in (0, 1))]

    content = workbook(North=table(1), South=table(2))
    with pytest.raises(
        SkerryError, match=r"North, South all hold tables. Name one in inputs.x.sheet"
    ):
        from_text(tmp_path, content)
    assert from_text(tmp_path, content, sheet="south")["load_mw"].values.tolist() == [2, 2]
