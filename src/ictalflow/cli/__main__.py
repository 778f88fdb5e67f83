"""`python -m ictalflow.cli`."""

import sys

from ictalflow.cli import main

sys.exit(main())
