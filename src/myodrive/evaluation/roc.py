"""How well each class's probability tells its label from all others, wherever the threshold is put."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from myodrive.evaluation.metrics import scored_samples
from myodrive.evaluation.trace import Trace
from myodrive.signal.stream import Array


@dataclass(frozen=True)
class Roc:
    """Shares from 0 to 1, each shaped (thresholds,), from the strictest threshold to the laxest."""

    false_positives: Array
    true_positives: Array

    @property
    def auc(self) -> float:
        heights = (self.true_positives[1:] + self.true_positives[:-1]) / 2
        return float(np.diff(self.false_positives) @ heights)


def roc_curves(traces: Sequence[Trace], settle_s: float) -> dict[str, Roc | None]:
    """Return a curve over the scored samples for each class, or None where all or none of them have its label."""
    classes = traces[0].classes
    probabilities: list[tuple[float, ...]] = []
    deciding, labelled = [], []
    for trace in traces:
        rows = scored_samples(trace.recording, settle_s)
        deciding.append(len(probabilities) + 1 + trace.in_force[rows])
        labelled.append(trace.recording.labels[rows])
        # A sample with no decision in force counts as a faulty window does: nothing is likely.
        probabilities += [(0.0,) * len(classes), *(outcome.decision.probabilities for outcome in trace.outcomes)]
    table, decisions, labels = np.array(probabilities), np.concatenate(deciding), np.concatenate(labelled)

    curves: dict[str, Roc | None] = {}
    for column, name in enumerate(classes):
        levels, rank = np.unique(-table[:, column], return_inverse=True)
        positive = labels == name
        false, true = (
            np.r_[0, np.bincount(rank[decisions[rows]], minlength=len(levels)).cumsum()]
            for rows in (~positive, positive)
        )
        curves[name] = Roc(false / false[-1], true / true[-1]) if false[-1] and true[-1] else None
    return curves
