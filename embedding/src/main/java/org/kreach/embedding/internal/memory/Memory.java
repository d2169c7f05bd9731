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
import org.kreach.core.internal.periods.Periods;
import org.kreach.embedding.internal.regression.MeanModel;
import org.kreach.embedding.internal.spi.PlugIns;

/** Lagged terms of earlier readings and inputs, carried beside the present reading. */
public final class Memory implements Carry {
  private final Signals signals;
  private final List<LaggedTerm> layout;

  /** For an average, the place of its weight; for a lag, of the lag before it. */
  private final int[] sources;

  private Memory(Signals signals, List<LaggedTerm> layout) {
    this.signals = signals;
    this.layout = layout;
    sources =
        layout.stream()
            .mapToInt(
                term ->
                    layout.indexOf(
                        term.lag() == 0
                            ? term.weight()
                            : LaggedTerm.lagged(term.channel(), term.lag() - 1)))
            .toArray();
  }

  /** The least memory from which these lagged terms can be kept up. */
  static Memory holding(Signals signals, List<LaggedTerm> used) {
    List<LaggedTerm> layout =
        used.stream()
            .flatMap(
                term ->
                    term.lag() == 0
                        ? Stream.of(term.weight(), term)
                        : IntStream.rangeClosed(1, term.lag())
                            .mapToObj(lag -> LaggedTerm.lagged(term.channel(), lag)))
            .distinct()
            .toList();
    boolean innovations =
        used.stream().anyMatch(term -> signals.kind(term.channel()) == Signals.Kind.INNOVATION);
    return new Memory(innovations ? signals : signals.withoutBaseline(), layout);
  }

  static Memory read(Decoder in, PlugIns custom) {
    return new Memory(
        Signals.read(in, custom),
        in.list(() -> new LaggedTerm(in.integer(), in.integer(), in.number(), in.number())));
  }

  void write(Encoder out) {
    signals.write(out);
    out.list(
        layout,
        term ->
            out.integer(term.channel())
                .integer(term.lag())
                .number(term.rate())
                .number(term.prior()));
  }

  List<LaggedTerm> layout() {
    return layout;
  }

  Periods periods() {
    return signals.periods();
  }

  /** The longest lag. A history with fewer steps does not fix the memory. */
  public int depth() {
    return layout.stream().mapToInt(LaggedTerm::lag).max().orElse(0);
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
        .terms(layout, new int[] {steps});
  }

  @Override
  public Matrix update(int step, Matrix carried, Matrix readings, Matrix inputs, Matrix next) {
    Matrix values = signals.of(readings, inputs, next);
    int size = layout.size();
    double[] old = carried.data;
    Matrix result = new Matrix(carried.rows, size);
    for (int k = 0; k < size; k++) {
      LaggedTerm term = layout.get(k);
      for (int i = 0, at = 0; i < carried.rows; i++, at += size) {
        if (term.lag() > 0) {
          result.data[at + k] =
              term.lag() == 1 ? values.get(i, term.channel()) : old[at + sources[k]];
        } else {
          result.data[at + k] =
              term.isWeight()
                  ? term.nextWeight(old[at + k])
                  : term.next(old[at + k], old[at + sources[k]], values.get(i, term.channel()));
        }
      }
    }
    return result;
  }
}
