package io.github.tlmapu.ml;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.base.Day;
import io.github.tlmapu.internal.base.Lists;
import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.shard.Shards;
import io.github.tlmapu.internal.data.dates.LoanRow;
import io.github.tlmapu.internal.data.table.LabelReading;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.data.table.RowChecks;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.job.GivenSettings;
import io.github.tlmapu.internal.edge.job.PricingSettings;
import io.github.tlmapu.internal.edge.job.ScoreSettings;
import io.github.tlmapu.internal.edge.read.DataFrameTables;
import io.github.tlmapu.internal.edge.read.SparkCells;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.WantedColumn;
import io.github.tlmapu.internal.model.cell.MissingWords;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.file.ModelFile;
import io.github.tlmapu.internal.model.labels.LoanColumns;
import io.github.tlmapu.internal.model.labels.Scale;
import io.github.tlmapu.internal.model.score.Forecast;
import io.github.tlmapu.internal.model.score.Forecaster;
import io.github.tlmapu.internal.model.score.MasterScale;
import io.github.tlmapu.internal.model.score.Pricing;
import io.github.tlmapu.internal.model.score.Reasons;
import io.github.tlmapu.internal.model.score.RowColumns;
import io.github.tlmapu.internal.model.score.RowModel;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a model adds to a DataFrame. One function works them all out, so a row is read
 * once, and is bad for all of them or for none.
 */
final class StageOutputs {
  /** What a row with a bad cell does. */
  enum Invalid {
    ERROR,
    SKIP,
    KEEP
  }

  /** {@code age} is NaN for a loan that has none. */
  private record Loan(RowModel model, RowColumns.Row cells, double eta, double age) {
    LoanRow row(LabelReading reading, MissingWords missing, LoanColumns dates) {
      WantedColumn label = WantedColumn.level(reading.rule().column());
      LoanRow row =
          new LoanRow(
              day(dates.opened()),
              day(dates.closed()),
              day(dates.watch().lastColumn().orElse(null)),
              reading.stateOf(model.reads(label) ? model.others(cells).level(label) : "", missing));
      Optional<RowChecks.Flaw> flaw = row.contradiction(dates);
      if (flaw.isPresent()) {
        throw flaw.get().refusal();
      }
      return row;
    }

    private int day(@Nullable String column) {
      return column == null ? 0 : model.day(WantedColumn.date(column), cells);
    }
  }

  /** Adds some of a loan's values. NaN is a null. */
  private interface Values extends Serializable {
    void add(Loan loan, List<@Nullable Object> out);
  }

  private final List<StructField> fields = new ArrayList<>();
  private final List<Values> parts = new ArrayList<>();
  private final List<WantedColumn> inputs = new ArrayList<>();

  /** Read only where the DataFrame has them. */
  private final List<WantedColumn> optional = new ArrayList<>();

  private String ageCol = "";

  /**
   * Those that a stage's Params ask for. Before a fit there is no {@code file}, and only their
   * schema is of use.
   */
  static StageOutputs of(
      OutputParams<?> stage, List<Feature> features, Scale scale, Optional<ModelFile> file) {
    StageOutputs outputs = new StageOutputs();
    double threshold = stage.getThreshold();
    if (scale.ranksOnly()) {
      outputs.add(scale.column(), DataTypes.DoubleType, eta -> scale.of(eta));
    } else {
      outputs.add(
          stage.getRawPredictionCol(),
          SQLDataTypes.VectorType(),
          eta -> Vectors.dense(new double[] {-eta, eta}));
      outputs.add(
          stage.getProbabilityCol(),
          SQLDataTypes.VectorType(),
          eta -> Vectors.dense(new double[] {Vec.sigmoid(-eta), Vec.sigmoid(eta)}));
      outputs.add(
          stage.getPredictionCol(),
          DataTypes.DoubleType,
          eta -> Vec.sigmoid(eta) >= threshold ? 1.0 : 0.0);
    }
    outputs.add(stage.getScoreCol(), DataTypes.DoubleType, eta -> scale.of(eta));
    if (!stage.getPoints().isEmpty()) {
      scale.requireProbability("give points");
      ScoreOptions.Points points = ScoreSettings.points(stage.getPoints());
      outputs.add("points", DataTypes.DoubleType, points::at);
    }
    if (!stage.getBreakEven().isEmpty()) {
      Pricing pricing = PricingSettings.ofApplicants(stage.getBreakEven());
      outputs.breakEven(file.map(pricing::under).orElse(pricing), scale);
    }
    if (!stage.getForecast().isEmpty()) {
      scale.requireProbability("forecast defaults or losses");
      file.ifPresentOrElse(
          model -> outputs.forecast(model, stage.getAgeCol(), stage.getForecast()),
          () ->
              ScoreSettings.forecast(ScoreSettings.ofForecast(stage.getForecast()))
                  .columns()
                  .forEach(column -> outputs.field(column.name(), DataTypes.DoubleType)));
    }
    if (!stage.getGrades().isEmpty()) {
      outputs.grades(stage.getGrades(), scale);
    }
    if (stage.getReasons() > 0) {
      file.ifPresent(model -> new Reasons(model).requireAverageLoan());
      outputs.reasons(stage.getReasons());
    }
    if (stage.getContributions()) {
      outputs.field("baseline", DataTypes.DoubleType);
      Reasons.featureNames(features)
          .forEach(name -> outputs.field("contribution_" + name, DataTypes.DoubleType));
      outputs.field("eta", DataTypes.DoubleType);
      outputs.parts.add(
          (loan, out) -> Arrays.stream(loan.model().contributions(loan.cells())).forEach(out::add));
    }
    return outputs;
  }

