import sys

from tagwright_gui.app import main

sys.exit(main())
