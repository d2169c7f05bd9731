package org.kreach.io.internal.files;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;

/** Works out how a text file was saved, from its first bytes. */
public final class Encodings {
  /** Assumed for text that is not Unicode. */
  public static final Charset LEGACY = Charset.forName("windows-1252");

  private Encodings() {}

  /** A Unicode encoding, or empty for some legacy code page. */
  public static Optional<Charset> detect(byte[] head) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return Optional.of(Charset.forName(start.startsWith("ff") ? "UTF-32LE" : "UTF-32BE"));
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (start.startsWith("fffe") || zeros[1] > Math.max(head.length / 5, 4 * zeros[0])) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    if (start.startsWith("feff") || zeros[0] > Math.max(head.length / 5, 4 * zeros[1])) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    boolean invalid =
        StandardCharsets.UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), false)
            .isError();
    return invalid && !start.startsWith("efbbbf")
        ? Optional.empty()
        : Optional.of(StandardCharsets.UTF_8);
  }

  /** Without byte-order marks, or the end-of-file mark and padding that old tools leave. */
  public static String clean(String text) {
    return text.replace("\uFEFF", "").replace("\u001a", "").replace("\0", "");
  }
}
