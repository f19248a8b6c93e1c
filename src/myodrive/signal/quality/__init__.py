"""Finds the samples that cannot be trusted, by comparing each channel with its calibration."""

from myodrive.signal.quality.faults import FaultKind, SignalFault
from myodrive.signal.quality.limits import SignalLimits

__all__ = ["FaultKind", "SignalFault", "SignalLimits"]
