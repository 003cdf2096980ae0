"""What every stage uses: places, messages, limits, options, values and small helpers."""