  @CanIgnoreReturnValue
  StageOutputs breakEven(Pricing pricing, Scale scale) {
    scale.requireProbability("find break-even rates");
    inputs.addAll(pricing.columns());
    field(Pricing.COLUMN, DataTypes.DoubleType);
    parts.add(
        (loan, out) -> out.add(pricing.breakEven(loan.eta(), loan.model().others(loan.cells()))));
    return this;
  }

  @CanIgnoreReturnValue
  StageOutputs grades(String given, Scale scale) {
    scale.requireProbability("give grades");
    MasterScale grades =
        given.contains("\n")
            ? MasterScale.parse("in the Param", given.getBytes(StandardCharsets.UTF_8))
            : StageSupport.files().grades(HadoopFiles.path(given));
    add("grade", DataTypes.StringType, eta -> grades.names().get(grades.place(Vec.sigmoid(eta))));
    return this;
  }

  @CanIgnoreReturnValue
  StageOutputs reasons(int count) {
    for (int k = 1; k <= count; k++) {
      for (String suffix : List.of("", "_contribution", "_text", "_value")) {
        field(
            "reason_" + k + suffix,
            suffix.equals("_contribution") ? DataTypes.DoubleType : DataTypes.StringType);
      }
    }
    parts.add(
        (loan, out) -> {
          List<Reasons.Reason> found = loan.model().reasons(loan.cells(), count);
          for (Reasons.Reason one : found) {
            out.addAll(List.of(one.feature(), one.contribution(), one.text()));
            out.add(one.value().isEmpty() ? null : one.value());
          }
          IntStream.range(4 * found.size(), 4 * count).forEach(k -> out.add(null));
        });
    return this;
  }

  @CanIgnoreReturnValue
  StageOutputs forecast(ModelFile file, String ages, String options) {
    GivenSettings given = ScoreSettings.ofForecast(options);
    Forecast forecast = ScoreSettings.forecast(given);
    Forecaster forecaster =
        new Forecaster(
            file,
            given
                .get(ScoreSettings.SCENARIOS)
                .map(path -> forecast.with(StageSupport.files().scenarios(HadoopFiles.path(path))))
                .orElse(forecast));
    forecaster.forecast().check(file, "the model");
    if (ages.isEmpty() && file.timing() != null) {
      throw Refusal.usage(
          "Missing ageCol: a seasoned model's forecast needs each loan's whole months since opening.");
    }
    LocalDate day = given.get(ScoreSettings.AS_OF).orElse(null);
    FitRecord fit = file.fit();
    Shards.Fn<Loan, Forecaster.Standing> standing = loan -> Forecaster.Standing.OPEN;
    if (fit != null && fit.dates().closed() != null) {
      LabelReading reading = new LabelReading(fit.label(), fit.labelling().labels());
      MissingWords missing = MissingWords.DEFAULT.and(file.rules().missing());
      LoanColumns dates = fit.dates();
      optional.add(WantedColumn.level(fit.label().column()));
      Stream.of(dates.opened(), dates.closed(), dates.watch().lastColumn().orElse(null))
          .flatMap(Stream::ofNullable)
          .map(WantedColumn::date)
          .forEach(optional::add);
      // With no day, all that the row tells of has happened.
      int asOf = day == null ? Integer.MAX_VALUE : Day.of(day);
      standing = loan -> loan.row(reading, missing, dates).standingOn(asOf);
    }
    return ahead(forecaster, ages, day, forecaster.forecast().columns().size(), standing);
  }

  /** The first of the forecast's columns, for loans that are all open. */
  StageOutputs next(Forecaster forecaster, String ages) {
    return ahead(forecaster, ages, null, 1, loan -> Forecaster.Standing.OPEN);
  }

