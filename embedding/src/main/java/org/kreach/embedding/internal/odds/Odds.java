package org.kreach.embedding.internal.odds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.regression.Newton;

/**
 * The probability of an event, by logistic regression on a few terms: columns, their products, and
 * hinges. Terms enter one by one, while each raises the likelihood beyond chance.
 */
public record Odds(ColumnStats stats, List<Term> terms, double[] coefficients) {
  private static final int MOST_TERMS = 10;
  private static final int MOST_ROWS_PER_OUTCOME = 6000;

  /** Up to this many columns, all their products and hinges are tried. */
  private static final int MOST_EXPANDED = 16;

  /** The terms whose score tests are best are fitted in full. */
  private static final int SHORTLIST = 3;

  /** Keeps coefficients finite where a threshold separates the outcomes exactly. */
  private static final double RIDGE = 1e-5;

  /** z_a z_b, or z_a alone if b is negative; with a side of ±1, max(0, side (z_a - knot)). */
  public record Term(int a, int b, int side, double knot) {
    double at(Matrix z, int row) {
      double value = z.get(row, a);
      return side != 0 ? Math.max(0, side * (value - knot)) : b < 0 ? value : value * z.get(row, b);
    }
  }

  /** Rows of standardised columns, their outcomes, and how many rows each stands for. */
  private record Sample(Matrix z, double[] outcomes, double[] weights) {
    static Sample of(ColumnStats stats, Matrix x, IntPredicate event) {
      int[] hits = Vectors.where(x.rows, event);
      int[] misses = Vectors.where(x.rows, event.negate());
      int[] fewHits = Vectors.select(hits, Streams.subset(hits.length, MOST_ROWS_PER_OUTCOME));
      int[] fewMisses =
          Vectors.select(misses, Streams.subset(misses.length, MOST_ROWS_PER_OUTCOME));
      return new Sample(
          stats.standardise(Matrix.stack(List.of(x.select(fewHits), x.select(fewMisses)))),
          Vectors.concat(Vectors.filled(fewHits.length, 1), new double[fewMisses.length]),
          Vectors.concat(
              Vectors.filled(fewHits.length, (double) hits.length / fewHits.length),
              Vectors.filled(fewMisses.length, (double) misses.length / fewMisses.length)));
    }

    double rate() {
      return Vectors.dot(outcomes, weights) / Vectors.sum(weights);
    }

    Matrix design(List<Term> terms) {
      return Matrix.fill(
          z.rows, 1 + terms.size(), (i, t) -> t == 0 ? 1 : terms.get(t - 1).at(z, i));
    }
  }

  private record Fit(List<Term> terms, double[] coefficients, double logLikelihood) {}

  /** Chooses the terms, and fits them. */
  public static Odds search(Matrix x, IntPredicate event) {
    ColumnStats stats = ColumnStats.of(x);
    Sample sample = Sample.of(stats, x, event);
    Fit best = fit(sample, List.of(), new double[0]);
    if (Double.isInfinite(best.coefficients[0])) {
      return new Odds(stats, List.of(), best.coefficients);
    }
    List<Term> dictionary = dictionary(sample);
    // The Bayesian information criterion, with the cost of naming one term among so many.
    double price =
        Arrays.stream(sample.weights).min().orElseThrow()
            * (Math.log(sample.z.rows) / 2 + Math.log(dictionary.size() + 1.0));
    while (best.terms.size() < MOST_TERMS) {
      Fit now = best;
      Fit next =
          shortlist(sample, now, dictionary).stream()
              .map(
                  term ->
                      fit(
                          sample,
                          Stream.concat(now.terms.stream(), Stream.of(term)).toList(),
                          now.coefficients))
              .max(Comparator.comparingDouble(Fit::logLikelihood))
              .orElse(now);
      if (next.logLikelihood < now.logLikelihood + price) {
        break;
      }
      best = next;
    }
    return new Odds(stats, best.terms, best.coefficients);
  }

  /** The same terms on other rows; unchanged if there are none. */
  public Odds refit(Matrix x, IntPredicate event) {
    return x.rows == 0
        ? this
        : new Odds(stats, terms, fit(Sample.of(stats, x, event), terms, coefficients).coefficients);
  }

  /** The probability at each row. */
  public double[] at(Matrix x) {
    Matrix z = terms.isEmpty() ? x : stats.standardise(x);
    double[] probabilities = new double[x.rows];
    for (int i = 0; i < x.rows; i++) {
      double logit = coefficients[0];
      for (int t = 0; t < terms.size(); t++) {
        logit += coefficients[t + 1] * terms.get(t).at(z, i);
      }
      probabilities[i] = logistic(logit);
    }
    return probabilities;
  }

  private static double logistic(double logit) {
    return 1 / (1 + Math.exp(-logit));
  }

