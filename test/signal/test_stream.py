import pytest

from myodrive.errors import InputError
from myodrive.signal.stream import SignalInfo


def test_a_description_survives_json():
    info = SignalInfo(250, ("left", "right"), "uV", "envelope", "cyton", "1x2")
    assert SignalInfo.from_json(info.to_json()) == info


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        '{"rate": 200}',
        '{"rate": "fast", "channels": ["a"]}',
        '{"rate": NaN, "channels": ["a"]}',
        '{"rate": 0.2, "channels": ["a"]}',
        '{"rate": 200, "channels": []}',
        '{"rate": 200, "channels": "left"}',
        '{"rate": 200, "channels": ["a"], "signal": "rms"}',
    ],
)
def test_a_malformed_description_is_refused(text):
    with pytest.raises(InputError):
        SignalInfo.from_json(text)
