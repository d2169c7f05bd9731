package org.kreach.embedding.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.kernel.Basis;
import org.kreach.embedding.internal.spi.Centers;
import org.kreach.embedding.internal.spi.PlugIns;

/** The fitted centre m(x, u) of the next state: one regression per coordinate. */
public final class MeanModel implements Centers {
  /** A regression on some of the columns of (x, u); of y - x instead of y if an increment. */
  public record Output(int[] columns, boolean increment, Regression regression) {}

  private final List<Output> outputs;

  // The affine parts, flattened so that 10,000 outputs are one pass over memory.
  private final int[] starts;
  private final int[] columns;
  private final double[] centers;
  private final double[] slopes;
  private final double[] intercepts;
  private final double[] carried;

  /**
   * The outputs that are not affine. Those with the same basis are grouped, and share its values.
   */
  private final List<Group> groups;

  private record Group(int[] columns, @Nullable Basis basis, int[] members, Matrix weights) {}

  public MeanModel(List<Output> outputs) {
    this.outputs = outputs;
    int d = outputs.size();
    starts = new int[d + 1];
    for (int j = 0; j < d; j++) {
      starts[j + 1] = starts[j] + outputs.get(j).columns.length;
    }
    columns = outputs.stream().flatMapToInt(o -> Arrays.stream(o.columns)).toArray();
    centers = outputs.stream().flatMapToDouble(o -> Arrays.stream(o.regression.center())).toArray();
    slopes = outputs.stream().flatMapToDouble(o -> Arrays.stream(o.regression.slopes())).toArray();
    intercepts = Vectors.of(d, j -> outputs.get(j).regression.intercept());
    carried = Vectors.of(d, j -> outputs.get(j).increment ? 1 : 0);
    Map<Object, List<Integer>> byBasis = new LinkedHashMap<>();
    for (int j : Vectors.where(d, output -> !isAffine(output))) {
      Output output = outputs.get(j);
      Basis basis = output.regression.basis();
      byBasis
          .computeIfAbsent(
              basis == null ? j : List.of(Arrays.toString(output.columns), basis.identity()),
              key -> new ArrayList<>())
          .add(j);
    }
    groups =
        byBasis.values().stream()
            .map(
                members -> {
                  Output first = outputs.get(members.get(0));
                  return new Group(
                      first.columns,
                      first.regression.basis(),
                      members.stream().mapToInt(j -> j).toArray(),
                      Matrix.fill(
                          first.regression.weights().length,
                          members.size(),
                          (c, k) -> outputs.get(members.get(k)).regression.weights()[c]));
                })
            .toList();
  }

  public static MeanModel read(Decoder in, PlugIns custom) {
    return new MeanModel(
        in.list(() -> new Output(in.integers(), in.flag(), Regression.read(in, custom))));
  }

  @Override
  public void write(Encoder out) {
    out.list(outputs, o -> o.regression.write(out.integers(o.columns).flag(o.increment)));
  }

  /** The same outputs followed by others, which then share the work on a basis. */
  public MeanModel followedBy(List<Output> others) {
    return others.isEmpty()
        ? this
        : new MeanModel(Stream.concat(outputs.stream(), others.stream()).toList());
  }

  public int size() {
    return outputs.size();
  }

  public boolean isAffine(int output) {
    return outputs.get(output).regression.isAffine();
  }

  /** The number of basis functions that one prediction evaluates. */
  public int basisSize() {
    return groups.stream().mapToInt(group -> group.basis == null ? 0 : group.basis.cost()).sum();
  }

  @Override
  public Matrix at(Matrix queries) {
    Matrix result = new Matrix(queries.rows, outputs.size());
    for (int i = 0; i < queries.rows; i += 4) {
      affine(queries, i, result);
    }
    for (Group group : groups) {
      Matrix x = group.columns.length == queries.cols ? queries : queries.columns(group.columns);
      Matrix sums =
          group.basis == null ? new Matrix(x.rows, 1) : group.basis.sums(x, group.weights);
      for (int k = 0; k < group.members.length; k++) {
        double[] rest = outputs.get(group.members[k]).regression.withSteps(x, sums.column(k));
        for (int i = 0; i < queries.rows; i++) {
          result.add(i, group.members[k], rest[i]);
        }
      }
    }
    return result;
  }

  /**
   * Four rows at once, which share the loads of each term. The last row stands in for those past
   * it.
   */
  private void affine(Matrix queries, int first, Matrix result) {
    int second = Math.min(first + 1, queries.rows - 1);
    int third = Math.min(first + 2, queries.rows - 1);
    int fourth = Math.min(first + 3, queries.rows - 1);
    for (int j = 0; j < intercepts.length; j++) {
      double a = intercepts[j];
      double b = a;
      double c = a;
      double d = a;
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        a += slopes[k] * (queries.get(first, columns[k]) - centers[k]);
        b += slopes[k] * (queries.get(second, columns[k]) - centers[k]);
        c += slopes[k] * (queries.get(third, columns[k]) - centers[k]);
        d += slopes[k] * (queries.get(fourth, columns[k]) - centers[k]);
      }
      int own = carried[j] == 0 ? 0 : j;
      result.set(first, j, a + carried[j] * queries.get(first, own));
      result.set(second, j, b + carried[j] * queries.get(second, own));
      result.set(third, j, c + carried[j] * queries.get(third, own));
      result.set(fourth, j, d + carried[j] * queries.get(fourth, own));
    }
  }
}
