package org.kreach.data.internal.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/**
 * UTF-8, with each byte that is not valid in it read as Latin-1. A log may turn to a code page
 * anywhere, and the usual replacement character would make different labels equal, which joins
 * their episodes.
 */
final class MostlyUtf8 extends Charset {
  static final Charset INSTANCE = new MostlyUtf8();

  private MostlyUtf8() {
    super("x-mostly-utf-8", null);
  }

  /** Whether most of the characters beyond ASCII are valid UTF-8. */
  static boolean fits(byte[] head) {
    String text = new String(head, StandardCharsets.UTF_8);
    return text.chars().filter(c -> c > 127).map(c -> c == '\uFFFD' ? -1 : 1).sum() > 0;
  }

  @Override
  public boolean contains(Charset other) {
    return StandardCharsets.UTF_8.contains(other);
  }

  @Override
  public CharsetEncoder newEncoder() {
    return StandardCharsets.UTF_8.newEncoder();
  }

  @Override
  public CharsetDecoder newDecoder() {
    CharsetDecoder strict = StandardCharsets.UTF_8.newDecoder();
    return new CharsetDecoder(this, 1, 1) {
      @Override
      protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
        CoderResult result = strict.decode(in, out, false);
        while (result.isError() && out.hasRemaining()) {
          out.put((char) Byte.toUnsignedInt(in.get()));
          result = strict.decode(in, out, false);
        }
        return result.isError() ? CoderResult.OVERFLOW : result;
      }
    };
  }
}
