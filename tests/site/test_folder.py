"""A build touches only what builds have written, and one that fails leaves the old site whole."""

import json
from pathlib import Path
from unittest.mock import Mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore.support.checks import InputError
from chtcore.support.shell import command_line
from chtcore.ui.hosts.browser.folder import LIST, digest, write

OLD = {"assets/a-1/x.js": b"1", "assets/b-1/y.js": b"2", "tour/index.html": b"old", "index.html": b"old"}
NEW = {"assets/a-1/x.js": b"1", "assets/b-2/y.js": b"3", "tour/index.html": b"new", "index.html": b"new"}


def contents(folder):
    files = (each for each in folder.rglob("*") if each.is_file() and each.name != LIST)
    return {each.relative_to(folder).as_posix(): each.read_bytes() for each in files}


def put(folder, files):
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content)


def test_a_new_build_replaces_the_old_and_leaves_the_users_files(tmp_path):
    own = {"CNAME": b"mine", "tour/notes.txt": b"mine", "assets/logo.png": b"mine", ".git/HEAD": b"mine"}
    put(tmp_path, own)
    write(tmp_path, OLD)
    write(tmp_path, NEW)
    assert contents(tmp_path) == NEW | own and not (tmp_path / "assets/b-1").exists()


def test_an_old_file_that_the_user_has_changed_is_not_deleted(tmp_path):
    write(tmp_path, OLD)
    put(tmp_path, own := {"assets/b-1/y.js": b"mine"})
    write(tmp_path, NEW)
    assert contents(tmp_path) == NEW | own


@pytest.mark.parametrize("is_built", [False, True])
@pytest.mark.parametrize("path", ["index.html", "assets/b-2", "assets/b-2/y.js/z"])
def test_a_users_file_in_the_way_is_named_and_nothing_is_written(tmp_path, is_built, path):
    write(tmp_path, OLD if is_built else {})
    put(tmp_path, {path: b"mine"})
    before = contents(tmp_path)
    with pytest.raises(InputError, match=path.removesuffix("/z") + " is in the site's way"):
        write(tmp_path, NEW)
    assert contents(tmp_path) == before


def test_a_link_is_neither_followed_nor_replaced(tmp_path):
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    write(site, OLD)
    (site / "tour").rename(elsewhere)
    (site / "tour").symlink_to(elsewhere)
    with pytest.raises(InputError, match="tour is in the site's way"):
        write(site, NEW)
    write(site, {"index.html": b"new"})
    assert contents(elsewhere) == {"index.html": b"old"} and (site / "tour").is_symlink()


@pytest.mark.parametrize("error", [OSError(28, "No space left on device"), KeyboardInterrupt()])
@pytest.mark.parametrize("step", ["write_bytes", "replace"])
@pytest.mark.parametrize("count", range(5))
def test_after_a_failure_each_page_is_whole_and_the_next_build_works(
    tmp_path, monkeypatch, error, step, count
):
    write(tmp_path, OLD)
    calls, real = iter(range(99)), getattr(Path, step)

    def failing(*arguments):
        if next(calls) == count:
            raise error
        return real(*arguments)

    with monkeypatch.context() as patch, pytest.raises((InputError, KeyboardInterrupt)):
        patch.setattr(Path, step, failing)
        write(tmp_path, NEW)
    left = contents(tmp_path)
    assert left == OLD or step == "replace"
    for page in ("index.html", "tour/index.html"):
        assert ("assets/b-1/y.js" if left[page] == b"old" else "assets/b-2/y.js") in left
    write(tmp_path, NEW)
    assert contents(tmp_path) == NEW


def test_what_a_killed_build_left_is_removed_by_the_next(tmp_path, monkeypatch):
    own = {".cht-mynotes1/a.txt": b"mine", ".cht-old/1": b"mine", ".cht-settings": b"mine", "kept/1": b"mine"}
    put(tmp_path, own | {".cht-x_9kq2ab/7": b"of an earlier release"})
    (tmp_path / ".cht-12345678").symlink_to("kept")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("shutil.rmtree", Mock())
        patch.setattr(Path, "replace", Mock(side_effect=KeyboardInterrupt))
        write(tmp_path, OLD)
    assert len(list(tmp_path.glob(".cht-*/0"))) == 1
    write(tmp_path, NEW)
    assert contents(tmp_path) == NEW | own and len(list(tmp_path.glob(".cht-*"))) == 4


def test_files_are_staged_with_the_rights_of_any_new_folder(tmp_path, monkeypatch):
    modes, real = set(), Path.write_bytes
    monkeypatch.setattr(
        Path, "write_bytes", lambda at, data: (modes.add(at.parent.stat().st_mode), real(at, data))
    )
    write(tmp_path, NEW)
    assert modes == {(tmp_path / "tour").stat().st_mode}


@pytest.mark.parametrize("target", ["broken", "broken/site", "loop"])
def test_a_broken_link_as_the_target_is_named(tmp_path, target):
    (tmp_path / "broken").symlink_to("gone")
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(InputError, match=r"is a link to (gone|loop), which is not there"):
        write(tmp_path / target, NEW)


def test_a_command_for_windows_has_double_quotes(monkeypatch):
    monkeypatch.setattr("chtcore.support.shell.sys", Mock(platform="win32"))
    words = ["C:\\site", "my site\\", "R&D", "score=f+v^2"]
    assert command_line(words) == r'C:\site "my site\\" "R&D" "score=f+v^2"'


@pytest.mark.parametrize("path", ["../mine", "a/../../mine", "{}/mine", "..\\mine"])
def test_a_list_cannot_lead_out_of_its_folder(tmp_path, path):
    listed = {"format": 1, "written": {path.format(tmp_path): [digest(b"mine")]}}
    put(tmp_path, {"mine": b"mine", f"site/{LIST}": json.dumps(listed).encode()})
    with pytest.raises(InputError, match="cannot tell which files there are yours"):
        write(tmp_path / "site", NEW)
    assert contents(tmp_path) == {"mine": b"mine"}


JSON = st.recursive(
    st.sampled_from([1, None, "index.html"]),
    lambda inner: (
        st.lists(inner) | st.dictionaries(st.sampled_from(["format", "written", "index.html"]), inner)
    ),
    max_leaves=6,
)


@given(st.binary(max_size=30) | JSON.map(lambda value: json.dumps(value).encode()))
def test_any_list_is_read_or_refused(tmp_path_factory, content):
    put(folder := tmp_path_factory.mktemp("site"), {LIST: content, "index.html": b"mine"})
    with pytest.raises(InputError):
        write(folder, NEW)
    assert contents(folder) == {"index.html": b"mine"} and (folder / LIST).read_bytes() == content
