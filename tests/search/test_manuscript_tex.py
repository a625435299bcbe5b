r"""Manuscripts, each with the theorems that pdflatex typesets.

`<a>` stands for a theorem with the label a and a claim. Every case has the `FILES` beside it.
"""

import re
import subprocess
from pathlib import Path

import pytest

from maxcheck.search.catalogue.claim_files import load_claims
from maxcheck.search.catalogue.manuscripts.claims import read_version
from maxcheck.search.catalogue.manuscripts.scanning import Scanner
from maxcheck.theory import InputError, LimitError

FILES = {
    "one.tex": "<one>",
    "parts/two.tex": "<two>",
    "parts/deep/three.tex": "<three>",
    "parts/outer.tex": r"\load{deep/}{three}",
    "chain.tex": r"\load{one}",
    "guarded.tex": "\\ifshort{\\em Omitted.}\\endinput\\fi\n<a>",
    "early.tex": "\\ifshort\\expandafter\\endinput\\else\n<a>\\fi\n<b>",
    "stop.tex": "<a>\\stophere\n<b>",
    "doubtful.tex": "\\ifdim2pt>1pt \\endinput\\fi\n\\shorttrue",
    "closing.tex": r"\ifshort\end{document}\fi",
    "notes.thm": "<notes>",
    "own.sty": r"\newcommand{\fetch}[1]{\input{parts/#1}}\newif\iffull\DeclareOption{full}{\fulltrue}\ProcessOptions",
}

SHORT, LONG = r"\newif\ifshort\shorttrue", r"\newif\ifshort"

