package org.kreach.simulators.internal.fmu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Scalars;

/** The values that the user fixes: numbers, with one entry each, and texts. */
record Parameters(List<Entry> entries, double[] values, Map<Variable, String> texts) {
  static Parameters of(Names names, Map<String, Node> given) {
    List<Entry> entries = new ArrayList<>();
    DoubleStream.Builder values = DoubleStream.builder();
    Map<Variable, String> texts = new LinkedHashMap<>();
    given.forEach(
        (name, node) -> {
          List<Entry> found = node.place().blame(() -> Wiring.settable(names.find(name)));
          if (found.size() == 1 && found.get(0).variable().isText()) {
            if (!(node.plain() instanceof String text)) {
              throw node.place().error("expected text");
            }
            texts.put(found.get(0).variable(), text);
            return;
          }
          double[] numbers = numbers(node);
          if (numbers.length != 1 && numbers.length != found.size()) {
            throw node.place()
                .error("it has " + numbers.length + " numbers, but needs " + found.size());
          }
          for (int i = 0; i < found.size(); i++) {
            Entry entry = found.get(i);
            double value = numbers[numbers.length == 1 ? 0 : i];
            if (!entry.variable().isNumber() || !entry.variable().holds(value)) {
              throw node.place()
                  .error(
                      "it has the type "
                          + entry.variable().type()
                          + ", which cannot hold "
                          + Text.exact(value));
            }
            entries.add(entry);
            values.add(value);
          }
        });
    return new Parameters(entries, values.build().toArray(), texts);
  }

  /** Nested lists are read row by row; true and false are 1 and 0. */
  static double[] numbers(Node node) {
    if (node instanceof Node.Sequence list && !list.items().isEmpty()) {
      return list.items().stream()
          .map(Parameters::numbers)
          .flatMapToDouble(Arrays::stream)
          .toArray();
    }
    if (!(node.plain() instanceof String text)) {
      throw node.place().error("expected a number, true or false, or a list of them");
    }
    return new double[] {
      text.matches("(?i)true|false")
          ? (Boolean.parseBoolean(text) ? 1 : 0)
          : node.place().blame(() -> Scalars.number(text))
    };
  }

  List<String> describeTexts() {
    return texts.entrySet().stream()
        .map(each -> each.getKey().name() + "=" + each.getValue())
        .toList();
  }
}
