"""Prints what a `dgwave` command offers, a line each: flags, case keys, and the outputs' names.

Usage: record_command.py DGWAVE SOURCE, where SOURCE holds the release whose case files are run.
"""

import csv
import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

# These take from 10 s to minutes, so they are only read, meshed and planned.
COSTLY = re.compile(r"loh/|peer/box3d|marine|paper/(?!sandstone2d|layers2d)")


def output(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))}: exit status {done.returncode}\n{done.stderr}")
    return done.stdout


def json_keys(value: Any, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from json_keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from json_keys(inner, path)


def case_keys(schema: Any, path: str, root: Any, within: tuple[str, ...] = ()) -> Iterator[str]:
    """Every key of a schema, and every word that a key may be set to."""
    if not isinstance(schema, dict):
        return
    if (name := schema.get("$ref", "").split("/")[-1]) and name not in within:
        yield from case_keys(
            root.get("$defs", root.get("definitions"))[name], path, root, (*within, name)
        )
    for word in schema.get("enum", [schema["const"]] if "const" in schema else []):
        yield f"{path} = {word}"
    for key, inner in schema.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from case_keys(inner, f"{path}.{key}", root, within)
    forms = [form for word in ("oneOf", "anyOf", "allOf") for form in schema.get(word, [])]
    for inner in forms + [schema.get(word) for word in ("items", "then", "additionalProperties")]:
        yield from case_keys(inner, path, root, within)


def results(binary: Path, case: Path, name: str) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        output(binary, "run", case, "--quiet", "--out", out)
        files = (path.relative_to(out) for path in out.rglob("*") if path.is_file())
        yield from (f"{name} writes {path}" for path in files if path.parts[0] != ".dgwave")
        yield from json_keys(json.loads((out / "summary.json").read_text()), "summary")
        for table in out.glob("*.csv"):
            header, *rows = csv.reader(table.read_text().splitlines())
            # Columns may be added only after these.
            prefixes = (",".join(header[:count]) for count in range(1, len(header) + 1))
            yield from (f"{name} {table.name} {len(rows)} rows: {text}" for text in prefixes)
            if table.name == "seismograms.csv" and len(header) > 1:
                size = sum(abs(float(cell)) for row in rows for cell in row[1:])
                if not 0 < size < math.inf:
                    sys.exit(f"{name}: the seismograms sum to {size}")


def offers(binary: Path, source: Path) -> Iterator[str]:
    for command in re.findall(r"^  (\w+)  ", output(binary, "--help"), re.MULTILINE):
        text = output(binary, "help", command)
        for flag in re.findall(r"(?:^ +|, )(--?[\w-]+)", text, re.MULTILINE):
            yield f"dgwave {command} {flag}"
        yield f"dgwave {command}"
    schema = json.loads(output(binary, "schema"))
    yield from case_keys(schema, "case", schema)
    for mesh in source.glob("examples/**/*.msh"):
        yield from json_keys(json.loads(output(binary, "mesh", mesh, "--json")), "mesh")
    for case in sorted(source.rglob("*.toml")):
        # The example `new_material` runs its own case.
        if (
            re.search("^duration", case.read_text(), re.MULTILINE)
            and "new_material" not in case.parts
        ):
            name = str(case.relative_to(source))
            ranks = [] if COSTLY.search(name) else ["--ranks", "2"]
            yield from json_keys(
                json.loads(output(binary, "check", case, "--json", *ranks)), "check"
            )
            yield f"{name} is valid"
            if not COSTLY.search(name):
                yield from results(binary, case, name)


def main(binary: str, source: str) -> None:
    lines = sorted(set(offers(Path(binary).resolve(), Path(source))))
    # A header's beginnings say no more than the whole of it.
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        if not following.startswith(f"{line},"):
            print(line)


if __name__ == "__main__":
    main(*sys.argv[1:])
