package io.github.tlmapu.internal.apply.report;

import io.github.tlmapu.internal.apply.diagnosis.PriorSensitivity;
import io.github.tlmapu.internal.apply.page.Block;
import io.github.tlmapu.internal.apply.page.Section;
import io.github.tlmapu.internal.apply.page.Shown;
import io.github.tlmapu.internal.apply.page.Table;
import io.github.tlmapu.internal.apply.validation.Borrowed;
import io.github.tlmapu.internal.apply.validation.Importance;
import io.github.tlmapu.internal.apply.validation.Performance;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.learn.book.Book;
import io.github.tlmapu.internal.learn.fit.Doubt;
import io.github.tlmapu.internal.learn.fit.Trust;
import io.github.tlmapu.internal.learn.method.Adaptation;
import io.github.tlmapu.internal.learn.method.SourceWorth;
import io.github.tlmapu.internal.learn.sources.Candidate;
import io.github.tlmapu.internal.model.AdditiveModel;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** What an adapted model took from its sources, and what the target's own loans changed. */
record AdaptationView(Adaptation adaptation, List<Borrowed> features) implements MethodView {
  private static final int MOST_ROWS = 60;

  static AdaptationView of(Adaptation adaptation, List<Importance> features) {
    Book target = adaptation.centred().target().book();
    List<String> names = features.stream().map(Importance::feature).toList();
    return new AdaptationView(
        adaptation, Borrowed.of(target, adaptation.start(), adaptation.weighing().model(), names));
  }

  @Override
  public Notes notes() {
    return new Notes(
        "the model",
        "  Only the split between the partners was chosen on all the rows.",
        "The target's weight is the part of the differences between scores that comes from its own loans. The partners divide the rest.",
        "The final curve is blue, the partners' combined view is dashed, and each domain's own curve is grey.",
        "The intervals allow for the target's few defaults, and for the ways in which it may differ from its partners. They take the prior as right.",
        "The target is fitted again under other priors, with the same partners and weights.");
  }

  @Override
  public Section section() {
    StringJoiner trust = new StringJoiner(", ");
    adaptation
        .trustByName()
        .forEach((name, weight) -> trust.add(name + " " + Wording.fixed(weight, 2)));
    String note =
        "%s The model blends three fits, which take the partners to be alike, related or unrelated. Their weights are: %s. Where a partner's values of a feature are on another scale, its loans are matched to the target's by rank. A feature's influence is how much it typically moves a loan's log odds.%s"
            .formatted(
                summary(),
                trust,
                features.size() > MOST_ROWS
                    ? " Only the first " + MOST_ROWS + " features are shown."
                    : "");
    Table<Borrowed> table =
        Table.of(features.stream().limit(MOST_ROWS).toList())
            .words("feature", Borrowed::feature)
            .words("partners that have it", this::cover)
            .words(
                "matched by rank in",
                one -> names(covering(one).stream().filter(source -> isRanked(source, one))))
            .column("influence for the partners", one -> Shown.fixed(one.pooled(), 2))
            .column("influence in the model", one -> Shown.fixed(one.result(), 2))
            .words("the partners' view was", this::fate);
    return Section.of("What was borrowed", note, table.dense()).saying(summary());
  }

  @Override
  public List<SourceWorth> worth() {
    return List.of();
  }

  @Override
  public List<AdditiveModel> pools() {
    return List.of(adaptation.start());
  }

  @Override
  public Doubt.Errors errors() {
    return adaptation.errors().get();
  }

  @Override
  public List<Block> underPriors(List<PriorSensitivity> allowed) {
    return List.of();
  }

  private String summary() {
    long defaults = adaptation.centred().target().domain().counts().positive();
    if (defaults == 0) {
      return "With no known default, the model is the partners' combined view%s. Nothing shows yet how alike the partners are."
          .formatted(
              adaptation.centred().target().domain().labelling().scale().ranksOnly()
                  ? ""
                  : ", moved to the target's prior");
    }
    double[] trust = adaptation.trust();
    String likeness =
        trust[Trust.ALIKE.place()] >= 0.5
            ? "The partners look much like the target"
            : trust[Trust.UNRELATED.place()] >= 0.4
                ? (adaptation.pool().sources().size() == 1
                        // A lone source is doubted on far less evidence than several are.
                        ? "Nothing shows yet that the one partner is like the target"
                        : "The partners look unlike the target")
                    + ", so less is borrowed"
                : "The partners look related to the target, though not the same";
    List<String> overruled =
        features.stream()
            .filter(one -> !covering(one).isEmpty() && one.fate() != Borrowed.Fate.KEPT)
            .map(Borrowed::feature)
            .toList();
    return "%s%s. The gaps in risk that they see between loans are %s. The target's own loans overruled them on %s."
        .formatted(
            likeness,
            defaults < Performance.FEWEST_TO_JUDGE ? ", as far as so few defaults can show" : "",
            Math.abs(adaptation.slope() - 1) < 0.005
                ? "kept as they are"
                : adaptation.slope() <= 0
                    ? "not used"
                    : "made "
                        + Math.round(100 * Math.abs(adaptation.slope() - 1))
                        + (adaptation.slope() > 1 ? "% wider" : "% narrower"),
            overruled.isEmpty() ? "no feature" : Wording.list(overruled));
  }

  private String cover(Borrowed feature) {
    List<Candidate> covering = covering(feature);
    if (covering.isEmpty()) {
      return "none";
    }
    boolean all =
        covering.size() == adaptation.pool().sources().size()
            && covering.size() > 2
            && covering.stream().noneMatch(Candidate::isPublic);
    return all ? "all " + covering.size() : names(covering.stream());
  }

  private String fate(Borrowed feature) {
    if (covering(feature).isEmpty()) {
      return feature.result() < 0.005 ? "nothing learned yet" : "the target's own";
    }
    return Wording.spelling(feature.fate());
  }

  private boolean isRanked(Candidate source, Borrowed one) {
    return adaptation.sources().shortOf(source).stream().anyMatch(far -> far.isOn(one.feature()));
  }

  private List<Candidate> covering(Borrowed feature) {
    return adaptation.pool().sources().stream()
        .filter(source -> source.uses(feature.feature()))
        .toList();
  }

  private static String names(Stream<Candidate> sources) {
    return CandidateTables.named(sources.toList());
  }
}
