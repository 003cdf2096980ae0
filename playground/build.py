"""Builds the playground in playground/dist. It needs Node, and a Python that has miniloglan."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from importlib import metadata
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from PIL import Image, ImageDraw, ImageFont

from miniloglan.base.dialect import LANGUAGES, Dialect
from miniloglan.base.limits import SOURCE_BYTES
from miniloglan.cli import diagram
from miniloglan.diagrams.interface import KINDS
from miniloglan.editor.lexer import word_colours
from miniloglan.screen.font import CELL_HEIGHT, CELL_WIDTH

HERE = Path(__file__).resolve().parent
ROOT, SITE = HERE.parent, HERE / "dist"
# What miniloglan needs in the worker. All of it is plain Python.
_DEPENDENCIES = "attrs", "parsimonious", "graphviz"
# What a sample is given. The machine in a browser is slow, so the tasks are small.
_PRESETS = {
    "call_centre.log": {"arguments": "2000 3"},
    "primes_on_nodes.log": {"input": "20000\n"},
    "word_frequency.log": {"arguments": "word_frequency.log 10"},
}


def main() -> None:
    if not (npm := shutil.which("npm")):
        sys.exit("error: the playground is built with Node: install version 20 or later, with npm")
    if _is_newer(HERE / "package-lock.json", HERE / "node_modules/.package-lock.json"):
        _run(npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error")
    with tempfile.TemporaryDirectory() as scratch:  # a build that fails leaves the last site
        site = Path(scratch, "site")
        pip = sys.executable, "-m", "pip", "-q", "--disable-pip-version-check"
        _run(*pip, "wheel", "--no-deps", "-w", site, ROOT)
        _pack_python(site / "python.zip")
        tables = Path(scratch, "tables.json")
        tables.write_text(json.dumps(_tables(next(site.glob("*.whl")).name)))
        (site / "licences.txt").write_text(_licence_of("pillow"), "utf-8")  # of the font
        _run("node", "bundle.js", tables, site)
        shutil.rmtree(SITE, ignore_errors=True)
        shutil.move(site, SITE)
    print(f"To see it: python3 -m http.server -b 127.0.0.1 -d {SITE}")


def _is_newer(one: Path, other: Path) -> bool:
    return not other.exists() or one.stat().st_mtime > other.stat().st_mtime


def _run(*command: str | Path) -> None:
    if subprocess.run(command, cwd=HERE).returncode:
        sys.exit(f"error: `{' '.join(map(str, command))}` has failed")


def _pack_python(path: Path) -> None:
    """All that the worker installs besides the wheel."""
    with ZipFile(path, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name in _DEPENDENCIES:
            for file in metadata.files(name) or []:
                if file.suffix == ".py" or file.name.startswith("LICENSE"):
                    archive.write(str(file.locate()), str(file))
        for folder, place in ("glue", "playground/glue"), ("pillow", "PIL"):
            for source in sorted((HERE / folder).glob("*.py")):
                archive.write(source, f"{place}/{source.name}")
        archive.writestr("PIL/font.json", font())


def _licence_of(name: str) -> str:
    texts = [file.read_text("utf-8") for file in metadata.files(name) or [] if file.name == "LICENSE"]
    return "\n\n".join([f"==== {name}", *texts])


def font() -> str:
    """For the stand-in: each letter after a blank, as `screen.font` has Pillow write it."""
    written, face = {}, ImageFont.load_default_imagefont()
    for text in (f" {chr(code)}" for code in range(256) if chr(code).isprintable()):
        sheet = Image.new("1", (3 * CELL_WIDTH, CELL_HEIGHT))
        ImageDraw.Draw(sheet).text((0, 0), text, 255, face)
        written[text] = *sheet.size, sheet.convert("L").tobytes().hex()
    return json.dumps(written)


def _tables(wheel: str) -> dict[str, Any]:
    """What the page's scripts import as `tables`."""
    suffixes = [dialect.suffix for dialect in LANGUAGES.values()]
    samples = {
        path.relative_to(ROOT / "samples").as_posix(): path.read_text("utf-8")
        for path in sorted((ROOT / "samples").rglob("*"))
        if path.suffix in suffixes
    }
    summaries = dict(re.findall(r"(?m)^(\w+)  +(.*)$", diagram.__doc__ or ""))
    return {
        "wheel": wheel,
        "longestSource": SOURCE_BYTES,
        "words": {dialect.suffix: _words(dialect) for dialect in LANGUAGES.values()},
        "samples": {path: {"text": text, **_PRESETS.get(path, {})} for path, text in samples.items()},
        "diagrams": {
            kind: {"options": options, "summary": summaries[kind]} for kind, options in KINDS.items()
        },
    }


def _words(dialect: Dialect) -> dict[str, str]:
    return {word: ".".join(colour) for word, colour in word_colours(dialect).items()}


if __name__ == "__main__":
    main()
