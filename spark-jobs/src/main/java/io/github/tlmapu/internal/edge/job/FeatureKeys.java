package io.github.tlmapu.internal.edge.job;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.MissingWords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a {@code features} block: the lists of columns, and the options of single ones. */
public final class FeatureKeys {
  private static final String OPTIONS = "options";

  /** A domain's features, and the words that are missing in single columns. */
  public record Declared(List<Feature> features, Map<String, MissingWords> missing) {}

  private FeatureKeys() {}

  /** Whether the domain lists features of its own, and does not only give options. */
  static boolean lists(JobBlock domain) {
    return domain.section("features").keys().stream().anyMatch(key -> !key.equals(OPTIONS));
  }

  static List<Feature> listed(JobBlock block) {
    JobBlock lists =
        block
            .section("features")
            .allowOnly(Wording.spellings(Feature.Type.class), List.of(OPTIONS));
    List<Feature> features = new ArrayList<>();
    for (Feature.Type type : Feature.Type.values()) {
      for (String name : lists.texts(Wording.spelling(type)).orElse(List.of())) {
        features.add(new Feature(name, type));
      }
    }
    return features;
  }

  /** The domain's own options stand over those at the top. */
  static Declared of(JobBlock domain, JobBlock top) {
    return declared(listed(lists(domain) ? domain : top), List.of(options(top), options(domain)));
  }

  /** For a stage, whose options are the text of a job file's {@code features.options}. */
  public static Declared of(List<Feature> features, String options) {
    JobBlock block = new JobBlock("featureOptions", JobText.block("featureOptions", options));
    requireListed(block, features);
    return declared(features, List.of(block));
  }

  static JobBlock options(JobBlock block) {
    return block.section("features").section(OPTIONS);
  }

  /** An option for a misspelt name would otherwise be ignored. */
  static void requireListed(JobBlock options, List<Feature> features) {
    List<String> names = features.stream().map(Feature::name).toList();
    for (String name : options.keys()) {
      if (names.stream().map(MatchKeys::name).noneMatch(MatchKeys.name(name)::equals)) {
        throw Refusal.usage(
            "Invalid "
                + Wording.printable(options.key(name))
                + ": "
                + Wording.quote(name)
                + " is not a feature. The nearest is "
                + Wording.quote(Wording.nearest(name, names))
                + "; correct it, or list it.");
      }
    }
  }

  private static Declared declared(List<Feature> features, List<JobBlock> layers) {
    Map<String, MissingWords> missing = new HashMap<>();
    for (JobBlock options : layers) {
      for (String name : options.keys()) {
        options
            .section(name)
            .allowOnly(List.of("missing"))
            .texts("missing")
            .ifPresent(words -> missing.put(MatchKeys.name(name), MissingWords.of(words)));
      }
    }
    return new Declared(features, missing);
  }
}
