"""A recording that is on the disk, and can be opened, at every moment while it is made."""

import io
import os
import re
from array import array
from bisect import bisect_left
from contextlib import suppress
from pathlib import Path

from myodrive.errors import InputError, MyodriveError
from myodrive.files import atomic_write, check_output
from myodrive.recordings.writing import write_header, write_rows
from myodrive.signal.recording import Recording

_LABEL = re.compile(rb",[^,\n]+\n")


def check_new_recording(path: Path) -> None:
    if path.suffix.lower() != ".csv":
        raise InputError(f"'{path}' is written as it is recorded, which only plain CSV allows; end its name in .csv")
    if os.path.lexists(path):
        raise InputError(f"'{path}' already exists, and a recording is never written over; choose a new name")
    try:
        check_output(path)
    except OSError as error:
        raise InputError(f"cannot write '{path}': {error.strerror}; choose another path") from error


class TakeFile:
    """Rows are appended whole, with no buffer. The file is made with the first, so that it is never empty."""

    def __init__(self, path: Path) -> None:
        check_new_recording(path)
        self.path = path
        self._descriptor: int | None = None
        self._size = 0
        self._starts_s, self._offsets = array("d"), array("q")  # Of each part.
        self._blanked = False

    def append(self, part: Recording) -> None:
        header, rows = io.StringIO(), io.StringIO()
        if not self._size:
            write_header(header, part.info)
        write_rows(rows, part)
        head, body = header.getvalue().encode(), rows.getvalue().encode()
        try:
            if self._descriptor is None:
                self._descriptor = os.open(self.path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o666)
            self._write(head + body, self._size)
        except OSError as error:
            self._drop_partial_rows()
            raise self._failure(error) from error
        self._starts_s.append(part.times[0])
        self._offsets.append(self._size + len(head))
        self._size += len(head) + len(body)

    def unlabel(self, start_s: float, end_s: float) -> None:
        """Write spaces over the labels of the parts that begin in this span. That needs no free space."""
        first, last = (bisect_left(self._starts_s, time_s) for time_s in (start_s, end_s))
        if first == last or self._descriptor is None:
            return
        start, stop = self._offsets[first], self._offsets[last] if last < len(self._offsets) else self._size
        self._blanked = True
        try:
            rows = os.pread(self._descriptor, stop - start, start)
            self._write(_LABEL.sub(lambda label: b",".ljust(len(label[0]) - 1) + b"\n", rows), start)
        except OSError as error:
            raise self._failure(error) from error

    def close(self) -> None:
        if self._descriptor is None:
            return
        descriptor, self._descriptor = self._descriptor, None
        with open(descriptor, "rb") as file:
            try:
                os.fsync(descriptor)
            except OSError as error:
                raise self._failure(error) from error
            if self._blanked and self.path.exists():
                # Other programs would take the spaces for a label. Where there is no room to tidy them, they stay.
                with suppress(InputError), atomic_write(self.path) as scratch, scratch.open("wb") as tidy:
                    tidy.writelines(line.rstrip(b" \n") + b"\n" for line in file)

    def _write(self, data: bytes, offset: int) -> None:
        assert self._descriptor is not None
        while data:
            written = os.pwrite(self._descriptor, data, offset)
            data, offset = data[written:], offset + written

    def _drop_partial_rows(self) -> None:
        if self._descriptor is None:
            return
        with suppress(OSError):
            os.ftruncate(self._descriptor, self._size)
            if not self._size:
                self.path.unlink()
                os.close(self._descriptor)
                self._descriptor = None

    def _failure(self, error: OSError) -> MyodriveError:
        kept = "; what was recorded until now is kept" if self._size else ""
        return MyodriveError(f"cannot write '{self.path}': {error.strerror}; free some space on its disk{kept}")
