package io.github.tlmapu.internal.model.labels;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a domain's labels came about, as its owner declares it. */
public record Labelling(Labels labels, Sampling sampling, @Nullable Double prior)
    implements Serializable {
  /** Which outcomes are known. All that the rest of the code asks of a kind is declared here. */
  public enum Labels {
    BINARY(true, true),
    SEMI(false, true),
    PU(false, false);

    private final boolean complete;
    private final boolean negatives;

    Labels(boolean complete, boolean negatives) {
      this.complete = complete;
      this.negatives = negatives;
    }

    /** Whether every row's outcome is known. */
    public boolean isComplete() {
      return complete;
    }

    /** Whether any row is known to be negative. */
    public boolean hasNegatives() {
      return negatives;
    }
  }

  /** Whether the labelled rows were drawn apart from the unlabelled ones, or found among them. */
  public enum Sampling {
    CASE_CONTROL,
    SINGLE_SAMPLE
  }

  public static final Labelling BINARY = new Labelling(Labels.BINARY, Sampling.SINGLE_SAMPLE, null);

  /** Checks a declaration; {@code owner} names the domain or stage in the message. */
  public static Labelling declared(
      String owner, Labels labels, @Nullable Sampling sampling, @Nullable Double prior) {
    if (prior == null && !labels.isComplete()) {
      throw Refusal.usage(
          "Missing prior in "
              + owner
              + ": "
              + Wording.spelling(labels)
              + " labels need the share of positives in the whole population, such as prior = 0.05.");
    }
    if (prior != null && !(prior > 0 && prior < 1)) {
      String hint =
          prior > 1 && prior < 100
              ? " For " + Wording.brief(prior) + "%, write " + Wording.brief(prior / 100) + "."
              : "";
      throw Refusal.usage(
          "Invalid prior in "
              + owner
              + ": "
              + Wording.brief(prior)
              + ". It is a share, above 0 and below 1."
              + hint);
    }
    if (sampling == null && !labels.hasNegatives()) {
      throw Refusal.usage(
          "Missing sampling in "
              + owner
              + ": use single-sample for one book in which some positives were found, or case-control if the positives were drawn apart from the unlabelled rows.");
    }
    if (labels.isComplete()) {
      return new Labelling(labels, Sampling.SINGLE_SAMPLE, prior);
    }
    return new Labelling(labels, sampling == null ? Sampling.CASE_CONTROL : sampling, prior);
  }

  /** For people. */
  public String describe() {
    return Wording.spelling(labels)
        + (prior == null
            ? ""
            : ", prior " + Wording.brief(prior) + ", " + Wording.spelling(sampling));
  }

  public Labelling withPrior(double value) {
    return new Labelling(labels, sampling, value);
  }

  /** The prior, or for want of one the observed share of positives. */
  public double rate(LabelCounts counts) {
    return prior == null ? (double) counts.positive() / counts.rows() : prior;
  }

  public Population population(LabelCounts counts) {
    if (prior == null || hidesWithinSample()) {
      return Population.ALL_ROWS;
    }
    return counts.unlabelled() > 0
        ? Population.UNLABELLED_ROWS
        : Population.reweighted(prior, counts);
  }

  /** Why these counts leave nothing to learn from, if they do. */
  public Optional<String> oneSided(LabelCounts counts) {
    if (counts.rows() == 0) {
      return Optional.of("it has no rows. Check its data and any `where` filter");
    }
    if (counts.positive() == 0) {
      return Optional.of(
          "none of its "
              + Wording.count(counts.rows(), "row")
              + " is labelled positive. Check label.column and label.positive");
    }
    if (counts.positive() == counts.rows()) {
      String lacking = labels.isComplete() ? "negative" : "unlabelled";
      return Optional.of(
          "all its "
              + Wording.count(counts.rows(), "row")
              + " are labelled positive. It needs "
              + lacking
              + " rows too");
    }
    return Optional.empty();
  }

  /** How the prior contradicts these counts, if it does. */
  public Optional<String> contradiction(LabelCounts counts) {
    double least = (double) counts.positive() / counts.rows();
    double most = 1 - (double) counts.negative() / counts.rows();
    double rate = rate(counts);
    if (!hidesWithinSample() || (rate >= least - 1e-12 && rate <= most + 1e-12)) {
      return Optional.empty();
    }
    return Optional.of(
        "prior = "
            + Wording.brief(rate)
            + " contradicts its labels: of "
            + Wording.count(counts.rows(), "row")
            + ", "
            + Wording.count(counts.positive())
            + " are known positives and "
            + Wording.count(counts.negative())
            + " known negatives. Give a prior between "
            + Wording.brief(least)
            + " and "
            + Wording.brief(most)
            + ", or use sampling = case-control if the labelled rows were drawn separately");
  }

  /** With the nearest prior that these counts do not contradict. */
  public Labelling nearestAllowed(LabelCounts counts) {
    return contradiction(counts).isEmpty()
        ? this
        : withPrior(
            Math.max(
                (double) counts.positive() / counts.rows(),
                Math.min(rate(counts), 1 - (double) counts.negative() / counts.rows())));
  }

  public Optional<String> obstacle(LabelCounts counts) {
    return oneSided(counts).or(() -> contradiction(counts));
  }

  public Likelihood likelihood(LabelCounts counts) {
    double rate = rate(counts);
    if (hidesWithinSample()) {
      return new Likelihood(
          Math.min(1, counts.positive() / (rate * counts.rows())),
          Math.min(1, counts.negative() / ((1 - rate) * counts.rows())),
          0);
    }
    double positives = counts.positive() + rate * counts.unlabelled();
    double negatives = counts.negative() + (1 - rate) * counts.unlabelled();
    double offset = prior == null ? 0 : Math.log(positives / negatives) - Vec.logit(rate);
    return new Likelihood(counts.positive() / positives, counts.negative() / negatives, offset);
  }

  /** Whether the rows are one sample of the population, in which some labels are hidden. */
  private boolean hidesWithinSample() {
    return switch (labels) {
      case BINARY -> false;
      case SEMI, PU -> sampling == Sampling.SINGLE_SAMPLE;
    };
  }
}
