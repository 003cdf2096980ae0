"""A stand-in for the few calls of Pillow that `miniloglan.screen` makes. The site installs it as `PIL`.

Pillow is compiled code, and its makers publish no build for WebAssembly. The pixels are Pillow's, but for
the edge of an ellipse or a filled polygon, and the ends of an arc. It reads and writes no files.
"""
