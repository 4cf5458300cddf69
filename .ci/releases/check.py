"""Holds today's crates and command to each release: see CONTRIBUTING.md.

Usage: check.py [api] [programs] [cases]. With no word it checks all three.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import libraries
import record_command

HERE = Path(__file__).resolve().parent
# What the releases' programs and signatures use besides the workspace's crates.
OTHERS = [
    "complex_bessel",
    "num_complex",
    "num_traits",
    "proptest",
    "schemars",
    "serde",
    "tempfile",
    "thiserror",
    "typetag",
]


def api(release: Path, _source: Path) -> None:
    """Every public item can still be used as it could."""
    with tempfile.TemporaryDirectory() as folder:
        options = ["--crate-type=lib", "--emit=metadata", "--out-dir", folder]
        flags = libraries.flags(libraries.CRATES + OTHERS)
        subprocess.run(["rustc", release / "api.rs", *options, *flags], check=True)


def programs(_release: Path, source: Path) -> None:
    """The example programs build, and pass their own tests, which call all that their `main` does."""
    examples, flags = source / "examples", libraries.flags(libraries.CRATES + OTHERS)
    environment = {**os.environ, "CARGO_MANIFEST_DIR": str(examples)}
    tests = source / "examples-tests"
    options = ["--test", "--cap-lints=allow", "-Copt-level=1", "-Clto=off", "-o", str(tests)]
    subprocess.run(
        ["rustc", examples / "src/lib.rs", *options, *flags], env=environment, check=True
    )
    listed = subprocess.run([tests, "--list"], capture_output=True, text=True, check=True).stdout
    if ": test" not in listed:
        sys.exit("the release's examples have no tests to run")
    subprocess.run([tests], cwd=examples, check=True)


def cases(release: Path, source: Path) -> None:
    """The case files run, and no key, flag, file or column has gone."""
    binary = os.environ.get("DGWAVE", libraries.ROOT / "target/debug/dgwave")
    today = set(record_command.offers(Path(binary).resolve(), source))
    gone = [
        line for line in (release / "command.txt").read_text().splitlines() if line not in today
    ]
    if gone:
        sys.exit("\n".join([f"release {release.name} had these, and they are gone:", *gone]))


def main(wanted: list[str]) -> None:
    checks = {check.__name__: check for check in (api, programs, cases)}
    releases = sorted(path.parent for path in HERE.glob("*/commit"))
    if not releases:
        sys.exit(f"there is no release in {HERE}")
    for release in releases:
        with tempfile.TemporaryDirectory() as source:
            archive = ["git", "archive", (release / "commit").read_text().strip()]
            files = subprocess.run(archive, cwd=libraries.ROOT, stdout=subprocess.PIPE, check=True)
            subprocess.run(["tar", "-x", "-C", source], input=files.stdout, check=True)
            for name in wanted or checks:
                checks[name](release, Path(source))
                print(f"ok      {name} of release {release.name}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
