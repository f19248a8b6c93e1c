"""Work that is done once for all of a run's processes."""

import fcntl
import pickle

folder = None  # Set for each run by conftest.py.


def once(name, make):
    """Return what `make` returned in whichever process asked first."""
    if folder is None:
        return make()
    with open(folder / f"{name}.pickle", "a+b") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        file.seek(0)
        if not (pickled := file.read()):
            file.write(pickled := pickle.dumps(make()))
    return pickle.loads(pickled)
