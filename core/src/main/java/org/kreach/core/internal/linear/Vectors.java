package org.kreach.core.internal.linear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Small operations on arrays of numbers. */
public final class Vectors {
  private Vectors() {}

  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  public static double[] of(int length, IntToDoubleFunction entry) {
    double[] result = new double[length];
    Arrays.setAll(result, entry);
    return result;
  }

  public static double[] select(double[] values, int[] indices) {
    double[] result = new double[indices.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = values[indices[i]];
    }
    return result;
  }

  public static int[] select(int[] values, int[] indices) {
    int[] result = new int[indices.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = values[indices[i]];
    }
    return result;
  }

  public static double[] concat(double[] a, double[] b) {
    double[] result = Arrays.copyOf(a, a.length + b.length);
    System.arraycopy(b, 0, result, a.length, b.length);
    return result;
  }

  public static double clamp(double value, double lower, double upper) {
    return value < lower ? lower : value > upper ? upper : value;
  }

  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, 0, a.length);
  }

  /** Four running sums, since one would wait on the latency of each addition. */
  public static double dot(double[] a, int fromA, double[] b, int fromB, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < length; i += 4) {
      s0 += a[fromA + i] * b[fromB + i];
      s1 += a[fromA + i + 1] * b[fromB + i + 1];
      s2 += a[fromA + i + 2] * b[fromB + i + 2];
      s3 += a[fromA + i + 3] * b[fromB + i + 3];
    }
    for (; i < length; i++) {
      s0 += a[fromA + i] * b[fromB + i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** target += factor * source. */
  public static void addScaled(double[] target, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * source[i];
    }
  }

  /** Entry by entry, into {@code out}, which may be one of the factors and is returned. */
  public static double[] multiply(double[] a, double[] b, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] * b[i];
    }
    return out;
  }

  /** target += factor * (values - center)². */
  public static void addSquaredGaps(
      double[] target, double factor, double[] values, double center) {
    for (int i = 0; i < target.length; i++) {
      double gap = values[i] - center;
      target[i] += factor * gap * gap;
    }
  }

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  public static double mean(double[] values) {
    return sum(values) / values.length;
  }

  public static double sumOfAbs(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += Math.abs(value);
    }
    return sum;
  }

  /** The standard deviation; exactly 0 for a constant. */
  public static double deviation(double[] values) {
    return ColumnStats.of(Matrix.column(values)).deviation()[0];
  }

  /** The values divided by their sum. */
  public static double[] normalised(double[] values) {
    double total = sum(values);
    return of(values.length, i -> values[i] / total);
  }

  public static double max(double[] values) {
    return values[argmax(values)];
  }

  public static int argmax(double[] values) {
    int best = 0;
    double top = values.length == 0 ? 0 : values[0];
    for (int i = 1; i < values.length; i++) {
      if (values[i] > top) {
        best = i;
        top = values[i];
      }
    }
    return best;
  }

  public static double quantile(double[] values, double level) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) Math.round(level * (sorted.length - 1))];
  }

  /** The indices that sort the values upward; equal values keep their order. */
  public static int[] order(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> values[i]))
        .mapToInt(i -> i)
        .toArray();
  }

  public static int[] range(int count) {
    int[] result = new int[count];
    for (int i = 0; i < count; i++) {
      result[i] = i;
    }
    return result;
  }

  /** The indices below {@code count} that pass a test. */
  public static int[] where(int count, IntPredicate test) {
    int[] found = new int[count];
    int size = 0;
    for (int i = 0; i < count; i++) {
      if (test.test(i)) {
        found[size++] = i;
      }
    }
    return size == count ? found : Arrays.copyOf(found, size);
  }

  /** Each value once, in upward order. */
  public static double[] distinct(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return select(sorted, where(sorted.length, i -> i == 0 || sorted[i] != sorted[i - 1]));
  }
}
