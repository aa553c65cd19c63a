import os
import stat

from gaitmill.archive.listing import list_archive


def test_swapped_folders_are_a_change(tmp_path):
    for name in ("one", "two"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "walk.csv").write_text(name)
    before = list_archive(tmp_path).files
    for old, new in (("one", "spare"), ("two", "one"), ("spare", "two")):
        (tmp_path / old).rename(tmp_path / new)
    after = list_archive(tmp_path).files
    assert after["one/walk.csv"] == before["two/walk.csv"] != before["one/walk.csv"]


def test_a_linked_folder_is_listed_once_under_its_real_name(tmp_path):
    (tmp_path / "z" / "real").mkdir(parents=True)
    (tmp_path / "z" / "real" / "walk.csv").touch()
    (tmp_path / "alias").symlink_to("z/real")
    listing = list_archive(tmp_path)
    assert list(listing.files) == ["z/real/walk.csv"]
    assert [other.path for other in listing.passed_over] == ["alias/"]


def test_folders_whose_inodes_repeat_are_all_listed(tmp_path, monkeypatch):
    """Every Btrfs subvolume has inode 256, and over NFS they share a device."""
    for name in ("2019", "2020"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "walk.csv").touch()
    one = tmp_path.stat()
    real_stat = os.stat

    def repeating(path, **options):
        status = real_stat(path, **options)
        return one if stat.S_ISDIR(status.st_mode) else status

    monkeypatch.setattr(os, "stat", repeating)
    assert list(list_archive(tmp_path).files) == ["2019/walk.csv", "2020/walk.csv"]


def test_recycle_bins_and_snapshots_are_passed_over(tmp_path):
    servers = [
        "#recycle",
        "#snapshot",
        "$Recycle.Bin",
        "@Recently-Snapshot",
        "@Recycle",
        "~snapshot",
    ]
    for name in (*servers, "recycle study", "snapshot"):
        (tmp_path / "ward" / name).mkdir(parents=True)
        (tmp_path / "ward" / name / "walk.csv").touch()
    listing = list_archive(tmp_path)
    assert list(listing.files) == ["ward/recycle study/walk.csv", "ward/snapshot/walk.csv"]
    assert [other.path for other in listing.passed_over] == [f"ward/{name}" for name in servers]
