"""The Params of the Java stages. Their defaults are read from Java."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from pyspark.ml.param import Param, Params, TypeConverters

if TYPE_CHECKING:
    from typing import Self

_Value = TypeVar("_Value")


def _param(name: str, doc: str, convert: Callable[[Any], _Value]) -> Param[_Value]:
    return Param(Params._dummy(), name, doc, convert)


class LabelParams(Params):
    """What the labels are."""

    labelCol: Param[str] = _param(
        "labelCol", "the label column; by default label", TypeConverters.toString
    )
    positiveLabels: Param[list[str]] = _param(
        "positiveLabels",
        "the label values that mark a positive; by default 1",
        TypeConverters.toListString,
    )
    negativeLabels: Param[list[str]] = _param(
        "negativeLabels",
        (
            "the label values that mark a negative, or under pu an unlabelled row; "
            "by default 0"
        ),
        TypeConverters.toListString,
    )
    labels: Param[str] = _param(
        "labels",
        "the kind of labels: binary, semi, pu or seasoned; required",
        TypeConverters.toString,
    )
    prior: Param[float] = _param(
        "prior",
        "the share of positives in the population; required for semi and pu",
        TypeConverters.toFloat,
    )
    sampling: Param[str] = _param(
        "sampling",
        (
            "how the labelled rows were drawn: single-sample or case-control; "
            "required for pu"
        ),
        TypeConverters.toString,
    )
    openLabels: Param[list[str]] = _param(
        "openLabels",
        "the label values that mark a loan that is still open",
        TypeConverters.toListString,
    )
    weightCol: Param[str] = _param(
        "weightCol", "an optional column of sampling weights", TypeConverters.toString
    )
    openedCol: Param[str] = _param(
        "openedCol",
        "the column of opening dates, for seasoned labels or a half-life",
        TypeConverters.toString,
    )
    closedCol: Param[str] = _param(
        "closedCol",
        "the column of the dates of default or repayment, for seasoned labels",
        TypeConverters.toString,
    )
    asOf: Param[str] = _param(
        "asOf",
        "the date to rewind the book to, as yyyy-MM-dd; by default its latest",
        TypeConverters.toString,
    )
    dateFormat: Param[str] = _param(
        "dateFormat",
        "a pattern for dates that come as text, such as dd/MM/yyyy",
        TypeConverters.toString,
    )
    horizon: Param[int] = _param(
        "horizon",
        (
            "the months from opening within which a default counts; required for "
            "seasoned"
        ),
        TypeConverters.toInt,
    )
    timing: Param[list[float]] = _param(
        "timing",
        "the share of defaults that have come by each month, for a young book",
        TypeConverters.toListFloat,
    )
    halfLife: Param[float] = _param(
        "halfLife",
        "the age in months at which a loan counts half",
        TypeConverters.toFloat,
    )

    def getLabelCol(self) -> str:
        """Gets :py:attr:`labelCol`."""
        return self.getOrDefault(self.labelCol)

    def setLabelCol(self, value: str) -> Self:
        """Sets :py:attr:`labelCol`."""
        return self._set(labelCol=value)

    def getPositiveLabels(self) -> list[str]:
        """Gets :py:attr:`positiveLabels`."""
        return self.getOrDefault(self.positiveLabels)

    def setPositiveLabels(self, value: list[str]) -> Self:
        """Sets :py:attr:`positiveLabels`."""
        return self._set(positiveLabels=value)

    def getNegativeLabels(self) -> list[str]:
        """Gets :py:attr:`negativeLabels`."""
        return self.getOrDefault(self.negativeLabels)

    def setNegativeLabels(self, value: list[str]) -> Self:
        """Sets :py:attr:`negativeLabels`."""
        return self._set(negativeLabels=value)

    def getLabels(self) -> str:
        """Gets :py:attr:`labels`."""
        return self.getOrDefault(self.labels)

    def setLabels(self, value: str) -> Self:
        """Sets :py:attr:`labels`."""
        return self._set(labels=value)

    def getPrior(self) -> float:
        """Gets :py:attr:`prior`."""
        return self.getOrDefault(self.prior)

    def setPrior(self, value: float) -> Self:
        """Sets :py:attr:`prior`."""
        return self._set(prior=value)

    def getSampling(self) -> str:
        """Gets :py:attr:`sampling`."""
        return self.getOrDefault(self.sampling)

    def setSampling(self, value: str) -> Self:
        """Sets :py:attr:`sampling`."""
        return self._set(sampling=value)

    def getOpenLabels(self) -> list[str]:
        """Gets :py:attr:`openLabels`."""
        return self.getOrDefault(self.openLabels)

    def setOpenLabels(self, value: list[str]) -> Self:
        """Sets :py:attr:`openLabels`."""
        return self._set(openLabels=value)

    def getWeightCol(self) -> str:
        """Gets :py:attr:`weightCol`."""
        return self.getOrDefault(self.weightCol)

    def setWeightCol(self, value: str) -> Self:
        """Sets :py:attr:`weightCol`."""
        return self._set(weightCol=value)

    def getOpenedCol(self) -> str:
        """Gets :py:attr:`openedCol`."""
        return self.getOrDefault(self.openedCol)

    def setOpenedCol(self, value: str) -> Self:
        """Sets :py:attr:`openedCol`."""
        return self._set(openedCol=value)

    def getClosedCol(self) -> str:
        """Gets :py:attr:`closedCol`."""
        return self.getOrDefault(self.closedCol)

    def setClosedCol(self, value: str) -> Self:
        """Sets :py:attr:`closedCol`."""
        return self._set(closedCol=value)

    def getAsOf(self) -> str:
        """Gets :py:attr:`asOf`."""
        return self.getOrDefault(self.asOf)

    def setAsOf(self, value: str) -> Self:
        """Sets :py:attr:`asOf`."""
        return self._set(asOf=value)

    def getDateFormat(self) -> str:
        """Gets :py:attr:`dateFormat`."""
        return self.getOrDefault(self.dateFormat)

    def setDateFormat(self, value: str) -> Self:
        """Sets :py:attr:`dateFormat`."""
        return self._set(dateFormat=value)

    def getHorizon(self) -> int:
        """Gets :py:attr:`horizon`."""
        return self.getOrDefault(self.horizon)

    def setHorizon(self, value: int) -> Self:
        """Sets :py:attr:`horizon`."""
        return self._set(horizon=value)

    def getTiming(self) -> list[float]:
        """Gets :py:attr:`timing`."""
        return self.getOrDefault(self.timing)

    def setTiming(self, value: list[float]) -> Self:
        """Sets :py:attr:`timing`."""
        return self._set(timing=value)

    def getHalfLife(self) -> float:
        """Gets :py:attr:`halfLife`."""
        return self.getOrDefault(self.halfLife)

    def setHalfLife(self, value: float) -> Self:
        """Sets :py:attr:`halfLife`."""
        return self._set(halfLife=value)


class FitParams(Params):
    """The features, the penalties and the folds."""

    domainName: Param[str] = _param(
        "domainName",
        "the name of the domain, as its model file records it",
        TypeConverters.toString,
    )
    featuresCol: Param[str] = _param(
        "featuresCol",
        "a vector column of features; by default features",
        TypeConverters.toString,
    )
    curveCols: Param[list[str]] = _param(
        "curveCols",
        "columns of numbers whose shape is to be learned",
        TypeConverters.toListString,
    )
    shrinkage: Param[str] = _param(
        "shrinkage",
        "learned or fixed; if unset, learned where there is a curve",
        TypeConverters.toString,
    )
    numericCols: Param[list[str]] = _param(
        "numericCols", "columns of numbers", TypeConverters.toListString
    )
    logCols: Param[list[str]] = _param(
        "logCols",
        "columns of numbers that enter as sign(x) log(1 + |x|)",
        TypeConverters.toListString,
    )
    categoricalCols: Param[list[str]] = _param(
        "categoricalCols", "columns of levels", TypeConverters.toListString
    )
    missingValues: Param[list[str]] = _param(
        "missingValues",
        "words and codes that mean a missing number, such as -999",
        TypeConverters.toListString,
    )
    featureOptions: Param[str] = _param(
        "featureOptions",
        "options of single features, such as age { missing = [999] }",
        TypeConverters.toString,
    )
    method: Param[str] = _param(
        "method", "stabilised, the default, or paper", TypeConverters.toString
    )
    l1: Param[float] = _param(
        "l1",
        "the L1 penalty on standardised coefficients; by default 0",
        TypeConverters.toFloat,
    )
    chooseL1: Param[bool] = _param(
        "chooseL1", "whether cross-validation chooses l1", TypeConverters.toBoolean
    )
    l1Rule: Param[str] = _param(
        "l1Rule",
        "which l1 cross-validation picks: min, the default, or one-se",
        TypeConverters.toString,
    )
    l2: Param[float] = _param(
        "l2",
        "the L2 penalty; if unset, 1/n under stabilised and 0 under paper",
        TypeConverters.toFloat,
    )
    fitIntercept: Param[bool] = _param(
        "fitIntercept",
        "whether to fit an intercept; by default true",
        TypeConverters.toBoolean,
    )
    numFolds: Param[int] = _param(
        "numFolds", "the number of folds; by default 5", TypeConverters.toInt
    )
    seed: Param[int] = _param(
        "seed", "the seed of the folds; by default 1", TypeConverters.toInt
    )
    idCol: Param[str] = _param(
        "idCol",
        "an optional id column, from which the folds are drawn",
        TypeConverters.toString,
    )
    foldCol: Param[str] = _param(
        "foldCol",
        "an optional column of folds, in place of seeded ones",
        TypeConverters.toString,
    )

    def getDomainName(self) -> str:
        """Gets :py:attr:`domainName`."""
        return self.getOrDefault(self.domainName)

    def setDomainName(self, value: str) -> Self:
        """Sets :py:attr:`domainName`."""
        return self._set(domainName=value)

    def getFeaturesCol(self) -> str:
        """Gets :py:attr:`featuresCol`."""
        return self.getOrDefault(self.featuresCol)

    def setFeaturesCol(self, value: str) -> Self:
        """Sets :py:attr:`featuresCol`."""
        return self._set(featuresCol=value)

    def getCurveCols(self) -> list[str]:
        """Gets :py:attr:`curveCols`."""
        return self.getOrDefault(self.curveCols)

    def setCurveCols(self, value: list[str]) -> Self:
        """Sets :py:attr:`curveCols`."""
        return self._set(curveCols=value)

    def getShrinkage(self) -> str:
        """Gets :py:attr:`shrinkage`."""
        return self.getOrDefault(self.shrinkage)

    def setShrinkage(self, value: str) -> Self:
        """Sets :py:attr:`shrinkage`."""
        return self._set(shrinkage=value)

    def getNumericCols(self) -> list[str]:
        """Gets :py:attr:`numericCols`."""
        return self.getOrDefault(self.numericCols)

    def setNumericCols(self, value: list[str]) -> Self:
        """Sets :py:attr:`numericCols`."""
        return self._set(numericCols=value)

    def getLogCols(self) -> list[str]:
        """Gets :py:attr:`logCols`."""
        return self.getOrDefault(self.logCols)

    def setLogCols(self, value: list[str]) -> Self:
        """Sets :py:attr:`logCols`."""
        return self._set(logCols=value)

    def getCategoricalCols(self) -> list[str]:
        """Gets :py:attr:`categoricalCols`."""
        return self.getOrDefault(self.categoricalCols)

    def setCategoricalCols(self, value: list[str]) -> Self:
        """Sets :py:attr:`categoricalCols`."""
        return self._set(categoricalCols=value)

    def getMissingValues(self) -> list[str]:
        """Gets :py:attr:`missingValues`."""
        return self.getOrDefault(self.missingValues)

    def setMissingValues(self, value: list[str]) -> Self:
        """Sets :py:attr:`missingValues`."""
        return self._set(missingValues=value)

    def getFeatureOptions(self) -> str:
        """Gets :py:attr:`featureOptions`."""
        return self.getOrDefault(self.featureOptions)

    def setFeatureOptions(self, value: str) -> Self:
        """Sets :py:attr:`featureOptions`."""
        return self._set(featureOptions=value)

    def getMethod(self) -> str:
        """Gets :py:attr:`method`."""
        return self.getOrDefault(self.method)

    def setMethod(self, value: str) -> Self:
        """Sets :py:attr:`method`."""
        return self._set(method=value)

    def getL1(self) -> float:
        """Gets :py:attr:`l1`."""
        return self.getOrDefault(self.l1)

    def setL1(self, value: float) -> Self:
        """Sets :py:attr:`l1`."""
        return self._set(l1=value)

    def getChooseL1(self) -> bool:
        """Gets :py:attr:`chooseL1`."""
        return self.getOrDefault(self.chooseL1)

    def setChooseL1(self, value: bool) -> Self:
        """Sets :py:attr:`chooseL1`."""
        return self._set(chooseL1=value)

    def getL1Rule(self) -> str:
        """Gets :py:attr:`l1Rule`."""
        return self.getOrDefault(self.l1Rule)

    def setL1Rule(self, value: str) -> Self:
        """Sets :py:attr:`l1Rule`."""
        return self._set(l1Rule=value)

    def getL2(self) -> float:
        """Gets :py:attr:`l2`."""
        return self.getOrDefault(self.l2)

    def setL2(self, value: float) -> Self:
        """Sets :py:attr:`l2`."""
        return self._set(l2=value)

    def getFitIntercept(self) -> bool:
        """Gets :py:attr:`fitIntercept`."""
        return self.getOrDefault(self.fitIntercept)

    def setFitIntercept(self, value: bool) -> Self:
        """Sets :py:attr:`fitIntercept`."""
        return self._set(fitIntercept=value)

    def getNumFolds(self) -> int:
        """Gets :py:attr:`numFolds`."""
        return self.getOrDefault(self.numFolds)

    def setNumFolds(self, value: int) -> Self:
        """Sets :py:attr:`numFolds`."""
        return self._set(numFolds=value)

    def getSeed(self) -> int:
        """Gets :py:attr:`seed`."""
        return self.getOrDefault(self.seed)

    def setSeed(self, value: int) -> Self:
        """Sets :py:attr:`seed`."""
        return self._set(seed=value)

    def getIdCol(self) -> str:
        """Gets :py:attr:`idCol`."""
        return self.getOrDefault(self.idCol)

    def setIdCol(self, value: str) -> Self:
        """Sets :py:attr:`idCol`."""
        return self._set(idCol=value)

    def getFoldCol(self) -> str:
        """Gets :py:attr:`foldCol`."""
        return self.getOrDefault(self.foldCol)

    def setFoldCol(self, value: str) -> Self:
        """Sets :py:attr:`foldCol`."""
        return self._set(foldCol=value)


class OutputParams(Params):
    """The columns that a model adds."""

    rawPredictionCol: Param[str] = _param(
        "rawPredictionCol",
        "the column for the log odds against and for; by default rawPrediction",
        TypeConverters.toString,
    )
    probabilityCol: Param[str] = _param(
        "probabilityCol",
        (
            "the column for the probabilities of negative and positive; by default "
            "probability"
        ),
        TypeConverters.toString,
    )
    predictionCol: Param[str] = _param(
        "predictionCol",
        "the column for the predicted class; by default prediction",
        TypeConverters.toString,
    )
    threshold: Param[float] = _param(
        "threshold",
        "the probability from which the prediction is 1; by default 0.5",
        TypeConverters.toFloat,
    )

    def getRawPredictionCol(self) -> str:
        """Gets :py:attr:`rawPredictionCol`."""
        return self.getOrDefault(self.rawPredictionCol)

    def setRawPredictionCol(self, value: str) -> Self:
        """Sets :py:attr:`rawPredictionCol`."""
        return self._set(rawPredictionCol=value)

    def getProbabilityCol(self) -> str:
        """Gets :py:attr:`probabilityCol`."""
        return self.getOrDefault(self.probabilityCol)

    def setProbabilityCol(self, value: str) -> Self:
        """Sets :py:attr:`probabilityCol`."""
        return self._set(probabilityCol=value)

    def getPredictionCol(self) -> str:
        """Gets :py:attr:`predictionCol`."""
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self, value: str) -> Self:
        """Sets :py:attr:`predictionCol`."""
        return self._set(predictionCol=value)

    def getThreshold(self) -> float:
        """Gets :py:attr:`threshold`."""
        return self.getOrDefault(self.threshold)

    def setThreshold(self, value: float) -> Self:
        """Sets :py:attr:`threshold`."""
        return self._set(threshold=value)


class MetricParams(Params):
    """What an evaluator measures."""

    rawPredictionCol: Param[str] = _param(
        "rawPredictionCol",
        "a vector whose second entry is the log odds; by default rawPrediction",
        TypeConverters.toString,
    )
    metricName: Param[str] = _param(
        "metricName",
        (
            "auc-adj, the default; log-loss for the held-out loss of the labels; or"
            " auc, gini or ks as validate estimates them"
        ),
        TypeConverters.toString,
    )

    def getRawPredictionCol(self) -> str:
        """Gets :py:attr:`rawPredictionCol`."""
        return self.getOrDefault(self.rawPredictionCol)

    def setRawPredictionCol(self, value: str) -> Self:
        """Sets :py:attr:`rawPredictionCol`."""
        return self._set(rawPredictionCol=value)

    def getMetricName(self) -> str:
        """Gets :py:attr:`metricName`."""
        return self.getOrDefault(self.metricName)

    def setMetricName(self, value: str) -> Self:
        """Sets :py:attr:`metricName`."""
        return self._set(metricName=value)


class SourceParams(Params):
    """The sources, which only addSource sets."""

    sourceNames: Param[list[str]] = _param(
        "sourceNames",
        "the names of the source models; see addSource",
        TypeConverters.toListString,
    )
    sourceModels: Param[list[str]] = _param(
        "sourceModels",
        "the text of the source models' files; see addSource",
        TypeConverters.toListString,
    )
