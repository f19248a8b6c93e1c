"""The joint models by name."""

from myodrive.decoding.joint.models.committee import Committee
from myodrive.decoding.joint.models.hill import Hill
from myodrive.decoding.joint.models.mlp import Mlp
from myodrive.decoding.joint.models.model import JointModel
from myodrive.decoding.joint.models.neuro_fuzzy import NeuroFuzzy
from myodrive.decoding.joint.models.on_off import OnOff
from myodrive.decoding.joint.models.proportional import Proportional
from myodrive.decoding.joint.models.rbf import Rbf
from myodrive.decoding.joint.models.time_delay import TimeDelay

_KINDS: tuple[type[JointModel], ...] = (OnOff, Proportional, Hill, Mlp, TimeDelay, Rbf, NeuroFuzzy, Committee)
JOINT_MODELS = {kind.name: kind for kind in _KINDS}
DEFAULT_JOINT_MODEL = Committee.name
