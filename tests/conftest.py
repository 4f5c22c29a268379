import pytest


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Keep compiled libraries out of the user's cache, and share them between workers."""
    base = tmp_path_factory.getbasetemp()
    with pytest.MonkeyPatch.context() as patch:
        shared = base.parent if base.name.startswith("popen-gw") else base
        patch.setenv("XDG_CACHE_HOME", str(shared / "cache"))
        yield
