"""Fails if the modules of a crate import one another in a circle.

Usage: circles.py CRATE_FOLDER...

A name counts for the module that defines it, whatever re-exports it passes through. A folder counts as one
module for all outside it, so two folders may not import each other either. Tests are left out.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# A path of names from the crate's root.
Names = tuple[str, ...]

NOT_CODE = re.compile(
    r"""//[^\n]*|/\*.*?\*/|\bb?r(\#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.[^']*|[^'\\])'""", re.DOTALL
)
TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{$.*?^\}$", re.DOTALL | re.MULTILINE)
USE = re.compile(r"\b(pub(?:\([^)]*\))? )?use ([^;]+);")
VISIBILITY = re.compile(r"\bpub\([^)]*\)")
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")


def leaves(tree: str) -> Iterator[tuple[Names, str]]:
    """Each path that a `use` names, and the name that it gets."""
    stack: list[Names] = [()]
    for text, mark in re.findall(r"([^{},]*)([{},])", tree + ","):
        written, _, alias = text.strip().partition(" as ")
        path = stack[-1] + tuple(part.strip() for part in written.split("::") if part.strip())
        if mark == "{":
            stack.append(path)
        elif written:
            path = path[:-1] if path[-1] == "self" else path
            yield path, alias or path[-1]
        if mark == "}":
            stack.pop()


class Crate:
    def __init__(self, source: Path) -> None:
        self.code: dict[Names, str] = {}
        for file in sorted(source.rglob("*.rs")):
            parts = file.relative_to(source).with_suffix("").parts
            if parts != ("main",) and "tests" not in parts:
                module = parts[:-1] if parts[-1] in ("lib", "mod") else parts
                self.code[module] = TESTS.sub("", NOT_CODE.sub("", file.read_text("utf-8")))
        self.imported = {
            module: {name: path for _, tree in USE.findall(code) for path, name in leaves(tree)}
            for module, code in self.code.items()
        }

    def home(self, module: Names, path: Names, is_first: bool = True) -> Names | None:
        """The module that defines what a path in `module` names; None if another crate does."""
        if not path:
            return module
        first, rest = path[0], path[1:]
        steps = {"crate": (), "self": module, "super": module[:-1]}
        target = steps.get(first, (*module, first))
        if target in self.code:
            return self.home(target, rest, False)
        imported = self.imported[module].get(first)
        if first != "*" and imported and imported[0] != first:
            return self.home(module, imported + rest)
        return None if is_first else module

    def imports(self, module: Names) -> Iterator[Names]:
        """The modules that this one uses. To pass a name on is not to use it."""
        body = VISIBILITY.sub("", USE.sub("", self.code[module]))
        words = set(re.findall(r"\w+", body))
        paths = [tuple(path.split("::")) for path in PATH.findall(body)]
        for is_public, tree in USE.findall(self.code[module]):
            paths += [path for path, name in leaves(tree) if not is_public or name in words]
        homes = (self.home(module, path) for path in paths)
        return (home for home in homes if home is not None and home != module)


def circle(source: Path) -> list[str]:
    """The imports that make one circle in a crate's source folder, if there is any."""
    crate = Crate(source)
    if () not in crate.code:
        sys.exit(f"{source} has no lib.rs")
    graph: dict[Names, dict[Names, str]] = {}
    for module in crate.code:
        for other in crate.imports(module):
            shared = 0
            while module[shared : shared + 1] == other[shared : shared + 1]:
                shared += 1
            names = ["::".join(("crate", *path)) for path in (module, other)]
            edges = graph.setdefault(module[: shared + 1], {})
            edges[other[: shared + 1]] = " imports ".join(names)
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        nodes = error.args[1][::-1]
        return [graph[nodes[i]][nodes[i + 1]] for i in range(len(nodes) - 1)]
    return []


def main(crates: list[str]) -> None:
    found = {crate: circle(Path(crate) / "src") for crate in crates}
    reports = ["\n  ".join([f"{crate} has a circle:", *it]) for crate, it in found.items() if it]
    if reports or not crates:
        sys.exit("\n".join(reports) or __doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
