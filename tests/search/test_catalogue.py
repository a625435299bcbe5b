import pytest

from maxcheck.cli import main
from maxcheck.search import compare, verify
from maxcheck.search.catalogue.claim_files import load_claims
from maxcheck.search.catalogue.entries import Entry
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
        ("[claims.a]\nstatement = 'A == A'\nexpect = 'true'", "expect must be one of refuted, unrefuted, vacuous"),
        ("[definitions]\n'twice(X)' = 'X +'\n[claims.a]\nstatement = 'A == A'", ": the definition of twice"),
        ("[definitions]\n'twice(X)' = 2\n[claims.a]\nstatement = 'A == A'", "twice.X. must be text"),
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


DEFINED = """\
[definitions]
"below(X, Y)" = "X + Y == Y"
"small(X)" = "below(X, I)"
"unused(X)" = "X^2"

[claims.uses]
statement = "small(A) => diagonal(A)"
derive = false

[claims.plain]
statement = "symmetric(A + A^T)"
"""


@pytest.mark.parametrize(
    ("old", "new", "invalid"),
    [
        ("X + Y == Y", "X <= Y", {"uses": "below"}),
        ("below(X, I)", "below(X, O)", {"uses": "small"}),
        ('"unused(X)" = "X^2"', '"symmetric(X)" = "X == X"', {"plain": "symmetric"}),
        ("X + Y == Y", "X+Y  ==  Y", {}),
        ("X^2", "X^3", {}),
    ],
)
def test_editing_a_definition_invalidates_the_baseline_of_the_claims_that_use_it(claims, old, new, invalid):
    before, after = (verify(claims(text), max_n=2, engine="solver") for text in (DEFINED, DEFINED.replace(old, new)))
    for found in (compare(before, after), compare(after, before)):
        assert {(r.id, r.kind, r.detail.split()[3]) for r in found} == {
            (k, "definition", x) for k, x in invalid.items()
        }


def test_editing_a_definition_invalidates_the_checkpoint(claims, tmp_path):
    options = {"max_n": 2, "engine": "solver", "checkpoint": tmp_path / "checkpoint.jsonl", "resume": True}
    verify(claims(DEFINED), **options)
    assert verify(claims(DEFINED.replace("X^2", "X^3")), **options)["uses"].verdict == "unrefuted"
    with pytest.raises(InputError, match="a different run: it differs in claims"):
        verify(claims(DEFINED.replace("X + Y == Y", "X + Y == X")), **options)


@pytest.mark.parametrize(("expect", "status"), [("refuted", 0), ("unrefuted", 1), ("vacuous", 1)])
def test_verify_says_when_a_claim_does_not_get_its_expected_verdict(claims, tmp_path, capsys, expect, status):
    path = claims(f"[claims.a]\nstatement = 'commute(A, B) => A == B'\nexpect = '{expect}'")
    assert main(["verify", str(path), "--max-n=2", "--no-mend", "--jobs=1", f"--out={tmp_path}/out"]) == status
    assert capsys.readouterr().out.count(f"expected to be {expect}, and is refuted") == status


def test_loading_derives_only_the_claims_whose_derived_ids_are_spoken_of(claims, monkeypatch):
    derived, family = [], Entry.family
    monkeypatch.setattr(Entry, "family", lambda entry: derived.append(entry.id) or family(entry))
    text = "".join(f"[claims.{name}]\nstatement = 'A == I => diagonal(A)'\n" for name in "abc")
    assert len(load_claims(claims(text + "repairs = 'b/converse'")).entries) == 3
    assert derived == ["b"]
