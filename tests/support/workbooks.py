"""Writes the tests' workbooks, with openpyxl."""

import zipfile

from openpyxl import Workbook

HEADER = ["Job", "Duration", "Size", "Due date"]
JOBS = [["wing", 1.5, 6, 2], ["Flügel", 0.1 + 0.2, 4, 1250], [7, 2, 0.5, -3]]


def save(name, sheets, epoch=None):
    book = Workbook()
    book.remove(book.active)
    book.epoch = epoch or book.epoch
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)


def save_with_sheet(name, pieces):
    """A workbook with these pieces of XML as its sheet."""
    save("sound.xlsx", {"Jobs": [HEADER, *JOBS]})
    with (
        zipfile.ZipFile("sound.xlsx") as old,
        zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for part in old.namelist():
            with new.open(part, "w") as file:
                file.writelines(pieces if part.endswith("sheet1.xml") else [old.read(part)])
