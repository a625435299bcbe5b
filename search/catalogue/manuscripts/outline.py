"""The theorems of a manuscript with their labels, and the environment that each comment stands in."""

import re
import unicodedata
from dataclasses import dataclass, field

from .scanning import Command, Comment
from .sources import Place

# Journal classes declare these themselves, under their full names or the usual short ones.
_PREDECLARED = {
    **{"thm": "Theorem", "theo": "Theorem", "lem": "Lemma", "lemm": "Lemma", "prop": "Proposition"},
    **{"cor": "Corollary", "coro": "Corollary", "conj": "Conjecture", "defn": "Definition", "rem": "Remark"},
    **{name: name.title() for name in ("theorem", "lemma", "proposition", "corollary", "conjecture", "claim")},
    **{name: name.title() for name in ("fact", "observation", "property", "definition", "example", "remark")},
}
# Any other name is listed when it has no claim, since to leave out a theorem is the worse mistake.
_ASSERTS_NOTHING = re.compile(
    r"(d[eé]fini[a-zó]+|defn?|remar(k|que)|rem|rmk|bemerkung|osservazion[ei]|ex[ae]mpl[eo]|exerci[sc]e|ejemplo|esempio?"
    r"|beispiel|notation|not[ae]|assumption|hypoth[eè]s[ie]s?|convention|condition|question|(open )?problem|algorithm"
    r"|construction|acknowledge?ment|case|step|proof|solution|comment)(s|en?)?( [A-Z0-9]{1,3})?\W*",
    re.IGNORECASE,
)
_DECLARES = re.compile(
    r"(re|sp)?new(\w*theorem(env|rep)?|siamthm|siamremark|definition|proclaim|remark)|spn@wtheorem|\w+(Tcb|TCB)Theorem"
)
_WRAPS = re.compile(r"(re)?newenvironment|(New|Renew)Environ|\w+DocumentEnvironment|newEndThm")
# These number nothing, so a label inside one is that of the environment around it.
_UNNUMBERED = ("center", "flushleft", "minipage", "quote", "sloppypar", "samepage", "em", "itemize", "description")
_LONGEST = 2_000
_ACCENTS = dict(zip("'`^\"~", "\u0301\u0300\u0302\u0308\u0303", strict=True))


@dataclass(eq=False)
class Environment:
    name: str
    place: Place
    kind: str = ""
    """What a theorem-like environment is printed as, such as `Lemma`. For any other, nothing."""
    title: str = ""
    label: str = ""

    @property
    def asserts(self) -> bool:
        """Whether it is a theorem or the like, and not a definition, an example or a remark."""
        return bool(self.kind) and not _ASSERTS_NOTHING.fullmatch(self.kind)


def _plain(text: str) -> str:
    r"""A title without its markup. Its mathematics stays as it is typed.

    >>> _plain(r"{\bf Th\'eor\`eme}~of \emph{K\"{o}nig} on $A^{*}$\label{x}")
    'Théorème of König on $A^{*}$'
    """
    text = re.sub(r"\\(label|thanks|footnote|index|tnoteref)\s*\{([^{}]|\{[^{}]*\})*+\}", "", text[:_LONGEST])
    text = re.sub(r"\\(['`^\"~])\{?([A-Za-z])", lambda found: found[2] + _ACCENTS[found[1]], text)
    parts = re.split(r"(\$[^$]*\$)", re.sub(r"\\cite\w*(\[[^\]]*\])*\{([^{}]*)\}", r"[\2]", text))
    parts[::2] = [re.sub(r"\\([&%#_])|\\[A-Za-z]+|[{}]", r"\1", re.sub(r"~|\\[\\ ,]", " ", x)) for x in parts[::2]]
    return unicodedata.normalize("NFC", " ".join("".join(parts).split()))


def _value(options: str, keys: str) -> str:
    """The value of one of these keys, in a list such as `name=Lemma, style=plain`."""
    found = re.search(rf"(?:^|,)\s*(?:{keys})\s*=\s*(?:\{{((?:[^{{}}]|\{{[^{{}}]*\}})*)\}}|([^,]*))", options)
    return (found[1] or found[2] or "").strip() if found else ""


