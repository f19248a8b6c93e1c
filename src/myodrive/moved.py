"""Keeps the import paths of earlier releases working, with a DeprecationWarning."""

import sys
import warnings
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any

# A line gives an old module and the places of its names now, or else two prefixes and the modules that kept their ends.
_TABLE = """
bench.ledger > nodes.plumbing.bench_ledger
cli.calibrate_ > cli.calibrate.: blink gesture joint push
cli.decode_ > cli.decode.: blink gesture joint push
cli.demo_ > cli.demo.: joint parts push
cli.evaluate_ > cli.evaluate.: blink gesture joint push
console. > tasks.sound.: state_words
control. > safety.: holding inputs sequences state supervisor torque_supervisor
control. > safety.chair.: attendant footprint obstacles ramp scan velocity
control. > safety.elbow.: lowering
control.assist_supervisor > safety.assist.supervisor
control.elbow > safety.elbow.limits
control.joint_supervisor > safety.elbow.supervisor
control.mapping > gestures
control.rims > safety.assist.rims safety.assist.hold
control.watchdog > safety.watchdog safety.gate
decoding. > decoding.gesture.: adaptation calibration discriminant effort examples guessing judge likelihood
decoding. > decoding.gesture.: models placement profile review ripple smoothing
decoding.blink.detector > decoding.blink.decoder
decoding.blink.parameters > safety.inputs
decoding.blink.trials > decoding.blink.examples
decoding.blink.wiring > tasks.blink.sharing
decoding.classifier > decoding.gesture.decoder
decoding.joint. > tasks.joint.: replay
decoding.joint.estimator > decoding.joint.decoder
decoding.joint.profile_file > decoding.joint.profile
decoding.joint.trials > decoding.joint.examples
decoding.models. > decoding.gesture.models.: catalogue feature_input lda map_network model network network_input
decoding.models. > decoding.gesture.models.: runtime scores svm
decoding.profile_file > decoding.gesture.profile decoding.any_profile
decoding.push. > tasks.push.: replay
decoding.push.detector > decoding.push.decoder
decoding.push.parameters > safety.assist.limits
decoding.push.phases > decoding.push.examples
decoding.push.profile_file > decoding.push.profile
graph. > tasks.: settings
graph.synthetic_profile > simulation.riders.profiles
joint_requester > tasks.joint.decoding
nodes. > nodes.plumbing.: bench_probe bench_relay clock console_link console_topics harmonic_guard odometry
nodes. > nodes.plumbing.: packing player_feed readiness sensor_feed spinning stepped_simulation taps topics
nodes.arm_simulation > simulation.rigs.arm_base
nodes.assist_wiring > tasks.push.supervising
nodes.base > nodes.plumbing.base tasks.wiring
nodes.chair_sensors > simulation.rigs.chair_base
nodes.drive_wiring > tasks.gesture.supervising
nodes.entry > nodes.__main__
nodes.estop_latch > safety.latch
nodes.hand_wiring > tasks.gesture.mapping
nodes.joint_wiring > tasks.joint.supervising
nodes.messages > nodes.plumbing.messages tasks.messages
pipeline > tasks.gesture.replay
simulation. > simulation.engines.: gazebo lockstep mujoco_arm mujoco_model mujoco_window
simulation. > simulation.machines.: chair
simulation. > simulation.riders.: surroundings wearer
simulation.direct > simulation.rigs.direct simulation.rigs.chair_base
simulation. > simulation.rigs.: animation arm_session assisted_chair exoskeleton push_ride referee
simulation. > tasks.: bus
simulation.arm > simulation.machines.arm simulation.engines.simulator simulation.engines.catalogue
simulation.bus_stages > simulation.rigs.rig
simulation.faults > simulation.trials
simulation.faults. > simulation.trials.: assist campaign exoskeleton full_disk kinds trial
simulation.faults.wheelchair > simulation.rigs.powered_chair
simulation.gazebo. > simulation.engines.gazebo.: installs plugin world
simulation.gazebo.classic > simulation.engines.gazebo.bridge simulation.engines.gazebo.former
simulation.gazebo.classic_arm > simulation.engines.gazebo.former
simulation.gazebo.harmonic > simulation.engines.gazebo.former
simulation.mujoco_simulator > simulation.engines.mujoco_chair
simulation.push_rider > simulation.riders.pusher
simulation.rider > simulation.riders.driver
simulation.simulator > simulation.engines.simulator simulation.engines.catalogue
"""
MOVED = {
    old + end: [home + end for home in homes.split()]
    for paths, _, ends in (line.partition(":") for line in _TABLE.strip().splitlines())
    for old, homes in [paths.split(" > ")]
    for end in ends.split() or [""]
}


def _homes(module: str) -> list[str]:
    old = module.removeprefix("myodrive.")
    return [f"myodrive.{home}" for home in MOVED.get(old, ())] if old != module else []


def moved_names(module: str) -> Callable[[str], Any]:
    """Return the `__getattr__` of a module that has stayed, while some of its names have left."""

    def find(name: str) -> Any:
        if name.startswith("_") or not hasattr(home := import_module(_homes(module)[0]), name):
            raise AttributeError(f"module '{module}' has no attribute '{name}'")
        warnings.warn(f"{module}.{name} has moved to {home.__name__}", DeprecationWarning, stacklevel=2)
        return getattr(home, name)

    return find


class _OldModule(ModuleType):
    def __setattr__(self, name: str, value: Any) -> None:
        """Patching a name through its old path must still take effect."""
        if not name.startswith("__") and not isinstance(value, _OldModule):
            for home in map(import_module, _homes(self.__name__)):
                if name in vars(home):
                    setattr(home, name, value)
        super().__setattr__(name, value)


class OldPaths:
    """A finder and loader. It stands last, so it is asked only for what no file provides."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        is_package = any(f"myodrive.{old}".startswith(f"{name}.") for old in MOVED)
        loader: Any = self
        return ModuleSpec(name, loader, is_package=is_package) if _homes(name) else None

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _OldModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        homes = _homes(module.__name__)
        warnings.warn(f"{module.__name__} has moved to {' and '.join(homes)}", DeprecationWarning, stacklevel=2)
        for home in map(import_module, homes):
            names = {name: thing for name, thing in vars(home).items() if not name.startswith("__")}
            # A package's submodules are left to be imported by their old paths.
            vars(module).update({} if hasattr(home, "__path__") else names)

    def get_code(self, name: str) -> CodeType:
        """For `python -m`."""
        return compile(f"import runpy; runpy.run_module({_homes(name)[0]!r}, run_name='__main__')", name, "exec")


def keep_old_paths() -> None:
    sys.meta_path.append(OldPaths())
