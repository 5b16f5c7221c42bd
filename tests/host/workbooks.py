"""Writes the tests' workbooks into the current folder, with openpyxl."""

import sys
import zipfile
from datetime import date, datetime, time, timedelta

from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

HEADER = ["Job", "Duration", "Size", "Due date"]
JOBS = [["wing", 1.5, 6, 2], ["Flügel", 0.1 + 0.2, 4, 1250], [7, 2, 0.5, -3]]
DATED = [
    ["wing", timedelta(minutes=90), 6, datetime(2027, 3, 4, 8, 20)],
    ["spar", time(0, 45), 4, date(2027, 3, 5)],
]


def save(name, sheets, epoch=None):
    book = Workbook()
    book.remove(book.active)
    book.epoch = epoch or book.epoch
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)


def with_sheet(name, pieces):
    """jobs.xlsx with other XML as its sheet."""
    with (
        zipfile.ZipFile("jobs.xlsx") as old,
        zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for part in old.namelist():
            with new.open(part, "w") as file:
                file.writelines(pieces if part.endswith("sheet1.xml") else [old.read(part)])


save("jobs.xlsx", {"Jobs": [HEADER, *JOBS]})
if sys.argv[1:] == ["bomb"]:
    with_sheet("bomb.xlsx", [b"<a>", *[b"<b/>" * (1 << 18)] * 520, b"</a>"])
    sys.exit()
shifted = [[None, *row] for row in (HEADER, *JOBS)]
save(
    "titled.xlsx",
    {"Notes": [["see the plan"]], "Plan": [["Week 9"], ["Capacity", 10], [], *shifted]},
)
save("two.xlsx", {"March": [HEADER, JOBS[0]], "April": [HEADER, *JOBS]})
save("dated.xlsx", {"Jobs": [HEADER, *DATED]})
save("mac.xlsx", {"Jobs": [HEADER, *DATED]}, CALENDAR_MAC_1904)
save("formula.xlsx", {"Jobs": [HEADER, ["wing", "=1+1", 1, 1]]})
with_sheet("entity.xlsx", [b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'])
with_sheet("deep.xlsx", [b"<a>" * 100])
