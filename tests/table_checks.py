"""Has real programs write seeded tables and JSON, and finds every letter once, under the right id.

Needs the binaries and Miller on PATH, openpyxl and XlsxWriter. An argument is the number of seeds.
"""

import csv
import datetime
import json
import random
import subprocess
import sys
import tempfile
import zipfile
from collections import defaultdict
from functools import partial
from pathlib import Path

import openpyxl
import xlsxwriter

PIECES = [
    *[
        "雨が降った。",
        "店は近い",
        "The room was small.",
        "Good, but slow",
        "7",
        "3, 4",
        "a;b",
        "=1+1",
    ],
    *['"', '""', '"Never again', 'he said."', '"Fine."', 'a 12" pan', '"yes", and', ',"', '",'],
    *["C:\\temp", "\\", "'", "x < y", "R&D", "# 1", "EOS", "NaN", "[1]", "{a}", "😀"],
    *[",", ", ", " ", "\t", "\n", "\r\n", "\n\n"],
]


def records(rng, banned=""):
    pieces = [piece for piece in PIECES if not set(piece) & set(banned)]
    prefix, rows = rng.choice(["", "R_"]), []
    for number in range(1, rng.choice([30, 80, 400])):
        first, second = ("".join(rng.choices(pieces, k=rng.randrange(5))) for _ in range(2))
        rows.append([f"{prefix}{number}", first, rng.randrange(6), second])
    return rows


def write_csv(path, rows, encoding="utf-8", **dialect):
    with path.open("w", newline="", encoding=encoding) as file:
        csv.writer(file, **dialect).writerows(rows)


def write_unquoted(path, rows):
    path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))


def write_json(path, rows, **layout):
    objects = [dict(zip(rows[0], row, strict=True), n=float("nan")) for row in rows[1:]]
    lines = (json.dumps(own) + "\n" for own in objects)
    path.write_text(json.dumps(objects, **layout) if layout else "".join(lines))


def write_by_miller(path, rows, flags):
    objects = json.dumps(
        [dict(zip(rows[0], row, strict=True)) for row in rows[1:]], ensure_ascii=False
    )
    path.write_bytes(
        subprocess.check_output(["mlr", "--ijson", *flags, "cat"], input=objects.encode())
    )


def write_by_openpyxl(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell in (cell for row in book.active for cell in row if cell.data_type == "f"):
        cell.data_type = "s"
    book.save(path)


def write_by_xlsxwriter(path, rows, **options):
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False, **options}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)


# Each writer's file, what it cannot hold, and whether it may go without a header.
WRITERS = [
    ("excel.csv", write_csv, "", True),
    ("marked.csv", partial(write_csv, encoding="utf-8-sig", quoting=csv.QUOTE_ALL), "", True),
    ("semicolons.csv", partial(write_csv, delimiter=";", lineterminator="\n"), "\r", False),
    ("words.csv", partial(write_csv, quoting=csv.QUOTE_NONNUMERIC), "", True),
    ("spark.csv", partial(write_csv, doublequote=False, escapechar="\\"), "", True),
    ("escaped.csv", partial(write_csv, quoting=csv.QUOTE_NONE, escapechar="\\"), "\r", False),
    ("excel.tsv", partial(write_csv, dialect="excel-tab", encoding="utf-16"), "", True),
    ("unquoted.tsv", write_unquoted, "\t\r\n", True),
    ("miller.csv", partial(write_by_miller, flags=["--ocsv"]), "", False),
    ("miller.json", partial(write_by_miller, flags=["--ojson"]), "", False),
    ("python.jsonl", write_json, "", False),
    ("python.json", partial(write_json, ensure_ascii=False), "", False),
    ("indented.json", partial(write_json, indent=2), "", False),
    ("openpyxl.xlsx", write_by_openpyxl, "", True),
    ("shared.xlsx", write_by_xlsxwriter, "", True),
    ("inline.xlsx", partial(write_by_xlsxwriter, constant_memory=True), "", True),
]


def tokenize(path, *flags):
    command = ["tokenize", "--keys", "doc,text", path, *flags]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return [json.loads(line) for line in done.stdout.split("\n") if line], done


def check_writer(folder, seed, name, write, banned, may_lack_header):
    rng = random.Random(f"{seed} {name}")
    rows, has_header = records(rng, banned), not may_lack_header or rng.random() < 0.7
    write(folder / name, [["id", "good", "stars", "bad"]] * has_header + rows)
    fields, key = (["good", "bad"], "id") if has_header else (["2", "4"], "1")
    sentences, done = tokenize(folder / name, "--keep", key, *(f"--field={own}" for own in fields))
    found = defaultdict(str)
    for sentence in sentences:
        found[sentence["doc"][key], sentence["doc"]["field"]] += "".join(sentence["text"].split())
    cells = {
        (row[0], own): "".join(text.split())
        for row in rows
        for own, text in zip(fields, row[1::2], strict=True)
    }
    wrong = [(place, text, found[place]) for place, text in cells.items() if text != found[place]]
    assert (done.returncode, wrong[:3], len(found)) == (0, [], len(cells)), (
        seed,
        name,
        wrong[:3],
        done.stderr,
    )


def check_workbooks(folder):
    book, path = openpyxl.Workbook(), folder / "two.xlsx"
    book.active.append(["memo"])
    sheet = book.create_sheet("回答")
    for row in [["調査"], [], ["ID", "日", "感想"], [7, datetime.date(2024, 4, 1), "雨だ。"]]:
        sheet.append(row)
    book.save(path)
    for name in ["回答", "2"]:
        sentences, _ = tokenize(path, "--sheet", name, "--field", "感想", "--keep", "日")
        assert sentences == [
            {"doc": {"number": 1, "id": "7", "日": "2024-04-01"}, "text": "雨だ。"}
        ]
    assert "only the first of the sheets `Sheet`, `回答`" in tokenize(path)[1].stderr
    assert "no sheet is named `x`" in tokenize(path, "--sheet", "x")[1].stderr
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * (120 << 20))
    assert "unpacks to more than 100 MB" in tokenize(path)[1].stderr


if __name__ == "__main__":
    seeds = int(sys.argv[1]) if sys.argv[1:] else 12
    with tempfile.TemporaryDirectory() as temporary:
        check_workbooks(Path(temporary))
        for seed in range(seeds):
            for writer in WRITERS:
                check_writer(Path(temporary), seed, *writer)
    print(f"every letter was found in {seeds * len(WRITERS)} tables")