  private static List<Term> dictionary(Sample sample) {
    List<Term> terms = new ArrayList<>();
    // Knots go where the rarer outcome is, since that is where the odds change.
    double rarer = sample.rate() < 0.5 ? 1 : 0;
    Matrix rare = sample.z.select(Vectors.where(sample.z.rows, i -> sample.outcomes[i] == rarer));
    for (int a = 0; a < rare.cols; a++) {
      terms.add(new Term(a, -1, 0, 0));
      if (rare.cols <= MOST_EXPANDED) {
        for (int b = 0; b <= a; b++) {
          terms.add(new Term(a, b, 0, 0));
        }
        double[] column = rare.column(a);
        for (double knot :
            Vectors.distinct(
                new double[] {
                  Vectors.quantile(column, 0.1),
                  Vectors.quantile(column, 0.5),
                  Vectors.quantile(column, 0.9),
                  -1,
                  0,
                  1
                })) {
          terms.addAll(List.of(new Term(a, -1, 1, knot), new Term(a, -1, -1, knot)));
        }
      }
    }
    return terms;
  }

  /** The terms with the largest score statistics, given those already in. */
  private static List<Term> shortlist(Sample sample, Fit fit, List<Term> dictionary) {
    Matrix design = sample.design(fit.terms);
    double[] p = Arrays.stream(design.times(fit.coefficients)).map(Odds::logistic).toArray();
    double[] curvature = Vectors.of(p.length, i -> sample.weights[i] * p[i] * (1 - p[i]));
    double[] slope = Vectors.of(p.length, i -> sample.weights[i] * (sample.outcomes[i] - p[i]));
    Algebra.Factor information = information(design, curvature);
    Matrix columns = design.transpose();
    double[] scores =
        Vectors.of(
            dictionary.size(),
            t -> {
              double[] term = Vectors.of(p.length, i -> dictionary.get(t).at(sample.z, i));
              double[] weighted = Vectors.of(p.length, i -> term[i] * curvature[i]);
              double[] overlap = columns.times(weighted);
              double own =
                  Vectors.dot(term, weighted)
                      - Vectors.dot(overlap, information.solve(Matrix.column(overlap)).data);
              return -Math.pow(Vectors.dot(term, slope), 2) / (Math.max(0, own) + 1e-3);
            });
    return Arrays.stream(Vectors.order(scores)).limit(SHORTLIST).mapToObj(dictionary::get).toList();
  }

  private static Algebra.Factor information(Matrix design, double[] curvature) {
    Matrix normal =
        Algebra.get()
            .gram(
                Matrix.fill(
                    design.rows, design.cols, (i, t) -> Math.sqrt(curvature[i]) * design.get(i, t)),
                true);
    double rounding = 1e-12 * Vectors.max(normal.data);
    IntStream.range(0, normal.rows).forEach(t -> normal.add(t, t, RIDGE + rounding));
    return Algebra.get().cholesky(normal);
  }

  /** Newton's method, from the coefficients of a fit with the same first terms. */
  private static Fit fit(Sample sample, List<Term> terms, double[] start) {
    double rate = sample.rate();
    double[] beta = Arrays.copyOf(start, 1 + terms.size());
    if (terms.isEmpty() || rate == 0 || rate == 1) {
      beta = new double[beta.length];
      beta[0] = Math.log(rate / (1 - rate));
      return new Fit(
          terms,
          beta,
          Vectors.sum(sample.weights) * (rate * Math.log(rate) + (1 - rate) * Math.log1p(-rate)));
    }
    Matrix design = sample.design(terms);
    Matrix columns = design.transpose();
    Newton.Result best =
        Newton.maximise(
            beta,
            at -> {
              double[] logits = design.times(at);
              double sum = -0.5 * RIDGE * Vectors.dot(at, at);
              for (int i = 0; i < logits.length; i++) {
                double against = sample.outcomes[i] == 1 ? -logits[i] : logits[i];
                sum -=
                    sample.weights[i]
                        * (Math.max(0, against) + Math.log1p(Math.exp(-Math.abs(against))));
              }
              return sum;
            },
            at -> {
              double[] p = Arrays.stream(design.times(at)).map(Odds::logistic).toArray();
              double[] gradient =
                  columns.times(
                      Vectors.of(p.length, i -> sample.weights[i] * (sample.outcomes[i] - p[i])));
              Vectors.addScaled(gradient, -RIDGE, at);
              return information(
                      design, Vectors.of(p.length, i -> sample.weights[i] * p[i] * (1 - p[i])))
                  .solve(Matrix.column(gradient))
                  .data;
            });
    return new Fit(terms, best.point(), best.value());
  }

  static Odds read(Decoder in) {
    return new Odds(
        new ColumnStats(in.numbers(), in.numbers(), in.numbers(), in.numbers()),
        in.list(() -> new Term(in.integer(), in.integer(), in.integer(), in.number())),
        in.numbers());
  }

  void write(Encoder out) {
    out.numbers(stats.mean())
        .numbers(stats.deviation())
        .numbers(stats.min())
        .numbers(stats.max())
        .list(
            terms, term -> out.integer(term.a).integer(term.b).integer(term.side).number(term.knot))
        .numbers(coefficients);
  }
}
