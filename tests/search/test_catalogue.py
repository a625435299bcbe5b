import pytest

from maxcheck.search import verify
from maxcheck.search.catalogue import load_claims
from maxcheck.theory import InputError

CLAIMS = """\
title = "Größen"

[claims.thm-1.2]
title = "Sums ⊕"
statement = "given nilpotent(A): commute(A, B) and nilpotent(B) ⇒ nilpotent(A ⊕ B)"

[claims.false]
statement = "nilpotent(A) <=> triangularizable(A)"
aliases = ["old"]
"""


@pytest.fixture
def claims(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "claims.toml").write_bytes(text.encode(encoding))
        return tmp_path / "claims.toml"

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_files_saved_on_windows_open(claims, encoding, newline):
    catalogue = load_claims(claims(CLAIMS.replace("\n", newline), encoding))
    assert catalogue.title == "Größen"
    assert [(entry.id, entry.title) for entry in catalogue.entries] == [("thm-1.2", "Sums ⊕"), ("false", "")]


def test_a_file_in_the_windows_code_page_opens(claims):
    text = 'title = "Größen"\n[claims.a]\nstatement = "A² = A"'
    assert load_claims(claims(text, "cp1252")).entries[0].claim.text == "A² = A"


def test_derived_claims_are_results_of_their_own(claims):
    results = verify(claims(CLAIMS), max_n=3, mend=False)
    assert {result.id: result.verdict for result in results} == {
        "thm-1.2": "unrefuted",
        "thm-1.2/converse": "refuted",
        "thm-1.2/without-1": "refuted",
        "thm-1.2/without-2": "refuted",
        "thm-1.2/without-3": "refuted",
        "false": "refuted",
        "false/forward": "unrefuted",
        "false/backward": "refuted",
    }
    assert results["thm-1.2/without-2"].dropped == "commute(A, B)"
    assert [result.id for result in verify(claims(CLAIMS), only="old/backward", mend=False)] == ["false/backward"]


def test_a_claims_own_algebra_comes_before_the_default(claims):
    text = '[claims.a]\nstatement = "A == A"\n[claims.b]\nsame_as = "a"\nalgebra = "min-times"'
    entries = load_claims(claims(text), "max-plus").entries
    assert [entry.claim.algebra.name for entry in entries] == ["max-plus", "min-times"]


def test_a_printed_counterexample_that_does_not_refute_is_reported(claims):
    text = '[claims.a]\nstatement = "diagonal(A)"\n[claims.b]\nrefutes = "a"\nstatement = "A == I where A = [1 0; 0 1]"'
    assert verify(claims(text), mend=False)["a"].printed.verified is False


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no claims"),
        ("[claims.a", "not valid TOML"),
        ("format = 2\n[claims.a]\nstatement = 'A == A'", "format 2"),
        ("[claim.a]\nstatement = 'A == A'", "did you mean 'claims'"),
        ("[claims.a]\nstatment = 'A == A'", "claim 'a': unknown key 'statment'; did you mean 'statement'"),
        ("[claims.a]\ntitle = 'x'", "needs a statement"),
        ("[claims.a]\nstatement = 3", "text in quotes"),
        ("[claims]\na = 'A == A'", "must be a table"),
        ("[claims.a]\nstatement = 'nilpotnt(A)'", "claim 'a': column 1"),
        ("[claims.a]\nsame_as = 'b'", "same_as names 'b'"),
        ("[claims.a]\nstatement = 'A == A'\nrepairs = 'b'", "repairs names 'b'"),
        ("[claims.a.b]\nstatement = 'A == A'\n[claims.'a.b']\nstatement = 'A == I'", "two claims have the id 'a.b'"),
        ("[claims.a]\nstatement = 'A == I => A == O'\n[claims.'a/converse']\nstatement = 'A == A'", "two claims"),
        ("#" * 5_000_001, "limit"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(claims, text, message):
    with pytest.raises(InputError, match=f"claims.toml.*{message}"):
        load_claims(claims(text))


def test_an_unknown_id_gets_the_nearest():
    with pytest.raises(InputError, match=r"did you mean 'thm-3\.17'"):
        verify(only="thm3.17")
