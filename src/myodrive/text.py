"""Text files as people save them: compressed or not, in any common encoding, with any line ending."""

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import yaml

from myodrive.errors import InputError

MAX_YAML_CHARACTERS = 1_000_000
_GZIP_MAGIC = b"\x1f\x8b"
_WINDOWS_FALLBACK = "myodrive-cp1252"


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """Read bytes that are not UTF-8 as Windows-1252, in which Western spreadsheets save."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_WINDOWS_FALLBACK, _as_windows_text)


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if head[1::2].count(0) > 0.4 * len(head):
        return "utf-16-le"
    if head[0::2].count(0) > 0.4 * len(head):
        return "utf-16-be"
    return "utf-8-sig"


@contextmanager
def open_text(path: Path) -> Iterator[IO[str]]:
    """Open a text file, turning every failure to read it into an InputError."""
    try:
        with path.open("rb") as file:
            stream: Any = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == _GZIP_MAGIC else file
            encoding = _encoding(stream.peek(256)[:256])
            yield io.TextIOWrapper(stream, encoding, _WINDOWS_FALLBACK if encoding == "utf-8-sig" else "replace")
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"'{path}' is a damaged or cut gzip file; copy it again") from error
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror}; check the path") from error


class _StrictLoader(yaml.SafeLoader):
    """Refuses a repeated key, of which YAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(problem=f"'{key.value}' is given twice", problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def read_yaml(path: Path) -> dict[Any, Any]:
    """Return the mapping at the top of a YAML file."""
    with open_text(path) as file:
        text = file.read(MAX_YAML_CHARACTERS + 1)
    if len(text) > MAX_YAML_CHARACTERS:
        raise InputError(f"'{path}' is larger than 1 MB, so it is no settings file; check the path")
    try:
        content = yaml.load(text.replace("\xa0", " ").rstrip("\x1a"), _StrictLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"'{path}' line {line}: {error.problem}; correct the YAML there") from error
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise InputError(f"'{path}' is not a YAML file; check the path") from error
    if not isinstance(content, dict):
        raise InputError(f"'{path}' holds no 'name: value' settings; check the path")
    return content
