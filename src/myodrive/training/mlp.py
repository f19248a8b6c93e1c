"""The perceptron of Jacinto Gómez, Martínez Sarmiento and Martínez Santa, on 64 samples or on their spectrum."""

from typing import Any

from myodrive.signal.stream import SignalInfo

_WINDOW = 64
# The paper's first layer has 66479 units, which on eight channels would be 200 MB of weights.
BEST: dict[str, float] = {"units_1": 256, "dropout": 0.2, "units_2": 300, "units_3": 100, "learning_rate": 0.001}


def window(info: SignalInfo) -> int:
    """A slow envelope gets fewer samples, so that no decision rests on more than the last half second."""
    return min(_WINDOW, int(info.rate / 2))


def hidden_layers(layers: Any, settings: dict[str, float]) -> list[Any]:
    return [
        layers.Flatten(),
        layers.Dense(settings["units_1"], activation="relu"),
        layers.Dropout(settings["dropout"]),
        layers.Dense(settings["units_2"], activation="relu"),
        layers.Dense(settings["units_3"], activation="relu"),
    ]
