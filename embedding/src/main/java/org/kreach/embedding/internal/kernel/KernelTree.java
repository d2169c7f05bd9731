package org.kreach.embedding.internal.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.spi.PlugIns;

/** The structure of the built-in kernels, and the operations that walk it. */
public final class KernelTree {
  private KernelTree() {}

  /** A profile of the distance, with one inverse bandwidth or one per coordinate. */
  public record Radial(Profile profile, double[] factor) implements Kernel {
    @Override
    public double value(double[] a, double[] b) {
      requireFits(a.length);
      double squared = 0;
      for (int j = 0; j < a.length; j++) {
        double gap = (a[j] - b[j]) * factor(j);
        squared += gap * gap;
      }
      return profile.value(squared);
    }

    double factor(int coordinate) {
      return factor[factor.length == 1 ? 0 : coordinate];
    }

    void requireFits(int coordinates) {
      if (factor.length != 1) {
        Require.size("bandwidth, with one entry per state and input,", factor.length, coordinates);
      }
    }
  }

  /** (a · b + offset)^degree. */
  public record Polynomial(int degree, double offset) implements Kernel {
    @Override
    public double value(double[] a, double[] b) {
      return Math.pow(Vectors.dot(a, b) + offset, degree);
    }
  }

  /** A product or a sum. */
  public record Combined(boolean product, List<Kernel> parts) implements Kernel {
    @Override
    public double value(double[] a, double[] b) {
      double total = product ? 1 : 0;
      for (Kernel part : parts) {
        total = product ? total * part.value(a, b) : total + part.value(a, b);
      }
      return total;
    }

    Combined map(UnaryOperator<Kernel> change) {
      return new Combined(product, parts.stream().map(change).toList());
    }
  }

  /** A kernel whose scale is still to be chosen; see {@link #bind}. */
  public record Tuned(Kernel unit) implements Kernel {
    @Override
    public double value(double[] a, double[] b) {
      return unit.value(a, b);
    }
  }

  /** A kernel on the coordinates (x - center) * factor. */
  record Scaled(Kernel unit, double[] center, double[] factor) implements Kernel {
    @Override
    public double value(double[] a, double[] b) {
      return unit.value(scale(Matrix.row(a)).data, scale(Matrix.row(b)).data);
    }

    Matrix scale(Matrix points) {
      return ColumnStats.rescale(points, center, factor);
    }
  }

  /** A kernel on the first few coordinates. */
  record Leading(Kernel kernel, int count) implements Kernel {
    @Override
    public double value(double[] a, double[] b) {
      // Selection may have left fewer.
      int length = Math.min(count, a.length);
      return kernel.value(Arrays.copyOf(a, length), Arrays.copyOf(b, length));
    }
  }

  /** A user's kernel, with the name that stands for it in a saved policy. */
  public record Named(String name, Kernel kernel) implements Kernel {
    @Override
    public double value(double[] a, double[] b) {
      return kernel.value(a, b);
    }
  }

  public static boolean isTuned(Kernel kernel) {
    return kernel instanceof Tuned
        || (kernel instanceof Combined combined
            && combined.parts.stream().anyMatch(KernelTree::isTuned));
  }

  /** Gives every tuned part its scale. A factor of 0 drops that coordinate. */
  public static Kernel bind(Kernel kernel, double[] center, double[] factor) {
    if (kernel instanceof Radial radial) {
      radial.requireFits(factor.length);
    } else if (kernel instanceof Combined combined) {
      return combined.map(part -> bind(part, center, factor));
    } else if (kernel instanceof Tuned tuned) {
      return bind(tuned.unit, center, factor) instanceof Radial radial
          ? new Radial(radial.profile, Vectors.of(factor.length, j -> factor[j] * radial.factor(j)))
          : new Scaled(tuned.unit, center, factor);
    }
    return kernel;
  }

  /**
   * The kernel for points with further coordinates. A built-in one whose scale is tuned takes them
   * in; any other was made for the first ones, and sees only those.
   */
  public static Kernel widen(Kernel kernel, int own, int all) {
    if (kernel instanceof Combined combined) {
      return combined.map(part -> widen(part, own, all));
    } else if (kernel instanceof Tuned tuned) {
      boolean anySize =
          tuned.unit instanceof Polynomial
              || (tuned.unit instanceof Radial radial && radial.factor.length == 1);
      return anySize ? tuned : new Tuned(widen(tuned.unit, own, all));
    }
    return kernel instanceof Radial radial
        ? new Radial(radial.profile, Vectors.of(all, j -> j < own ? radial.factor(j) : 0))
        : new Leading(kernel, own);
  }

