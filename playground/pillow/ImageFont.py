"""Pillow's built-in font. The build has the real Pillow write each text that the screen asks for."""

import json
from pathlib import Path

from .Image import Image

ImageFont = dict[str, Image]


def load_default_imagefont() -> ImageFont:
    written = json.loads(Path(__file__).with_name("font.json").read_text("utf-8"))
    return {
        text: Image("1", (width, height), bytes.fromhex(mask))
        for text, (width, height, mask) in written.items()
    }
