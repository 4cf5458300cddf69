"""Every format, read by the tool that its users have, gives the numbers of the CSV file."""

import warnings
import xml.etree.ElementTree as xml
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import meshio
import numpy as np
import obspy
import segyio
from harness import AWKWARD_NAMES, Array, columns, main, rows, run
from obspy.geodetics import gps2dist_azimuth
from PIL import Image, ImageSequence
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

warnings.filterwarnings("ignore", "Sample spacing read from SAC file")

EPOCH = obspy.UTCDateTime(0)
ORIENTATIONS = {"vx": (90, 90), "vy": (0, 90), "vz": (0, 0)}
SENSORS = {"p": 11, "vz": 12, "vy": 13, "vx": 14}


def assert_same(got: Array, expected: Array) -> None:
    assert np.abs(expected).max() > 0 or not got.any()
    np.testing.assert_allclose(got, expected, rtol=2e-7, atol=1e-37)


def stations(out: Path) -> dict[str, tuple[list[float], str]]:
    """Each name's x, y, z and code."""
    found = {}
    for name, *place, code in rows(out / "receivers.csv")[1:]:
        x, *y, z = map(float, place)
        found[name] = ([x, *(y or [0.0]), z], code)
    return found


def check_sac(out: Path) -> None:
    table, places = columns(out), stations(out)
    files = {unquote(path.stem): path for path in (out / "sac").iterdir()}
    assert files.keys() == table.keys() - {"t"}
    for column, path in files.items():
        name, component = column.rsplit(".", 1)
        (trace,) = obspy.read(path)
        assert_same(trace.data, table[column])
        stats, (position, code) = trace.stats, places[name]
        assert (stats.station, stats.channel) == (code, component)
        assert stats.starttime == EPOCH
        np.testing.assert_allclose(trace.times(), table["t"], rtol=1e-6)
        sac = stats.sac
        np.testing.assert_allclose([sac.user0, sac.user1, sac.user2], position, 1e-6)
        assert (sac.depmin, sac.depmax) == (trace.data.min(), trace.data.max())
        if component in ORIENTATIONS:
            assert (sac.cmpaz, sac.cmpinc) == ORIENTATIONS[component]


def check_segy(out: Path, source: list[float], surface: float = 0) -> None:
    table, places, field = columns(out), stations(out), segyio.TraceField
    for component in {column.rsplit(".", 1)[1] for column in table.keys() - {"t"}}:
        names = [name for name in places if f"{name}.{component}" in table]
        path = out / f"{component}.segy"
        # ObsPy recognises the format by itself only up to 32767 samples.
        kind = "SEGY" if len(table["t"]) > 32767 else None
        stream = obspy.read(path, format=kind)
        assert stream.stats.textual_file_header_encoding == "EBCDIC"
        assert stream.stats.textual_file_header.startswith(b"C 1 Synthetic")
        with segyio.open(path, ignore_geometry=True) as file:
            assert bytes(file.text[0])[3120:].startswith(b"C40 END TEXTUAL HEADER")
            assert file.bin[segyio.BinField.ImpulseSignalPolarity] == 2
            assert file.tracecount == len(stream) == len(names)
            np.testing.assert_allclose(file.samples / 1e3, table["t"], rtol=1e-6)
            for i, name in enumerate(names):
                assert_same(file.trace[i], table[f"{name}.{component}"])
                assert_same(stream[i].data, table[f"{name}.{component}"])
                assert stream[i].stats.starttime == EPOCH
                header, (position, code) = file.header[i], places[name]
                scalar = header[field.SourceGroupScalar]
                assert scalar == header[field.ElevationScalar] < 0
                keys = [field.GroupX, field.GroupY, field.ReceiverGroupElevation]
                keys += [field.SourceX, field.SourceY, field.SourceSurfaceElevation]
                got = [header[key] / -scalar for key in [*keys, field.SourceDepth]]
                expected = [*position, *source[:2], surface, surface - source[2]]
                np.testing.assert_allclose(got, expected, atol=1e-4)
                assert bytes(header.buf[232:]).decode().strip() == code
                if component in SENSORS:
                    assert header[field.TraceIdentificationCode] == SENSORS[component]


