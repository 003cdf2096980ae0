import ast

from running import ROOT

# A package imports only from those before it.
ORDER = """base syntax screen semantics complement display program fixing ir lowering optimizer rts
    explanation reference debugger engines differential diagrams editor cli""".split()


def test_imports_point_one_way():
    checked = 0
    for path in (ROOT / "miniloglan").rglob("*.py"):
        home = path.relative_to(ROOT / "miniloglan").parts[0].removesuffix(".py")
        if home.startswith("__"):
            continue
        allowed = ORDER[: ORDER.index(home) + 1]
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("miniloglan"):
                for name in node.names:
                    imported = f"{node.module}.{name.name}".split(".")[1]
                    assert imported in allowed or imported not in ORDER, f"{path} imports {imported}"
                    checked += 1
    assert checked > 500
