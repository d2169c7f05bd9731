package org.kreach.core.internal.carry;

import java.util.List;
import java.util.stream.IntStream;
import org.kreach.core.History;
import org.kreach.core.internal.linear.Matrix;

/** Observers in series: each takes the states of the one before for its readings. */
public record Chain(List<Observer> observers) implements Carry {
  @Override
  public boolean remembers() {
    return observers.stream().anyMatch(observer -> observer.carry().remembers());
  }

  /** The states that the last one gives. */
  public Matrix states(Matrix readings, Matrix carried) {
    Matrix states = readings;
    for (int k = 0; k < observers.size(); k++) {
      states = observers.get(k).states(states, part(carried, k));
    }
    return states;
  }

  private Matrix part(Matrix carried, int place) {
    int first = observers.stream().limit(place).mapToInt(Observer::width).sum();
    return observers.size() == 1
        ? carried
        : carried.columns(IntStream.range(first, first + observers.get(place).width()).toArray());
  }

  @Override
  public Matrix start(int step, Matrix readings) {
    Matrix carried = new Matrix(readings.rows, 0);
    Matrix states = readings;
    for (Observer observer : observers) {
      Matrix own = observer.carry().start(step, states);
      carried = carried.beside(own);
      states = observer.states(states, own);
    }
    return carried;
  }

  @Override
  public Matrix after(int step, History history) {
    Matrix carried = new Matrix(1, 0);
    History seen = history;
    for (Observer observer : observers) {
      carried = carried.beside(observer.carry().after(step, seen));
      seen = observer.seen(step, seen);
    }
    return carried;
  }

  @Override
  public Matrix update(int step, Matrix carried, Matrix readings, Matrix inputs, Matrix next) {
    Matrix updated = new Matrix(carried.rows, 0);
    Matrix from = readings;
    Matrix to = next;
    for (int k = 0; k < observers.size(); k++) {
      Observer observer = observers.get(k);
      Matrix before = part(carried, k);
      Matrix after = observer.carry().update(step, before, from, inputs, to);
      updated = k == 0 ? after : updated.beside(after);
      if (k + 1 < observers.size()) {
        from = observer.states(from, before);
        to = observer.states(to, after);
      }
    }
    return updated;
  }
}
