"""`python -m graygen`."""

from ._cli.main import main

raise SystemExit(main())
