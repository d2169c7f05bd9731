package org.kreach.experiments.cluster;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kreach.io.internal.files.BadInput;
import org.kreach.simulators.internal.batches.Batch;
import org.kreach.simulators.internal.batches.InvalidReplies;

/** A task or its outcome, as it travels: a byte for its kind, and then the content. */
record Message(Kind kind, byte[] content) {
  enum Kind {
    /** The number of a sweep's point. */
    POINT,
    /** A script, if they are episodes, and some batches. */
    BATCHES,
    DONE,
    /** Bad input, which another attempt would only repeat. */
    REFUSED,
    INVALID_REPLIES
  }

  static Message text(Kind kind, String text) {
    return new Message(kind, text.getBytes(StandardCharsets.UTF_8));
  }

  static Message read(byte[] bytes) {
    return new Message(Kind.values()[bytes[0]], Arrays.copyOfRange(bytes, 1, bytes.length));
  }

  /** An outcome, unless it is a refusal, which is thrown. */
  static Message accept(byte[] bytes) {
    Message outcome = read(bytes);
    return switch (outcome.kind) {
      case REFUSED -> throw new BadInput(outcome.text());
      case INVALID_REPLIES -> throw InvalidReplies.refusal(outcome.text());
      default -> outcome;
    };
  }

  @SuppressWarnings("EnumOrdinal") // Both ends run the same jar.
  byte[] bytes() {
    return ByteBuffer.allocate(1 + content.length).put((byte) kind.ordinal()).put(content).array();
  }

  String text() {
    return new String(content, StandardCharsets.UTF_8);
  }

  static Message of(Kind kind, byte[] script, List<Batch> batches) {
    List<byte[]> parts = batches.stream().map(Batch::bytes).toList();
    ByteBuffer buffer =
        ByteBuffer.allocate(
            Integer.BYTES + script.length + parts.stream().mapToInt(part -> part.length).sum());
    buffer.putInt(script.length).put(script);
    parts.forEach(buffer::put);
    return new Message(kind, buffer.array());
  }

  byte[] script() {
    return Arrays.copyOfRange(
        content, Integer.BYTES, Integer.BYTES + ByteBuffer.wrap(content).getInt());
  }

  List<Batch> batches() {
    ByteBuffer buffer = ByteBuffer.wrap(content);
    buffer.position(Integer.BYTES + buffer.getInt(0));
    List<Batch> batches = new ArrayList<>();
    while (buffer.hasRemaining()) {
      batches.add(Batch.read(buffer));
    }
    return batches;
  }
}
