"""Reading and writing WAV files (lecture 12)."""

import contextlib
import io
import os
import struct
import wave
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _inputs
from ..errors import FilterError

_EXPORT = "Open it in an audio editor, such as Audacity, and export it as a 16-bit PCM WAV."
_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_CODECS = {2: "ADPCM", 6: "A-law", 7: "µ-law", 0x11: "IMA ADPCM", 0x31: "GSM", 0x50: "MPEG", 0x55: "MP3"}
_OTHER_FILES = [  # (where, the bytes there, what they mark)
    (0, (b"ID3", b"\xff\xfb", b"\xff\xfa", b"\xff\xf3", b"\xff\xf2", b"\xff\xe3"), "an MP3 file"),
    (0, (b"\xff\xf1", b"\xff\xf9"), "an AAC file"),
    (0, (b"OggS",), "an Ogg file"),
    (0, (b"fLaC",), "a FLAC file"),
    (0, (b"FORM",), "an AIFF file"),
    (0, (b"caff",), "a CAF file"),
    (0, (b"riff",), "a Wave64 file"),
    (0, (b"\x1a\x45\xdf\xa3",), "a WebM file"),
    (4, (b"ftyp",), "an M4A or MP4 file"),
]


def _path(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise FilterError(f'path must be the name of a file, such as "voice.wav", but it is a {type(path).__name__}.')
    return Path(os.path.expanduser(path))


def load_wav(path: str | os.PathLike[str], *, mono: bool = True) -> tuple[np.ndarray, int]:
    """Read a WAV file. Gives its samples, as floats with full scale at 1, and its sample rate in Hz (lecture 12).

    Parameters
    ----------
    path : str or Path
        A file of 8, 16, 24 or 32-bit integers, or of 32 or 64-bit floats.
    mono : bool
        True gives the mean of the channels. False gives a row for each, as `DigitalFilter.apply` takes them.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_wav(f"{folder}/click.wav", [0, 0.5, -0.25], 8000)
    ...     load_wav(f"{folder}/click.wav")
    (array([ 0.  ,  0.5 , -0.25]), 8000)
    """
    path, mono = _path(path), _inputs.flag("mono", mono)
    if os.path.isdir(path):
        raise FilterError(f"{path} is a folder. Name a WAV file inside it.")
    try:
        samples, fs = _decode(path.read_bytes())
    except FileNotFoundError:
        raise FilterError(f"There is no file {path.absolute()}. Check its name, or give its whole path.") from None
    except OSError as error:
        raise FilterError(f"{path} cannot be read ({error.strerror}). Check its name and permissions.") from None
    except FilterError as error:
        raise FilterError(f"{path} {error}") from None
    return (samples.mean(axis=0) if mono else samples), fs


def _chunks(content: bytes) -> tuple[bytes, bytes, str]:
    """The format chunk, the bytes of the samples, and the byte order."""
    if not content:
        raise FilterError("is empty (0 bytes). Copy or record it again.")
    if content[:4] not in (b"RIFF", b"RIFX", b"RF64", b"BW64") or not b"WAVE".startswith(content[8:12]):
        for start, marks, kind in _OTHER_FILES:
            if content.startswith(marks, start):
                raise FilterError(f"is {kind}, not a WAV file, whatever its name. {_EXPORT}")
        raise FilterError(f"is not a WAV file: it starts with {content[:12]!r}. If it is sound: {_EXPORT}")
    order, place, found = ">" if content.startswith(b"RIFX") else "<", 12, dict[bytes, bytes]()
    while place + 8 <= len(content) and not (b"fmt " in found and b"data" in found):
        name, size = struct.unpack_from(order + "4sI", content, place)
        place += 8
        left = len(content) - place
        if name == b"data":
            if size == 0xFFFFFFFF and b"ds64" in found:  # RF64 keeps the true size apart
                size = int.from_bytes(found[b"ds64"][8:16], "little")
            # A recorder that streams cannot know the size, and writes 0 or a huge number in its place.
            if size >= max(0x7FFF0000, left) or (size == 0 and not content.startswith((b"LIST", b"id3 "), place)):
                size = left
            if size > left:
                raise FilterError(
                    f"is cut short: its header promises {size} bytes of sound, and only {left} follow. Copy it again."
                )
        found.setdefault(name, content[place : place + size])
        place += size
        if size % 2 and not content.startswith((b"fmt ", b"data", b"LIST", b"fact"), place):
            place += 1  # an odd chunk is padded, though some programs forget
    if len(found.get(b"fmt ", b"")) < 16 or b"data" not in found:
        raise FilterError("is cut short or damaged: it ends before any sound begins. Copy or export it again.")
    return found[b"fmt "], found[b"data"], order


def _decode(content: bytes) -> tuple[np.ndarray, int]:
    header, data, order = _chunks(content)
    code, count, fs, _, frame, bits = struct.unpack_from(order + "HHIIHH", header)
    if code == _EXTENSIBLE and len(header) >= 28:
        code = struct.unpack_from(order + "I", header, 24)[0]
    if code not in (_PCM, _FLOAT):
        raise FilterError(f"holds compressed sound ({_CODECS.get(code, f'format {code:#x}')}). {_EXPORT}")
    width = frame // max(count, 1)
    sizes = (1, 2, 3, 4) if code == _PCM else (4, 8)
    if not (fs and width in sizes and frame == width * count and 0 < bits <= 8 * width):
        raise FilterError(
            f"has a header that makes no sense: {count} channels of {bits} bits in {frame} bytes, at {fs} Hz. {_EXPORT}"
        )
    if len(data) < frame:
        raise FilterError("holds no samples. Record it again.")
    raw = np.frombuffer(data, np.uint8, len(data) // frame * frame).reshape(-1, width)
    raw = raw if order == "<" else raw[:, ::-1]
    if code == _FLOAT:
        samples = np.ascontiguousarray(raw).view(f"<f{width}")
        if not (finite := np.isfinite(samples)).all():
            raise FilterError(f"holds NaN or infinity, first at sample {finite.argmin() // count}. Export it again.")
    elif width == 1:
        samples = raw / 128 - 1  # 8-bit samples alone have no sign
    else:
        samples = np.pad(raw, ((0, 0), (4 - width, 0))).view("<i4") / 2**31  # as the top bytes of 32 bits
    return np.ascontiguousarray(samples.reshape(-1, count).T, dtype=float), fs


def encode(rows: np.ndarray, fs: int) -> bytes:
    """A 16-bit WAV file's bytes, from a row for each channel."""
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((len(rows), 2, fs, rows.shape[1], "NONE", ""))
        file.writeframes(np.minimum(np.rint(rows.T * 32768), 32767).astype(np.int16).tobytes())
    return buffer.getvalue()


def save_wav(path: str | os.PathLike[str], x: ArrayLike, fs: int, *, overwrite: bool = False) -> None:
    """Write a 16-bit WAV file. It refuses to clip, and to replace a file unless told to (lecture 12).

    Parameters
    ----------
    path : str or Path
    x : array
        Samples from −1 to 1, or a row of them for each channel.
    fs : int
        The sample rate in Hz.
    overwrite : bool

    Examples
    --------
    >>> save_wav("loud.wav", [0, 2], 8000)
    Traceback (most recent call last):
    dspcourse.errors.FilterError: x reaches 2, but a WAV file clips at 1. Scale it first, as x / abs(x).max().
    """
    path, rows, fs = _path(path), _inputs.channels("x", x), _inputs.whole("fs", fs, 1, 10_000_000)
    if len(rows) > 64:
        raise FilterError(f"x has {len(rows)} rows, which is too many channels. Give it at most 64.")
    if (peak := np.abs(rows).max()) > 1 + 1e-9:
        raise FilterError(f"x reaches {peak:.10g}, but a WAV file clips at 1. Scale it first, as x / abs(x).max().")
    if os.path.lexists(path) and not _inputs.flag("overwrite", overwrite):
        raise FilterError(f"{path} exists already. Choose another name, or pass overwrite=True to replace it.")
    draft = path.parent / f".dspcourse-{os.getpid()}.tmp"  # so that a full disk cannot spoil the old file
    try:
        draft.write_bytes(encode(rows, fs))
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise FilterError(
            f"{path} cannot be written ({error.strerror}). Choose a file in a folder that exists."
        ) from None
