package org.kreach.control.internal.policy;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.zip.CRC32;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;

/**
 * The envelope of a saved policy: the line {@code kreach policy}, a format version, the body's
 * length, the body, and the body's CRC-32. Numbers are big-endian.
 */
public final class PolicyFormat {
  private static final int VERSION = 2;
  private static final byte[] MAGIC = "kreach policy\n".getBytes(StandardCharsets.US_ASCII);

  private PolicyFormat() {}

  public static void write(Encoder encoder, OutputStream stream) throws IOException {
    byte[] body = encoder.toBytes();
    DataOutputStream out = new DataOutputStream(stream);
    out.write(MAGIC);
    out.writeInt(VERSION);
    out.writeInt(body.length);
    out.write(body);
    out.writeInt(checksum(body));
    out.flush();
  }

  /** The reader is given the body and its version. */
  public static <T> T read(InputStream stream, BiFunction<Decoder, Integer, T> reader)
      throws IOException {
    DataInputStream in = new DataInputStream(stream);
    byte[] magic = in.readNBytes(MAGIC.length);
    if (!Arrays.equals(magic, Arrays.copyOf(MAGIC, magic.length))) {
      throw new IOException("this is not a kreach policy");
    }
    byte[] body;
    int version;
    try {
      version = in.readInt();
      if (version > VERSION) {
        throw new IOException(
            "the policy has format version "
                + version
                + ", and this release reads up to "
                + VERSION
                + "; upgrade kreach");
      }
      body = in.readNBytes(Math.max(0, in.readInt()));
      if (in.readInt() != checksum(body) || version < 1) {
        throw new IOException("the policy is corrupt: its checksum does not match");
      }
    } catch (EOFException e) {
      throw new IOException("the policy is truncated", e);
    }
    try {
      return reader.apply(new Decoder(body), version);
    } catch (IllegalStateException
        | IndexOutOfBoundsException
        | java.nio.BufferUnderflowException e) {
      throw new IOException("the policy is corrupt: its contents do not fit together", e);
    }
  }

  private static int checksum(byte[] body) {
    CRC32 crc = new CRC32();
    crc.update(body);
    return (int) crc.getValue();
  }
}