CASES = [
    # Includes within macros.
    (r"\newcommand{\load}[2][Results]{\section{#1}\input{#2}}", r"\load{one}\load[More]{parts/two}", "one two"),
    (r"\newcommand*\load[2][parts]{\input{#1/#2}}", r"\load{two}\load[parts/deep]{three}", "two three"),
    (r"\def\load#1#2{\input #1/#2 }", r"\load{parts}{two}", "two"),
    (r"\def\load(#1,#2){\input{#1/#2}}", r"\load(parts,two)", "two"),
    (r"\def\load#1 {\include{#1}}", r"\load one and so on", "one"),
    (r"\newcommand{\outerload}[1]{\load{#1}}\newcommand{\load}[1]{\input{#1}}", r"\outerload{chain}", "one"),
    (r"\newcommand{\load}[2]{\subimport{#1}{#2}}", r"\load{parts/}{outer}", "three"),
    (r"\newcommand{\load}[1]{\import{#1/}{two}}", r"\load{parts}", "two"),
    (r"\NewDocumentCommand{\load}{s O{parts} m}{\input{#2/#3}}", r"\load*{two}\load[.]{one}", "two one"),
    (r"\NewDocumentCommand\load{o m}{\IfNoValueTF{#1}{\input{#2}}{\input{#1/#2}}}", r"\load[parts]{two}", "two"),
    (r"\NewDocumentCommand\load{s m}{\IfBooleanF{#1}{\input{#2}}}", r"\load*{one}\load{parts/two}", "two"),
    (r"\let\load\input", r"\load{one}\load{notes.thm}", "one notes"),
    (r"\let\old\input\renewcommand{\input}[1]{\old{parts/#1}}", r"\input{two}", "two"),
    (r"\def\path{parts}\edef\path{\path/deep}", r"\input{\path/three}", "three"),
    (r"\newcommand{\maker}[1]{\newcommand{\load}[1]{\input{#1/##1}}}\maker{parts}", r"\load{two}", "two"),
    (r"\expandafter\def\csname part1\endcsname{\input{one}}", r"\csname part1\endcsname", "one"),
    (r"\newenvironment{chapter}[1]{\input{#1}}{\input{parts/two}}", r"\begin{chapter}{one}\end{chapter}", "one two"),
    (r"\usepackage{own}", r"\fetch{two}", "two"),
    (r"\makeatletter\def\input@path{{nowhere/}{parts/}{parts/deep/}}", r"\input{two}\input{three}", "two three"),
    (r"\makeatletter\providecommand*{\input@path}{}\g@addto@macro\input@path{{parts/}}", r"\input{two}", "two"),
    ("", r"\IfFileExists{one.tex}{\input{one}}{\end{document}}<a>", "one a"),
    # Ends that are not reached, and ends that are.
    (SHORT, "<a>\\ifshort\\else\n\\end{document}\n\\fi<b>", "a b"),
    (SHORT, "<a>\\ifshort\n\\end{document}\n\\fi<b>", "a"),
    (LONG, r"\input{guarded}\input{closing}<b>", "a b"),
    (SHORT, r"\input{guarded}<b>\input{closing}<c>", "b"),
    (LONG, r"\input{early}", "a b"),
    (SHORT, r"\input{early}<c>", "c"),
    (r"\newcommand{\stophere}{\endinput}", r"\input{stop}", "a"),
    (LONG + r"\newcommand{\stophere}{\ifshort\endinput\fi}", r"\input{stop}", "a b"),
    (r"\newcommand{\finish}{\end{document}}", r"<a>\finish<b>", "a"),
    ("", r"\ifdim1pt>2pt \end{document}\fi<a>", "a"),
    ("", r"\ifthenelse{1>2}{\end{document}}{}<a>", "a"),
    (r"\usepackage{iftex}", r"\ifxetex{\em No.}\end{document}\fi<a>", "a"),
    (LONG, r"\input{doubtful}\ifshort\else<a>\fi", "a"),
    # Versions.
    (SHORT + r"\ifshort\includecomment{x}\else\excludecomment{x}\fi", "\n\\begin{x}\n<a>\\end{x}\n", "a"),
    (LONG + r"\ifshort\includecomment{x}\else\excludecomment{x}\fi", "\n\\begin{x}\n<a>\\end{x}\n<b>", "b"),
    (r"\ifdim2pt>1pt \includecomment{x}\else\excludecomment{x}\fi", "\n\\begin{x}\n<a>\\end{x}\n", "a"),
    (r"\ifdim1pt>2pt \excludecomment{x}\else\includecomment{x}\fi", "\n\\begin{x}\n<a>\\end{x}\n", "a"),
    (r"\excludecomment{x}\newcommand{\full}{\includecomment{x}}\full", "\n\\begin{x}\n<a>\\end{x}\n", "a"),
    (SHORT + r"\ifshort\newcommand{\x}[1]{#1}\else\newcommand{\x}[1]{}\fi", r"\x{<a>}", "a"),
    (LONG + r"\ifshort\newcommand{\x}[1]{#1}\else\newcommand{\x}[1]{}\fi", r"\x{<a>}<b>", "b"),
    (r"\ifdim2pt>1pt \newcommand{\x}[1]{#1}\else\newcommand{\x}[1]{}\fi", r"\x{<a>}", "a"),
    (r"\newcommand{\x}[1]{}\AtBeginDocument{\renewcommand{\x}[1]{#1}}", r"\x{<a>}", "a"),
    (SHORT + r"\newcommand{\either}[2]{\ifshort#1\else#2\fi}", r"\either{<a>}{<b>}", "a"),
    (r"\long\def\hide#1\endhide{}", r"\hide<a>\endhide<b>", "b"),
    (r"\newtoggle{x}\toggletrue{x}", r"\iftoggle{x}{<a>}{<b>}\settoggle{x}{false}\nottoggle{x}{<c>}{<d>}", "a c"),
    (r"\newboolean{b}\setboolean{b}{true}", r"\ifthenelse{\boolean{b}}{<a>}{<b>}\ifbool{b}{<c>}{<d>}", "a c"),
    (r"\def\kind{long}", r"\ifthenelse{\equal{\kind}{short}}{<a>}{<b>}", "b"),
    (r"\usepackage[full]{own}", r"\iffull<a>\fi", "a"),
    (LONG + r"\def\x#1{}{\def\x#1{#1}}", r"\x{\shorttrue}\ifshort\else<a>\fi", "a"),
    (LONG, r"{\shorttrue}\ifshort\else<a>\fi", "a"),
    (LONG, r"\begin{center}\shorttrue\end{center}\ifshort\else<a>\fi", "a"),
    (LONG + r"\newcommand{\cut}{\shorttrue}", r"\ifshort<a>\fi\cut\ifshort<b>\fi\unless\ifshort<c>\fi", "b"),
    (r"\let\ifshort\iffalse\let\ifwide=\iftrue", r"\ifshort<a>\else\ifwide<b>\else<c>\fi\fi", "b"),
    # Tests of macros.
    (r"\newcommand{\x}{0}", r"\if0\x<a>\else<b>\fi\if1\x<c>\fi\if\x0<d>\fi", "a d"),
    (r"\def\y{1}\def\x{\y}", r"\if0\x<a>\else<b>\fi\if 1\x<c>\fi", "b c"),
    ("", r"\if0\arabic{section}<a>\fi\if00<b>\fi\if01<c>\fi\if0<d>\fi", "a b"),
    (r"\def\x{long}\def\y{long}\def\z{short}", r"\ifx\x\y<a>\fi\ifx\x\z<b>\else<c>\fi", "a c"),
    (r"\def\x{}", r"\ifx\x\empty<a>\else<b>\fi\ifx\x\undefined<c>\fi\ifdefined\x<d>\else<e>\fi", "a d"),
    (r"\def\x{12}", r"\ifnum\x=12 <a>\fi\ifnum\x<3 <b>\else<c>\fi\ifnum13>\x\relax<d>\fi\ifodd\x <e>\fi", "a c d"),
    (r"\def\x{2}", r"\ifcase\x\relax<a>\or<b>\or<c>\or<d>\else<e>\fi\ifcase7 <f>\or<g>\else<h>\fi", "c h"),
    (r"\def\x{1}\def\y{\x}\def\z{1}", r"\expandafter\ifx\y\z<a>\fi", "a"),
    (r"\newcounter{x}\setcounter{x}{1}", r"\ifnum\value{x}=1 <a>\fi\ifnum1=\value{x}<b>\fi", "a b"),
    # Names that only look like conditionals, and conditionals before a brace.
    (r"\newcommand{\ifonlyif}{if and only if}", r"\iffalse\ifonlyif<a>\fi<b>\iffalse<c>\fi", "b"),
    ("", r"\iffalse\ifundeclared<a>\fi<b>", "b"),
    (LONG, r"\iffalse\ifshort{\em a}\else<a>\fi<b>\fi<c>", "c"),
    (SHORT, r"\ifshort\ifhmode{a}\else{b}\fi<a>\else<b>\fi", "a"),
    (r"\newcommand{\hide}{\iffalse}", r"\hide<a>\fi<b>", "b"),
]

