"""What both frozen programs run. The name that was started says which."""

import sys
from pathlib import Path

if Path(sys.executable).stem.lower() == "tagwright-gui":
    from tagwright_gui.app import main
else:
    from tagwright.cli import main

sys.exit(main())
