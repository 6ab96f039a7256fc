"""TLMA-PU's pyspark.ml stages. Start the session with `jar_path()` in `spark.jars`."""

import sys

from tlmapu._estimators import DomainEstimator, TransferEstimator
from tlmapu._evaluator import PuEvaluator
from tlmapu._java import jar_path, register
from tlmapu._model import TlmaPuModel

__all__ = [
    "DomainEstimator",
    "PuEvaluator",
    "TlmaPuModel",
    "TransferEstimator",
    "jar_path",
]

register(sys.modules[__name__])
