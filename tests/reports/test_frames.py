import csv
import io
from dataclasses import replace

import pytest

from maxcheck.reports import coverage_frame, to_frame, witness_frame, write_report
from maxcheck.reports.frames import csv_files
from maxcheck.search import Coverage, Result, Results
from maxcheck.search.printable import printable
from maxcheck.theory import InputError, Matrix


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def test_a_row_for_each_claim(own_results):
    frame = to_frame(own_results).set_index("id")
    assert list(frame.index) == [result.id for result in own_results]
    assert frame.loc["sums", ["verdict", "n", "entries", "minimal_size"]].tolist() == ["refuted", 2, 2, True]
    assert frame.loc["squares", ["verdict", "proved_up_to"]].tolist() == ["unrefuted", 2]
    assert frame.loc["sums/converse", ["group", "parent"]].tolist() == ["converse", "sums"]
    assert frame.n.isna().tolist() == (frame.verdict != "refuted").tolist()


def test_witnesses_can_be_rebuilt_from_their_frame(own_results, algebra):
    entries = witness_frame(own_results).groupby(["id", "variable"])
    assert entries.ngroups == sum(len(result.witness or {}) for result in own_results)
    for (id, name), part in entries:
        if part.row.isna().all():
            rebuilt = algebra.number(part.value.item())
        else:
            rebuilt = Matrix(part.pivot(index="row", columns="column", values="value").values.tolist(), algebra)
        assert rebuilt == own_results[id].witness[name]


def test_counts_stay_exact_beyond_64_bits():
    coverage = (Coverage("exhaustive", 6, "{0, 1}", "none", 2**72 + 1, 3, (5, 7)), Coverage("solver", 7, "", "unknown"))
    results = Results((Result(claim="A == A", verdict="unrefuted", coverage=coverage),))
    assert coverage_frame(results).cases.tolist() == [2**72 + 1, None]
    stored = rows(csv_files(results)["coverage.csv"])
    assert [(row["cases"], row["by_hypothesis"]) for row in stored] == [(str(2**72 + 1), "5 7"), ("", "")]


@pytest.mark.parametrize("make", [to_frame, witness_frame, coverage_frame])
def test_every_source_gives_the_same_frame(make, awkward_results, tmp_path):
    write_report(awkward_results, tmp_path)
    frame = make(awkward_results)
    for source in (iter(awkward_results), tmp_path, str(tmp_path / "results.json")):
        assert make(source).equals(frame)
    assert list(make([]).columns) == list(frame.columns)
    assert not frame.partial.any() and make(replace(awkward_results, partial=True)).partial.all()


def test_other_things_are_refused():
    with pytest.raises(InputError, match="found a int"):
        to_frame([3])
    with pytest.raises(InputError, match="too large"):
        to_frame(Result(claim="A == A", verdict="unrefuted", proved_up_to=10**30))


def test_no_cell_of_text_is_a_formula(awkward_results, awkward_texts):
    tables = {name: rows(text) for name, text in csv_files(awkward_results).items()}
    due = [f"'{text}" if text in ("=1+1", "@SUM(A1)") else " ".join(text.split()) for text in awkward_texts]
    for column in ("id", "title", "source"):
        assert [row[column] for row in tables["claims.csv"]] == due
    assert not [x for table in tables.values() for row in table for x in row.values() if x.startswith(("=", "@"))]


@pytest.mark.parametrize("title", ["+1", "-1", "\t=1", "\r=1", "  =1", "\n=1", "＝1"])
def test_each_start_of_a_formula_is_quoted(title):
    results = Results((Result(claim="A == A", verdict="unrefuted", title=title),))
    assert rows(csv_files(results)["claims.csv"])[0]["title"] == f"'{printable(title)}"


@pytest.mark.parametrize(
    ("name", "make"), [("claims", to_frame), ("witnesses", witness_frame), ("coverage", coverage_frame)]
)
def test_a_csv_file_has_the_columns_and_rows_of_its_frame(own_results, name, make):
    frame, table = make(own_results), rows(csv_files(own_results)[f"{name}.csv"])
    assert list(table[0]) == list(frame.columns) and [row["id"] for row in table] == list(frame.id)
