package org.kreach.embedding.internal.network;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Floats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;

/**
 * A multilayer perceptron in which every layer also sees the network's input. Hidden units are the
 * smooth rectifier (a + √(a² + 1) - 1) / 2, and the last layer is linear in the features that they
 * learn.
 *
 * @param layers a row of weights for each unit: on the layer before, on the input, and on a
 *     constant
 */
public record Network(List<Floats> layers) {
  /** A tile this wide stays in the cache. */
  private static final int TILE = 128;

  /**
   * Tiles are filled up to whole vectors, so that no row meets the other rounding of a remainder.
   */
  private static final int LANES = 16;

  /** Hidden weights have the variance 1 / fan-in, and the outputs begin near 0. */
  static Network random(int inputs, int width, int depth, int outputs, RandomGenerator random) {
    return new Network(
        IntStream.rangeClosed(0, depth)
            .mapToObj(
                l -> {
                  int fanIn = l == 0 ? inputs : width;
                  double size = (l == depth ? 0.1 : 1) / Math.sqrt(fanIn);
                  return Floats.of(
                      Matrix.fill(
                          l == depth ? outputs : width,
                          (l == 0 ? 0 : width) + inputs + 1,
                          (i, j) -> j < fanIn ? size * random.nextGaussian() : 0));
                })
            .toList());
  }

  public static Network read(Decoder in) {
    return new Network(in.list(() -> Floats.of(in.matrix())));
  }

  public void write(Encoder out) {
    out.list(layers, layer -> out.matrix(layer.toMatrix()));
  }

  public int outputs() {
    return layers.get(layers.size() - 1).rows();
  }

  public int weights() {
    return layers.stream().mapToInt(layer -> layer.data().length).sum();
  }

  /** Room for what each layer takes in, for so many cases. */
  List<Floats> buffers(int cases) {
    return layers.stream().map(layer -> new Floats(layer.cols(), cases)).toList();
  }

  /** Fills the other buffers and the output from the first buffer. Each case is a column. */
  void forward(List<Floats> buffers, Floats out) {
    float[] input = buffers.get(0).data();
    for (int l = 1; l < layers.size(); l++) {
      Floats weights = layers.get(l - 1);
      Floats units = buffers.get(l).top(weights.rows()).setProduct(weights, buffers.get(l - 1));
      int size = units.rows() * units.cols();
      activate(units.data(), size);
      System.arraycopy(input, 0, units.data(), size, input.length);
    }
    out.setProduct(layers.get(layers.size() - 1), buffers.get(layers.size() - 1));
  }

  private static void activate(float[] values, int size) {
    for (int i = 0; i < size; i++) {
      float a = values[i];
      values[i] = 0.5f * (a + (float) Math.sqrt(a * a + 1) - 1);
    }
  }

  /**
   * Takes gradients through units, from their values h: with g = 2h + 1 the slope is g² / (g² + 1).
   */
  static void timesSlope(float[] gradients, float[] values) {
    for (int i = 0; i < gradients.length; i++) {
      float g = 2 * values[i] + 1;
      gradients[i] *= g * g / (g * g + 1);
    }
  }

  /** Puts some rows of z in the columns of a first buffer, above a row of ones. */
  static void load(Matrix z, int[] rows, Floats buffer) {
    float[] data = buffer.data();
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < z.cols; j++) {
        data[j * rows.length + i] = (float) z.get(rows[i], j);
      }
      data[z.cols * rows.length + i] = 1;
    }
  }

  /** For each row of z, the mean output of some networks of one shape. */
  public static Matrix average(List<Network> networks, Matrix z) {
    Network first = networks.get(0);
    Matrix result = new Matrix(z.rows, first.outputs());
    int cases = Math.min(TILE, LANES * Parallel.tileCount(z.rows, LANES));
    Parallel.tiles(
        z.rows,
        8 * TILE,
        (from, to) -> {
          List<Floats> buffers = first.buffers(cases);
          Floats out = new Floats(result.cols, cases);
          float[] sums = new float[out.data().length];
          int[] rows = new int[cases];
          for (int at = from; at < to; at += cases) {
            int top = at;
            Arrays.setAll(rows, i -> Math.min(top + i, to - 1));
            load(z, rows, buffers.get(0));
            Arrays.fill(sums, 0);
            for (Network network : networks) {
              network.forward(buffers, out);
              addScaled(sums, 1f / networks.size(), out.data());
            }
            unload(sums, rows, result);
          }
        });
    return result;
  }

  static void addScaled(float[] target, float factor, float[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * source[i];
    }
  }

  private static void unload(float[] columns, int[] rows, Matrix out) {
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < out.cols; j++) {
        out.set(rows[i], j, columns[j * rows.length + i]);
      }
    }
  }
}
