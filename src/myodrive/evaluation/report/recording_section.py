"""The part of the page about one recording: decisions over time, and the signal."""

from collections.abc import Iterator
from functools import partial

from myodrive.evaluation.metrics import scored_samples
from myodrive.evaluation.report.decision_plots import timeline
from myodrive.evaluation.report.drawing import picture
from myodrive.evaluation.report.grid_plots import ClassLevels, contour_maps
from myodrive.evaluation.report.markup import Markup, note, tag
from myodrive.evaluation.report.overview import overviews
from myodrive.evaluation.report.signal_plots import MOST_CHANNELS, channel_map, spectra, waveforms
from myodrive.evaluation.results import Evaluation
from myodrive.progress import Progress


def recording_section(evaluation: Evaluation, index: int, progress: Progress) -> Iterator[Markup]:
    recording, results = evaluation.recordings[index], evaluation.results
    info = recording.info
    yield note(f"{len(recording.times) / info.rate:.1f} s of {info}.")
    if results:
        yield tag("h3", "Labels against decisions")
    for result in results:
        figure = timeline(result.name, result.traces[index], evaluation.settle_s)
        yield picture(figure, f"The labels and the decisions of {result.name} over time, with a lane for each class.")

    profile = results[0].profile if results else None
    mapped = recording.label_names() if info.grid else []
    levels = ClassLevels(recording.labels, scored_samples(recording, evaluation.settle_s), mapped)
    raw, filtered = overviews(recording, profile, partial(progress.show, f"drawing {recording.name}"), levels.add)
    many = len(info.channels) > MOST_CHANNELS
    filters = f"The filters are those of {results[0].name}." if results else "The filters are the default ones."
    yield tag("h3", "Raw and filtered signal")
    yield note(f"{filters} Gaps and bad samples are blank, or grey in a colour map.")
    yield picture(waveforms(info, raw, filtered), "Channels over time: raw on the left, and filtered on the right.")
    if many:
        yield note(f"Above are {MOST_CHANNELS} channels, evenly spread. Below are all {len(info.channels)}.")
        yield picture(channel_map(info, filtered), "The filtered amplitude of every channel over time.")
    if rms := levels.rms():
        yield tag("h3", "Maps of the grid")
        yield note("Each label's RMS in percent of its mean, which stands above it. Bad electrodes are filled in.")
        yield picture(
            contour_maps(info, rms), "A contour map of the grid for each label, with a dot for each electrode."
        )
    yield tag("h3", "Spectrum and spectrogram")
    if spectrum := spectra(raw, filtered):
        yield note("Averaged over the channels. Mains hum is a peak, or a level line, at 50 or 60 Hz.")
        yield picture(spectrum, "Power against frequency, and against frequency and time, raw and filtered.")
    else:
        yield tag("p", "Not measurable: the signal is flat, or has no half second without a gap.")