  /** The first {@code count} of the forecast's columns. */
  private StageOutputs ahead(
      Forecaster forecaster,
      String ages,
      @Nullable LocalDate day,
      int count,
      Shards.Fn<Loan, Forecaster.Standing> standing) {
    ageCol = ages;
    inputs.addAll(forecaster.forecast().inputs());
    List<WantedColumn> opened = day == null ? forecaster.opened().stream().toList() : List.of();
    optional.addAll(opened);
    forecaster
        .forecast()
        .columns()
        .subList(0, count)
        .forEach(column -> field(column.name(), DataTypes.DoubleType));
    int now = forecaster.month(day);
    parts.add(
        (loan, out) ->
            forecaster
                .of(
                    new Forecaster.Loan(
                        loan.eta(),
                        Double.isNaN(loan.age())
                            ? Forecaster.Standing.ABSENT
                            : standing.apply(loan),
                        (int) Math.floor(loan.age()),
                        monthOf(loan, opened, now),
                        loan.model().others(loan.cells())))
                .figures()
                .subList(0, count)
                .forEach(figure -> out.add(figure.value())));
    return this;
  }

  /**
   * The month in which a loan has its age: {@code now}, unless its opening date shows a later one.
   */
  private static int monthOf(Loan loan, List<WantedColumn> opened, int now) {
    return opened.stream()
        .mapToInt(column -> loan.model().day(column, loan.cells()))
        .filter(day -> day > 0)
        .map(day -> Day.month(day) + (int) loan.age())
        .reduce(now, Math::max);
  }

  StructType after(StructType schema) {
    StructType all = schema;
    for (StructField field : fields) {
      StageSupport.requireNew(all, field.name());
      all = all.add(field);
    }
    return all;
  }

  /** As {@link #after}, once the schema has all that the model reads. */
  StructType after(StructType schema, ModelFile file) {
    columns(schema, model(file, schema));
    return after(schema);
  }

  Dataset<Row> onto(Dataset<?> rows, ModelFile file, Invalid invalid) {
    after(rows.schema());
    RowModel model = model(file, rows.schema());
    List<Values> each = List.copyOf(parts);
    UDF2<Row, @Nullable Double, @Nullable Row> function =
        (row, age) -> values(each, model, row, age == null ? Double.NaN : age, invalid);
    Column cells =
        functions.struct(
            Stream.concat(
                    columns(rows.schema(), model).stream().map(DataFrameTables::column),
                    Stream.of(functions.lit(0)))
                .toArray(Column[]::new));
    Column ages =
        (ageCol.isEmpty() ? functions.lit(0) : DataFrameTables.column(ageCol))
            .cast(DataTypes.DoubleType);
    String all = Identifiable.randomUID("outputs");
    Dataset<Row> scored =
        rows.withColumn(
            all, functions.udf(function, DataTypes.createStructType(fields)).apply(cells, ages));
    Column found = functions.col(all);
    return (invalid == Invalid.SKIP ? scored.where(found.isNotNull()) : scored)
        .select(
            Stream.concat(
                    Stream.of(functions.col("*")),
                    fields.stream().map(field -> found.getField(field.name()).as(field.name())))
                .toArray(Column[]::new))
        .drop(all);
  }

  private static @Nullable Row values(
      List<Values> each, RowModel model, Row row, double age, Invalid invalid) {
    List<@Nullable Object> out = new ArrayList<>();
    try {
      RowColumns.Row cells = SparkCells.of(row);
      Loan loan = new Loan(model, cells, model.eta(cells), age);
      each.forEach(part -> part.add(loan, out));
    } catch (Refusal bad) {
      if (invalid == Invalid.ERROR) {
        throw Refusal.data(
            "%s To go on past such rows, set handleInvalid to skip or keep.", bad.reason());
      }
      return null;
    }
    out.replaceAll(value -> value instanceof Double number && number.isNaN() ? null : value);
    return RowFactory.create(out.toArray());
  }

  private RowModel model(ModelFile file, StructType schema) {
    Set<String> keys =
        Stream.of(schema.fieldNames()).map(MatchKeys::name).collect(Collectors.toSet());
    List<WantedColumn> present =
        optional.stream()
            .filter(
                column ->
                    column.inputs(file.rules()).stream()
                        .allMatch(input -> keys.contains(input.key())))
            .toList();
    FitRecord fit = file.fit();
    if (fit != null && present.contains(WantedColumn.level(fit.label().column()))) {
      fit.dates().watch().requireLastColumn(StageSupport.FRAME, present::contains);
    }
    return new RowModel(file, Lists.concat(inputs, present));
  }

  /** An empty name leaves it out. */
  private void add(String name, DataType type, Shards.Fn<Double, Object> ofEta) {
    if (!name.isEmpty()) {
      field(name, type);
      parts.add((loan, out) -> out.add(ofEta.apply(loan.eta())));
    }
  }

  private void field(String name, DataType type) {
    fields.add(DataTypes.createStructField(name, type, true));
  }

  /** The DataFrame's own name for each column that the model reads. */
  @CanIgnoreReturnValue
  private static List<String> columns(StructType schema, RowModel model) {
    Map<WantedColumn, StructField> found =
        DataFrameTables.resolve(StageSupport.FRAME, schema, ReadRequest.columns(model.columns()));
    return model.columns().stream().map(field -> requireNonNull(found.get(field)).name()).toList();
  }
}
