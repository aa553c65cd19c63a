"""One simulated walk as each motion-capture system's text export, cut from 2 s into a capture."""

import numpy as np

from support.markers import marker_walk

WALK = marker_walk()
LABELS = ["LHEE", "LTOE", "RHEE", "RTOE"]
METRES = np.hstack(
    [WALK.marker(side, name) for side in ("left", "right") for name in ("heel", "forefoot")]
)


def rows(table, before="frame time", delimiter="\t", end="", first=200):
    lines = []
    for at, row in enumerate(table, first):
        clocks = {"frame": str(at + 1), "time": f"{at / 100:.3f}", "code": "10:00:02:00"}
        cells = [clocks[name] for name in before.split()]
        cells += ["" if np.isnan(value) else f"{value:.6f}" for value in row]
        lines.append(delimiter.join(cells) + end + "\n")
    return "".join(lines)


def each(template, delimiter="\t"):
    return "".join(delimiter + template.format(label, axis) for label in LABELS for axis in "XYZ")


def trc(metres, first=200):
    return (
        "PathFileType\t4\t(X/Y/Z)\tC:\\Jane\\walk.trc\n"
        "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\n"
        "100\t100\t600\t4\tmm\n"
        + "Frame#\tTime\t" + "".join(f"Jane:{label}\t\t\t" for label in LABELS)
        + "\n\t" + each("{1}1") + "\n\n" + rows(1000 * metres, end="\t", first=first)
    )  # fmt: skip


_QUALISYS = (
    "FILE_VERSION\t2.0.0\nNO_OF_FRAMES\t600\nNO_OF_CAMERAS\t8\nNO_OF_MARKERS\t4\nFREQUENCY\t100\n"
    "DESCRIPTION\t--\nTIME_STAMP\t2024-04-15, 10:39:38.777\t4066.6\nDATA_INCLUDED\t3D\n"
    "EVENT\tLHS\t226\t2.25\nMARKER_NAMES\t" + "\t".join(LABELS) + "\n"
    "TRAJECTORY_TYPES" + "\tMeasured" * 4 + "\n"
)


def motive(metres):
    """A bone, and the solver's copy of each marker, come before the markers themselves."""
    return (
        "Format Version,1.24,Take Name,Jane,Take Notes,,Capture Frame Rate,200.000000,"
        "Export Frame Rate,100.000000,Total Exported Frames,600,Length Units,Centimeters\n\n"
        + ",Type," + ",Bone" * 3 + each("Bone Marker", ",") + each("Marker", ",")
        + "\n,Name," + ",Jane:Hip" * 3 + each("Jane:{0}", ",") * 2
        + "\n,ID," + ",1" * 27 + "\n,," + ",Position" * 27
        + "\nFrame,Time (Seconds),TimeCode" + ",X,Y,Z" * 9 + "\n"
        + rows(100 * np.hstack([metres[:, :3], metres + 0.01, metres]), "frame time code", ",")
    )  # fmt: skip


def bts(metres):
    return (
        "BTS ASCII format\n\nType:         \tPoint 3D tracks\nMeasure unit: \tm\n\nTracks:  \t4\n"
        "Frequency:    \t100 Hz\nFrames:       \t600\nStart time:   \t2.000\n\n Frame\t  Time"
        + each("   {0}.{1}") + "\t\n" + rows(metres, end="\t")
    )  # fmt: skip


def vicon(metres):
    return (
        "Title,Jane\n\nEVENTS\nSubject,Context,Name,Time (s),Description\n"
        "Jane,Left,Foot Strike,2.25,\n\nTRAJECTORIES\n100.000000,Hz\n,"
        + ",,,".join(f"Jane:{label}" for label in LABELS) + "\nField #" + each("{1}", ",") + "\n"
        + rows(1000 * metres, "frame", ",") + "\nANALOG\n1000,Hz\nSample #,Fz\n1,0\n2,0\n"
    )  # fmt: skip


def visual3d(signals, kind="LINK_MODEL_BASED"):
    columns = [
        ("Jane.c3d", name, "FRAME_NUMBERS" if name == "TIME" else kind, "ORIGINAL", axis)
        for name, values in signals.items()
        for axis in ("XYZ" if values.ndim == 2 else "X")
    ]
    head = zip(("", "", "", "", "ITEM"), *columns, strict=True)
    table = np.column_stack(list(signals.values()))
    return "".join("\t".join(row) + "\n" for row in head) + rows(table, "frame", first=0)


def _targets(metres):
    markers = dict(zip(LABELS, np.hsplit(metres, 4), strict=True))
    return visual3d({"TIME": np.arange(600) / 100} | markers, "TARGET")


WRITERS = {
    "trc": (".trc", trc),
    "qualisys": (".tsv", lambda m: f"{_QUALISYS}Frame\tTime{each('{0} {1}')}\n{rows(1000 * m)}"),
    "qualisys timed": (".tsv", lambda m: _QUALISYS + rows(1000 * m, end="\t")),
    "qualisys bare": (".tsv", lambda m: _QUALISYS + rows(1000 * m, "")),
    "motive": (".csv", motive),
    "bts": (".emt", bts),
    "vicon": (".csv", vicon),
    "d-flow": (
        ".txt",
        lambda m: f"TimeStamp\tFrameNumber{each('{0}.Pos{1}')}\n{rows(m, 'time frame')}",
    ),
    "visual3d": (".txt", _targets),
}