def check_npy(out: Path) -> None:
    array = np.load(out / "seismograms.npy")
    for got, expected in zip(array.T, columns(out).values(), strict=True):
        assert_same(got, expected)


def check_meshio(path: Path, grid: Any) -> None:
    """meshio reads what VTK does."""
    mesh = meshio.read(path)
    assert np.array_equal(mesh.points, vtk_to_numpy(grid.GetPoints().GetData()))
    assert len(mesh.cells[0]) == grid.GetNumberOfCells()
    assert len(mesh.point_data) == grid.GetPointData().GetNumberOfArrays()
    for name, values in mesh.point_data.items():
        expected = vtk_to_numpy(grid.GetPointData().GetArray(name))
        assert np.array_equal(values.ravel(), expected.ravel())
    regions = vtk_to_numpy(grid.GetCellData().GetArray("region"))
    assert np.array_equal(mesh.cell_data["region"][0].ravel(), regions)


def grids(out: Path) -> dict[float, Any]:
    found = {}
    for entry in xml.parse(out / "snapshots/field.pvd").iter("DataSet"):
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(out / "snapshots" / entry.attrib["file"]))
        reader.Update()
        found[float(entry.attrib["timestep"])] = grid = reader.GetOutput()
        check_meshio(out / "snapshots" / entry.attrib["file"], grid)
    return found


def measure(grid: Any, name: str) -> float:
    """Signed, so a cell that is inside out counts against it."""
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    return float(vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(name)).sum())


def values_at(grid: Any, position: list[float]) -> dict[str, Array]:
    """Interpolates with VTK's own Lagrange basis, in the cell that holds a point."""
    points = vtk_to_numpy(grid.GetPoints().GetData())
    for number in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(number)
        ids = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
        origin, *others = points[ids[: cell.GetCellDimension() + 1]]
        edges = (others - origin).T
        own = np.linalg.lstsq(edges, position - origin)[0]
        if own.min() < 0 or own.sum() > 1:
            continue
        found, weights = [0.0] * 3, [0.0] * len(ids)
        cell.EvaluateLocation(reference(0), [*own, 0][:3], found, weights)
        # This holds only if the nodes are in VTK's sequence.
        np.testing.assert_allclose(found, position, atol=1e-6)
        data = grid.GetPointData()
        names = map(data.GetArrayName, range(data.GetNumberOfArrays()))
        return {n: weights @ vtk_to_numpy(data.GetArray(n))[ids] for n in names}
    raise AssertionError(f"no cell holds {position}")


def check_field(out: Path, receiver: str, density: float) -> None:
    """Each snapshot, at a receiver, is what the receiver recorded at that time."""
    table, (position, _) = columns(out), stations(out)[receiver]
    arrays = {
        "velocity": ["vx", "vy", "vz"],
        "pressure": ["p"],
        "stress": ["sxx", "syy", "szz", "sxy", "syz", "sxz"],
    }
    for time, grid in grids(out).items():
        (row,) = np.flatnonzero(np.isclose(table["t"], time, rtol=1e-12))
        values = values_at(grid, position)
        np.testing.assert_allclose(values["density"], density, rtol=1e-5)
        for name, parts in arrays.items():
            traces = [table.get(f"{receiver}.{p}", 0 * table["t"]) for p in parts]
            error = np.abs(values[name] - np.array(traces)[:, row]).max()
            assert error < 2e-3 * np.abs(traces).max(), (time, name)


