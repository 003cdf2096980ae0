import sys

from miniloglan.cli import main

sys.exit(main())
