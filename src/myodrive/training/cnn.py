"""The 1-D CNN of Ramadhan and Adinandra (2025), with their preprocessing, search space and best settings."""

from typing import Any

from myodrive.signal.filters import MAINS_HZ, FilterDesign
from myodrive.signal.stream import SignalInfo

_BAND_HZ = (20.0, 120.0)
_WINDOW, _SHORTEST_S = 20, 0.08
BEST: dict[str, float] = {
    "filters_1": 128,
    "kernel_size_1": 9,
    "dropout_1": 0.2,
    "filters_2": 256,
    "kernel_size_2": 5,
    "dropout_2": 0.3,
    "dense_units": 64,
    "dropout_3": 0.6,
    "learning_rate": 0.001,
}
# The paper states 32 to 128 filters and dropout of 0.1 to 0.5. Its own best lies beyond both, so they are widened.
SEARCH_SPACE: dict[str, tuple[float, ...]] = {
    "filters_1": (32, 64, 96, 128),
    "kernel_size_1": (3, 5, 7, 9),
    "dropout_1": (0.1, 0.2, 0.3, 0.4, 0.5),
    "filters_2": (32, 64, 128, 192, 256),
    "kernel_size_2": (3, 5),
    "dropout_2": (0.1, 0.2, 0.3, 0.4, 0.5),
    "dense_units": (32, 64, 96, 128),
    "dropout_3": (0.1, 0.2, 0.3, 0.4, 0.5, 0.6),
    "learning_rate": (0.0001, 0.001, 0.01),
}


def band_hz(info: SignalInfo) -> tuple[float, float] | None:
    """The paper's band, as far as the rate allows. An envelope has none."""
    widest = FilterDesign.suited_to(info, MAINS_HZ[0]).band_hz
    return widest and (min(_BAND_HZ[0], widest[0]), min(_BAND_HZ[1], widest[1]))


def window(info: SignalInfo) -> int:
    """The paper's 20 samples, and more at rates where they would be too brief to show a muscle's level."""
    return max(_WINDOW, round(_SHORTEST_S * info.rate))


def hidden_layers(layers: Any, settings: dict[str, float]) -> list[Any]:
    return [
        layers.Conv1D(settings["filters_1"], settings["kernel_size_1"], activation="relu"),
        layers.MaxPooling1D(),
        layers.Dropout(settings["dropout_1"]),
        layers.Conv1D(settings["filters_2"], settings["kernel_size_2"], activation="relu"),
        layers.GlobalAveragePooling1D(),
        layers.Dropout(settings["dropout_2"]),
        layers.Dense(settings["dense_units"], activation="relu"),
        layers.Dropout(settings["dropout_3"]),
    ]
