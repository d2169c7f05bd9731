package org.kreach.core.internal.random;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * A {@link SplittableRandom} that knows where it stands, so that another process can go on from
 * there.
 */
public final class NamedStream implements RandomGenerator {
  /** What each draw adds to the seed of a generator that was never split. */
  private static final long STRIDE = 0x9e3779b97f4a7c15L;

  private SplittableRandom source;
  private long position;

  public NamedStream(long position) {
    this.position = position;
    source = new SplittableRandom(position);
  }

  public long position() {
    return position;
  }

  public void moveTo(long next) {
    position = next;
    source = new SplittableRandom(next);
  }

  @Override
  public int nextInt() {
    position += STRIDE;
    return source.nextInt();
  }

  @Override
  public long nextLong() {
    position += STRIDE;
    return source.nextLong();
  }
}
