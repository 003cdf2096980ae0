"""The plainest definition of Loglan'82: an interpreter of the syntax tree, under two scopings.

Objects outlive the text that made them, so rewriting does not serve here. Each layer of an object keeps the
object in which its class was found, as a closure does, and that is all there is to static scoping.

Each file uses only those before it: `units`, `designators`, `objects`, `streams`, `scheduling`, `state`,
`control`, `crossing`, `processes`, `standard`, `expressions`, `transput`, `statements`, `interpreter`.
"""
