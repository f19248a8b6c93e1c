"""The tuned constants of the default gesture decoder. Those that a user may set are in `DecisionParameters`."""

# Two scales that serve throughout.
LEVEL_SPREAD = 0.25  # How far a log amplitude strays, between sittings or with effort. Anything past it is a change.
MOMENT_S = 0.4  # A change of gesture passes through the window in less.

# How the classes move between sittings.
NEIGHBOUR_DRIFT = 0.05  # Of the feature for two neighbouring electrodes,
PAIR_DRIFT = 0.022  # for any other two,
SHAPE_DRIFT = 0.1  # and of a ratio of amplitudes: an envelope's ripple, or one electrode of a grid against the map.
OTHER_SITTING = 0.6  # The share of that drift to expect of a rider's own calibration. Other people's have all of it.
SAME_SITTING = 0.35  # The same after a refit.
REFIT_SHARE = 0.75  # How far a refit moves the means. It moves the spreads by the remainder.
FEW_REPETITIONS = 0.6  # One repetition understates a gesture's variance by this share.

# The Gaussians.
TAILS = 30.0  # Student's degrees of freedom: muscles stray further than a Gaussian allows.
SHRINKAGE = 0.15
GRID_SHRINKAGE = 0.7  # A grid's electrodes all hear much the same, so their differences look steadier than they are.
OWN_SPREAD = 0.6  # The weight of a class's own spread against that of all classes.
RIPPLE_DRIFT_SHARE = 0.1  # Any more blurs how ripple grows with level, which is what sets the gestures apart.

# Adaptation.
LESSON_S = 0.48
LESSON_VARIANCE = 0.5  # Of a lesson's mean, where a window's is 1.
LESSON_WEIGHT = 0.2  # Successive lessons are far from independent.
GRID_LESSON_WEIGHT = 0.05  # A grid resolves how repetitions differ, and must not take that for drift.
FADING = 0.012  # With each lesson, of what was learned before and of the evidence for each placement.
MOVED_COST = 3.0  # Log odds against any move of the band, and as much again against a flip.
MAX_STRANGENESS = 1.5  # Of a lesson that rest learns from, that the verifier vouches for, or that confirms a placement,
MAX_GESTURE_STRANGENESS = 0.65  # and of one that a gesture learns from with no verifier.

# Deciding with the verifier. Odds are logs.
ODDS_AT_NO_LEAD, LEAD_A_UNIT_OF_ODDS = -1.9, 5.0  # By default a window counts for a gesture above odds of -0.9.
STALE_SLACK = 1.1  # That bar is lower by this times the drift that is expected beyond `OTHER_SITTING`.
LEAST_EVIDENCE, MOST_EVIDENCE = -3.0, 13.0  # The first sets the delay, and the second how much doubt a hold outlasts.
SUSPICION_S = 3.0  # How long weak or doubtful activity is remembered,
SUSPICION_ODDS = 9.5  # and how far it can lift the bar.
SURE_ODDS = 2.0  # Above the bar. A gesture that is so sure for `steady_s` ends the suspicion,
DRIVING_S = 30.0  # and for this long afterwards, so does any steady one that is above the bar.

# Deciding by distance, where the verifier does not fit the signal.
MIN_LEAD_UNIT = 0.6  # Few features can never give the lead that an armband's do.
CALIBRATION_SLACK = 2.5  # By how much the calibration may prefer another class, as a log likelihood.
PLAIN_LEAD, PLAIN_STRANGENESS = 0.2, 0.64  # As shares of `min_lead` and `max_strangeness`.
CLEAN_REST_S = 2.0
CLUTTER_S, MAX_CLUTTER = 8.0, 0.4  # Chores keep falling between the classes. That share of recent time is clutter.
