package io.github.tlmapu.internal.learn.transfer;

import io.github.tlmapu.internal.base.MatchKeys;
import io.github.tlmapu.internal.base.Progress;
import io.github.tlmapu.internal.base.Vec;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.base.shard.ResourceScope;
import io.github.tlmapu.internal.data.table.RowPrints;
import io.github.tlmapu.internal.learn.book.Book;
import io.github.tlmapu.internal.learn.book.FittedBook;
import io.github.tlmapu.internal.learn.book.PriorAnchor;
import io.github.tlmapu.internal.learn.domain.Domain;
import io.github.tlmapu.internal.learn.domain.JobSettings;
import io.github.tlmapu.internal.learn.domain.Regularisation;
import io.github.tlmapu.internal.learn.domain.Sums;
import io.github.tlmapu.internal.learn.method.CentredCandidates;
import io.github.tlmapu.internal.learn.method.Combiner;
import io.github.tlmapu.internal.learn.method.HeldOutPredictions;
import io.github.tlmapu.internal.learn.method.Predictors;
import io.github.tlmapu.internal.learn.sources.Candidate;
import io.github.tlmapu.internal.learn.sources.Sources;
import io.github.tlmapu.internal.model.AdditiveModel;
import io.github.tlmapu.internal.model.Term;
import io.github.tlmapu.internal.model.file.BookPrint;
import io.github.tlmapu.internal.model.file.FitRecord;
import io.github.tlmapu.internal.model.labels.Likelihood;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.math3.special.Gamma;

/**
 * Finds sources that may have seen the target's rows. Cross-validation cannot hold those rows out
 * of them, so their loss flatters.
 */
public final class SourceLeaks {
  /** Every draft calls its book so. Under this name, only the loans can tell books apart. */
  public static final String DRAFTED_NAME = "book";

  /** The chance that any honest source of a run is suspected. */
  private static final double FALSE_ALARMS = 0.01;

  private SourceLeaks() {}

  /**
   * Fits the target's rows to compare the models with. Warns of leaks and of mismatches, and
   * returns the suspects' names.
   */
  public static Set<String> among(
      Book book,
      List<Candidate> models,
      List<Domain> fitted,
      JobSettings settings,
      Progress progress) {
    book.domain().requireFit(settings);
    try (ResourceScope scope = new ResourceScope()) {
      FittedBook target = FittedBook.of(book.ranked(settings, scope), settings, scope);
      Combiner.of(settings.method())
          .check(target, new Sources(target.book(), models), fitted, progress);
      return among(CentredCandidates.of(target, models), progress);
    }
  }

  static Set<String> among(CentredCandidates centred, Progress progress) {
    Set<String> suspects = new LinkedHashSet<>();
    Domain target = centred.target().domain();
    boolean[] alike = scoreLikeOwnFit(centred);
    for (int m = 1; m < centred.candidates().size(); m++) {
      Candidate source = centred.candidates().get(m);
      String reason =
          namesTarget(source, centred.target().book())
              ? "its file says that it was fitted on " + Wording.quote(target.name())
              : alike[m] ? "it scores them as well as the target's own fit to them does" : "";
      if (!reason.isEmpty()) {
        suspects.add(source.name());
        progress.warn(
            "Source %s may have seen the target's rows: %s. If so, its held-out loss flatters it and its weight is too high. "
                + "Leave it out, or fit it on other loans.",
            Wording.quote(source.name()), reason);
      }
    }
    return suspects;
  }

  private static boolean namesTarget(Candidate source, Book book) {
    Domain target = book.domain();
    String name = MatchKeys.level(target.name());
    FitRecord fit = source.fit();
    if (fit != null && MatchKeys.level(fit.domain()).equals(name)) {
      if (name.equals(DRAFTED_NAME) && fit.print() != null) {
        return shares(book, fit.print());
      }
      return MatchKeys.name(fit.label().column())
              .equals(MatchKeys.name(target.spec().label().column()))
          && fit.labelling().labels() == target.labelling().labels();
    }
    return source.averaged().stream().map(MatchKeys::level).anyMatch(name::equals);
  }

  private static boolean shares(Book book, BookPrint print) {
    return book.domain().spec().features().containsAll(print.features())
        && RowPrints.overlap(
            print,
            book.rows(),
            book.domain().summary().rows(),
            batch -> print.hashes(batch.rows(), batch));
  }

  /**
   * A fit follows the noise of its own rows, which sets it a chi-squared distance from even the
   * true model. A source that is far nearer than that has followed the same noise.
   */
  private static boolean[] scoreLikeOwnFit(CentredCandidates centred) {
    HeldOutPredictions predictors = centred.predictions();
    int count = centred.candidates().size();
    boolean[] alike = new boolean[count];
    AdditiveModel own = centred.candidates().get(0).model();
    int coefficients = own.terms().stream().mapToInt(Term::coefficientCount).sum();
    if (count == 1 || coefficients == 0 || predictors.target().isThin()) {
      return alike;
    }
    double[] distances = distances(centred);
    double[] losses =
        predictors.losses(
            PriorAnchor.shifts(predictors.blocks(), predictors.target(), 1, count + 1));
    // A penalty leaves fewer degrees of freedom than coefficients, and the optimism of the fit
    // shows how many.
    double optimism = predictors.effectiveLoans() * (losses[0] - losses[count]);
    boolean shrunk =
        predictors.target().spec().hasGroups() || predictors.target().summary().isWeighted();
    // Two fits that are both shrunk toward zero are nearer still.
    double freedom =
        shrunk
            ? Math.max(1, optimism / 2)
            : Math.max(coefficients / 2.0, Math.min(coefficients, optimism));
    Regularisation penalties = predictors.target().spec().penalties();
    for (int m = 1; m < count; m++) {
      // A source with other features, or against a penalised fit, may honestly do better.
      boolean comparable =
          !shrunk
              && penalties.equals(Regularisation.DEFAULT)
              && centred.candidates().get(m).model().features().stream()
                  .allMatch(feature -> own.term(feature).isPresent());
      double gap =
          comparable
              ? Math.min(distances[m - 1], 2 * predictors.rows() * (losses[m] - losses[count]))
              : distances[m - 1];
      alike[m] =
          Gamma.regularizedGammaP(freedom / 2, Math.max(0, gap) / 2) < FALSE_ALARMS / (count - 1);
    }
    return alike;
  }

  /**
   * The squared gap between each source and the target's whole fit, whatever its intercept, with
   * each row weighed by its information.
   */
  private static double[] distances(CentredCandidates centred) {
    Predictors sources = centred.sources();
    Predictors wholeFit = centred.wholeFit();
    Domain target = centred.target().domain();
    Likelihood likelihood = target.likelihood();
    Sums<Integer> gaps =
        Sums.over(
            centred.predictions().blocks(),
            "Compare the sources with the target's own fit",
            (total, block) -> {
              double[] own = wholeFit.eta(block, 0);
              double[] information = likelihood.information(own, block.labels());
              for (int m = 0; m < sources.count(); m++) {
                double[] eta = sources.eta(block, m);
                total.of(m).add(information, i -> eta[i] - own[i]);
              }
            });
    return Vec.of(sources.count(), m -> target.counts().efficiency() * gaps.of(m).scatter());
  }
}
