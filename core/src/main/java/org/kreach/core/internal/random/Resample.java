package org.kreach.core.internal.random;

import java.util.Arrays;
import org.kreach.core.internal.linear.Vectors;

/** Rows in upward order, of which some may repeat. */
public record Resample(int[] rows) {
  public int[] distinct() {
    return Vectors.select(rows, Vectors.where(rows.length, i -> i == 0 || rows[i] != rows[i - 1]));
  }

  /** For each row, its place among the distinct ones. */
  public int[] places() {
    int[] places = new int[rows.length];
    for (int i = 1; i < rows.length; i++) {
      places[i] = places[i - 1] + (rows[i] == rows[i - 1] ? 0 : 1);
    }
    return places;
  }

  /** How often each distinct row comes. */
  public double[] counts() {
    int[] places = places();
    double[] counts = new double[places.length == 0 ? 0 : places[places.length - 1] + 1];
    Arrays.stream(places).forEach(place -> counts[place]++);
    return counts;
  }

  /** The rows that are among a sorted subset, numbered by their places in it. */
  public Resample within(int[] subset) {
    return new Resample(
        Arrays.stream(rows)
            .map(row -> Arrays.binarySearch(subset, row))
            .filter(place -> place >= 0)
            .toArray());
  }
}