PREAMBLE = r"\documentclass{article}\usepackage{import,comment,etoolbox,ifthen}\newtheorem{theorem}{Theorem}"


def with_theorems(text):
    return re.sub(r"<(\w+)>", r"\n\\begin{theorem}\\label{\1}\n% maxcheck: A == A\nText.\\end{theorem}\n", text)


def write_case(folder, preamble, body):
    main = f"{PREAMBLE}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    for name, text in {**FILES, "main.tex": main}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(with_theorems(text))
    return folder / "main.tex"


@pytest.mark.parametrize(("preamble", "body", "typeset"), CASES)
def test_what_tex_typesets_is_read_and_the_rest_is_read_or_listed(tmp_path, preamble, body, typeset):
    main = Path(write_case(tmp_path, preamble, body))
    assert [entry.id for entry in read_version(Scanner(main), main).entries] == typeset.split()
    catalogue = load_claims(main)
    assert {entry.id for entry in catalogue.entries} >= set(typeset.split())
    written = [
        f"{path}:{k}"
        for path in (tmp_path / name for name in (*FILES, "main.tex"))
        for k, line in enumerate(path.read_text().split("\n"), 1)
        if "maxcheck" in line
    ]
    assert sorted(x.location for x in (*catalogue.entries, *catalogue.unread)) == sorted(written)


@pytest.mark.browser
@pytest.mark.parametrize(("preamble", "body", "typeset"), CASES)
def test_pdflatex_typesets_what_each_case_says(tmp_path, preamble, body, typeset):
    command = ["pdflatex", "-draftmode", "-interaction=nonstopmode", "-no-shell-escape"]
    subprocess.run([*command, write_case(tmp_path, preamble, body)], cwd=tmp_path, check=True, capture_output=True)
    labels = "".join(path.read_text() for path in tmp_path.glob("*.aux"))
    assert re.findall(r"\\newlabel\{(\w+)", labels) == typeset.split()


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(text):
        Path("main.tex").write_text(with_theorems(text))
        return load_claims("main.tex")

    return read


@pytest.mark.parametrize(
    "text",
    [
        r"\ifpdf<a>\else<b>\fi",
        r"\ifx\fromthecommandline\undefined<a>\else<b>\fi",
        r"\ifcase\value{x}<a>\or<b>\fi",
        r"\ifpdf\def\x{0}\else\def\x{1}\fi\if0\x<a>\else<b>\fi",
        r"\newif\ifshort\ifpdf\shorttrue\fi\ifshort<a>\else<b>\fi",
        r"\ifpdf\newcommand{\x}[2]{#1}\else\newcommand{\x}[2]{#2}\fi\x{<a>}{<b>}",
        r"\ifpdf\let\stop\relax\else\let\stop\endinput\fi<a>\stop<b>",
        r"\ifpdf{<a>}\endinput\fi<b>",
        r"\iftoggle{unseen}{<a>}{<b>}",
        r"\def\loop#1{#1\ifpdf\loop{}\fi}\loop{<a>}<b>",
    ],
)
def test_what_cannot_be_settled_is_checked(read, text):
    catalogue = read(text)
    assert (sorted(entry.id for entry in catalogue.entries), catalogue.unread) == (["a", "b"], ())


