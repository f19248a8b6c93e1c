"""EDF, BDF and their + forms. The libraries for them either load a BDF whole or refuse a cut or paused one."""
