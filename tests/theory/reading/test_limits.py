import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from maxcheck.theory import LimitError, limits, parse_matrix, read_matrix


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: "[1e999999999]", "row 1, column 1: '1e999999999' has more than 20,000 digits, which is the limit"),
        (
            lambda: " ".join(f"{k}e19000" for k in range(1, 999)),
            "row 1, column 529: the long numbers of a matrix may have 10,000,000 digits in all",
        ),
        (lambda: "[" * 10_000 + "1" + "]" * 10_000, "row 1, column 1: brackets are nested too deeply for a matrix"),
        (lambda: '{"A": ' + "[" * 10_000 + "]" * 10_000 + "}", "the JSON is nested too deeply for a matrix"),
        (
            lambda: "%%MatrixMarket matrix coordinate real general\n1000000000 1000000000 1\n1 1 1",
            "the matrix is 1,000,000,000 x 1,000,000,000, and the limit is 1,000,000 rows or columns",
        ),
        (
            lambda: "%%MatrixMarket matrix coordinate real general\n9999 9999 99999999\n1 1 1",
            "the matrix has 99,999,999 entries, and the limit is 4,000,000",
        ),
        (
            lambda: "%%MatrixMarket matrix array real general\n9999 9999\n1",
            "the matrix has 99,980,001 entries, and the limit is 4,000,000",
        ),
        (lambda: ("0," * 2500 + "\n") * 2500, "there are more than 4,000,000 entries or lines, which is the limit"),
        (
            lambda: "[" + ("0 " * 2001 + ";") * 2000 + "]",
            "there are more than 4,000,000 entries or lines, which is the limit",
        ),
        (lambda: "9" * 2_000_000, "an entry, or the gap between two, may have at most 1,000,000 characters"),
        (lambda: "[" + "1;" * 2_000_000 + "]", "a matrix may have 1,000,000 rows, and this one has more"),
        (lambda: "1\n" * 2_000_000, "a table may have 1,000,000 rows, and this one has more lines"),
    ],
)
def test_text_past_a_limit(make, message, refusal):
    assert refusal(LimitError, parse_matrix, make()) == message


def test_files_past_a_limit(workbook, refusal):
    with open("big.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": (10**5, 10**5)})
    assert (
        refusal(LimitError, read_matrix, "big.npy")
        == "big.npy: the matrix has 10,000,000,000 entries, and the limit is 4,000,000"
    )
    for padding, message in {
        bytes(limits.WORKBOOK_BYTES): "the workbook unpacks to more than 50,000,000 bytes, which is the limit",
        b"<c/>" * limits.WORKBOOK_ELEMENTS: "the workbook has more than 2,500,000 XML elements; save it as CSV",
    }.items():
        with zipfile.ZipFile(workbook(A=[[1]]), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("xl/padding.xml", padding)
        assert refusal(LimitError, read_matrix, "book.xlsx") == f"book.xlsx: {message}"
    far = openpyxl.Workbook()
    far.active["XFD1048576"] = 1
    far.save("far.xlsx")
    assert refusal(LimitError, read_matrix, "far.xlsx") == (
        "far.xlsx: a workbook may span 4,000,000 cells and 1,000,000 rows; delete what lies far from the matrix"
    )


def from_file(text):
    Path("a").write_text(text)
    return read_matrix("a")


@pytest.mark.parametrize(
    ("limit", "size", "read", "text", "cause"),
    [
        ("FILE_BYTES", 5, parse_matrix, "[1 2]", "the text of a matrix may have at most 4 characters"),
        ("FILE_BYTES", 5, from_file, "[1 2]", "a: it has more than 4 bytes, which is the limit"),
        ("VERTICES", 3, parse_matrix, "[1 2 3]", "a matrix may have 2 columns, and row 1 has more"),
        ("VERTICES", 3, parse_matrix, "[[1], [2], [3]]", "the matrix is 3 x 1, and the limit is 2 rows or columns"),
        ("VERTICES", 3, parse_matrix, "1,2,3", "the matrix is 1 x 3, and the limit is 2 rows or columns"),
        ("VERTICES", 3, parse_matrix, "[1" + "; " * 5 + "]", "a matrix may have 2 rows, and this one has more"),
        ("VERTICES", 3, parse_matrix, "1" + "\n" * 103, "a table may have 2 rows, and this one has more lines"),
        (
            "VERTICES",
            3,
            parse_matrix,
            '{"A": [[1]], "B": [' + "{}, " * 98 + "{}]}",
            "a matrix may have 2 rows, and the JSON has more lists than that",
        ),
        ("DENSE_ENTRIES", 6, parse_matrix, "1,2,3\n4,5,6", "the matrix has 6 entries, and the limit is 5"),
        (
            "LONG_DIGITS",
            996,
            parse_matrix,
            "1e500,2e500,1e400",
            "row 1, column 2: the long numbers of a matrix may have 995 digits in all",
        ),
    ],
)
def test_a_limit_is_the_last_size_that_is_read(limit, size, read, text, cause, monkeypatch, refusal):
    due = read(text)
    monkeypatch.setattr(limits, limit, size)
    assert read(text) == due
    monkeypatch.setattr(limits, limit, size - 1)
    assert refusal(LimitError, read, text) == cause


@pytest.mark.parametrize(("limit", "size"), [("VERTICES", 3), ("DENSE_ENTRIES", 6)])
def test_the_span_of_a_workbook(limit, size, workbook, monkeypatch, refusal):
    name = workbook(A=[[1, 2]] * 3)
    monkeypatch.setattr(limits, limit, size)
    assert read_matrix(name).shape == (3, 2)
    monkeypatch.setattr(limits, limit, size - 1)
    assert "a workbook may span" in refusal(LimitError, read_matrix, name)


def test_a_workbook_may_unpack_to_the_limit(workbook, monkeypatch):
    with zipfile.ZipFile(workbook(A=[[1]])) as archive:
        monkeypatch.setattr(limits, "WORKBOOK_BYTES", sum(member.file_size for member in archive.infolist()))
    assert read_matrix("book.xlsx").shape == (1, 1)


def test_long_text_is_counted_before_it_is_split(monkeypatch, refusal):
    n = 110
    monkeypatch.setattr(limits, "CELL_CHARACTERS", 100)
    monkeypatch.setattr(limits, "DENSE_ENTRIES", n * n)

    def texts(n):
        names = [f"v{k}" for k in range(n)]
        yield "\n".join(["," + ",".join(names), *(name + ",1" * n for name in names)])
        yield "[" + ("1 " * n + ";") * n + "]"
        yield "[" + ("[" + "1,\n" * n + "],\n") * n + "]"
        yield r"\begin{pmatrix}" + ("&".join([r"\frac{1}{2}"] * n) + "\\\\") * n + r"\end{pmatrix}"
        lines = "".join(f"{i + 1} {j + 1} 1\n" for i in range(n) for j in range(n))
        yield f"%%MatrixMarket matrix coordinate real general\n{n} {n} {n * n}\n{lines}"

    for fitting, large in zip(texts(n), texts(150), strict=True):
        assert parse_matrix(fitting).shape == (n, n)
        assert refusal(LimitError, parse_matrix, large).startswith("there are more than 12,100 entries or lines")
    for filler in "1 ":
        assert parse_matrix(f"[2,\t{filler * 90}1]" + "\n" * 20).shape == (1, 2)
        assert "at most 100 characters" in refusal(LimitError, parse_matrix, f"[2,{filler * 100}1]")
