"""The stages that fit."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pyspark.ml.wrapper import JavaEstimator

from tlmapu._java import JavaStage
from tlmapu._model import TlmaPuModel
from tlmapu._params import FitParams, LabelParams, OutputParams, SourceParams

if TYPE_CHECKING:
    from py4j.java_gateway import JavaObject
    from pyspark.sql import DataFrame


class _FitStage(
    JavaStage, JavaEstimator[TlmaPuModel], LabelParams, FitParams, OutputParams
):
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
        domainName: str | None = None,
        featuresCol: str | None = None,
        curveCols: list[str] | None = None,
        shrinkage: str | None = None,
        numericCols: list[str] | None = None,
        logCols: list[str] | None = None,
        categoricalCols: list[str] | None = None,
        missingValues: list[str] | None = None,
        featureOptions: str | None = None,
        method: str | None = None,
        l1: float | None = None,
        chooseL1: bool | None = None,
        l1Rule: str | None = None,
        l2: float | None = None,
        fitIntercept: bool | None = None,
        numFolds: int | None = None,
        seed: int | None = None,
        idCol: str | None = None,
        foldCol: str | None = None,
        rawPredictionCol: str | None = None,
        probabilityCol: str | None = None,
        predictionCol: str | None = None,
        threshold: float | None = None,
    ) -> None:
        given = dict(locals())
        super().__init__()
        self._start(given)

    def _create_model(self, java_model: JavaObject) -> TlmaPuModel:
        return TlmaPuModel(java_model)


class DomainEstimator(_FitStage):
    """Fits one domain, as the `fit` command does. `explainParams()` tells each Param.

    >>> DomainEstimator(curveCols=["int_rate"], labelCol="default", labels="binary")
    """


class TransferEstimator(_FitStage, SourceParams):
    """Fits the target and averages it with its sources, as the `run` command does.

    It takes the Params of `DomainEstimator`. Saving it saves its sources' fits,
    and never their rows.
    """

    def addSource(
        self,
        name: str,
        source: TlmaPuModel | DomainEstimator,
        rows: DataFrame | None = None,
    ) -> TransferEstimator:
        """Adds a fitted model, or an estimator with the rows to fit it to."""
        if isinstance(source, DomainEstimator) == (rows is None):
            raise TypeError(
                f"Invalid source {name!r}: give a TlmaPuModel alone, or a DomainEstimator and its rows."
            )
        self._transfer_params_to_java()
        self._call_java(
            "addSource", name, source._to_java(), *([] if rows is None else [rows])
        )
        self._transfer_params_from_java()
        return self
