from dataclasses import dataclass

import pytest

from myodrive.errors import InputError
from myodrive.parameters import Parameters, check_values, parameter


@dataclass(frozen=True)
class Example(Parameters):
    speed_mps: float = parameter(0.5, "A speed.", "m/s", (0, 2))
    count: int = parameter(3, "A count.", within=(1, 9))
    enabled: bool = parameter(False, "A switch.")
    source: str = parameter("a", "A choice.", choices=("a", "b"))
    names: tuple[str, ...] = parameter(("x",), "A list.")


@pytest.mark.parametrize(
    ("name", "given", "value"),
    [
        ("speed_mps", "1.5", 1.5),
        ("speed_mps", 2, 2.0),
        ("count", "4.0", 4),
        ("enabled", "True", True),
        ("enabled", "off", False),
        ("names", "[fist, 'open']", ("fist", "open")),
        ("names", ["fist", 2], ("fist", "2")),
    ],
)
def test_a_value_takes_its_declared_type(name, given, value):
    assert repr(getattr(Example(**{name: given}), name)) == repr(value)


@pytest.mark.parametrize(
    ("name", "values", "allowed"),
    [
        ("speed_mps", [2.1, -1, "nan", "inf", "fast", "", True, None, [1]], "a number from 0 to 2 m/s"),
        ("count", [2.5, 0, "inf", 10**400], "a whole number from 1 to 9"),
        ("enabled", ["maybe", None], "true or false"),
        ("source", ["c", {}], "one of a, b"),
        ("names", [3, None], "a list of names"),
    ],
)
def test_a_bad_value_is_refused_with_what_is_allowed(name, values, allowed):
    for value in values:
        with pytest.raises(InputError, match=f"parameter '{name}' is .*; it must be {allowed}$"):
            Example(**{name: value})


def test_a_group_picks_only_its_own_values():
    assert Example.pick({"count": "5", "other": 1}) == Example(count=5)


def test_a_misspelt_name_is_refused_with_the_nearest():
    with pytest.raises(InputError, match="the mapper has no parameter 'sped_mps'; did you mean 'speed_mps'"):
        check_values({"sped_mps": 1}, Example.declarations(), "the mapper")
