"""Turns decoded postures into the angles of a hand's joints."""

from dataclasses import dataclass

from myodrive.parameters import Parameters, parameter


@dataclass(frozen=True)
class HandParameters(Parameters):
    hand_joints: tuple[str, ...] = parameter((), "The joints of a hand or thumb that postures move.")