  /** The kernel for points that hold only some of the coordinates. */
  public static Kernel restrict(Kernel kernel, int[] coordinates) {
    if (kernel instanceof Radial radial && radial.factor.length > 1) {
      return new Radial(radial.profile, Vectors.select(radial.factor, coordinates));
    } else if (kernel instanceof Combined combined) {
      return combined.map(part -> restrict(part, coordinates));
    }
    return kernel instanceof Tuned tuned ? new Tuned(restrict(tuned.unit, coordinates)) : kernel;
  }

  /** Names each part that is not built in, as the prefix, {@code #} and its position. */
  public static Kernel withNames(Kernel kernel, String prefix) {
    int[] count = new int[1];
    return mapCustom(kernel, part -> new Named(prefix + "#" + count[0]++, part));
  }

  /** The part whose name, from {@link #withNames}, has this ending. */
  public static Optional<Kernel> find(Kernel kernel, String ending) {
    List<Kernel> parts = new ArrayList<>();
    mapCustom(
        kernel,
        part -> {
          parts.add(part);
          return part;
        });
    return parts.stream().filter(part -> name(part).endsWith(ending)).findFirst();
  }

  private static Kernel mapCustom(Kernel kernel, UnaryOperator<Kernel> change) {
    if (kernel instanceof Combined combined) {
      return combined.map(part -> mapCustom(part, change));
    } else if (kernel instanceof Tuned tuned) {
      return new Tuned(mapCustom(tuned.unit, change));
    }
    return kernel instanceof Radial || kernel instanceof Polynomial ? kernel : change.apply(kernel);
  }

  /** The type and parameters of a bound kernel. A dropped coordinate's bandwidth is infinite. */
  public static Map<String, Object> describe(Kernel kernel) {
    Map<String, Object> map = new LinkedHashMap<>();
    if (kernel instanceof Radial radial) {
      map.put("type", Text.kebab(radial.profile.name()));
      map.put("bandwidth", bandwidths(radial.factor));
    } else if (kernel instanceof Polynomial polynomial) {
      map.put("type", "polynomial");
      map.put("degree", polynomial.degree);
      map.put("offset", polynomial.offset);
    } else if (kernel instanceof Combined combined) {
      map.put("type", combined.product ? "product" : "sum");
      map.put("of", combined.parts.stream().map(KernelTree::describe).toList());
    } else if (kernel instanceof Scaled scaled) {
      map.putAll(describe(scaled.unit));
      map.put("scale", bandwidths(scaled.factor));
    } else if (kernel instanceof Leading leading) {
      map.putAll(describe(leading.kernel));
    } else {
      map.put("type", "custom");
      map.put("name", name(kernel));
    }
    return map;
  }

  private static Object bandwidths(double[] factor) {
    return factor.length == 1
        ? (Object) (1 / factor[0])
        : Arrays.stream(factor).mapToObj(f -> 1 / f).toList();
  }

  private static String name(Kernel kernel) {
    return kernel instanceof Named named ? named.name : kernel.getClass().getName();
  }

  static void write(Kernel kernel, Encoder out) {
    if (kernel instanceof Radial radial) {
      out.text("radial").text(radial.profile.name()).numbers(radial.factor);
    } else if (kernel instanceof Polynomial polynomial) {
      out.text("polynomial").integer(polynomial.degree).number(polynomial.offset);
    } else if (kernel instanceof Combined combined) {
      out.text("combined").flag(combined.product).list(combined.parts, part -> write(part, out));
    } else if (kernel instanceof Scaled scaled) {
      write(scaled.unit, out.text("scaled"));
      out.numbers(scaled.center).numbers(scaled.factor);
    } else if (kernel instanceof Leading leading) {
      write(leading.kernel, out.text("leading"));
      out.integer(leading.count);
    } else {
      out.text("custom").text(name(kernel));
    }
  }

  static Kernel read(Decoder in, PlugIns custom) {
    return switch (in.text()) {
      case "radial" -> new Radial(Profile.valueOf(in.text()), in.numbers());
      case "polynomial" -> new Polynomial(in.integer(), in.number());
      case "combined" -> new Combined(in.flag(), in.list(() -> read(in, custom)));
      case "scaled" -> new Scaled(read(in, custom), in.numbers(), in.numbers());
      case "leading" -> new Leading(read(in, custom), in.integer());
      case "custom" -> {
        String name = in.text();
        yield new Named(name, custom.kernels().apply(name));
      }
      default -> throw new IllegalStateException("unknown kind of kernel");
    };
  }
}
