"""A run that is killed, stopped or short of disk goes on to the same bytes as an unbroken one."""

import json
import random
import resource
import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from harness import CASES, command, main, rows

CASE = CASES / "seabed2d.toml"
CHECKPOINT = "checkpoint/state.dgw"
# The thin layer brings local steps, and the early snapshots leave skip_quiet something to skip.
SETTINGS = [
    "duration=0.8",
    "mesh.size=40",
    "boundary.default=pml",
    "mesh.interfaces=[-200, -206]",
    "material.1.region=[2, 3]",
    "output.energy=false",
    'output.snapshots={ times = [0.1, 0.25, 0.4], formats = ["png", "gif", "vtu"] }',
]
OFTEN = 'output.checkpoint={ every = "20 ms" }'


def start(out: Path, *settings: str, threads: int = 1) -> subprocess.Popen[str]:
    words = command(CASE, out, [*SETTINGS, *settings])
    words += ["--resume", "--threads", str(threads)]
    return subprocess.Popen(words, stderr=subprocess.PIPE, text=True)


def finish(process: subprocess.Popen[str], status: int = 0) -> str:
    _, messages = process.communicate(timeout=600)
    assert process.returncode == status, (process.returncode, messages)
    return messages


def wait_until(ready: Callable[[], bool], process: subprocess.Popen[str]) -> None:
    while not ready() and process.poll() is None:
        time.sleep(0.002)


def saved_time(out: Path) -> float:
    """The time of the checkpoint, read as the manual describes it."""
    try:
        with (out / CHECKPOINT).open("rb") as file:
            length = int.from_bytes(file.read(20)[12:], "little")
            return float(json.loads(file.read(length))["position"]["time"])
    except FileNotFoundError:
        return 0.0


def wait_for_time(out: Path, moment: float, process: subprocess.Popen[str]) -> None:
    wait_until(lambda: saved_time(out) > moment, process)


def assert_same_results(out: Path, unbroken: Path) -> None:
    def results(folder: Path) -> dict[Path, bytes]:
        # The others hold wall-clock times, or serve only to resume.
        others = {"summary.json", "report.html", "case.toml", "checkpoint", ".dgwave"}
        names = [p.relative_to(folder) for p in folder.rglob("*") if p.is_file()]
        return {n: (folder / n).read_bytes() for n in names if n.parts[0] not in others}

    got, expected = results(out), results(unbroken)
    assert got.keys() == expected.keys()
    assert not [name for name in got if got[name] != expected[name]]
    a, b = (json.loads((f / "summary.json").read_text()) for f in (out, unbroken))
    assert [a["steps"], a["element_updates"]] == [b["steps"], b["element_updates"]]


def kill_repeatedly(folder: Path, *settings: str) -> None:
    assert "starts afresh" in finish(start(folder / "unbroken", *settings))
    out, chance, midway = folder / "killed", random.Random(7), 0
    for number, moment in enumerate([0, 0.08, 0.2, 0.3, 0.45, 0.6, 0.799]):
        process = start(out, *settings, OFTEN, threads=1 + number % 3)
        wait_for_time(out, moment, process)
        time.sleep(chance.uniform(0, 0.04))
        process.kill()
        process.communicate()
        midway += 0 < saved_time(out) < 0.799
    assert midway >= 3
    assert "resuming at" in finish(start(out, *settings, OFTEN, threads=2))
    assert_same_results(out, folder / "unbroken")


def kills_with_local_steps_and_quiet_elements(folder: Path) -> None:
    kill_repeatedly(folder)


def kills_with_the_energy_in_double_precision(folder: Path) -> None:
    kill_repeatedly(folder, "output.energy=true", "solver.precision=f64")


def signals_leave_a_checkpoint(folder: Path) -> None:
    finish(start(folder / "unbroken"))
    for number in [signal.SIGINT, signal.SIGTERM]:
        out = folder / number.name
        process = start(out)
        wait_until((out / "snapshots/field_0001.vtu").exists, process)
        process.send_signal(number)
        assert "--resume" in finish(process, 130)
        last_row = float(rows(out / "seismograms.csv")[-1][0])
        assert 0.09 < last_row <= saved_time(out) < last_row + 0.0021
        finish(start(out, threads=2))
        assert_same_results(out, folder / "unbroken")
        assert not (out / "checkpoint").exists()


def two_runs_cannot_share_a_folder(folder: Path) -> None:
    first = start(folder, "duration=100")
    try:
        wait_until((folder / "seismograms.csv").exists, first)
        assert "another run" in finish(start(folder), 2)
        assert first.poll() is None
    finally:
        first.kill()
        first.communicate()


def a_full_disk_leaves_the_checkpoint_whole(folder: Path) -> None:
    settings = ["output.snapshots={ times = 0 }"]
    finish(start(folder / "unbroken", *settings))
    # The first limit stops the next checkpoint, and the second the seismograms.
    for limit, name in [(500_000, "state.dgw"), (1, "seismograms")]:
        out = folder / str(limit)
        process = start(out, *settings, OFTEN)
        wait_for_time(out, 0.05, process)
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (limit, limit))
        message = finish(process, 1)
        assert "cannot write" in message and name in message, message
        assert len({len(row) for row in rows(out / "seismograms.csv")}) == 1
        assert "resuming at" in finish(start(out, *settings))
        assert_same_results(out, folder / "unbroken")


if __name__ == "__main__":
    main(
        kills_with_local_steps_and_quiet_elements,
        kills_with_the_energy_in_double_precision,
        signals_leave_a_checkpoint,
        two_runs_cannot_share_a_folder,
        a_full_disk_leaves_the_checkpoint_whole,
    )
