"""The joint models by name."""

from myodrive.decoding.joint.models.model import JointModel
from myodrive.decoding.joint.models.proportional import Proportional

_KINDS: tuple[type[JointModel], ...] = (Proportional,)
JOINT_MODELS = {kind.name: kind for kind in _KINDS}
DEFAULT_JOINT_MODEL = Proportional.name
