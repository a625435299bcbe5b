import datetime
import io
import re
import zipfile
from fractions import Fraction

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.sparse

from maxcheck.theory import InputError, LimitError, Matrix, limits
from maxcheck.theory.reading import as_matrix, decode_text, parse_matrix, read_argument, read_matrix

A = Matrix([[2, "1/10"], [0, 3]])
ROWS = [[2, 0.1], [0, 3]]


@pytest.fixture(autouse=True)
def empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    return "book.xlsx"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_newlines(encoding, newline):
    text = ",Köln,Liège\nKöln,2,0.1\nLiège,·,3\n"
    assert decode_text(text.replace("\n", newline).encode(encoding), "a.csv") == text


@pytest.mark.parametrize("data", [b"\x89PNG\r\n\x1a\n\0\0", b"\xef\xbb\xbf\xff", b"\xff\xfe1", b"1,\x81"])
def test_what_is_not_text_is_refused(data):
    with pytest.raises(InputError, match=r"a\.csv is not text"):
        decode_text(data, "a.csv")


def test_an_argument_is_a_file_or_text_or_standard_input(tmp_path, monkeypatch):
    (tmp_path / "my [1] matrix").write_text("2,0.1\n0,3")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("2;0,1\r\n0;3".encode("utf-16"))))
    assert read_argument("my [1] matrix") == read_argument("[2 0.1; 0 3]") == read_argument("-") == A
    assert Matrix(tmp_path / "my [1] matrix") == A


@pytest.mark.parametrize("name", ["a.csv", "1.csv", "data/a", "A", "run 1", "copy (2).xlsx", "b.xlsx#B", r"C:\x\a.txt"])
def test_a_mistyped_file_name(name):
    with pytest.raises(InputError, match=re.escape(f"{name}: there is no such file")):
        read_argument(name)


def test_messages_name_the_file(tmp_path):
    (tmp_path / "a.csv").write_text("1,x\n2,3")
    (tmp_path / "a.xls").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(100))
    (tmp_path / "a.xlsx").write_bytes(b"PK\x03\x04 cut off")
    (tmp_path / "a.mtx").write_text("2 2 1\n1 1 5")
    causes = {"a.csv": "row 1, column 2", "a.xls": "it is an old", "a.xlsx": "this is not a readable xlsx"}
    for name, cause in (causes | {".": "cannot read it", "a.mtx": "line 1 must begin"}).items():
        with pytest.raises(InputError, match=f"^{name}: {cause}"):
            read_argument(name)


def test_workbooks():
    read = read_matrix(
        workbook(costs=[["Costs"], [], [None, None, "b", "a"], [None, "a", 0.1, 2], [None, "b", "3", 0]])
    )
    assert (read, read.labels) == (A, ("a", "b"))
    assert read_argument(workbook(A=[[1]], B=ROWS) + "#B") == A
    assert read_matrix(workbook(notes=[["See the next sheet"]], B=ROWS)) == A


@pytest.mark.parametrize(
    ("sheets", "suffix", "message"),
    [
        (
            {"A": [[1]], "B": [[2]]},
            "",
            "book.xlsx: the workbook has the sheets 'A', 'B'; choose one by adding #NAME to the file name",
        ),
        ({"A": [[1]]}, "#C", "book.xlsx#C: there is no such sheet; the workbook has 'Sheet', 'A'"),
        (
            {"A": [[1, datetime.date(2024, 1, 4)], [1, 2]]},
            "",
            "book.xlsx: row 1, column 2: '2024-01-04' is a date; format the cell as text if it was typed as a fraction",
        ),
        ({"A": [[1, 2], [3, None]]}, "", "book.xlsx: row 2, column 2: this row has 1 entry, and row 1 has 2"),
        (
            {"A": [[1, 2], ["=A1", "=B1"]]},
            "",
            "book.xlsx: row 2, column 1: the formula has no stored value; open the workbook in a spreadsheet and "
            "save it",
        ),
        ({"A": []}, "", "book.xlsx: it is empty, and a matrix needs at least one row and one column"),
    ],
)
def test_refused_workbooks(sheets, suffix, message, refusal):
    assert refusal(InputError, read_matrix, workbook(**sheets) + suffix) == message


@pytest.mark.parametrize("dtype", ["float16", "float32", ">f8", "U5"])
def test_npy_files(dtype):
    np.save("a.npy", np.asfortranarray(np.array(ROWS, dtype=dtype)))
    assert read_matrix("a.npy") == A


