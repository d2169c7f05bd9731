package org.kreach.control.internal.episodes;

import java.util.Arrays;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;

/**
 * A request for one episode.
 *
 * @param length the most steps that it may take
 * @param offsets a row for each step, which is added to the policy's input; or no rows
 */
public record Order(long seed, int length, Matrix offsets) {
  /**
   * Each purpose has its own seeds. They have 31 bits, which suits the seeding of every language's
   * generator.
   */
  public static Order of(long seed, String purpose, long number, int length, Matrix offsets) {
    return new Order(Streams.of(seed, purpose, number).nextInt(Integer.MAX_VALUE), length, offsets);
  }

  /** All but the seed, as one row. */
  public Matrix toRow() {
    return Matrix.row(
        Vectors.concat(new double[] {length, offsets.rows, offsets.cols}, offsets.data));
  }

  public static Order fromRow(long seed, Matrix row) {
    double[] data = row.data;
    return new Order(
        seed,
        (int) data[0],
        new Matrix((int) data[1], (int) data[2], Arrays.copyOfRange(data, 3, data.length)));
  }
}