@dataclass
class Outline:
    title: str = ""
    theorems: list[Environment] = field(default_factory=list)
    comments: list[tuple[Comment, tuple[Environment, ...]]] = field(default_factory=list)
    """Each comment, with the environments around it from the innermost."""
    _open: list[Environment] = field(default_factory=list)
    _kinds: dict[str, str] = field(default_factory=dict)
    _prefixes: dict[str, str] = field(default_factory=dict)

    def add(self, event: Comment | Command) -> None:
        if isinstance(event, Comment):
            self.comments.append((event, tuple(reversed(self._open[-20:]))))
        elif event.name == "begin":
            self._begin(event)
        elif event.name == "[" or (event.name == "$$" and [x.name for x in self._open[-1:]] != ["]"]):
            self._open.append(Environment("]", event.place))
        elif event.name in ("end", "]", "$$"):
            names = [x.name for x in self._open[-20:]][::-1]
            if (name := event.environment or "]") in names:
                del self._open[-1 - names.index(name) :]
        elif event.name == "label":
            owner = next((x for x in reversed(self._open[-20:]) if x.name not in _UNNUMBERED), None)
            if owner and not owner.label and {"footnote", "footnotetext"}.isdisjoint(event.inside):
                _, owner.label = event.rest.option(), event.rest.argument()
        elif event.name == "title" and not self.title:
            rest = event.rest
            rest.option()
            self.title = _plain(rest.argument())
        elif event.name == "declaretheorem" or event.name.endswith("keytheorem"):
            rest = event.rest
            before, listed, after = rest.option(), rest.argument(), rest.option()
            for name in map(str.strip, listed.split(",")):
                self._declare(name, _value(f"{before},{after}", "name|title|heading"))
        elif _DECLARES.fullmatch(event.name):
            rest = event.rest
            rest.take("*")
            _, name, _, kind = rest.option(), rest.argument(), rest.option(), rest.argument()
            self._declare(name, kind)
            if event.name.lower().endswith("tcbtheorem"):
                _, self._prefixes[name] = rest.group(), rest.argument()
            elif event.name == "newtheoremrep":
                self._declare(f"{name}rep", self._kind(name))
        elif _WRAPS.fullmatch(event.name):
            self._wrapper(event)

    def _kind(self, name: str) -> str:
        bare = name.rstrip("*")
        return self._kinds.get(name) or self._kinds.get(bare) or _PREDECLARED.get(bare.lower(), "")

    def _declare(self, name: str, kind: str) -> None:
        self._kinds[name] = _plain(kind) or self._kind(name) or name.title()

    def _wrapper(self, event: Command) -> None:
        """An environment that begins a theorem is one."""
        rest = event.rest
        rest.take("*")
        _, name, _, _, opening = rest.option(), rest.argument(), rest.option(), rest.option(), rest.argument()
        opening = rest.argument() if "Document" in event.name else opening
        begun = [opening] if event.name == "newEndThm" else re.findall(r"\\(?:begin\s*\{)?([\w*@]+)", opening)
        if kind := next(filter(None, map(self._kind, begun)), ""):
            self._kinds[name] = kind

    def _begin(self, event: Command) -> None:
        self._open.append(environment := Environment(event.environment, event.place))
        restated = event.environment.rstrip("*") in ("restatable", "theoremEnd")
        if not restated and not self._kind(event.environment):
            return
        rest = event.rest
        title = rest.option()
        environment.kind = self._kind(rest.argument() if restated else event.environment) or "Theorem"
        title = rest.option() if event.environment == "theoremEnd" else title
        if re.match(r"(name|note|title|label|restate)\s*=", title):
            title, environment.label = _value(title, "name|note|title"), _value(title, "label")
        if event.environment in self._prefixes:
            title, label = rest.argument(), rest.argument()
            environment.label = label and ":".join(filter(None, [self._prefixes[event.environment], label]))
        environment.title = _plain(title)
        self.theorems.append(environment)
