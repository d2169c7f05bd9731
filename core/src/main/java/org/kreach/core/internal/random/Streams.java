package org.kreach.core.internal.random;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Vectors;

/** Random streams named by seed, purpose and task, so that no result depends on scheduling. */
public final class Streams {
  private Streams() {}

  public static RandomGenerator of(long seed, String purpose, long task) {
    return new NamedStream(mix(mix(mix(seed) + purpose.hashCode()) + task));
  }

  /** A random order of 0 to count - 1. */
  public static int[] permutation(int count, RandomGenerator random) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      int j = random.nextInt(i + 1);
      order[i] = order[j];
      order[j] = i;
    }
    return order;
  }

  /** At most {@code size} indices below {@code count}: sorted, scattered, the same every time. */
  public static int[] subset(int count, int size) {
    if (count <= size) {
      return Vectors.range(count);
    }
    RandomGenerator random = of(count, "subset", size);
    return IntStream.range(0, size)
        .map(i -> (int) random.nextLong((long) i * count / size, (i + 1L) * count / size))
        .toArray();
  }

  private static long mix(long value) {
    return new SplittableRandom(value).nextLong();
  }
}
