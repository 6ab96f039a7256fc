"""The stage that judges."""

from __future__ import annotations

from pyspark.ml.evaluation import JavaEvaluator

from tlmapu._java import JavaStage
from tlmapu._params import LabelParams, MetricParams


class PuEvaluator(JavaStage, JavaEvaluator, LabelParams, MetricParams):
    """Judges predictions against incomplete labels, as `CrossValidator` needs."""

    def __init__(
        self,
        *,
        labelCol: str | None = None,
        positiveLabels: list[str] | None = None,
        negativeLabels: list[str] | None = None,
        labels: str | None = None,
        prior: float | None = None,
        sampling: str | None = None,
        openLabels: list[str] | None = None,
        weightCol: str | None = None,
        openedCol: str | None = None,
        closedCol: str | None = None,
        asOf: str | None = None,
        dateFormat: str | None = None,
        horizon: int | None = None,
        timing: list[float] | None = None,
        halfLife: float | None = None,
        rawPredictionCol: str | None = None,
        metricName: str | None = None,
    ) -> None:
        given = dict(locals())
        super().__init__()
        self._start(given)
