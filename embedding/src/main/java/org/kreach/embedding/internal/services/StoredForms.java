package org.kreach.embedding.internal.services;

import java.util.List;
import java.util.Optional;
import org.kreach.core.internal.carry.Observer;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.internal.direct.DirectBasis;
import org.kreach.embedding.internal.direct.DirectExpectation;
import org.kreach.embedding.internal.kernel.KernelTree;
import org.kreach.embedding.internal.memory.ReducedMemory;
import org.kreach.embedding.internal.regression.Family;
import org.kreach.embedding.internal.regression.MeanModel;
import org.kreach.embedding.internal.regression.PlugInFamily;
import org.kreach.embedding.internal.residual.LayeredModel;
import org.kreach.embedding.internal.spi.Centers;
import org.kreach.embedding.internal.spi.PlugIns;
import org.kreach.embedding.internal.spi.StoredSystem;

/** Writes and reads the parts of an embedding that a saved policy holds. */
public final class StoredForms {
  /** The tag that an observer of a memory writes first. */
  public static final String MEMORY = ReducedMemory.TAG;

  private StoredForms() {}

  /** Reads what {@link Centers#write} wrote. */
  public static Centers readCenters(Decoder in, PlugIns custom) {
    return MeanModel.read(in, custom);
  }

  public static boolean isStorable(Expectation expectation) {
    return expectation instanceof DirectExpectation;
  }

  /** Storable expectations, all from one embedding. */
  public static void writeExpectations(List<Expectation> expectations, Encoder out) {
    List<DirectExpectation> all = expectations.stream().map(DirectExpectation.class::cast).toList();
    all.get(0).basis().write(out);
    out.list(all, expectation -> expectation.write(out));
  }

  public static List<Expectation> readExpectations(Decoder in, PlugIns custom) {
    return List.copyOf(DirectExpectation.readAll(in, DirectBasis.read(in, custom)));
  }

  /**
   * Names each part of a kernel that is not built in, as the prefix, {@code #} and its position.
   */
  public static Kernel withNames(Kernel kernel, String prefix) {
    return KernelTree.withNames(kernel, prefix);
  }

  /** Gives a regressor that is not built in a name for reports, and a key for saved policies. */
  public static Regressor withName(Regressor regressor, String name, String key) {
    return regressor instanceof Family ? regressor : new PlugInFamily(regressor, name, key);
  }

  /** The part whose name, from {@link #withNames}, has this ending. */
  public static Optional<Kernel> findPart(Kernel kernel, String ending) {
    return KernelTree.find(kernel, ending);
  }

  /** Reads what follows the tag {@link #MEMORY}. */
  public static Observer readObserver(Decoder in, PlugIns custom) {
    return ReducedMemory.read(in, custom);
  }

  /** Reads what {@link StoredSystem#write} wrote. */
  public static StoredSystem readSystem(Decoder in, PlugIns custom) {
    return LayeredModel.read(in, custom);
  }
}
