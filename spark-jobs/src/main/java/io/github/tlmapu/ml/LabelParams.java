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
  /** The label column; by default label. */
  default Param<String> labelCol() {
    return new Param<>(uid(), "labelCol", "the label column; by default label");
  }

  /** Returns {@link #labelCol}. */
  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  /** Sets {@link #labelCol}. */
  default S setLabelCol(String value) {
    set(labelCol(), value);
    return StageSupport.self(this);
  }

  /** The label values that mark a positive; by default 1. */
  default StringArrayParam positiveLabels() {
    return new StringArrayParam(
        this, "positiveLabels", "the label values that mark a positive; by default 1");
  }

  /** Returns {@link #positiveLabels}. */
  default String[] getPositiveLabels() {
    return getOrDefault(positiveLabels());
  }

  /** Sets {@link #positiveLabels}. */
  default S setPositiveLabels(String... value) {
    set(positiveLabels(), value);
    return StageSupport.self(this);
  }

  /** The label values that mark a negative, or under pu an unlabelled row; by default 0. */
  default StringArrayParam negativeLabels() {
    return new StringArrayParam(
        this,
        "negativeLabels",
        "the label values that mark a negative, or under pu an unlabelled row; by default 0");
  }

  /** Returns {@link #negativeLabels}. */
  default String[] getNegativeLabels() {
    return getOrDefault(negativeLabels());
  }

  /** Sets {@link #negativeLabels}. */
  default S setNegativeLabels(String... value) {
    set(negativeLabels(), value);
    return StageSupport.self(this);
  }

  /** The kind of labels: binary, semi or pu; required. */
  default Param<String> labels() {
    return StageSupport.choice(
        uid(),
        "labels",
        "the kind of labels: binary, semi or pu; required",
        Labelling.Labels.class);
  }

  /** Returns {@link #labels}. */
  default String getLabels() {
    return getOrDefault(labels());
  }

  /** Sets {@link #labels}. */
  default S setLabels(String value) {
    set(labels(), value);
    return StageSupport.self(this);
  }

  /** The share of positives in the population; required for semi and pu. */
  default DoubleParam prior() {
    return new DoubleParam(
        uid(),
        "prior",
        "the share of positives in the population; required for semi and pu",
        ParamValidators.inRange(0, 1, false, false));
  }

  /** Returns {@link #prior}. */
  default double getPrior() {
    return (Double) getOrDefault(prior());
  }

  /** Sets {@link #prior}. */
  default S setPrior(double value) {
    set(prior(), value);
    return StageSupport.self(this);
  }

  /** How the labelled rows were drawn: single-sample or case-control; required for pu. */
  default Param<String> sampling() {
    return StageSupport.choice(
        uid(),
        "sampling",
        "how the labelled rows were drawn: single-sample or case-control; required for pu",
        Labelling.Sampling.class);
  }

  /** Returns {@link #sampling}. */
  default String getSampling() {
    return getOrDefault(sampling());
  }

  /** Sets {@link #sampling}. */
  default S setSampling(String value) {
    set(sampling(), value);
    return StageSupport.self(this);
  }
}
