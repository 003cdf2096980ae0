"""Whatever befalls the cache or the C compiler, a run gives the right result, and so does the next."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from running import LOGLAN, ROOT, loglan, mini, need_compiler, run

from miniloglan.base import cache
from miniloglan.rts.native.compiler import find_compilers


@pytest.fixture(scope="module")
def compiler(tmp_path_factory):
    """A real compiler, which first runs the shell command in $BEFORE; and a cache with its library."""
    need_compiler()
    folder = tmp_path_factory.mktemp("compiler")
    (folder / "cc").write_text(f'#!/bin/sh\neval "$BEFORE"\nexec {shlex.join(find_compilers()[0])} "$@"\n')
    (folder / "cc").chmod(0o755)
    loglan("run", "samples/pi1.ml", CC=folder / "cc", LOGLAN_CACHE=folder / "cache")
    return folder


class User:
    def __init__(self, folder, compiler):
        self.folder, self.cache, self.count = folder, folder / "cache", folder / "count"
        shutil.copytree(compiler / "cache", self.cache)
        self.variables = {
            "CC": compiler / "cc",
            "LOGLAN_CACHE": self.cache,
            "BEFORE": f"echo >> '{self.count}'",
        }
        self.write("p.ml", 'block include "part.ml"; begin print(n) end')
        self.write("part.ml", "const n = 1;")

    def write(self, name, text):
        (self.folder / name).write_text(text)

    def run(self, *words, **variables):
        done = loglan("run", "p.ml", *words, cwd=self.folder, **self.variables | variables)
        return done.returncode, done.stdout.decode(), done.stderr.decode()

    @property
    def compilations(self):
        return len(self.count.read_text()) if self.count.exists() else 0


@pytest.fixture
def user(tmp_path, compiler):
    return User(tmp_path, compiler)


ONE = (0, "1\n", "")


def test_a_second_run_compiles_nothing_and_imports_little(user):
    assert (user.run(), user.run(), user.compilations) == (ONE, ONE, 1)
    imported = user.run(PYTHONPROFILEIMPORTTIME=1)[2]
    assert "miniloglan.cli.shortcut" in imported
    assert not any(name in imported for name in ("attrs", "parsimonious", "argparse"))


def test_each_thing_that_matters_is_in_the_key(user):
    assert user.run() == ONE
    before = os.stat(user.folder / "part.ml")
    user.write("part.ml", "const n = 2;")
    os.utime(user.folder / "part.ml", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert user.run() == (0, "2\n", "")
    assert user.run("--engine", "native", "--max-steps", "0")[0] == 1
    assert (user.run(LOGLAN_CFLAGS="-O0")[1], user.compilations) == ("2\n", 5)
    (user.folder / "part.ml").unlink()
    assert user.run()[0] == 2


def test_a_warning_is_shown_each_time(user):
    user.write("part.ml", "const n = 2, n = 1;")
    assert "declared twice" in user.run()[2]
    assert ("declared twice" in user.run()[2], user.compilations) == (True, 1)


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-1] + b"?"], ids=["emptied", "altered"]
)
@pytest.mark.parametrize("entries", [True, False], ids=["entries", "files"])
def test_a_damaged_cache_is_made_again(user, damage, entries):
    user.run()
    for path in user.cache.iterdir():
        if ("entry" in path.name) == entries:
            path.write_bytes(damage(path.read_bytes()))
    assert (user.run(), user.run(), user.compilations) == (ONE, ONE, 3)


def test_a_cache_that_cannot_be_made(user):
    variables = {"LOGLAN_CACHE": user.folder / "p.ml" / "cache", "TMPDIR": user.folder}
    status, output, errors = user.run("--engine", "native", **variables)
    assert (status, output, "cannot be made" in errors) == (0, "1\n", True)


@pytest.mark.parametrize("number", [28, 30], ids=["full", "read-only"])
def test_a_cache_that_takes_nothing(user, monkeypatch, number):
    def refuse(*_):
        raise OSError(number, os.strerror(number))

    for name, value in user.variables.items():
        monkeypatch.setenv(name, str(value))
    monkeypatch.setattr(os, "replace", refuse)
    monkeypatch.setattr(os, "utime", refuse)
    before = sorted(user.cache.iterdir())
    assert run(mini("print(7)"), "native").text == "7\n"
    assert (sorted(user.cache.iterdir()), user.compilations) == (before, 1)


def test_the_cache_is_its_users_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("LOGLAN_CACHE", str(folder := tmp_path / "new"))
    assert cache.Cache().set_file("key", b"data")
    assert {path.stat().st_mode & 0o077 for path in (folder, *folder.iterdir())} == {0}
    with monkeypatch.context() as patch:
        patch.setattr(os, "geteuid", lambda: folder.stat().st_uid + 1)
        assert cache.Cache().file("key") is None
    folder.chmod(0o777)
    assert (cache.Cache().file("key"), cache.Cache().set_file("other", b"data")) == (None, None)


@pytest.mark.parametrize(("limit", "value"), [("MOST_BYTES", 10_000), ("MOST_FILES", 20)])
def test_the_cache_drops_what_was_used_longest_ago(tmp_path, monkeypatch, limit, value):
    monkeypatch.setenv("LOGLAN_CACHE", str(tmp_path))
    monkeypatch.setattr(cache, limit, value)
    (tmp_path / "notes.txt").write_text("not ours")
    store = cache.Cache()
    store.set_file("favourite", b"f" * 1000)
    for number in range(30):
        for path in tmp_path.iterdir():
            os.utime(path, ns=(0, path.stat().st_mtime_ns - 10**9))
        assert store.file("favourite")
        store.set_file(str(number), b"%1000d" % number)
    assert (store.file("0"), bool(store.file("29"))) == (None, True)
    assert len(list(tmp_path.iterdir())) <= 21
    assert (tmp_path / "notes.txt").exists()


def test_runs_that_race(user):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: user.run("--engine", "native"), range(4))) == [ONE] * 4


@pytest.mark.parametrize("failure", ["echo 'out of memory' >&2; exit 1", "exit 0", "kill -9 $$"])
def test_a_compiler_that_fails(user, failure):
    status, output, errors = user.run(BEFORE=failure)
    assert (status, output, errors.startswith("warning: the C compiler")) == (0, "1\n", True)
    assert user.run("--engine", "native", BEFORE=failure)[:2] == (2, "")
    assert user.run("--engine", "native") == ONE


def test_a_compiler_that_writes_rubbish(user):
    assert user.run(BEFORE="echo rubbish > program; exit 0")[:2] == (0, "1\n")
    assert user.run("--engine", "native") == ONE


def test_a_run_that_is_killed_while_it_compiles(user):
    variables = user.variables | {
        "BEFORE": "echo half > program; kill -9 $PPID; exit 1",
        "TMPDIR": user.folder,
    }
    environment = (
        os.environ | {name: str(each) for name, each in variables.items()} | {"PYTHONPATH": str(ROOT)}
    )
    assert (
        subprocess.run([*LOGLAN, "run", "p.ml"], cwd=user.folder, env=environment).returncode
        == -signal.SIGKILL
    )
    assert user.run("--engine", "native") == ONE


def test_without_a_compiler_the_machine_runs_and_says_so_once(user):
    bare = {"CC": user.folder / "no such compiler", "PATH": os.path.dirname(sys.executable)}
    status, output, errors = user.run(**bare)
    assert (status, output, "install gcc" in errors) == (0, "1\n", True)
    assert user.run(**bare) == ONE
    assert user.run("--engine", "native", **bare)[0] == 2
