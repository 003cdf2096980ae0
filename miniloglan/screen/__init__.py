"""The one screen of IIUWGRAPH and MOUSE, for every engine. Only a program that draws imports it.

`library/iiuwgraph.inc` and `mouse.inc` give it *orders*: a name and some integers. A `session.Screen` passes
each to the method of that name, in `pen` for drawing or in `devices` for keys and clicks. The machine and the
reference call it directly, and native code through `pipe`. `film` and `page` show the picture.
"""