@pytest.mark.parametrize(
    ("text", "checked", "unread"),
    [
        (LONG + r"\ifshort<a>\else<b>\fi", "a b", 0),
        (LONG + r"\ifshort<a>\fi", "a", 0),
        (SHORT + "<a>\\ifshort\\endinput\\fi\n<b>", "a b", 0),
        (r"\newtoggle{full}<a>\iftoggle{full}{<b>}{}", "a b", 0),
        (LONG + r"<a>\ifshort<b>\fi\iffalse<c>\fi", "a b", 1),
        (LONG + r"\ifshort\includecomment{x}<a>\else\excludecomment{x}\fi<b>\begin{x}<c>\end{x}", "a b", 1),
        (LONG + r"\ifshort<a>\else<a>\fi", "a", 1),
        (LONG + r"<a>\ifshort<b>\input{gone}\fi", "a", 1),
    ],
)
def test_every_version_is_checked_if_they_go_together(read, text, checked, unread):
    catalogue = read(text)
    assert ([entry.id for entry in catalogue.entries], len(catalogue.unread)) == (checked.split(), unread)


@pytest.mark.parametrize("stray", ["{", r"\iflookalike"])
def test_what_is_never_closed_does_not_put_the_end_in_doubt(read, stray):
    assert [x.id for x in read(rf"{stray} <a>\end{{document}}\input{{gone}}<b>").entries] == ["a"]


def test_a_claim_in_a_definition_takes_the_theorem_of_its_use(read):
    catalogue = read(r"\newcommand{\main}{<a>}\main")
    assert ([(x.id, x.location) for x in catalogue.entries], catalogue.unclaimed) == ([("a", "main.tex:3")], ())


@pytest.mark.parametrize(
    ("declaration", "begin"),
    [
        (r"\newtheoremrep{law}{Law}", r"\begin{lawrep}"),
        (r"\newshadetheorem{law}{Law}", r"\begin{law}"),
        (r"\NewTcbTheorem{law}{Law}{}{}", r"\begin{law}{}{}"),
        (r"\newtheorem{t}{Law}\NewDocumentEnvironment{law}{o}{\begin{t}}{\end{t}}", r"\begin{law}"),
        (r"\newtheorem{t}{Law}\NewEnviron{law}{\begin{t}\BODY\end{t}}", r"\begin{law}"),
        (r"\newtheorem{t}{Law}\newEndThm[normal]{law}{t}", r"\begin{law}"),
        (r"\newtheorem{t}{Law}", r"\begin{theoremEnd}[normal]{t}"),
        (r"\newcommand{\kind}[2][theorem]{\newtheorem{#2}[#1]{Law}}\kind{law}", r"\begin{law}"),
    ],
)
def test_other_ways_to_declare_a_theorem(read, declaration, begin):
    assert [(x.name, x.label) for x in read(rf"{declaration}<a>{begin}\label{{x}}").unclaimed] == [("Law", "x")]


@pytest.fixture
def few_steps(monkeypatch):
    """Only the steps that the length of the text pays for, so that a short text shows a quadratic cost."""
    monkeypatch.setattr("maxcheck.search.catalogue.manuscripts.sources._SPARE_STEPS", 2_000)


@pytest.mark.parametrize("piece", [r"\begin{theorem}[", r"\begin{theorem}[{", r"\label[", r"\title[", r"\verb", "$$"])
def test_a_bracket_that_is_never_closed_is_sought_once(read, few_steps, piece):
    assert [x.id for x in read("<a>" + f"{piece}\n" * 500).entries] == ["a"]


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{theorem}[" * 500 + "]",
        r"\ifpdf{" * 500,
        r"\def\x#1\stop{}" + r"\x " * 500,
        r"\newif\ifshort" + r"\ifshort " * 500,
        r"\def\x#1{\label{}#1#1}\x\x",
        r"\def\x#1{\label{}#1#1}" + r"\x{" * 30 + "}" * 30,
        r"\def\x{a}" + r"\edef\x{\x\x}" * 60,
        r"\def\a{\label{}}"
        + "".join(rf"\def\{'a' * (k + 1)}{{\{'a' * k}\{'a' * k}}}" for k in range(1, 35))
        + "\\"
        + "a" * 35,
    ],
    ids=lambda text: text[:30],
)
def test_the_work_is_in_proportion_to_the_length(read, few_steps, text):
    with pytest.raises(LimitError, match=r"^main\.tex:\d+: the manuscript takes too long to read"):
        read(f"<a>{text}")


def test_a_file_that_a_macro_includes_must_be_there_or_be_skipped(read):
    text = r"\newcommand{\load}[2][x]{\input{#2}}<a>\load{gone}"
    with pytest.raises(InputError, match=r"^main\.tex:5: \\input names gone"):
        read(text)
    assert [x.id for x in read(f"{text} % maxcheck skip").entries] == ["a"]
