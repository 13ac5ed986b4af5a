"""The command's output, where a write fails as it does on Windows."""

import errno
import subprocess
import sys

import pytest

COMMAND = """
import io, runpy, sys

class Refusing(io.FileIO):
    refused = False

    def write(self, data):
        if not self.refused:
            self.refused = True
            raise OSError({number}, "refused")
        return super().write(data)

sys.stdout = io.TextIOWrapper(io.BufferedWriter(Refusing(1, "w", closefd=False)))
runpy.run_module("stockcredit", run_name="__main__")
"""


@pytest.mark.parametrize(("number", "status"), [(errno.EINVAL, 0), (errno.ENOSPC, 1)])
def test_a_closed_pipe_is_quiet_and_a_full_disk_is_not(number, status):
    command = [sys.executable, "-c", COMMAND.format(number=number)]
    result = subprocess.run(command, capture_output=True)
    assert result.returncode == status
    if status:
        assert b"refused" in result.stderr
    else:
        assert result.stdout == result.stderr == b""
