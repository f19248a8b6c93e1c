"""The part of the page about one recorded drive."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from myodrive.evaluation.drive import RELEASED, ZERO_COMMAND, RecordedDrive
from myodrive.evaluation.path_plot import path_figure
from myodrive.evaluation.report.drawing import BLUE, GREY, VERMILLION, new_figure, picture
from myodrive.evaluation.report.markup import Markup, listing, note, tag
from myodrive.safety.state import Mode


def drive_section(drive: RecordedDrive) -> Iterator[Markup]:
    halts = [(stop.x, stop.y) for stop in drive.stops if stop.by_supervisor]
    if drive.path_from == "odom":
        yield note("What the chair did, as recorded. Times count from the bag's first odometry.")
    else:
        yield note(
            "What the chair was told. It has no odometry, so its path and speed are worked out from the commands."
        )
    yield picture(
        path_figure(drive.course, drive.track, "", halts),
        f"The path from above, coloured by speed: {drive.distance_m:.1f} m in {drive.time_s:.1f} s.",
    )
    yield picture(_speed_figure(drive), "Speed over time, with the collisions and stops that are listed below.")
    yield tag("h3", "Collisions")
    if drive.collisions is None:
        yield tag("p", "Not measurable: the bag has no 'contact' topic.")
    else:
        rows = [[f"{time_s:.2f} s", f"{x:.2f} m", f"{y:.2f} m"] for time_s, x, y in drive.track.collisions]
        yield listing("collisions", ["time", "x", "y"], rows)
    yield tag("h3", "Stops")
    if not drive.states:
        yield tag("p", "The bag has no 'state' topic, so the supervisor's stops are not known.")
    for what, by_supervisor in (("stops by the supervisor", True), ("stops while awake", False)):
        stops = [stop for stop in drive.stops if stop.by_supervisor == by_supervisor]
        rows = [[f"{s.time_s:.2f} s", f"{s.x:.2f} m", f"{s.y:.2f} m", s.mode, s.reason] for s in stops]
        if by_supervisor and not drive.states:
            continue
        yield listing(what, ["time", "x", "y", "state", "reason"], rows)
    yield note(
        f"'{RELEASED}': the rider stopped asking for motion. "
        f"'{ZERO_COMMAND}': the command fell to zero with no such release in the bag."
    )


def _speed_figure(drive: RecordedDrive) -> Figure:
    figure = new_figure(2.4)
    axes = figure.add_subplot(xlabel="time (s)", ylabel="speed (m/s)", xmargin=0)
    times, *_, speeds = np.array(drive.track.path).T
    axes.plot(times, speeds, color=BLUE, linewidth=1.2)
    ends = [*(time_s for time_s, _ in drive.states[1:]), times[-1]]
    still = [
        (start_s, end_s - start_s)
        for (start_s, state), end_s in zip(drive.states, ends, strict=False)
        if not state.startswith(Mode.DRIVING.value)
    ]
    if still:
        across = axes.get_xaxis_transform()
        axes.broken_barh(still, (0, 1), transform=across, color=GREY, alpha=0.6, label="stopped or parked")
    if bumps := [time_s for time_s, _, _ in drive.track.collisions]:
        axes.plot(bumps, np.interp(bumps, times, speeds), "X", color=VERMILLION, markersize=9, label="collision")
    if still or bumps:
        figure.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncol=2)
    return figure
