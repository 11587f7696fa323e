import pytest

from tests.command import Folder


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
        report.longrepr = f"skipped, but --no-skips is set: {report.longrepr}"
    return report


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