def two_dimensions(folder: Path) -> None:
    out = run("seabed2d.toml", folder / "out")
    assert [path.name for path in folder.iterdir()] == ["out"]
    assert [stations(out)[name][1] for name in AWKWARD_NAMES] == AWKWARD_NAMES
    check_sac(out)
    check_segy(out, [-50, 0, -330])
    check_npy(out)
    series = grids(out)
    assert list(series) == [round(0.05 * i, 2) for i in range(1, 9)]
    np.testing.assert_allclose(measure(series[0.4], "Area"), 1200 * 700, rtol=1e-9)
    check_field(out, "<b>C", 2500)
    check_field(out, "=1+1", 1000)

    stills = sorted((out / "snapshots").glob("vz_*.png"))
    with Image.open(out / "snapshots/vz.gif") as animation:
        frames = [np.array(f.convert("RGB")) for f in ImageSequence.Iterator(animation)]
    pictures = [np.array(Image.open(path), dtype=int) for path in stills]
    for frame, picture in zip(frames, pictures, strict=True):
        assert np.abs(frame - picture).mean() < 2
        # The colour bar holds still.
        assert np.array_equal(picture[:, -90:], pictures[0][:, -90:])


def three_dimensions(folder: Path) -> None:
    out = run("layers3d.toml", folder / "volume")
    check_sac(out)
    check_segy(out, [-20, 10, -130])
    check_npy(out)
    volume = measure(grids(out)[0.3], "Volume")
    np.testing.assert_allclose(volume, 600 * 400 * 400, rtol=1e-9)
    check_field(out, "inside", 2600)


def slices_and_the_surface(folder: Path) -> None:
    out = run("layers3d.toml", folder, "output.snapshots.view=slice")
    check_field(out, "inside", 2600)
    # Through elements, through vertices, and along the faces of an interface and of walls.
    areas = {"y=10": 600 * 400, "x=100": 400 * 400, "z=-200": 600 * 400}
    areas |= {"x=-300": 400 * 400, "x=300": 400 * 400}
    for plane, area in areas.items():
        settings = ["output.snapshots.view=slice", f"output.snapshots.slice.{plane}"]
        out = run("layers3d.toml", folder, "solver.order=2", *settings)
        np.testing.assert_allclose(measure(grids(out)[0.3], "Area"), area, rtol=1e-9)
    out = run("layers3d.toml", folder, "output.snapshots.view=surface")
    np.testing.assert_allclose(measure(grids(out)[0.3], "Area"), 600 * 400, rtol=1e-9)
    check_field(out, "top", 2000)


def nodes_of_every_order(folder: Path) -> None:
    for case in ["seabed2d.toml", "layers3d.toml"]:
        for order in range(1, 9):
            settings = [f"solver.order={order}", "duration=0.002", "mesh.size=400"]
            settings += ['output={ snapshots = { times = 0, formats = "vtu" } }']
            grid = grids(run(case, folder, *settings))[0]
            cell = grid.GetCell(0)
            points = vtk_to_numpy(cell.GetPoints().GetData())
            own = np.reshape(cell.GetParametricCoords(), (-1, 3))
            size = cell.GetCellDimension()
            edges = points[1 : size + 1] - points[0]
            expected = points[0] + own[:, :size] @ edges
            np.testing.assert_allclose(points, expected, atol=1e-9)


def places_on_earth(folder: Path) -> None:
    origin = "geography.origin={ latitude = 34, longitude = -118 }"
    out = run("layers3d.toml", folder, origin, "solver.order=2")
    sac = obspy.read(out / "sac/top.vy.sac")[0].stats.sac
    metres, azimuth, _ = gps2dist_azimuth(34, -118, sac.stla, sac.stlo)
    east, north = metres * np.sin(np.radians([azimuth, 90 - azimuth]))
    np.testing.assert_allclose([east, north], [-141, 77], atol=1)
    # West of the origin, meridians lean towards it.
    lean = (sac.stlo + 118) * np.sin(np.radians(34))
    np.testing.assert_allclose(sac.cmpaz, 360 + lean, atol=1e-4)


