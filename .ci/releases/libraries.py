"""Today's libraries as `cargo test` built them, for programs outside the workspace.

Cargo would build them all again for another workspace, so the compiler is called directly.
"""

import json
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CRATES = [
    "dg_mesh",
    "dg_time",
    "dg_core",
    "physics_elastic",
    "physics_viscoelastic",
    "dg_io",
    "dg_seismic",
    "dgwave",
]


def flags(names: list[str]) -> list[str]:
    """The options of rustc or rustdoc that make these libraries known."""
    command = ["cargo", "test", "--workspace", "--test=command", "--no-run"]
    command.append("--message-format=json-render-diagnostics")
    lines = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    found = {}
    for message in map(json.loads, lines.splitlines()):
        files = [Path(name) for name in message.get("filenames", []) if name.endswith(".rlib")]
        # What is not optimised was built for macros and build scripts.
        if files and message["profile"]["opt_level"] != "0":
            found[message["target"]["name"]] = files[0]
    externs = [f"--extern={name}={found[name]}" for name in names]
    return ["--edition=2024", f"-Ldependency={found['serde'].parent}", *externs]
