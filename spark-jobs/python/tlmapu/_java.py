"""How a Python stage finds its Java twin."""

from __future__ import annotations

import io
import sys
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from py4j.java_gateway import JavaClass
from pyspark import SparkContext
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaParams
from pyspark.sql.utils import is_remote

if TYPE_CHECKING:
    from typing import Self

PACKAGE = "io.github.tlmapu.ml"
HOME = Path(__file__).resolve().parent / "home"


def jar_path() -> str:
    """The jar, for a session's `spark.jars`."""
    return str(HOME / "tlma-pu.jar")


def java_class(name: str) -> Any:
    """The Java stage of that name, or one clear error."""
    remedy = (
        'SparkSession.builder.config("spark.jars", tlmapu.jar_path()).getOrCreate()'
    )
    connect = sys.modules.get("pyspark.sql.connect.session")
    context = SparkContext._active_spark_context
    if is_remote() or (
        context is None and connect and connect.SparkSession.getActiveSession()
    ):
        raise RuntimeError(
            "tlma-pu cannot run on Spark Connect, as its stages need the driver's JVM. "
            f"Use a classic session: {remedy}."
        )
    found = getattr(context._jvm, f"{PACKAGE}.{name}") if context else None
    if not isinstance(found, JavaClass):
        raise RuntimeError(  # noqa: TRY004
            "tlma-pu needs a Spark session that has its jar. "
            f"In a new process, start with {remedy}."
        )
    return found


class _Reader(JavaMLReader[Any]):
    @classmethod
    def _load_java_obj(cls, clazz: type[Any]) -> Any:
        return java_class(clazz._java_name())


class JavaStage(JavaParams, JavaMLWritable, JavaMLReadable[Any]):
    """A stage whose work, defaults and saved form are all Java's."""

    @classmethod
    def read(cls) -> JavaMLReader[Self]:
        """Reads a stage that Python or Java saved."""
        java_class(cls._java_name())
        return _Reader(cls)

    @classmethod
    def _java_name(cls) -> str:
        ours = (base for base in cls.__mro__ if base.__module__.startswith("tlmapu."))
        return next(ours).__name__

    def setParams(self, **given: object) -> Self:
        """Sets several Params by name, as the constructor does. None leaves one as it is."""
        for name in given:
            if not self.hasParam(name):
                raise TypeError(
                    f"Invalid Param {name!r} for {type(self).__name__}. See explainParams()."
                )
        return self._set(**{k: v for k, v in given.items() if v is not None})

    def _start(self, given: dict[str, object]) -> None:
        self._java_obj = java_class(self._java_name())(self.uid)
        self._transfer_params_from_java()
        chosen = {k: v for k, v in given.items() if v is not None and self.hasParam(k)}
        self._set(**chosen)


def register(stages: ModuleType) -> None:
    """PySpark loads a saved stage by importing its Java name, so that must lead here."""
    parent: ModuleType = io
    for part in PACKAGE.split(".")[1:]:
        name = f"{parent.__name__}.{part}"
        module = stages if name == PACKAGE else ModuleType(name)
        setattr(parent, part, sys.modules.setdefault(name, module))
        parent = sys.modules[name]
