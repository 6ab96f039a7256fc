package io.github.tlmapu.internal.job;

import io.github.tlmapu.internal.fit.DomainSpec;
import io.github.tlmapu.internal.fit.Regularisation;
import io.github.tlmapu.internal.likelihood.Labelling;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.LabelRule;
import io.github.tlmapu.internal.support.Words;
import java.util.List;
import java.util.stream.Stream;

/** Reads the keys that say what a domain's labels, features and penalties are. */
final class DomainKeys {
  private DomainKeys() {}

  static DomainSpec spec(String name, Section domain, List<Feature> features) {
    Labelling.Labels labels =
        Words.choice(
            Labelling.Labels.class,
            domain.key("labels"),
            domain.required("labels", "binary, semi or pu"));
    Labelling labelling =
        Labelling.declared(
            "domain " + Words.quote(name),
            labels,
            domain.choice("sampling", Labelling.Sampling.class).orElse(null),
            domain.number("prior").orElse(null));
    return new DomainSpec(
        name,
        features,
        label(domain.section("label").allowOnly(List.of("column", "positive", "negative"))),
        labelling,
        penalties(domain));
  }

  static LabelRule label(Section label) {
    return LabelRule.declared(
        label.required("column", "default"),
        label.texts("positive").orElse(null),
        label.texts("negative").orElse(null));
  }

  static Regularisation penalties(Section block) {
    Double l1 =
        block.text("l1").filter("cv"::equalsIgnoreCase).isPresent()
            ? null
            : block.number("l1", 0, Double.MAX_VALUE).orElse(0.0);
    return new Regularisation(
        l1,
        block.choice("l1-rule", Regularisation.Rule.class).orElse(Regularisation.Rule.MIN),
        block.number("l2", 0, Double.MAX_VALUE).orElse(null),
        block.flag("intercept").orElse(true));
  }

  static List<Feature> features(Section block) {
    Section lists =
        block
            .section("features")
            .allowOnly(Stream.of(Feature.Type.values()).map(Words::spelling).toList());
    return Stream.of(Feature.Type.values())
        .flatMap(
            type ->
                lists.texts(Words.spelling(type)).orElse(List.of()).stream()
                    .map(name -> new Feature(name, type)))
        .toList();
  }
}
