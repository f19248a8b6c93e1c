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
MAX_YAML_DEPTH, MAX_YAML_REPEATED = 32, 100_000
_MAX_NUMBER_CHARACTERS = 500
_TOO_DEEP = f"it is nested more than {MAX_YAML_DEPTH} deep"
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
    """Refuses a repeated key, of which YAML would silently keep the last, and what would unfold beyond reason."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._depth = self._repeated = 0
        self._extents: dict[yaml.Node, tuple[int, int]] = {}  # Size and height, with every alias written out.

    def compose_node(self, parent: yaml.Node | None, index: Any) -> yaml.Node:
        event = self.peek_event()  # type: ignore[no-untyped-call]
        _require(self._depth < MAX_YAML_DEPTH, _TOO_DEEP, event)
        self._depth += 1
        node = super().compose_node(parent, index)
        self._depth -= 1
        assert node
        if isinstance(event, yaml.AliasEvent):
            size, height = self._extents.get(node, (0, MAX_YAML_DEPTH + 1))  # One that is unfinished holds itself.
            self._repeated += size
            _require(self._depth + height <= MAX_YAML_DEPTH, _TOO_DEEP, event)
            _require(
                self._repeated <= MAX_YAML_REPEATED, f"aliases repeat over {MAX_YAML_REPEATED:,} characters", event
            )
        else:
            self._extents[node] = self._checked_extent(node)
        return node

    def _checked_extent(self, node: yaml.Node) -> tuple[int, int]:
        if isinstance(node, yaml.ScalarNode):
            numeric = node.tag.endswith((":int", ":float"))
            _require(not numeric or len(node.value) <= _MAX_NUMBER_CHARACTERS, "the number is too long", node)
            return 1 + len(node.value), 1
        children = node.value
        if isinstance(node, yaml.MappingNode):
            children, seen = [child for pair in node.value for child in pair], set()
            for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
                _require(key.value not in seen, f"'{key.value:.80}' is given twice", key)
                seen.add(key.value)
        extents = [self._extents[child] for child in children]
        return 1 + sum(size for size, _ in extents), 1 + max((height for _, height in extents), default=0)

    def whole_number(self, node: yaml.ScalarNode) -> int | str:
        """YAML 1.1 would read a heading of 045 as octal, and a Bluetooth address of digits in base 60."""
        if node.value.count(":") > 2:
            return str(node.value)
        return int(node.value) if node.value.lstrip("+-").isdecimal() else self.construct_yaml_int(node)


_StrictLoader.add_constructor("tag:yaml.org,2002:int", _StrictLoader.whole_number)


def _require(condition: bool, problem: str, place: Any) -> None:
    if not condition:
        raise yaml.MarkedYAMLError(problem=problem, problem_mark=place.start_mark)


def parse_yaml(text: str, name: object) -> Any:
    """Return what the YAML holds. `name` is what a refusal calls it."""
    if len(text) > MAX_YAML_CHARACTERS:
        raise InputError(f"'{name}' is larger than 1 MB, so it is no settings file; check the path")
    try:
        return yaml.load(text.replace("\xa0", " ").rstrip("\x1a"), _StrictLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"'{name}' line {line}: {error.problem}; correct the YAML there") from error
    except (yaml.YAMLError, ValueError, LookupError, AttributeError) as error:  # A value may not fit its tag.
        raise InputError(f"'{name}' is not a YAML file; check the path") from error


def read_yaml(path: Path) -> dict[Any, Any]:
    """Return the mapping at the top of a YAML file."""
    with open_text(path) as file:
        content = parse_yaml(file.read(MAX_YAML_CHARACTERS + 1), path)
    if not isinstance(content, dict):
        raise InputError(f"'{path}' holds no 'name: value' settings; check the path")
    return content
