"""The stage that judges."""

from __future__ import annotations

from pyspark.ml.evaluation import JavaEvaluator

from tlmapu._params import LabelParams, MetricArguments, MetricParams


class PuEvaluator(MetricArguments, JavaEvaluator, LabelParams, MetricParams):
    """Judges predictions against incomplete labels, as `CrossValidator` needs."""
