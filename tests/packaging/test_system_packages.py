"""Against stand-ins for dpkg, apt and sudo, which are all that the search path holds."""

import os

import pytest

import system_packages

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-ins are shell scripts")
WANTED = ["libgl1", "libglib2.0-0", "libegl1", "libxcb-cursor0"]
DATABASE = "installed libgl1 \ninstalled libglib2.0-0t64 libglib2.0-0 (= 2.80), other\nconfig-files libegl1 "


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    def write(name, script):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)

    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    write("dpkg-query", f"echo '{DATABASE}'")
    write("apt-get", f"echo \"$@\" >> '{tmp_path}/apt.txt'")
    write("env", 'shift; exec "$@"')
    return write


def test_renamed_packages_count_and_removed_ones_do_not(stand_in):
    assert system_packages.missing(WANTED) == ["libegl1", "libxcb-cursor0"]


def test_they_are_installed_where_sudo_asks_no_password(stand_in, tmp_path):
    stand_in("sudo", 'shift; "$@"')
    assert system_packages.provide(WANTED)
    assert (tmp_path / "apt.txt").read_text().endswith("install --no-install-recommends libegl1 libxcb-cursor0\n")


def test_otherwise_the_line_that_installs_them_is_printed(stand_in, tmp_path, capsys):
    stand_in("sudo", "exit 1")
    assert not system_packages.provide(WANTED)
    assert "sudo apt-get install libegl1 libxcb-cursor0\n" in capsys.readouterr().err
    assert not (tmp_path / "apt.txt").exists()


def test_other_systems_are_left_alone(stand_in, tmp_path):
    (tmp_path / "apt-get").unlink()
    assert system_packages.provide(WANTED)
