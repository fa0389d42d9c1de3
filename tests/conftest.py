import os

import pytest
from hypothesis import HealthCheck, settings

import flintsub.cli

os.environ["MPLBACKEND"] = "agg"
COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=40, derandomize=True, **COMMON)
settings.register_profile("thorough", max_examples=1000, **COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run the command in a scratch folder; gives its status, output and error text."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments):
        status = flintsub.cli.main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return invoke
