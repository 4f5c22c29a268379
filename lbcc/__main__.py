import sys

from lbcc.cli.main import main

sys.exit(main())