def test_pickles_are_not_loaded():
    np.save("a.npy", np.array(ROWS, dtype=object))
    with pytest.raises(InputError, match="pickled objects"):
        read_matrix("a.npy")


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "make",
    [
        np.array,
        np.matrix,
        np.float32,
        pd.DataFrame,
        scipy.sparse.csr_array,
        scipy.sparse.dok_matrix,
        lambda rows: list(np.float32(rows)),
        lambda rows: np.array([[Fraction(str(x)) for x in row] for row in rows]),
        lambda rows: pd.DataFrame(rows).astype(str),
        lambda rows: pd.DataFrame(rows).convert_dtypes(),
        lambda rows: pd.DataFrame(rows, index=["a", "b"], columns=["a", "b"])[["b", "a"]],
        lambda rows: nx.from_numpy_array(np.array(rows), create_using=nx.DiGraph),
    ],
)
def test_objects(make):
    assert Matrix(make(ROWS)) == A


def test_one_axis_is_a_column():
    series = Matrix(pd.Series({"a": 1, "b": 2}))
    assert Matrix([1, 2]) == Matrix(np.array([1, 2])) == series == Matrix([[1], [2]])
    assert series.labels == ("a", "b")


def test_a_frame_keeps_whole_numbers_beside_floats():
    assert Matrix(pd.DataFrame({"a": [2**60 + 1], "b": [0.5]})).tolist() == [[2**60 + 1, Fraction(1, 2)]]


def test_a_sparse_matrix_tells_a_stored_0_from_an_absent_entry():
    sparse = scipy.sparse.csr_array(([0.0, -1.5], ([0, 1], [0, 0])), shape=(2, 2))
    assert Matrix(sparse, "max-plus") == Matrix("[0 ε; -3/2 ε]", "max-plus")


def test_graphs(algebra):
    unweighted = Matrix(nx.Graph([("b", "a")]), algebra)
    assert unweighted == Matrix([["ε", algebra.one], [algebra.one, "ε"]], algebra)
    assert unweighted.labels == ("b", "a")
    parallel = nx.MultiDiGraph([(0, 0, {"weight": 2}), (0, 0, {"weight": 5})])
    assert Matrix(parallel, algebra)[0, 0] == (5 if algebra.maximizing else 2)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (np.array([[1, np.nan]]), "row 1, column 2: 'nan' is not a number; for the zero, write 0 or ε"),
        (np.ma.masked_equal([[1, 2]], 2), "row 1, column 2: 'None' is not a number; for the zero, write 0 or ε"),
        (np.ma.masked_equal(np.float32([[1, 2]]), 2), "row 1, column 2: '--' is not a number"),
        (np.zeros((2, 2, 2)), "a matrix has one or two axes, and this array has 3"),
        (np.zeros((0, 2)), "a matrix needs at least one row and one column"),
        (np.array([[1j]]), "an array of complex128 does not hold real numbers"),
        (pd.DataFrame({"a": [1, pd.NA]}), "row 2, column 1: <NA> is not a number"),
        (
            scipy.sparse.csr_array([[0, -1]]),
            "row 1, column 2: -1 is negative, so it is not in max-times; did you mean --algebra max-plus?",
        ),
        (
            nx.DiGraph([("a", "b", {"weight": 2}), ("b", "a", {})]),
            "row 2, column 1: the edge from 'b' to 'a': it has no weight, and other edges have one",
        ),
        ([[1, 2], 3], "row 2, column 1: this is a single entry, and other rows are lists"),
        ({1: 2}, "cannot read a matrix from an object of type dict"),
        (Matrix([[1]], "min-plus"), "this is a min-plus matrix, and a max-times one is needed"),
    ],
)
def test_refused_objects(source, message, refusal):
    assert refusal(InputError, as_matrix, source, "max-times") == message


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


def test_files_past_a_limit(monkeypatch):
    with open("big.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": (10**5, 10**5)})
    with zipfile.ZipFile(workbook(A=ROWS), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(limits.WORKBOOK_BYTES))
    far = openpyxl.Workbook()
    far.active["XFD1048576"] = 1
    far.save("far.xlsx")
    for name, message in {"big.npy": "10,000,000,000 entries", "book.xlsx": "unpacks", "far.xlsx": "may span"}.items():
        with pytest.raises(LimitError, match=message):
            read_matrix(name)
    with zipfile.ZipFile(workbook(A=ROWS), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", b"<c/>" * limits.WORKBOOK_ELEMENTS)
    with pytest.raises(LimitError, match="XML elements"):
        read_matrix("book.xlsx")
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    with pytest.raises(LimitError, match="more than 100 bytes"):
        read_matrix("big.npy")
