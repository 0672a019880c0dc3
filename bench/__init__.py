"""Speed ratios, measured side by side. Run `python -m bench` from the checkout."""

import os

os.environ["GRAYGEN_BACKEND"] = "native"  # fail, rather than time the fallback
