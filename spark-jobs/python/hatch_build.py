"""Puts the jar and its launcher in the package, building the jar if it is in a clone."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SHIPPED = [
    "LICENSE",
    "submit.sh",
    "conf/java-options",
    "conf/jvm-tuning.sh",
    "conf/log4j2.properties",
    "conf/spark-defaults.conf",
]


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        home = Path(self.root) / "tlmapu" / "home"
        project = Path(self.root).parent.parent
        # A source archive already holds all that is copied here.
        if not (project / "spark-jobs" / "pom.xml").is_file():
            return
        if shutil.which("mvn") is None:
            raise RuntimeError("Cannot find mvn. Install JDK 17 and Maven.")
        skipped = ["maven.test", "maven.javadoc", "maven.source"]
        options = [f"-D{name}.skip" for name in skipped] + ["-Dassembly.skipAssembly"]
        subprocess.run(
            ["mvn", "-B", "-q", *options, "package"], cwd=project, check=True
        )
        (home / "conf").mkdir(parents=True, exist_ok=True)
        shutil.copy(project / "spark-jobs" / "target" / "tlma-pu.jar", home)
        for name in SHIPPED:
            shutil.copy(project / name, home / name)
