package org.kreach.embedding.internal.memory;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.History;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.regression.MeanModel;
import org.kreach.embedding.internal.spi.PlugIns;

/** Echoes of earlier readings and inputs, carried beside the present reading. */
public final class Memory implements Carry {
  private final Signals signals;
  private final List<Echo> layout;

  /** For an average, the place of its weight; for a lag, of the lag before it. */
  private final int[] sources;

  private Memory(Signals signals, List<Echo> layout) {
    this.signals = signals;
    this.layout = layout;
    sources =
        layout.stream()
            .mapToInt(
                echo ->
                    layout.indexOf(
                        echo.lag() == 0
                            ? echo.weight()
                            : Echo.lagged(echo.channel(), echo.lag() - 1)))
            .toArray();
  }

  /** The least memory from which these echoes can be kept up. */
  static Memory holding(Signals signals, List<Echo> used) {
    List<Echo> layout =
        used.stream()
            .flatMap(
                echo ->
                    echo.lag() == 0
                        ? Stream.of(echo.weight(), echo)
                        : IntStream.rangeClosed(1, echo.lag())
                            .mapToObj(lag -> Echo.lagged(echo.channel(), lag)))
            .distinct()
            .toList();
    boolean surprises =
        used.stream().anyMatch(echo -> signals.kind(echo.channel()) == Signals.Kind.SURPRISE);
    return new Memory(surprises ? signals : signals.withoutBaseline(), layout);
  }

  static Memory read(Decoder in, PlugIns custom) {
    return new Memory(
        Signals.read(in, custom),
        in.list(() -> new Echo(in.integer(), in.integer(), in.number(), in.number())));
  }

  void write(Encoder out) {
    signals.write(out);
    out.list(
        layout,
        echo ->
            out.integer(echo.channel())
                .integer(echo.lag())
                .number(echo.rate())
                .number(echo.prior()));
  }

  List<Echo> layout() {
    return layout;
  }

  /** The longest lag. A history with fewer steps does not fix the memory. */
  public int depth() {
    return layout.stream().mapToInt(Echo::lag).max().orElse(0);
  }

  /** Nominal nanoseconds per update. */
  public double cost() {
    MeanModel baseline = signals.baseline();
    return 30 + 3.0 * layout.size() + (baseline == null ? 0 : baseline.basisSize());
  }

  /** As if the system had rested at each reading. */
  @Override
  public Matrix start(int step, Matrix readings) {
    return Matrix.fill(
        readings.rows,
        layout.size(),
        (i, k) -> signals.atRest(layout.get(k).channel(), readings, i));
  }

  @Override
  public Matrix after(int step, History history) {
    Matrix readings = Matrix.of(history.readings());
    int steps = readings.rows - 1;
    Matrix values =
        signals.of(
            readings.slice(0, steps), Matrix.of(history.inputs()), readings.slice(1, steps + 1));
    return new Recording(signals, values, readings, Vectors.range(steps + 1))
        .echoes(layout, new int[] {steps});
  }

  @Override
  public Matrix update(int step, Matrix carried, Matrix readings, Matrix inputs, Matrix next) {
    Matrix values = signals.of(readings, inputs, next);
    int size = layout.size();
    double[] old = carried.data;
    Matrix result = new Matrix(carried.rows, size);
    for (int k = 0; k < size; k++) {
      Echo echo = layout.get(k);
      for (int i = 0, at = 0; i < carried.rows; i++, at += size) {
        if (echo.lag() > 0) {
          result.data[at + k] =
              echo.lag() == 1 ? values.get(i, echo.channel()) : old[at + sources[k]];
        } else {
          result.data[at + k] =
              echo.isWeight()
                  ? echo.nextWeight(old[at + k])
                  : echo.next(old[at + k], old[at + sources[k]], values.get(i, echo.channel()));
        }
      }
    }
    return result;
  }
}
