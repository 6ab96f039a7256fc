package io.github.tlmapu.internal.learn.fit;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.data.table.LabelReading;
import io.github.tlmapu.internal.model.CellRules;
import io.github.tlmapu.internal.model.Feature;
import io.github.tlmapu.internal.model.labels.LabelRule;
import io.github.tlmapu.internal.model.labels.Labelling;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What the user declares about one domain. */
public record DomainSpec(
    String name,
    List<Feature> features,
    LabelRule label,
    Labelling labelling,
    Regularisation penalties,
    CellRules rules)
    implements Serializable {
  public DomainSpec {
    Set<String> seen = new HashSet<>();
    for (Feature feature : features) {
      if (MatchKeys.name(feature.name()).equals(MatchKeys.name(label.column()))) {
        throw Refusal.usage(
            "Invalid features in domain "
                + Wording.quote(name)
                + ": "
                + Wording.quote(feature.name())
                + " is its label column. Remove it from the features.");
      }
      if (!seen.add(feature.key())) {
        throw Refusal.usage(
            "Invalid features in domain "
                + Wording.quote(name)
                + ": "
                + Wording.quote(feature.name())
                + " is listed twice. List it once.");
      }
    }
    features = List.copyOf(features);
  }

  public DomainSpec(
      String name,
      List<Feature> features,
      LabelRule label,
      Labelling labelling,
      Regularisation penalties) {
    this(name, features, label, labelling, penalties, CellRules.NONE);
  }

  public LabelReading reading() {
    return new LabelReading(label, labelling.labels());
  }

  public DomainSpec withName(String value) {
    return new DomainSpec(value, features, label, labelling, penalties, rules);
  }

  public DomainSpec withFeatures(List<Feature> values) {
    return new DomainSpec(name, values, label, labelling, penalties, rules);
  }

  public DomainSpec withLabelling(Labelling value) {
    return new DomainSpec(name, features, label, value, penalties, rules);
  }

  public DomainSpec withPenalties(Regularisation value) {
    return new DomainSpec(name, features, label, labelling, value, rules);
  }
}
