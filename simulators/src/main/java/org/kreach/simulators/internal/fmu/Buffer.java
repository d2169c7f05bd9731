package org.kreach.simulators.internal.fmu;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Native memory, which Java reads and writes without a native call. */
record Buffer(ByteBuffer bytes, long address) {
  static Buffer of(int size) {
    ByteBuffer bytes =
        ByteBuffer.allocateDirect(Math.max(Long.BYTES, size)).order(ByteOrder.nativeOrder());
    return new Buffer(
        bytes, com.sun.jna.Pointer.nativeValue(com.sun.jna.Native.getDirectBufferPointer(bytes)));
  }

  void put(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      bytes.putDouble(i * Double.BYTES, values[i]);
    }
  }

  double[] get(int count) {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = bytes.getDouble(i * Double.BYTES);
    }
    return values;
  }
}
