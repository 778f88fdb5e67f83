"""Files as a clinic hands them over, written without the product's help."""

import base64
import contextlib
import csv
import re
import struct
import zlib
from datetime import datetime

import edfio
import numpy as np

NAMES = ["LA1", "LA2", "LA3", "LA4", "RH1", "RH2", "ECG"]
START = datetime(2019, 4, 3, 23, 59, 50)


def microvolts(seed=0, seconds=20, sfreq=256, count=7, mains_hz=50):
    time = np.arange(seconds * sfreq) / sfreq
    noise = np.random.default_rng(seed).normal(0, 30, (count, len(time)))
    return noise + (20 * np.sin(2 * np.pi * mains_hz * time) if mains_hz else 0)


def write_edf(path, data=None, marks=(), names=NAMES, start=START, person="X", sfreq=256):
    """`marks` are (onset, duration, text)."""
    signals = [
        edfio.EdfSignal(row, sfreq, label=name, physical_dimension="uV", physical_range=(-500, 500))
        for name, row in zip(names, microvolts() if data is None else data, strict=True)
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    edfio.Edf(
        signals,
        patient=edfio.Patient(name=person, code=person),
        recording=edfio.Recording(startdate=start.date(), additional=[person]),
        starttime=start.time(),
        annotations=[edfio.EdfAnnotation(*mark) for mark in marks],
    ).write(path)
    return path


def write_sheet(path, *rows):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def write_persyst(path, steps, more=""):
    channels = "".join(f"{name}-Ref={n + 1}\n" for n, name in enumerate(NAMES))
    path.write_text(
        f"[FileInfo]\nFile={path.stem}.dat\nFileType=Interleaved\nSamplingRate=256\nHeaderLength=0\n"
        f"Calibration=0.25\nWaveformCount={len(NAMES)}\nDataType=0\n[ChannelMap]\n{channels}"
        "[Patient]\nFirst=A\nLast=B\nSex=m\nHand=r\nBirthDate=01/02/80\nTestDate=04/03/2019\n"
        f"TestTime=23:59:50\n{more}[Comments]\n12.0,0.0,0,100,seizure onset\n"
    )
    steps.T.astype("<i2").tofile(path.with_suffix(".dat"))
    return path


def write_nicolet(path, steps):
    path.with_suffix(".head").write_text(
        f"start_ts=2019-04-03 23:59:50.000\nnum_samples={steps.shape[1]}\nsample_freq=256\n"
        f"conversion_factor=0.25\nnum_channels={len(NAMES)}\nelec_names=[{','.join(NAMES)}]\n"
    )
    steps.T.astype("<i2").tofile(path)
    return path


def write_micromed(path, steps, notes=(), segments=()):
    """`notes` are (sample, text), and `segments` (sample on the clock, sample in the file)."""
    contents = {
        "ORDER": np.arange(len(NAMES), dtype="<u2").tobytes(),
        "LABCOD": b"".join(
            struct.pack(
                "<2x6s6s5ih8xH", name.encode(), b"G2", 0, 65535, 32768, -8192, 8192, 0, 1
            ).ljust(128, b"\0")
            for name in NAMES
        ),
        "NOTE": b"".join(struct.pack("<I40s", sample, text.encode()) for sample, text in notes),
        "TRONCA": b"".join(struct.pack("<II", *segment) for segment in segments),
    }
    zones = "ORDER,LABCOD,NOTE,FLAGS,TRONCA,IMPED_B,IMPED_E,MONTAGE,COMPRESS,AVERAGE,HISTORY,DVIDEO"
    header, body = bytearray(640), b""
    for index, zone in enumerate([*zones.split(","), "EVENT A", "EVENT B", "TRIGGER"]):
        content = contents.get(zone, b"") + bytes(132)
        struct.pack_into(
            "<8sII", header, 176 + 16 * index, zone.ljust(8).encode(), 640 + len(body), len(content)
        )
        body += content
    struct.pack_into("6b", header, 128, 3, 4, 119, 23, 59, 50)
    struct.pack_into("<IHHHH", header, 138, 640 + len(body), len(NAMES), 2 * len(NAMES), 256, 2)
    header[175] = 4
    path.write_bytes(header + body + (steps.T + 32768).astype("<u2").tobytes())
    return path


def snapshot(folder):
    """Each file's content, inode and time, which tell whether it was written again."""
    files = (path for path in folder.rglob("*") if path.is_file())
    return {
        path.relative_to(folder).as_posix(): (
            path.read_bytes(),
            path.stat().st_ino,
            path.stat().st_mtime_ns,
        )
        for path in files
    }


def holding(folder, *secrets):
    """The paths whose name or bytes hold a secret: as text, unpacked, or in base64."""
    forms = [
        s.lower().encode(code) for s in secrets for code in ("utf-8", "utf-16-le", "utf-32-le")
    ]
    found = []
    for path in folder.rglob("*"):
        layers = [path.relative_to(folder).as_posix().encode()]
        layers += [path.read_bytes()] if path.is_file() else []
        for text in re.findall(rb"[A-Za-z0-9+/_-]{24,}", b" ".join(layers)):
            for offset in range(4):
                with contextlib.suppress(ValueError):
                    layers.append(base64.urlsafe_b64decode(text[offset:] + b"=="))
        for layer in list(layers):
            for start in re.finditer(rb"\x78[\x01\x5e\x9c\xda]|\x1f\x8b\x08", layer):
                with contextlib.suppress(zlib.error):
                    layers.append(
                        zlib.decompressobj(47).decompress(memoryview(layer)[start.start() :])
                    )
        if any(form in layer for layer in map(bytes.lower, layers) for form in forms):
            found.append(path)
    return found
