import pytest

from operations.roster.importing import read_rosters
from rules.profile import load_profile
from rules.refusal import Refusal


@pytest.fixture(scope="session")
def verdugo():
    return load_profile("verdugo")


@pytest.fixture
def read(verdugo, tmp_path):
    """Saves each text or bytes as 1.csv, 2.csv, ... and reads them together."""

    def read(*contents):
        paths = [tmp_path / f"{number}.csv" for number in range(1, len(contents) + 1)]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_rosters(verdugo, paths)

    return read


@pytest.fixture
def refused(read, tmp_path):
    def refused(*contents):
        with pytest.raises(Refusal) as refusal:
            read(*contents)
        return str(refusal.value).replace(f"{tmp_path}/", "")

    return refused
