"""What PPS does for the sake of Windows, as far as any system can show it."""

import errno
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor

import click
import pytest

from portfolios.children import SPARED_CTRL_C, start_child
from pps_site import paths
from pps_site.files import locked, probe_folder, written_whole
from pps_site.secret import kept_secret_key


def test_starts_at_the_same_moment_share_one_key_on_a_drive_without_hard_links(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "link")
    with ThreadPoolExecutor(8) as pool:
        keys = set(pool.map(kept_secret_key, [tmp_path] * 8))
    assert keys == {(tmp_path / "secret-key").read_text()}


def test_a_folder_that_refuses_a_file_is_asked_once(tmp_path, monkeypatch):
    asked = []

    def refuse(name, *_):
        asked.append(name)
        raise PermissionError(errno.EACCES, "Access is denied")

    with monkeypatch.context() as patch:
        patch.setattr(os, "open", refuse)
        patch.setattr(os, "name", "nt")  # on which `tempfile` would try again
        with pytest.raises(PermissionError):
            probe_folder(tmp_path)
    assert len(asked) == 1


def test_a_failed_write_leaves_the_older_file_and_no_draft(tmp_path):
    file = tmp_path / "cópia.zip"
    with written_whole(file) as draft:
        draft.write(b"old\r\n\x1a")
    with pytest.raises(ValueError, match="closed"), written_whole(file) as draft:
        draft.close()
    probe_folder(tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == {file: b"old\r\n\x1a"}


def test_a_lock_that_cannot_be_taken_is_named(tmp_path):
    with pytest.raises(OSError, match=r"cannot lock some\.lock"), locked(tmp_path / "missing" / "some.lock"):
        pass


def test_new_data_stays_out_of_the_roaming_profile_and_data_that_is_there_is_found(tmp_path, monkeypatch):
    monkeypatch.delenv("PPS_DATA_DIR", raising=False)
    monkeypatch.setattr(paths, "_IS_INSTALLED", True)
    monkeypatch.setattr(click, "get_app_dir", lambda _, roaming: tmp_path / ("Roaming" if roaming else "Local"))
    assert paths.data_dir().name == "Local"
    (tmp_path / "Roaming").mkdir()
    assert paths.data_dir().name == "Roaming"


def test_private_input_gets_every_byte_and_leaves_nothing_to_others(tmp_path, monkeypatch):
    (tmp_path / "listener.py").write_text(
        "import os, portfolios.children as c; pipe = c.private_input(); print(os.read(0, 9), pipe.read(), end='')"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    child = start_child("listener", stdin=subprocess.PIPE, stdout=subprocess.PIPE, **SPARED_CTRL_C)
    assert child.communicate(b"a\r\n\x1ab", timeout=60)[0] == rb"b'' b'a\r\n\x1ab'"


@pytest.mark.skipif(not (paths.ASSETS / ".git").exists(), reason="needs a git checkout")
def test_a_checkout_on_windows_keeps_the_bytes_of_samples_and_scripts(tmp_path):
    def checked_out(*settings):
        folder = tmp_path / str(len(settings))
        command = ["git", *settings, "checkout-index", "--all", f"--prefix={folder}/"]
        subprocess.run(command, cwd=paths.ASSETS, check=True)
        return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()}

    plain, windows = checked_out(), checked_out("-c", "core.autocrlf=true", "-c", "core.eol=crlf")
    assert [name for name in plain if plain[name] != windows[name]] == []
    for name in ("tests/spreadsheets/frozen/1.0.csv", *(name for name in plain if name.endswith(".cmd"))):
        assert b"\r\n" in plain[name], name
