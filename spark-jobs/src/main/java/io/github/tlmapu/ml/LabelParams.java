package io.github.tlmapu.ml;

import io.github.tlmapu.internal.edge.job.Settings;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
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
    return SettingParams.text(this, Settings.LABEL);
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
    return SettingParams.texts(this, Settings.POSITIVE);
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
    return SettingParams.texts(this, Settings.NEGATIVE);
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
   * The kind of labels: binary, semi, pu or seasoned; required.
   *
   * @return the Param
   */
  default Param<String> labels() {
    return SettingParams.text(this, Settings.LABELS);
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
    return SettingParams.number(this, Settings.PRIOR);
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
    return SettingParams.text(this, Settings.SAMPLING);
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

  /**
   * The label values that mark a loan that is still open.
   *
   * @return the Param
   */
  default StringArrayParam openLabels() {
    return SettingParams.texts(this, Settings.OPEN);
  }

  /**
   * Gets {@link #openLabels}.
   *
   * @return its value
   */
  default String[] getOpenLabels() {
    return getOrDefault(openLabels());
  }

  /**
   * Sets {@link #openLabels}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setOpenLabels(String... value) {
    set(openLabels(), value);
    return StageSupport.self(this);
  }

  /**
   * An optional column of each loan's chance of being known if it defaults.
   *
   * @return the Param
   */
  default Param<String> chanceCol() {
    return SettingParams.text(this, Settings.CHANCE);
  }

  /**
   * Gets {@link #chanceCol}.
   *
   * @return its value
   */
  default String getChanceCol() {
    return getOrDefault(chanceCol());
  }

  /**
   * Sets {@link #chanceCol}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setChanceCol(String value) {
    set(chanceCol(), value);
    return StageSupport.self(this);
  }

  /**
   * The columns on which that chance depends, to learn it from a target's sources.
   *
   * @return the Param
   */
  default StringArrayParam dependsOnCols() {
    return SettingParams.texts(this, Settings.DEPENDS_ON);
  }

  /**
   * Gets {@link #dependsOnCols}.
   *
   * @return its value
   */
  default String[] getDependsOnCols() {
    return getOrDefault(dependsOnCols());
  }

  /**
   * Sets {@link #dependsOnCols}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setDependsOnCols(String... value) {
    set(dependsOnCols(), value);
    return StageSupport.self(this);
  }

  /**
   * An optional column of sampling weights.
   *
   * @return the Param
   */
  default Param<String> weightCol() {
    return SettingParams.text(this, Settings.WEIGHT);
  }

  /**
   * Gets {@link #weightCol}.
   *
   * @return its value
   */
  default String getWeightCol() {
    return getOrDefault(weightCol());
  }

  /**
   * Sets {@link #weightCol}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setWeightCol(String value) {
    set(weightCol(), value);
    return StageSupport.self(this);
  }

  /**
   * The column of opening dates, for seasoned labels or a half-life.
   *
   * @return the Param
   */
  default Param<String> openedCol() {
    return SettingParams.text(this, Settings.OPENED);
  }

  /**
   * Gets {@link #openedCol}.
   *
   * @return its value
   */
  default String getOpenedCol() {
    return getOrDefault(openedCol());
  }

  /**
   * Sets {@link #openedCol}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setOpenedCol(String value) {
    set(openedCol(), value);
    return StageSupport.self(this);
  }

  /**
   * The column of the dates of default or repayment, for seasoned labels.
   *
   * @return the Param
   */
  default Param<String> closedCol() {
    return SettingParams.text(this, Settings.CLOSED);
  }

  /**
   * Gets {@link #closedCol}.
   *
   * @return its value
   */
  default String getClosedCol() {
    return getOrDefault(closedCol());
  }

  /**
   * Sets {@link #closedCol}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setClosedCol(String value) {
    set(closedCol(), value);
    return StageSupport.self(this);
  }

  /**
   * The date to rewind the book to, as yyyy-MM-dd; by default its latest.
   *
   * @return the Param
   */
  default Param<String> asOf() {
    return SettingParams.text(this, Settings.AS_OF);
  }

  /**
   * Gets {@link #asOf}.
   *
   * @return its value
   */
  default String getAsOf() {
    return getOrDefault(asOf());
  }

  /**
   * Sets {@link #asOf}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setAsOf(String value) {
    set(asOf(), value);
    return StageSupport.self(this);
  }

  /**
   * A pattern for dates that come as text, such as dd/MM/yyyy.
   *
   * @return the Param
   */
  default Param<String> dateFormat() {
    return SettingParams.text(this, Settings.DATE_FORMAT);
  }

  /**
   * Gets {@link #dateFormat}.
   *
   * @return its value
   */
  default String getDateFormat() {
    return getOrDefault(dateFormat());
  }

  /**
   * Sets {@link #dateFormat}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setDateFormat(String value) {
    set(dateFormat(), value);
    return StageSupport.self(this);
  }

  /**
   * The months from opening within which a default counts; required for seasoned.
   *
   * @return the Param
   */
  default IntParam horizon() {
    return SettingParams.whole(this, Settings.HORIZON);
  }

  /**
   * Gets {@link #horizon}.
   *
   * @return its value
   */
  default int getHorizon() {
    return (Integer) getOrDefault(horizon());
  }

  /**
   * Sets {@link #horizon}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setHorizon(int value) {
    set(horizon(), value);
    return StageSupport.self(this);
  }

  /**
   * The share of defaults that have come by each month, for a young book.
   *
   * @return the Param
   */
  default DoubleArrayParam timing() {
    return SettingParams.numbers(this, Settings.TIMING);
  }

  /**
   * Gets {@link #timing}.
   *
   * @return its value
   */
  default double[] getTiming() {
    return getOrDefault(timing());
  }

  /**
   * Sets {@link #timing}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setTiming(double... value) {
    set(timing(), value);
    return StageSupport.self(this);
  }

  /**
   * The age in months at which a loan counts half.
   *
   * @return the Param
   */
  default DoubleParam halfLife() {
    return SettingParams.number(this, Settings.HALF_LIFE);
  }

  /**
   * Gets {@link #halfLife}.
   *
   * @return its value
   */
  default double getHalfLife() {
    return (Double) getOrDefault(halfLife());
  }

  /**
   * Sets {@link #halfLife}.
   *
   * @param value its new value
   * @return this stage
   */
  default S setHalfLife(double value) {
    set(halfLife(), value);
    return StageSupport.self(this);
  }
}
