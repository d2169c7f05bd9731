package org.kreach.core.internal.encoding;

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

/**
 * The envelope of a saved file: a line such as {@code kreach policy}, a format version, the body's
 * length, the body, and the body's CRC-32. Numbers are big-endian.
 */
public record Envelope(String kind, int newest) {
  public static final Envelope POLICY = new Envelope("policy", 3);
  public static final Envelope CERTIFICATE = new Envelope("certificate", 1);

  private byte[] magic() {
    return ("kreach " + kind + "\n").getBytes(StandardCharsets.US_ASCII);
  }

  public void write(Encoder encoder, OutputStream stream) throws IOException {
    byte[] body = encoder.toBytes();
    DataOutputStream out = new DataOutputStream(stream);
    out.write(magic());
    out.writeInt(newest);
    out.writeInt(body.length);
    out.write(body);
    out.writeInt(checksum(body));
    out.flush();
  }

  /** The reader is given the body and its version. */
  public <T> T read(InputStream stream, BiFunction<Decoder, Integer, T> reader) throws IOException {
    DataInputStream in = new DataInputStream(stream);
    byte[] magic = in.readNBytes(magic().length);
    if (!Arrays.equals(magic, Arrays.copyOf(magic(), magic.length))) {
      throw new IOException("this is not a kreach " + kind);
    }
    byte[] body;
    int version;
    try {
      version = in.readInt();
      if (version > newest) {
        throw new IOException(
            "the "
                + kind
                + " has format version "
                + version
                + ", and this release reads up to "
                + newest
                + "; upgrade kreach");
      }
      body = in.readNBytes(Math.max(0, in.readInt()));
      if (in.readInt() != checksum(body) || version < 1) {
        throw new IOException("the " + kind + " is corrupt: its checksum does not match");
      }
    } catch (EOFException e) {
      throw new IOException("the " + kind + " is truncated", e);
    }
    try {
      return reader.apply(new Decoder(body), version);
    } catch (IllegalStateException
        | IndexOutOfBoundsException
        | java.nio.BufferUnderflowException e) {
      throw new IOException("the " + kind + " is corrupt: its contents do not fit together", e);
    }
  }

  private static int checksum(byte[] body) {
    CRC32 crc = new CRC32();
    crc.update(body);
    return (int) crc.getValue();
  }
}
