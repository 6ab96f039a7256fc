import os
import subprocess
import sys
from pathlib import Path

import pytest

START = "from pyspark.sql import SparkSession as S; S.builder.config('spark.ui.enabled', 'false').getOrCreate();"


def run(*words, **environment):
    return subprocess.run(
        [str(word) for word in words],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.mark.parametrize(
    ("start", "environment", "reason"),
    [
        ("", {}, "session that has its jar"),
        (START, {}, "session that has its jar"),
        ("", {"SPARK_CONNECT_MODE_ENABLED": "1"}, "Spark Connect"),
    ],
)
def test_a_wrong_session_gets_one_clear_error(start, environment, reason):
    code = start + "import tlmapu; tlmapu.DomainEstimator()"
    last = run(sys.executable, "-c", code, **environment).stderr.splitlines()[-1]
    assert reason in last
    assert "jar_path()" in last


def test_the_command_runs_the_sample_job(project, tmp_path):
    command = Path(sys.executable).with_name("tlma-pu")
    done = run(command, "run", project / "conf/lending.conf", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert len((tmp_path / "scores.csv").read_text().splitlines()) == 1231
    assert run(command, "inspect", tmp_path / "scores.csv").returncode == 3
