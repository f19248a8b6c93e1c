import sys

from myodrive.cli.main import main

sys.exit(main())
