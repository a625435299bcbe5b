import json
from html.parser import HTMLParser
from pathlib import Path

import pytest

from maxcheck.search import load_results, verify

ROOT = Path(__file__).parents[2]

AWKWARD = [
    '<script>document.title = "ran"</script><img src="picture.png"><!--',
    '"><b id="x" onclick=\'f()\'>&amp; </summary></details>',
    r"} \undefined{x} $a_1^2$ 100% # & ~ \\ ^^M \end{document} {",
    "**a** _b_ `c` [d](e) ![f](g) | h | ~~i~~ www.example.org",
    "# one\n\n- two\r\n```",
    "1. Köln, Ωμ, 東京 and ⊕ ≤ ²",
    "=1+1",
    "@SUM(A1)",
    "../outside",
    "{{ 7 * 7 }} {% raw %} {0}",
]

CLAIMS = """
title = "Some conjectures"
[claims.sums]
source = "Theorem 1"
title = "Sums of nilpotent matrices"
statement = "nilpotent(A) and nilpotent(B) => nilpotent(A + B)"
note = "The two orders may differ."
[claims.squares]
source = "Lemma 2"
statement = "nilpotent(A) and triangularizable(A) => nilpotent(A^2)"
[claims.never]
statement = "nilpotent(A) and invertible(A) => diagonal(A)"
derive = false
[claims.both-ways]
statement = "nilpotent(A) <=> triangularizable(A)"
[claims.factors]
statement = "triangularizable(A) and triangularizable(B) => linear_factors(A, B)"
derive = false
[claims.mixed]
statement = "given s != zero: star(A)*v == s^-1*v + cycle_mean(transpose(A))^(1/2)*v"
derive = false
[claims.mended]
group = "repair"
repairs = "sums"
title = "It holds for triangular matrices"
statement = "nilpotent(A) and nilpotent(B) and simtri(A, B) => nilpotent(A + B)"
derive = false
"""


class Element:
    """Enough of a document tree to ask what a page holds."""

    def __init__(self, tag, attributes):
        self.tag, self.attributes, self.children = tag, dict(attributes), []

    def walk(self):
        yield self
        for child in self.children:
            if isinstance(child, Element):
                yield from child.walk()

    def find(self, name):
        """The elements with a tag, a .class or an #id."""
        if name[0] == "#":
            return [x for x in self.walk() if x.attributes.get("id") == name[1:]]
        return [x for x in self.walk() if name in (x.tag, *(f".{c}" for c in x.attributes.get("class", "").split()))]

    def __getitem__(self, name):
        return self.find(name)[0]

    def _pieces(self):
        return "".join(child if isinstance(child, str) else child._pieces() for child in self.children)

    @property
    def text(self):
        return " ".join(self._pieces().split())


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Element("", ())]

    def handle_startendtag(self, tag, attributes):
        self.open[-1].children.append(Element(tag, attributes))

    def handle_starttag(self, tag, attributes):
        self.handle_startendtag(tag, attributes)
        if tag not in ("meta", "link", "input", "br", "wbr", "img"):
            self.open.append(self.open[-1].children[-1])

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag

    def handle_data(self, data):
        self.open[-1].children.append(data)


@pytest.fixture(scope="session")
def tree():
    """Parse HTML, and fail unless every element is closed in order."""

    def parse(html):
        parser = Parser()
        parser.feed(html)
        (root,) = parser.open
        return root

    return parse


@pytest.fixture(scope="session")
def paper_results():
    return load_results(ROOT / "baselines" / "paper.json")


@pytest.fixture(scope="session")
def verified(tmp_path_factory):
    def run(text, **options):
        path = tmp_path_factory.mktemp("claims") / "claims.toml"
        path.write_text(text, encoding="utf-8")
        return verify(path, **{"max_n": 2, "effort": 0.05, "mend": False, **options})

    return run


@pytest.fixture(scope="session")
def own_results(verified, algebra):
    """A user's claim file, in each algebra."""
    return verified(CLAIMS, algebra=algebra.name)


@pytest.fixture(scope="session")
def awkward_texts():
    return AWKWARD


@pytest.fixture(scope="session")
def awkward_results(verified):
    """Each awkward text as the id, alias, title, source and note of a claim. Every other claim is false."""
    lines = [f"title = {json.dumps(AWKWARD[0])}", f"citation = {json.dumps(AWKWARD[2])}"]
    for k, text in enumerate(AWKWARD):
        lines += [f"[claims.{json.dumps(text)}]", f'statement = "{"A == A" if k % 2 else "diagonal(A)"}"']
        lines += [f"{key} = {json.dumps(text)}" for key in ("title", "source", "note")]
        lines += [f"aliases = [{json.dumps(text + '!')}]"]
    return verified("\n".join(lines), engine="exhaustive")
