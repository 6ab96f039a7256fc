package io.github.tlmapu.ml;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/**
 * The Params of the columns that a model adds. An empty name leaves that column out.
 *
 * @param <S> the stage that has them
 */
public sealed interface OutputParams<S> extends Params permits FitStage, TlmaPuModel {
  /** The column for the log odds against and for; by default rawPrediction. */
  default Param<String> rawPredictionCol() {
    return new Param<>(
        uid(),
        "rawPredictionCol",
        "the column for the log odds against and for; by default rawPrediction");
  }

  /** Returns {@link #rawPredictionCol}. */
  default String getRawPredictionCol() {
    return getOrDefault(rawPredictionCol());
  }

  /** Sets {@link #rawPredictionCol}. */
  default S setRawPredictionCol(String value) {
    set(rawPredictionCol(), value);
    return StageSupport.self(this);
  }

  /** The column for the probabilities of negative and positive; by default probability. */
  default Param<String> probabilityCol() {
    return new Param<>(
        uid(),
        "probabilityCol",
        "the column for the probabilities of negative and positive; by default probability");
  }

  /** Returns {@link #probabilityCol}. */
  default String getProbabilityCol() {
    return getOrDefault(probabilityCol());
  }

  /** Sets {@link #probabilityCol}. */
  default S setProbabilityCol(String value) {
    set(probabilityCol(), value);
    return StageSupport.self(this);
  }

  /** The column for the predicted class; by default prediction. */
  default Param<String> predictionCol() {
    return new Param<>(
        uid(), "predictionCol", "the column for the predicted class; by default prediction");
  }

  /** Returns {@link #predictionCol}. */
  default String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  /** Sets {@link #predictionCol}. */
  default S setPredictionCol(String value) {
    set(predictionCol(), value);
    return StageSupport.self(this);
  }

  /** The probability from which the prediction is 1; by default 0.5. */
  default DoubleParam threshold() {
    return new DoubleParam(
        uid(),
        "threshold",
        "the probability from which the prediction is 1; by default 0.5",
        ParamValidators.inRange(0, 1));
  }

  /** Returns {@link #threshold}. */
  default double getThreshold() {
    return (Double) getOrDefault(threshold());
  }

  /** Sets {@link #threshold}. */
  default S setThreshold(double value) {
    set(threshold(), value);
    return StageSupport.self(this);
  }
}
