"""Prints pip's constraints for the lowest version that pyproject.toml allows of each dependency."""

import re
import tomllib
from pathlib import Path

for requirement in tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]["dependencies"]:
    print("==".join(re.match(r"([\w-]+)>=([\d.]+)", requirement).groups()))
