package io.github.tlmapu.ml;

import io.github.tlmapu.internal.model.labels.Labelling;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * The Params that say how a table is labelled. A null label is unlabelled.
 *
 * @param <S> the stage that has them
 */
public sealed interface LabelParams<S> extends Params permits FitStage, PuEvaluator {
  /**
   * The label column; by default label.
   *
   * @return the Param
   */
  default Param<String> labelCol() {
    return new Param<>(uid(), "labelCol", "the label column; by default label");
  }

  /**
   * Gets {@link #labelCol}.
   *
   * @return its value
   */
  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  /**
   * Sets {@link #labelCol}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setLabelCol(String value) {
    set(labelCol(), value);
    return StageSupport.self(this);
  }

  /**
   * The label values that mark a positive; by default 1.
   *
   * @return the Param
   */
  default StringArrayParam positiveLabels() {
    return new StringArrayParam(
        this, "positiveLabels", "the label values that mark a positive; by default 1");
  }

  /**
   * Gets {@link #positiveLabels}.
   *
   * @return its value
   */
  default String[] getPositiveLabels() {
    return getOrDefault(positiveLabels());
  }

  /**
   * Sets {@link #positiveLabels}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setPositiveLabels(String... value) {
    set(positiveLabels(), value);
    return StageSupport.self(this);
  }

  /**
   * The label values that mark a negative, or under pu an unlabelled row; by default 0.
   *
   * @return the Param
   */
  default StringArrayParam negativeLabels() {
    return new StringArrayParam(
        this,
        "negativeLabels",
        "the label values that mark a negative, or under pu an unlabelled row; by default 0");
  }

  /**
   * Gets {@link #negativeLabels}.
   *
   * @return its value
   */
  default String[] getNegativeLabels() {
    return getOrDefault(negativeLabels());
  }

  /**
   * Sets {@link #negativeLabels}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setNegativeLabels(String... value) {
    set(negativeLabels(), value);
    return StageSupport.self(this);
  }

  /**
   * The kind of labels: binary, semi or pu; required.
   *
   * @return the Param
   */
  default Param<String> labels() {
    return StageSupport.choice(
        uid(),
        "labels",
        "the kind of labels: binary, semi or pu; required",
        Labelling.Labels.class);
  }

  /**
   * Gets {@link #labels}.
   *
   * @return its value
   */
  default String getLabels() {
    return getOrDefault(labels());
  }

  /**
   * Sets {@link #labels}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setLabels(String value) {
    set(labels(), value);
    return StageSupport.self(this);
  }

  /**
   * The share of positives in the population; required for semi and pu.
   *
   * @return the Param
   */
  default DoubleParam prior() {
    return new DoubleParam(
        uid(),
        "prior",
        "the share of positives in the population; required for semi and pu",
        ParamValidators.inRange(0, 1, false, false));
  }

  /**
   * Gets {@link #prior}.
   *
   * @return its value
   */
  default double getPrior() {
    return (Double) getOrDefault(prior());
  }

  /**
   * Sets {@link #prior}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setPrior(double value) {
    set(prior(), value);
    return StageSupport.self(this);
  }

  /**
   * How the labelled rows were drawn: single-sample or case-control; required for pu.
   *
   * @return the Param
   */
  default Param<String> sampling() {
    return StageSupport.choice(
        uid(),
        "sampling",
        "how the labelled rows were drawn: single-sample or case-control; required for pu",
        Labelling.Sampling.class);
  }

  /**
   * Gets {@link #sampling}.
   *
   * @return its value
   */
  default String getSampling() {
    return getOrDefault(sampling());
  }

  /**
   * Sets {@link #sampling}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setSampling(String value) {
    set(sampling(), value);
    return StageSupport.self(this);
  }
}
