package org.kreach.simulators.internal.fmu;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;

/**
 * Which of an FMU's variables stand for what. A transition's values are its states, then its held
 * values, then the parameters.
 *
 * @param held the inputs, and then the disturbances
 * @param written what is set before each transition, with the position of its value
 * @param vector for each continuous state of model exchange, its position among the states
 */
record Wiring(
    List<Entry> states,
    List<Entry> inputs,
    List<Entry> held,
    Parameters parameters,
    Map<Entry, Integer> written,
    int[] vector,
    int indicators) {
  private static final int MOST_INDICATORS = 1_000_000;

  /** The refusal of an FMU whose state cannot be set. */
  static final class Unsettable extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private Unsettable(String message) {
      super(message);
    }

    static void unless(boolean settable, String format, Object... arguments) {
      if (!settable) {
        throw new Unsettable(Text.format(format, arguments));
      }
    }
  }

  static Wiring of(FmuArchive archive, FmuSettings settings) {
    Description description = archive.description();
    Names names = new Names(description, settings.parameters());
    Parameters parameters = Parameters.of(names, settings.parameters());
    List<Entry> continuous = continuous(archive, names);
    List<Entry> states =
        settings.states() == null ? continuous : expand(settings.states(), names::find);
    Unsettable.unless(
        !states.isEmpty(),
        "the FMU lists no continuous states, so name its states with the key 'states'");
    List<Entry> disturbances = single("disturbances", settings.disturbances().keySet(), names);
    List<Entry> inputs =
        inputs(description, names, settings, concat(parameters.entries(), disturbances));
    List<Entry> held = concat(inputs, disturbances);
    for (Entry state : states) {
      Unsettable.unless(
          inputs.stream().noneMatch(input -> input.key().equals(state.key())),
          "'%s' is used twice, as a state and as an input; leave it out of the key 'inputs'",
          state.name());
    }
    Set<String> seen = keysOnce(concat(concat(states, held), parameters.entries()));
    held.forEach(
        entry ->
            Require.that(
                !entry.variable().isStructural(),
                "'%s' is structural, so it cannot change from step to step",
                entry.name()));

    boolean exchange = archive.mode() == InterfaceType.MODEL_EXCHANGE;
    List<String> keys = states.stream().map(Entry::key).toList();
    int[] vector =
        exchange
            ? continuous.stream().mapToInt(entry -> keys.indexOf(entry.key())).toArray()
            : new int[0];
    List<String> missing =
        Arrays.stream(Vectors.where(vector.length, i -> vector[i] < 0))
            .mapToObj(i -> continuous.get(i).name())
            .toList();
    Unsettable.unless(
        missing.isEmpty(),
        "states must name every continuous state, and leaves out %s; those would start afresh at"
            + " each step",
        missing);

    Map<Entry, Integer> written = starts(description, names, states, settings.startValues());
    requireSettable(states, written.values(), vector, exchange);
    List<Entry> others = concat(held, parameters.entries());
    written
        .keySet()
        .forEach(
            entry ->
                Require.that(
                    keys.contains(entry.key()) || !seen.contains(entry.key()),
                    "'%s' sets a state, so it cannot be set otherwise",
                    entry.name()));
    IntStream.range(0, others.size()).forEach(i -> written.put(others.get(i), states.size() + i));
    requireStartValues(written.keySet());
    return new Wiring(
        states, inputs, held, parameters, written, vector, indicators(description, names));
  }

  /**
   * For episodes: the states are only read, the drawn parameters take their place among the values,
   * and the vector is a mere count of the continuous states.
   */
  static Wiring forEpisodes(FmuArchive archive, FmuSettings settings, Set<String> drawnNames) {
    Description description = archive.description();
    Names names = new Names(description, settings.parameters());
    Parameters parameters = Parameters.of(names, settings.parameters());
    List<Entry> outputs =
        distinct(description, names, variable -> variable.causality().equals("output"), List.of());
    List<Entry> readings =
        settings.states() != null
            ? expand(settings.states(), names::find)
            : outputs.isEmpty() ? continuous(archive, names) : outputs;
    Require.that(
        !readings.isEmpty(),
        "the FMU has no numeric output, so name what to read with the key 'states'");
    List<Entry> drawn = single("parameters", drawnNames, names);
    List<Entry> disturbances = single("disturbances", settings.disturbances().keySet(), names);
    List<Entry> inputs =
        inputs(
            description,
            names,
            settings,
            concat(concat(parameters.entries(), drawn), disturbances));
    List<Entry> held = concat(inputs, disturbances);
    held.forEach(
        entry ->
            Require.that(
                entry.variable().isSettableInRun(),
                "'%s' is fixed once the FMU has started, so it cannot change from step to step;"
                    + " draw it under parameters",
                entry.name()));
    drawn.forEach(
        entry ->
            Require.that(
                !entry.variable().isStructural(),
                "'%s' is structural, so it cannot be drawn",
                entry.name()));
    List<Entry> all = concat(concat(drawn, held), parameters.entries());
    keysOnce(all);
    keysOnce(readings);
    Map<Entry, Integer> written = new LinkedHashMap<>();
    all.forEach(entry -> written.put(entry, written.size()));
    requireStartValues(written.keySet());
    return new Wiring(
        readings,
        inputs,
        held,
        parameters,
        written,
        new int
            [archive.mode() == InterfaceType.MODEL_EXCHANGE
                ? continuous(archive, names).size()
                : 0],
        indicators(description, names));
  }

  private static List<Entry> continuous(FmuArchive archive, Names names) {
    String fault = archive.description().statesFault();
    if (fault != null) {
      throw new Unsettable(archive.file() + ": modelDescription.xml: " + fault);
    }
    return expand(archive.description().states(), names::entries);
  }

  private static List<Entry> single(String key, Set<String> given, Names names) {
    List<Entry> entries = settable(expand(List.copyOf(given), names::find));
    Require.that(
        entries.size() == given.size(),
        "%s: each is one number, so name an array's entries one by one",
        key);
    return entries;
  }

  private static List<Entry> inputs(
      Description description, Names names, FmuSettings settings, List<Entry> taken) {
    return settings.inputs() != null
        ? settable(expand(settings.inputs(), names::find))
        : distinct(description, names, Variable::isInput, taken);
  }

  /** The rest of an array that is set in part needs its start values, which must be readable. */
  private static void requireStartValues(Set<Entry> written) {
    written.stream()
        .collect(Collectors.groupingBy(Entry::variable))
        .forEach(
            (variable, some) -> {
              if (some.size() < some.get(0).size()) {
                variable.starts(some.get(0).size());
              }
            });
  }

  private static int indicators(Description description, Names names) {
    long count =
        description.version() == 2
            ? description.indicatorCount()
            : expand(description.indicators(), names::entries).size();
    Require.that(
        count <= MOST_INDICATORS,
        "the FMU has %d event indicators, and the limit is %d",
        count,
        MOST_INDICATORS);
    return (int) count;
  }

  List<String> describeWritten() {
    return written.entrySet().stream()
        .map(each -> each.getKey().name() + "=" + each.getValue())
        .toList();
  }

  /**
   * The held values that a run can be given. A fixed parameter keeps the one that it began with.
   */
  double[] settableInRun(double[] first, double[] wanted) {
    return Vectors.of(
        first.length, i -> held.get(i).variable().isSettableInRun() ? wanted[i] : first[i]);
  }

  private static Set<String> keysOnce(List<Entry> entries) {
    Set<String> seen = new HashSet<>();
    for (Entry entry : entries) {
      Require.that(
          entry.variable().isNumber(),
          "'%s' has the type %s, which is no number",
          entry.name(),
          entry.variable().type());
      Require.that(
          seen.add(entry.key()), "'%s' is used twice, under this name or an alias", entry.name());
    }
    return seen;
  }

  /** By a start value, or else as part of the vector of continuous states. */
  private static void requireSettable(
      List<Entry> states, Collection<Integer> started, int[] vector, boolean exchange) {
    Set<Integer> settable = new HashSet<>(started);
    List<String> late =
        Arrays.stream(vector)
            .filter(i -> !settable.contains(i))
            .mapToObj(i -> states.get(i).name())
            .toList();
    Unsettable.unless(
        late.isEmpty() || states.size() == vector.length,
        "the states %s can be set only after the FMU's first event, which would overwrite its"
            + " discrete states; name the parameters that set them under start-values",
        late);
    Arrays.stream(vector).forEach(settable::add);
    List<String> stuck =
        Arrays.stream(Vectors.where(states.size(), i -> !settable.contains(i)))
            .mapToObj(i -> states.get(i).name())
            .toList();
    Unsettable.unless(
        stuck.isEmpty(),
        "the states %s cannot be set, since the FMU calculates their start values; name the"
            + " parameters that set them under start-values%s",
        stuck,
        exchange ? "" : ", or use model exchange");
  }

  /** The numbers of some variables, each under one name, but for those that are taken. */
  private static List<Entry> distinct(
      Description description, Names names, Predicate<Variable> which, List<Entry> taken) {
    Set<String> seen =
        taken.stream().map(Entry::key).collect(Collectors.toCollection(HashSet::new));
    return description.variables().values().stream()
        .filter(variable -> which.test(variable) && variable.isNumber())
        .flatMap(variable -> names.entries(variable).stream())
        .filter(entry -> seen.add(entry.key()))
        .toList();
  }

  /**
   * What sets each state's start value: the variable named for it, or the state itself under any
   * alias.
   */
  private static Map<Entry, Integer> starts(
      Description description, Names names, List<Entry> states, Map<String, String> startValues) {
    Map<String, Entry> setters = new HashMap<>();
    description.variables().values().stream()
        .filter(variable -> variable.takesStart() && variable.extents().isEmpty())
        .map(variable -> names.entries(variable).get(0))
        .forEach(entry -> setters.put(entry.key(), entry));
    states.stream()
        .filter(state -> state.variable().takesStart())
        .forEach(state -> setters.put(state.key(), state));
    Set<String> keys = states.stream().map(Entry::key).collect(Collectors.toSet());
    startValues.forEach(
        (state, setter) -> {
          List<Entry> from = names.find(state);
          List<Entry> to = settable(names.find(setter));
          Require.size("start-values: '" + setter + "'", to.size(), from.size());
          for (int i = 0; i < from.size(); i++) {
            Require.that(
                keys.contains(from.get(i).key()),
                "start-values: '%s' is not a state",
                from.get(i).name());
            Require.that(
                to.get(i).variable().isNumber(), "start-values: '%s' is no number", setter);
            setters.put(from.get(i).key(), to.get(i));
          }
        });
    Map<Entry, Integer> written = new LinkedHashMap<>();
    for (int i = 0; i < states.size(); i++) {
      Entry setter = setters.get(states.get(i).key());
      if (setter != null) {
        written.put(setter, i);
      }
    }
    return written;
  }

  static List<Entry> settable(List<Entry> entries) {
    entries.forEach(
        entry ->
            Require.that(
                entry.variable().takesStart(),
                "'%s' cannot be set: it is a constant, or the FMU calculates it",
                entry.name()));
    return entries;
  }

  private static <T> List<Entry> expand(List<T> items, Function<T, List<Entry>> entries) {
    return items.stream().flatMap(item -> entries.apply(item).stream()).toList();
  }

  private static List<Entry> concat(List<Entry> first, List<Entry> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
