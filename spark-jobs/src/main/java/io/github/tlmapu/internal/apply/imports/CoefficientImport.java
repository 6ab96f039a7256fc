package io.github.tlmapu.internal.apply.imports;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LevelTerm;
import io.github.tlmapu.internal.model.NumberTerm;
import io.github.tlmapu.internal.model.Term;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model from a table of terms and estimates.
 *
 * @param categorical each categorical feature that the user names, with its reference level or an
 *     empty one
 * @param coding null if the user has not said
 */
public record CoefficientImport(
    String file, Map<String, String> categorical, @Nullable Coding coding, boolean knowsItsEvent) {
  private static final Pattern INTERCEPT =
      Pattern.compile("(?i)\\(intercept\\)|intercept|const|constant|_cons");
  private static final Pattern BRACKETED =
      Pattern.compile("(?:C\\((.+?)(?:, ?Treatment.*)?\\)|([^\\[]+))\\[(?:T\\.)?(.*)]");
  private static final Pattern FACTOR = Pattern.compile("(?:as\\.)?factor\\((.+?)\\)(.+)");
  private static final Pattern LOGICAL = Pattern.compile("(.+)(TRUE)");
  private static final Pattern LOGGED =
      Pattern.compile(
          "(?:np\\.)?log1p\\((.+)\\)|(?:np\\.)?log\\((?:1 ?\\+ ?(.+)|(.+?) ?\\+ ?1)\\)");
  private static final Pattern QUOTED = Pattern.compile("`([^`]+)`|Q\\([\"'](.+)[\"']\\)");
  private static final Pattern RUN_TOGETHER = Pattern.compile("(.*?[a-z_])[A-Z].*");

  /** How a feature's levels stand against the one that is left out. */
  public enum Coding {
    REFERENCE,
    EFFECT
  }

  private record Part(Feature feature, String level) {}

  public AdditiveModel read(String text, Progress progress) {
    CoefficientRows table = CoefficientRows.parse(file, text, progress);
    if (table.isSas() && !knowsItsEvent) {
      throw Refusal.usage(
          "Missing --predicts: SAS models the lower value of the outcome unless it is told otherwise. Its log says which; give --predicts default or --predicts good.");
    }
    List<CoefficientRows.Row> intercepts =
        table.rows().stream().filter(row -> INTERCEPT.matcher(row.term()).matches()).toList();
    if (intercepts.size() > 1) {
      throw Imported.refusal(
          file, "it has " + intercepts.size() + " intercepts. Give one model of two classes");
    }
    if (intercepts.isEmpty()) {
      progress.warn("The file has no intercept, so it is taken as 0.");
    }
    Map<Feature, Map<String, LevelTerm.Level>> estimates = new LinkedHashMap<>();
    for (CoefficientRows.Row row :
        table.rows().stream().filter(one -> !intercepts.contains(one)).toList()) {
      Part part = part(row);
      if (estimates
              .computeIfAbsent(part.feature(), feature -> new HashMap<>())
              .put(MatchKeys.level(part.level()), new LevelTerm.Level(part.level(), row.estimate()))
          != null) {
        throw Imported.refusal(
            file,
            "it has the term "
                + Wording.quote(MatchKeys.trim(row.term() + " " + row.level()))
                + " twice. Keep one");
      }
    }
    for (String name : categorical.keySet()) {
      if (!estimates.containsKey(new Feature(name, Feature.Type.CATEGORICAL))) {
        throw Refusal.usage(
            "Invalid --categorical: no term of "
                + file
                + " is a level of "
                + Wording.quote(name)
                + ". Spell it as the file does.");
      }
    }
    warnOfLevels(estimates.keySet(), progress);
    Imported.warnOfMissing(
        estimates.keySet().stream().map(Feature::name).distinct().toList(), progress);
    return new AdditiveModel(
        intercepts.isEmpty() ? 0 : intercepts.get(0).estimate(),
        estimates.entrySet().stream()
            .<Term>map(
                own ->
                    own.getKey().isCategorical()
                        ? levels(own.getKey(), own.getValue(), table.isSas())
                        : new NumberTerm(
                            own.getKey(), requireNonNull(own.getValue().get("")).value(), 0))
            .toList());
  }

  private LevelTerm levels(Feature feature, Map<String, LevelTerm.Level> levels, boolean isSas) {
    boolean listsReference = levels.values().stream().anyMatch(level -> level.value() == 0);
    if (isSas && coding == null && !listsReference) {
      throw Refusal.usage(
          "Missing --coding for "
              + Wording.quote(feature.name())
              + ": SAS codes a class by effects unless PARAM=REF is set. Give --coding effect or --coding reference.");
    }
    double left =
        coding == Coding.EFFECT
            ? -levels.values().stream().mapToDouble(LevelTerm.Level::value).sum()
            : 0;
    String reference = categorical.getOrDefault(feature.name(), "");
    if (!reference.isEmpty()
        && levels
                .computeIfAbsent(
                    MatchKeys.level(reference), key -> new LevelTerm.Level(reference, left))
                .value()
            != left) {
      throw Refusal.usage(
          "Invalid --categorical: "
              + Wording.quote(reference)
              + " has an estimate, so it is not the reference of "
              + Wording.quote(feature.name())
              + ". Name the level that the file leaves out.");
    }
    return new LevelTerm(feature, levels, left, reference.isEmpty() && !listsReference);
  }

  private Part part(CoefficientRows.Row row) {
    String term = row.term();
    String outside = term.replaceAll("`[^`]*`|\\[[^]]*]|\\([^)]*\\)", "");
    if (outside.contains(":")
        || outside.contains("*")
        || term.matches("I\\(.*\\w ?\\* ?[A-Za-z].*")) {
      throw Imported.interaction(file, term);
    }
    if (!row.level().isEmpty()) {
      return level(term, row.level());
    }
    for (Matcher found :
        Stream.of(BRACKETED, FACTOR)
            .map(form -> form.matcher(term))
            .filter(Matcher::matches)
            .toList()) {
      if (!found.group(found.groupCount()).matches("[SDH]\\..*")) {
        return level(
            column(term, found.group(1) == null ? found.group(2) : found.group(1)),
            found.group(found.groupCount()));
      }
    }
    String plain = term.replace("`", "");
    Optional<String> owner =
        categorical.keySet().stream()
            .filter(name -> plain.startsWith(name) && plain.length() > name.length())
            .max(Comparator.comparingInt(String::length));
    if (owner.isPresent() && !plain.matches(".*(\\.[LQC]|\\^[0-9]+)")) {
      return level(owner.get(), plain.substring(owner.get().length()));
    }
    Matcher logical = LOGICAL.matcher(term);
    Matcher logged = LOGGED.matcher(term);
    if (logged.matches()) {
      return new Part(
          new Feature(
              column(
                  term,
                  Objects.toString(
                      logged.group(1), Objects.toString(logged.group(2), logged.group(3)))),
              Feature.Type.LOG),
          "");
    }
    return new Part(
        new Feature(
            column(term, logical.matches() ? logical.group(1) : term), Feature.Type.NUMERIC),
        "");
  }

  private static Part level(String feature, String level) {
    return new Part(new Feature(feature, Feature.Type.CATEGORICAL), level);
  }

  private String column(String term, String name) {
    Matcher quoted = QUOTED.matcher(name);
    if (quoted.matches()) {
      return Objects.toString(quoted.group(1), quoted.group(2));
    }
    if (name.matches(".*([(\\[^]|\\.[LQC]$| [+/] ).*")) {
      throw Imported.refusal(
          file,
          Wording.quote(term)
              + " is a function or a contrast that a model here cannot hold. Refit with it as a column of its own, or put a column's name in backticks");
    }
    return name;
  }

  /** R joins a factor to its level with nothing between them. */
  private static void warnOfLevels(Set<Feature> features, Progress progress) {
    features.stream()
        .filter(feature -> feature.type() == Feature.Type.NUMERIC)
        .map(feature -> RUN_TOGETHER.matcher(feature.name()))
        .filter(Matcher::matches)
        .collect(
            Collectors.groupingBy(
                name -> name.group(1),
                TreeMap::new,
                Collectors.mapping(Matcher::group, Collectors.toList())))
        .forEach(
            (stem, names) ->
                progress.warn(
                    Wording.list(names)
                        + " will be read from columns of just those names. For levels of "
                        + Wording.quote(stem)
                        + ", add --categorical."));
  }
}
