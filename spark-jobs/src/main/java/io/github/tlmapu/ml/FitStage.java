package io.github.tlmapu.ml;

import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.table.WantedColumn;
import io.github.tlmapu.internal.edge.read.DataFrameTables;
import io.github.tlmapu.internal.learn.fit.DomainSpec;
import io.github.tlmapu.internal.learn.fit.JobSettings;
import io.github.tlmapu.internal.learn.fit.Method;
import io.github.tlmapu.internal.learn.fit.Regularisation;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.sql.types.StructType;

/**
 * The Params that both estimators share. Features are the named columns if any are set, and
 * otherwise the vector in {@link #featuresCol}.
 *
 * @param <S> the estimator
 */
public abstract sealed class FitStage<S extends FitStage<S>> extends Estimator<TlmaPuModel>
    implements LabelParams<S>, OutputParams<S>, DefaultParamsWritable
    permits DomainEstimator, TransferEstimator {
  private static final long serialVersionUID = 1L;

  private final String uid;

  FitStage(String uid, String name) {
    this.uid = uid;
    StageSupport.labelDefaults(this);
    StageSupport.outputDefaults(this);
    setDefault(domainName(), name);
    setDefault(featuresCol(), "features");
    Stream.of(numericCols(), logCols(), categoricalCols())
        .forEach(columns -> setDefault(columns, new String[0]));
    setDefault(missingValues(), new String[0]);
    setDefault(featureOptions(), "");
    setDefault(method(), "stabilised");
    setDefault(l1(), 0.0);
    setDefault(chooseL1(), false);
    setDefault(l1Rule(), "min");
    setDefault(fitIntercept(), true);
    setDefault(numFolds(), 5);
    setDefault(seed(), 1L);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The name of the domain, as its model file records it. */
  public Param<String> domainName() {
    return new Param<>(uid(), "domainName", "the name of the domain, as its model file records it");
  }

  /** Returns {@link #domainName}. */
  public String getDomainName() {
    return getOrDefault(domainName());
  }

  /** Sets {@link #domainName}. */
  public S setDomainName(String value) {
    set(domainName(), value);
    return StageSupport.self(this);
  }

  /** A vector column of features; by default features. */
  public Param<String> featuresCol() {
    return new Param<>(uid(), "featuresCol", "a vector column of features; by default features");
  }

  /** Returns {@link #featuresCol}. */
  public String getFeaturesCol() {
    return getOrDefault(featuresCol());
  }

  /** Sets {@link #featuresCol}. */
  public S setFeaturesCol(String value) {
    set(featuresCol(), value);
    return StageSupport.self(this);
  }

  /** Columns of numbers. */
  public StringArrayParam numericCols() {
    return new StringArrayParam(this, "numericCols", "columns of numbers");
  }

  /** Returns {@link #numericCols}. */
  public String[] getNumericCols() {
    return getOrDefault(numericCols());
  }

  /** Sets {@link #numericCols}. */
  public S setNumericCols(String... value) {
    set(numericCols(), value);
    return StageSupport.self(this);
  }

  /** Columns of numbers that enter as sign(x) log(1 + |x|). */
  public StringArrayParam logCols() {
    return new StringArrayParam(
        this, "logCols", "columns of numbers that enter as sign(x) log(1 + |x|)");
  }

  /** Returns {@link #logCols}. */
  public String[] getLogCols() {
    return getOrDefault(logCols());
  }

  /** Sets {@link #logCols}. */
  public S setLogCols(String... value) {
    set(logCols(), value);
    return StageSupport.self(this);
  }

  /** Columns of levels. */
  public StringArrayParam categoricalCols() {
    return new StringArrayParam(this, "categoricalCols", "columns of levels");
  }

  /** Returns {@link #categoricalCols}. */
  public String[] getCategoricalCols() {
    return getOrDefault(categoricalCols());
  }

  /** Sets {@link #categoricalCols}. */
  public S setCategoricalCols(String... value) {
    set(categoricalCols(), value);
    return StageSupport.self(this);
  }

  /** Words and codes that mean a missing value in any column of numbers, such as -999. */
  public StringArrayParam missingValues() {
    return new StringArrayParam(
        this, "missingValues", "words and codes that mean a missing number, such as -999");
  }

  /** Returns {@link #missingValues}. */
  public String[] getMissingValues() {
    return getOrDefault(missingValues());
  }

  /** Sets {@link #missingValues}. */
  public S setMissingValues(String... value) {
    set(missingValues(), value);
    return StageSupport.self(this);
  }

  /**
   * Options of single features, written as in a job file's {@code features.options}, or as JSON.
   */
  public Param<String> featureOptions() {
    return new Param<>(
        uid(), "featureOptions", "options of single features, such as age { missing = [999] }");
  }

  /** Returns {@link #featureOptions}. */
  public String getFeatureOptions() {
    return getOrDefault(featureOptions());
  }

  /** Sets {@link #featureOptions}. */
  public S setFeatureOptions(String value) {
    set(featureOptions(), value);
    return StageSupport.self(this);
  }

  /** Stabilised, the default, or paper. */
  public Param<String> method() {
    return StageSupport.choice(uid(), "method", "stabilised, the default, or paper", Method.class);
  }

  /** Returns {@link #method}. */
  public String getMethod() {
    return getOrDefault(method());
  }

  /** Sets {@link #method}. */
  public S setMethod(String value) {
    set(method(), value);
    return StageSupport.self(this);
  }

  /** The L1 penalty on standardised coefficients; by default 0. */
  public DoubleParam l1() {
    return new DoubleParam(
        uid(),
        "l1",
        "the L1 penalty on standardised coefficients; by default 0",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** Returns {@link #l1}. */
  public double getL1() {
    return (Double) getOrDefault(l1());
  }

  /** Sets {@link #l1}. */
  public S setL1(double value) {
    set(l1(), value);
    return StageSupport.self(this);
  }

  /** Whether cross-validation chooses l1. */
  public BooleanParam chooseL1() {
    return new BooleanParam(uid(), "chooseL1", "whether cross-validation chooses l1");
  }

  /** Returns {@link #chooseL1}. */
  public boolean getChooseL1() {
    return (Boolean) getOrDefault(chooseL1());
  }

  /** Sets {@link #chooseL1}. */
  public S setChooseL1(boolean value) {
    set(chooseL1(), value);
    return StageSupport.self(this);
  }

  /** Which l1 cross-validation picks: min, the default, or one-se. */
  public Param<String> l1Rule() {
    return StageSupport.choice(
        uid(),
        "l1Rule",
        "which l1 cross-validation picks: min, the default, or one-se",
        Regularisation.Rule.class);
  }

  /** Returns {@link #l1Rule}. */
  public String getL1Rule() {
    return getOrDefault(l1Rule());
  }

  /** Sets {@link #l1Rule}. */
  public S setL1Rule(String value) {
    set(l1Rule(), value);
    return StageSupport.self(this);
  }

  /** The L2 penalty; if unset, 1/n under stabilised and 0 under paper. */
  public DoubleParam l2() {
    return new DoubleParam(
        uid(),
        "l2",
        "the L2 penalty; if unset, 1/n under stabilised and 0 under paper",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** Returns {@link #l2}. */
  public double getL2() {
    return (Double) getOrDefault(l2());
  }

  /** Sets {@link #l2}. */
  public S setL2(double value) {
    set(l2(), value);
    return StageSupport.self(this);
  }

  /** Whether to fit an intercept; by default true. */
  public BooleanParam fitIntercept() {
    return new BooleanParam(uid(), "fitIntercept", "whether to fit an intercept; by default true");
  }

  /** Returns {@link #fitIntercept}. */
  public boolean getFitIntercept() {
    return (Boolean) getOrDefault(fitIntercept());
  }

  /** Sets {@link #fitIntercept}. */
  public S setFitIntercept(boolean value) {
    set(fitIntercept(), value);
    return StageSupport.self(this);
  }

  /** The number of folds; by default 5. */
  public IntParam numFolds() {
    return new IntParam(
        uid(),
        "numFolds",
        "the number of folds; by default 5",
        ParamValidators.inRange(2, JobSettings.MOST_FOLDS));
  }

  /** Returns {@link #numFolds}. */
  public int getNumFolds() {
    return (Integer) getOrDefault(numFolds());
  }

  /** Sets {@link #numFolds}. */
  public S setNumFolds(int value) {
    set(numFolds(), value);
    return StageSupport.self(this);
  }

  /** The seed of the folds; by default 1. */
  public LongParam seed() {
    return new LongParam(uid(), "seed", "the seed of the folds; by default 1");
  }

  /** Returns {@link #seed}. */
  public long getSeed() {
    return (Long) getOrDefault(seed());
  }

  /** Sets {@link #seed}. */
  public S setSeed(long value) {
    set(seed(), value);
    return StageSupport.self(this);
  }

  /** An optional id column, from which the folds are drawn. */
  public Param<String> idCol() {
    return new Param<>(uid(), "idCol", "an optional id column, from which the folds are drawn");
  }

  /** Returns {@link #idCol}. */
  public String getIdCol() {
    return getOrDefault(idCol());
  }

  /** Sets {@link #idCol}. */
  public S setIdCol(String value) {
    set(idCol(), value);
    return StageSupport.self(this);
  }

  /** An optional column of folds, in place of seeded ones. */
  public Param<String> foldCol() {
    return new Param<>(uid(), "foldCol", "an optional column of folds, in place of seeded ones");
  }

  /** Returns {@link #foldCol}. */
  public String getFoldCol() {
    return getOrDefault(foldCol());
  }

  /** Sets {@link #foldCol}. */
  public S setFoldCol(String value) {
    set(foldCol(), value);
    return StageSupport.self(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    DomainSpec spec = new StageSettings(this).spec();
    DataFrameTables.resolve(
        StageSupport.FRAME,
        schema,
        ReadRequest.of(
            spec.name(),
            spec.features().stream().map(WantedColumn::of).toList(),
            null,
            spec.reading()));
    return StageSupport.withOutputs(this, schema);
  }
}
