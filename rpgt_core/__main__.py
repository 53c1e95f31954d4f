"""`python -m rpgt_core` is `rpgt`."""

from rpgt_core.cli import main

raise SystemExit(main())
