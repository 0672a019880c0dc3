"""Speed ratios, measured side by side. Run `python -m bench` from the checkout."""
