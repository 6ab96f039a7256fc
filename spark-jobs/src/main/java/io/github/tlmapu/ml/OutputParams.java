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
  /**
   * The column for the log odds against and for; by default rawPrediction.
   *
   * @return the Param
   */
  default Param<String> rawPredictionCol() {
    return new Param<>(
        uid(),
        "rawPredictionCol",
        "the column for the log odds against and for; by default rawPrediction");
  }

  /**
   * Gets {@link #rawPredictionCol}.
   *
   * @return its value
   */
  default String getRawPredictionCol() {
    return getOrDefault(rawPredictionCol());
  }

  /**
   * Sets {@link #rawPredictionCol}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setRawPredictionCol(String value) {
    set(rawPredictionCol(), value);
    return StageSupport.self(this);
  }

  /**
   * The column for the probabilities of negative and positive; by default probability.
   *
   * @return the Param
   */
  default Param<String> probabilityCol() {
    return new Param<>(
        uid(),
        "probabilityCol",
        "the column for the probabilities of negative and positive; by default probability");
  }

  /**
   * Gets {@link #probabilityCol}.
   *
   * @return its value
   */
  default String getProbabilityCol() {
    return getOrDefault(probabilityCol());
  }

  /**
   * Sets {@link #probabilityCol}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setProbabilityCol(String value) {
    set(probabilityCol(), value);
    return StageSupport.self(this);
  }

  /**
   * The column for the predicted class; by default prediction.
   *
   * @return the Param
   */
  default Param<String> predictionCol() {
    return new Param<>(
        uid(), "predictionCol", "the column for the predicted class; by default prediction");
  }

  /**
   * Gets {@link #predictionCol}.
   *
   * @return its value
   */
  default String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  /**
   * Sets {@link #predictionCol}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setPredictionCol(String value) {
    set(predictionCol(), value);
    return StageSupport.self(this);
  }

  /**
   * The probability from which the prediction is 1; by default 0.5.
   *
   * @return the Param
   */
  default DoubleParam threshold() {
    return new DoubleParam(
        uid(),
        "threshold",
        "the probability from which the prediction is 1; by default 0.5",
        ParamValidators.inRange(0, 1));
  }

  /**
   * Gets {@link #threshold}.
   *
   * @return its value
   */
  default double getThreshold() {
    return (Double) getOrDefault(threshold());
  }

  /**
   * Sets {@link #threshold}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setThreshold(double value) {
    set(threshold(), value);
    return StageSupport.self(this);
  }
}
