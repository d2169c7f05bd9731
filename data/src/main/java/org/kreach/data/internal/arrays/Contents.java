package org.kreach.data.internal.arrays;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.kreach.data.internal.rows.ColumnName;
import org.kreach.io.internal.files.Unpacked;

/** Lists the arrays within a file's structs, groups and cells. */
final class Contents {
  /** A link in HDF5 may lead back to a group above it. */
  private static final int DEEPEST = 6;

  private Contents() {}

  /** An array without a name gives the numbers of its columns. */
  static List<String> of(Item root) throws IOException {
    if (root instanceof Item.Block block) {
      int[] shape = block.shape();
      int width =
          shape.length == 2 ? Math.min(shape[0], shape[1]) : shape.length == 3 ? shape[2] : 1;
      return IntStream.rangeClosed(1, width).mapToObj(String::valueOf).toList();
    } else if (root instanceof Item.Group group && !group.places().equals(Item.Group.SAMPLES)) {
      // Parquet, JSON Lines and Modelica results list whole paths, so nothing need be unpacked.
      return List.copyOf(group.members().keySet());
    }
    List<String> paths = new ArrayList<>();
    add(root, "", 0, paths);
    return paths.stream().distinct().toList();
  }

  /** A name with a star for the number that ends it. */
  static String series(String name) {
    return name.replaceFirst("\\d+$", "*");
  }

  private static void add(Item item, String path, int depth, List<String> paths)
      throws IOException {
    if (item instanceof Item.Block) {
      paths.add(path);
    } else if (item instanceof Item.Cells cells && !cells.items().isEmpty()) {
      add(cells.items().get(0), path, depth, paths);
    } else if (item instanceof Item.Group group && depth < DEEPEST) {
      String prefix = path.isEmpty() ? "" : path + ".";
      Set<String> listed = new HashSet<>();
      for (Map.Entry<String, Unpacked.Reading<Item>> member : group.members().entrySet()) {
        String name = member.getKey();
        if (listed.contains(series(name))) {
          continue;
        }
        try {
          Item inner = member.getValue().run();
          String shown =
              inner instanceof Item.Group && isEpisode(name, group) ? series(name) : name;
          listed.add(shown);
          add(inner, prefix + shown, depth + 1, paths);
        } catch (IOException | IllegalArgumentException unreadable) {
          // Whoever asks for it is told why.
          paths.add(prefix + name);
        }
      }
    }
  }

  /**
   * Groups that differ only by a number are taken for episodes if they are named so or by the
   * number alone, or if nothing stands beside them. Two joints beside a clock are not.
   */
  private static boolean isEpisode(String name, Item.Group parent) {
    long alike =
        parent.members().keySet().stream()
            .filter(other -> series(other).equals(series(name)))
            .count();
    String stem = name.replaceFirst("[-_.]?\\d+$", "");
    return alike > 1
        && (alike == parent.members().size() || stem.isEmpty() || ColumnName.EPISODE.fits(stem));
  }
}
