"""The run-time system: record layouts, one lowered form of code, and the two engines that run it."""
