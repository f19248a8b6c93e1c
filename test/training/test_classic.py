from dataclasses import replace

import numpy as np
import pytest

from myodrive.devices.synthetic import synthetic_recording
from myodrive.training import classic
from myodrive.training.models import calibrate_for, windows_for
from support.models import unseen_windows
from support.needs import module


def test_lda_gives_the_probabilities_of_scikit_learn():
    analysis = module("sklearn.discriminant_analysis").LinearDiscriminantAnalysis("lsqr", classic.SHRINKAGE)
    windows = unseen_windows("lda")
    model = classic.fit_lda(windows)
    values = model.encode(windows.cut())
    expected = analysis.fit(values, windows.classes).predict_proba(values)
    np.testing.assert_allclose(model.probabilities(windows.cut()), expected, rtol=1e-5, atol=1e-200)


def test_the_svms_log_odds_follow_the_margin_of_scikit_learn():
    machine, windows = module("sklearn.svm").SVC(gamma="auto", tol=1e-6), unseen_windows("svm")
    windows = replace(windows[windows.classes < 2], names=windows.names[:2])
    model = classic.fit_svm(windows)
    values = model.encode(windows.cut())
    margins = machine.fit(values, windows.classes).decision_function(values)
    log_odds = np.diff(np.log(model.probabilities(windows.cut())))[:, 0]
    np.testing.assert_allclose(np.polyval(np.polyfit(margins, log_odds, 1), margins), log_odds, atol=0.02)


@pytest.mark.parametrize("fit", [classic.fit_lda, classic.fit_svm])
def test_one_gesture_and_lost_samples_can_be_learnt_from(fit):
    module("sklearn")
    recording = synthetic_recording("face", 0, 2)
    recording.labels[~np.isin(recording.labels, ("rest", "smile"))] = ""
    recording.samples[1000:1003] = np.nan
    windows = windows_for("lda", calibrate_for("lda", [recording])).thinned(600)
    assert windows.balanced_accuracy(fit(windows).probabilities(windows.cut())) > 95
