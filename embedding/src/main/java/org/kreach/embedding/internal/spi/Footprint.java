package org.kreach.embedding.internal.spi;

/** An embedding whose memory grows with the square of its samples, and so limits its refits. */
public interface Footprint {
  /** The bytes that a fit like this one holds if it has so many samples. */
  double bytes(int samples);

  /** For an exact kernel solver: its factored Gram matrix, and a fifth more for work in hand. */
  static double ofGram(int samples) {
    return 1.2 * Double.BYTES * samples * samples;
  }
}
