package io.github.tlmapu.internal.edge.job;

import io.github.tlmapu.internal.apply.score.ScoreOptions;
import io.github.tlmapu.internal.apply.study.EvaluationPlan;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.data.table.OpenTable;
import io.github.tlmapu.internal.data.table.ReadRequest;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import io.github.tlmapu.internal.edge.files.TableAddress;
import io.github.tlmapu.internal.edge.read.TableInput;
import io.github.tlmapu.internal.learn.fit.DomainSpec;
import io.github.tlmapu.internal.learn.fit.DomainTable;
import io.github.tlmapu.internal.learn.fit.JobSettings;
import io.github.tlmapu.internal.model.labels.LabelRule;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A job file, checked.
 *
 * @param models the sources that were fitted elsewhere, by name
 * @param exposure the target's column of amounts at risk
 * @param inputs every path that the job reads, its own included
 */
public record Job(
    Path file,
    @Nullable String target,
    JobSettings settings,
    List<DataDomain> tables,
    Map<String, Path> models,
    @Nullable String exposure,
    @Nullable ScoreRequest score,
    Study study,
    List<Path> inputs) {
  /** A domain, or under {@code splitBy} a family of them, whose rows are at hand. */
  public record DataDomain(
      DomainSpec spec,
      TableInput source,
      boolean ownFeatures,
      @Nullable String splitBy,
      Map<String, DomainSpec> byValue) {
    public DomainTable domainTable(BiFunction<TableInput, ReadRequest, OpenTable> reader) {
      return new DomainTable(
          spec, wanted -> reader.apply(source, wanted), ownFeatures, splitBy, byValue);
    }
  }

  /** What to score, and where the scores go. A relative output starts at the output folder. */
  public record ScoreRequest(TableInput source, TableAddress output, ScoreOptions options) {}

  /**
   * The settings of {@code evaluate}.
   *
   * @param outcomes where the truth is, if not in the target's own table
   */
  public record Study(
      EvaluationPlan plan,
      @Nullable LabelRule truth,
      @Nullable TableInput outcomes,
      Map<String, Path> rivals) {}

  public String requireTarget() {
    if (target == null) {
      throw Refusal.usage(
          "Invalid job file "
              + HadoopFiles.show(file)
              + ": missing key 'target'. Name the domain to predict for, as in target = south.");
    }
    return target;
  }

  /** Every table that it reads. */
  public List<TableAddress> read() {
    return Stream.of(
            tables.stream().map(DataDomain::source),
            Stream.ofNullable(score).map(ScoreRequest::source),
            Stream.ofNullable(study.outcomes()))
        .flatMap(sources -> sources)
        .map(TableInput::address)
        .toList();
  }
}
