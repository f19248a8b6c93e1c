"""Writes the parameter reference from the declarations: `python -m myodrive.graph.reference`."""

from myodrive.graph.settings import NODES, GraphParameters, declarations_of
from myodrive.parameters import Declaration

_INTRODUCTION = """\
# Parameters

<!-- Generated from the declarations by `make docs`. -->

Set a parameter in a [config](ros.md#configs), or as `name:=value` after `myodrive run`, `myodrive demo` or
`ros2 launch`. A plain name sets it in every node that has it, and `node.name:=value` in one. A name that does
not exist, or a value outside its range, is refused before any node starts. Parameters are read once, at the start.
"""


def reference_page() -> str:
    sections = {"The whole graph": GraphParameters.declarations()} | {node: declarations_of(node) for node in NODES}
    lines = [_INTRODUCTION]
    for title, declarations in sections.items():
        lines += [f"## {title}", "", "| name | default | allowed | meaning |", "|---|---|---|---|"]
        lines += [f"| `{name}` | {_default(d)} | {d.allowed} | {d.description} |" for name, d in declarations.items()]
        lines.append("")
    return "\n".join(lines)


def _default(declaration: Declaration) -> str:
    value = declaration.default
    if isinstance(value, tuple):
        return f"`[{', '.join(value)}]`"
    return "" if value == "" else f"`{str(value).lower() if isinstance(value, bool) else value}`"


if __name__ == "__main__":
    print(reference_page(), end="")
