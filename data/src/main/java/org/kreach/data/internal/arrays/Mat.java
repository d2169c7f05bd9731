package org.kreach.data.internal.arrays;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;
import org.kreach.io.internal.files.Unpacked;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

/**
 * MATLAB's format, version 5. Each variable is handed to the library on its own, so that one which
 * is large or strange does no harm until it is asked for.
 */
final class Mat {
  private static final int HEADER = 128;
  private static final int TAG = 8;
  private static final int COMPRESSED = 15;

  /** Where the header gives the place of MATLAB's own objects, which are not read. */
  private static final int SUBSYSTEM = 116;

  /** More than a variable's flags, sizes and name take, packed or not. */
  private static final int PREAMBLE = 1024;

  private final Path file;
  private final byte[] header;
  private final ByteOrder order;

  private Mat(Path file, byte[] head) {
    this.file = file;
    header = Arrays.copyOf(head, HEADER);
    Arrays.fill(header, SUBSYSTEM, SUBSYSTEM + Long.BYTES, (byte) 0);
    order = header[HEADER - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  static Item read(Path file, byte[] head) throws IOException {
    return new Mat(file, head).variables();
  }

  private Item variables() throws IOException {
    Map<String, Unpacked.Reading<Item>> variables = new LinkedHashMap<>();
    try (InputStream in = Unpacked.open(file)) {
      in.skipNBytes(HEADER);
      long position = HEADER;
      for (byte[] tag = in.readNBytes(TAG); tag.length == TAG; tag = in.readNBytes(TAG)) {
        ByteBuffer fields = ByteBuffer.wrap(tag).order(order);
        long size = Integer.toUnsignedLong(fields.getInt(4));
        boolean packed = fields.getInt(0) == COMPRESSED;
        byte[] start = in.readNBytes((int) Math.min(size, PREAMBLE));
        in.skipNBytes(size - start.length);
        long from = position + (packed ? TAG : 0);
        name(packed
                ? new InflaterInputStream(new ByteArrayInputStream(start))
                : new SequenceInputStream(
                    new ByteArrayInputStream(tag), new ByteArrayInputStream(start)))
            .ifPresent(name -> variables.put(name, () -> variable(name, from, packed)));
        position += TAG + size;
      }
    }
    return new Item.Group(variables);
  }

  /**
   * A variable's tag is followed by its flags, by its sizes unless it is an object, and by its
   * name.
   */
  private Optional<String> name(InputStream variable) {
    try (DataInputStream in = new DataInputStream(variable)) {
      in.skipNBytes(TAG);
      for (int part = 0; part < 3; part++) {
        ByteBuffer tag = ByteBuffer.wrap(in.readNBytes(TAG)).order(order);
        int type = tag.getInt();
        boolean small = type >>> 16 != 0;
        int size = Math.min(PREAMBLE, small ? type >>> 16 : tag.getInt());
        byte[] data =
            small ? Arrays.copyOfRange(tag.array(), 4, TAG) : in.readNBytes((size + 7) & ~7);
        // The name is the first part that is made of bytes.
        if ((type & 0xffff) == 1 || (type & 0xffff) == 16) {
          return Optional.of(new String(data, 0, size, StandardCharsets.UTF_8))
              .filter(name -> !name.isEmpty());
        }
      }
      return Optional.empty();
    } catch (IOException | RuntimeException unreadable) {
      return Optional.empty();
    }
  }

  private Item variable(String name, long from, boolean packed) throws IOException {
    byte[] bytes;
    try (InputStream raw = Unpacked.open(file);
        InputStream in = packed ? new InflaterInputStream(raw) : raw) {
      raw.skipNBytes(from);
      byte[] tag = in.readNBytes(TAG);
      long size =
          Integer.toUnsignedLong(ByteBuffer.wrap(Arrays.copyOf(tag, TAG)).order(order).getInt(4));
      Unpacked.require("'" + name + "'", (double) size, 4.0 * size);
      Require.that(
          size <= Matrix.MAX_ENTRIES, "'%s' is over 2 GB; save it with the option -v7.3", name);
      byte[] body = in.readNBytes((int) size);
      if (body.length < size - TAG) {
        throw new EOFException();
      }
      bytes = ByteBuffer.allocate(HEADER + TAG + (int) size).put(header).put(tag).put(body).array();
    }
    Array array;
    try (Source source = Sources.wrap(bytes)) {
      array = Mat5.newReader(source).disableSubsystemProcessing().readMat().getArray(0);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw new IOException(
          "'" + name + "' is corrupt, or holds objects; save its numbers as plain arrays", e);
    }
    return item(array);
  }

  private static Item item(Array array) {
    int count = array.getNumElements();
    if (array instanceof Struct struct) {
      return count == 1
          ? fields(struct, 0)
          : new Item.Cells(IntStream.range(0, count).mapToObj(i -> fields(struct, i)).toList());
    } else if (array instanceof Cell cell) {
      return new Item.Cells(IntStream.range(0, count).mapToObj(i -> item(cell.get(i))).toList());
    } else if (array instanceof Char text && text.getNumDimensions() == 2) {
      Item.Block rows = Item.Block.of(text.getNumRows());
      IntStream.range(0, text.getNumRows()).forEach(i -> rows.set(i, text.getRow(i)));
      return rows;
    } else if (array instanceof us.hebi.matlab.mat.types.Matrix matrix) {
      return matrix.isComplex() ? new Item.Other("an array of complex numbers") : numbers(matrix);
    }
    return new Item.Other("a MATLAB object, such as a table, a string or a function");
  }

  private static Item fields(Struct struct, int index) {
    Map<String, Unpacked.Reading<Item>> members = new LinkedHashMap<>();
    struct
        .getFieldNames()
        .forEach(field -> members.put(field, () -> item(struct.get(field, index))));
    return new Item.Group(members);
  }

  private static Item numbers(us.hebi.matlab.mat.types.Matrix matrix) {
    int[] sizes = matrix.getDimensions();
    Item.Block block =
        Item.Block.of(
            IntStream.range(0, sizes.length).map(k -> sizes[sizes.length - 1 - k]).toArray());
    MatlabType type = matrix.getType();
    try {
      for (int i = 0; i < block.values().length; i++) {
        if (type == MatlabType.Int64 || type == MatlabType.UInt64) {
          block.set(i, matrix.getLong(i), type == MatlabType.UInt64);
        } else {
          block.values()[i] = matrix.getDouble(i);
        }
      }
    } catch (IndexOutOfBoundsException e) {
      throw new IllegalArgumentException(
          "an array has fewer numbers than its size says, so the file is corrupt", e);
    }
    return block.reversed();
  }
}
