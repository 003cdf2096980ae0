"""Which MPI compiles and starts a program that runs on several nodes."""

import os
import shutil
import subprocess
import sysconfig

from miniloglan.base.diagnostics import UsageError

# As in `processes.h`.
MOST_NODES = 4096
_HERE = "127.0.0.1"


def mpi_tool(name: str) -> str:
    """`mpicc` or `mpiexec`: of the MPI on the PATH, or else of the `mpich` wheel. Raises UsageError."""
    for folders in None, sysconfig.get_path("scripts"):
        found = {each: shutil.which(each, path=folders) for each in ("mpicc", "mpiexec")}
        if all(found.values()):
            return os.path.abspath(found[name] or name)
    raise UsageError(
        "nodes need MPI, and no `mpicc` with an `mpiexec` was found: run `pip install 'miniloglan[mpi]'`, "
        "or put your own MPI on the PATH"
    )


def launcher(count: int) -> list[str]:
    """The words that start so many ranks on this computer, with no traffic beyond it."""
    mpiexec = mpi_tool("mpiexec")
    said = subprocess.run([mpiexec, "--version"], stdin=subprocess.DEVNULL, capture_output=True).stdout
    if b"HYDRA" in said:
        local = f"-launcher fork -hosts {_HERE} -localhost {_HERE} -genv UCX_TLS self,sm"
    elif b"Open" in said:
        local = f"--host {_HERE}:{count} --oversubscribe --mca btl ^tcp --mca oob_tcp_if_include lo"
    else:
        local = ""
    return [mpiexec, *local.split(), "-n", str(count)]
