import sys

from mfb_app.cli import main

sys.exit(main())
