package io.github.tlmapu.ml;

import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.job.FeatureKeys;
import io.github.tlmapu.internal.edge.spark.SparkLimits;
import io.github.tlmapu.internal.learn.fit.DomainSpec;
import io.github.tlmapu.internal.learn.fit.DomainTable;
import io.github.tlmapu.internal.learn.fit.JobSettings;
import io.github.tlmapu.internal.learn.fit.Method;
import io.github.tlmapu.internal.learn.fit.Regularisation;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.MissingWords;
import io.github.tlmapu.internal.model.file.ModelFile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.slf4j.Logger;

/** An estimator's Params, as the commands would have read them from a job file. */
record StageSettings(FitStage<?> stage) {
  DomainSpec spec() {
    List<Feature> features = new ArrayList<>();
    features.addAll(features(stage.getCurveCols(), Feature.Type.CURVE));
    features.addAll(features(stage.getNumericCols(), Feature.Type.NUMERIC));
    features.addAll(features(stage.getLogCols(), Feature.Type.LOG));
    features.addAll(features(stage.getCategoricalCols(), Feature.Type.CATEGORICAL));
    if (features.isEmpty() || stage.isSet(stage.featuresCol())) {
      features.add(new Feature(stage.getFeaturesCol(), Feature.Type.VECTOR));
    }
    Regularisation penalties =
        new Regularisation(
            stage.getChooseL1() ? null : Double.valueOf(stage.getL1()),
            Wording.choice(Regularisation.Rule.class, "l1Rule", stage.getL1Rule()),
            stage.isSet(stage.l2()) ? Double.valueOf(stage.getL2()) : null,
            stage.getFitIntercept(),
            stage.isSet(stage.shrinkage())
                ? Wording.choice(Regularisation.Shrinkage.class, "shrinkage", stage.getShrinkage())
                : null);
    FeatureKeys.Declared declared = FeatureKeys.of(features, stage.getFeatureOptions());
    CellRules rules =
        CellRules.declared(
            MissingWords.of(List.of(stage.getMissingValues())), declared.missing(), null);
    return new DomainSpec(
        stage.getDomainName(),
        declared.features(),
        StageSupport.labelRule(stage),
        StageSupport.labelling(stage),
        penalties,
        rules,
        declared.curves(),
        StageSupport.loans(stage));
  }

  JobSettings settings(Dataset<?> rows) {
    Method method = Wording.choice(Method.class, "method", stage.getMethod());
    JobSettings settings =
        JobSettings.of(method, stage.getNumFolds(), stage.getSeed())
            .withColumns(
                stage.isSet(stage.foldCol()) ? stage.getFoldCol() : null,
                stage.isSet(stage.idCol()) ? stage.getIdCol() : null);
    return SparkLimits.apply(rows.sparkSession().sparkContext(), settings);
  }

  DomainTable domainTable(Dataset<?> rows) {
    stage.transformSchema(rows.schema());
    return DomainTable.of(spec(), wanted -> StageSupport.table(rows, wanted));
  }

  Progress progress() {
    Logger log = stage.log();
    return new Progress(
        line -> {
          if (line.startsWith(Progress.WARNING)) {
            log.warn(line);
          } else {
            log.info(line);
          }
        });
  }

  TlmaPuModel model(ModelFile file) {
    return stage.copyValues(new TlmaPuModel(stage.uid(), file), ParamMap.empty()).setParent(stage);
  }

  private static List<Feature> features(String[] names, Feature.Type type) {
    return Stream.of(names).map(name -> new Feature(name, type)).toList();
  }
}