EXPLOSION = """PDE 2020 3 1 23 59 26.5 60 11.5 0.13 1 1 AN INVENTED BLAST
event name: blast
time shift: 0
half duration: 0.05
latitude: 60
longitude: 11.5
depth: 0.2
Mrr: 1e20
Mtt: 1e20
Mpp: 1e20
Mrt: 0
Mrp: 0
Mtp: 0
"""


def an_earthquake(folder: Path) -> None:
    """Near the edge of a UTM zone, where grid north is 2.2 degrees off."""
    (folder / "CMTSOLUTION").write_text(EXPLOSION)
    (folder / "STATIONS").write_text("FAR XA 60.0012 11.5025 0 200\n")
    settings = [
        "geography.utm_zone=32 north",
        "mesh={ type = 'box', min = [639e3, 6653650, -600], max = [639830, 6654480, 0] }",
        "mesh.size=140",
        "material={ type = 'isotropic', density = 2600, vp = 3600, vs = 2000 }",
        f"source={{ type = 'cmt', file = '{folder}/CMTSOLUTION', delay = 0.125 }}",
        f"receiver={{ file = '{folder}/STATIONS' }}",
        "output={ interval = 0.002, formats = ['sac', 'sac-zne'] }",
        "boundary.top=absorbing",
        "solver.order=4",
        "duration=0.2",
    ]
    out = run("layers3d.toml", folder / "out", *settings)
    _, azimuth, back = gps2dist_azimuth(60, 11.5, 60.0012, 11.5025)
    origin = obspy.UTCDateTime(2020, 3, 1, 23, 59, 26.5)
    stream = obspy.read(out / "sac-zne/*.sac")
    assert sorted(trace.id for trace in stream) == [f"XA.FAR.V.CX{c}" for c in "ENZ"]
    for trace in stream + obspy.read(out / "sac/*.sac"):
        stats, sac = trace.stats, trace.stats.sac
        assert stats.starttime == origin - 0.125
        assert (sac.o, sac.b, sac.kevnm, stats.network) == (0, -0.125, "blast", "XA")
        magnitude = (np.log10(1e13 * 1.5**0.5) - 9.1) / 1.5
        got = [sac.evla, sac.evlo, sac.evdp, sac.mag]
        np.testing.assert_allclose(got, [60, 11.5, 0.2, magnitude], rtol=1e-6)
        # The meridians at the two ends differ by 0.002 degrees.
        np.testing.assert_allclose([sac.az, sac.baz], [azimuth, back], atol=5e-4)
        stats.back_azimuth = sac.baz
    for letter, bearing in [("N", 0), ("E", 90)]:
        assert stream.select(component=letter)[0].stats.sac.cmpaz == bearing

    # The radial component is the motion along the line from the source, in x and y.
    table, sac = columns(out), stream[0].stats.sac
    line = np.array([sac.user0 - sac.user3, sac.user1 - sac.user4], dtype=float)
    expected = line @ [table["FAR.vx"], table["FAR.vy"]] / np.hypot(*line)
    stream.rotate("NE->RT")
    radial, transverse = (stream.select(component=c)[0].data for c in "RT")
    assert radial[np.abs(radial).argmax()] > 0
    np.testing.assert_allclose(radial, expected, atol=1e-3 * radial.max())
    # An explosion has none. Axes that were 2.2 degrees off would give 4 %.
    assert np.abs(transverse).max() < 0.015 * radial.max()


def the_longest_segy_traces(folder: Path) -> None:
    settings = ["output.interval=1e-6", "duration=0.065534", "solver.order=2"]
    settings += ["output.quantities=pressure", "output.snapshots.times=0"]
    out = run("layers3d.toml", folder, *settings)
    assert len(columns(out)["t"]) == 65535
    check_segy(out, [-20, 10, -130])


if __name__ == "__main__":
    main(
        two_dimensions,
        three_dimensions,
        slices_and_the_surface,
        nodes_of_every_order,
        places_on_earth,
        an_earthquake,
        the_longest_segy_traces,
    )
