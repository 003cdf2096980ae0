"""LOGLAN with static scope."""

__version__ = "0.1.0"
