"""The playground's Python. `build` makes the site; `glue` and `pillow` run in its worker."""
