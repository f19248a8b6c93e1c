import ast
import subprocess
import sys
from pathlib import Path

import pytest

import myodrive

SOURCE = Path(myodrive.__file__).parent
LAYERS = [
    *("signal", "decoding", "training", "control", "devices", "recordings", "simulation", "evaluation"),
    *("pipeline", "graph", "fitting", "nodes", "console", "cli"),
]
STAGES = ("signal", "decoding", "control")
ROS = {"rclpy", "builtin_interfaces", "rcl_interfaces", "std_srvs", "rosidl_runtime_py"}


def imports():
    """Yield each file's package, the file, and a module that it imports anywhere."""
    for path in SOURCE.rglob("*.py"):
        package = path.relative_to(SOURCE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from ((package, path.name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} hides an import from these rules"
                yield from ((package, path.name, f"{node.module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize("stage", STAGES)
def test_a_stage_imports_nothing_below_it_and_no_clock(stage):
    barred = (*(f"myodrive.{below}." for below in LAYERS[LAYERS.index(stage) + 1 :]), "myodrive.training.")
    barred += ("time.", "datetime.")
    own = [(file, module) for package, file, module in imports() if package == stage]
    assert own
    assert [(file, module) for file, module in own if f"{module}.".startswith(barred)] == []


def test_fitting_needs_neither_nodes_nor_a_page_and_a_take_reads_no_clock():
    own = [(file, f"{module}.") for package, file, module in imports() if package == "fitting"]
    below = tuple(f"myodrive.{layer}." for layer in LAYERS[LAYERS.index("fitting") + 1 :])
    assert [(file, module) for file, module in own if module.startswith(below)] == []
    clocked = {file for file, module in own if module.startswith(("time.", "datetime."))}
    assert clocked == {"feeds.py", "rider.py", "contents.py"}


def test_only_nodes_import_ros():
    tops = {(package, module.partition(".")[0]) for package, _, module in imports()}
    assert {package for package, top in tops if top in ROS or top.endswith("_msgs")} == {"nodes"}


def test_help_imports_nothing_heavy():
    check = "import sys; from myodrive.cli.main import main; main(['--help']); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], capture_output=True, check=False).returncode == 0
