from typing import Any

from myodrive.decoding.models.model import GestureModel
from myodrive.signal.stream import Array


def load_model(name: str, settings: dict[str, Any], arrays: dict[str, Array]) -> GestureModel:
    raise ValueError(name)
