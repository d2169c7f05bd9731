package org.kreach.simulators.internal.fmu;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.kreach.core.internal.text.Require;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Reads a model description. A document type is refused, so no entity is ever loaded or expanded.
 */
final class DescriptionReader {
  private final Element root;
  private final boolean third;
  private final Map<String, Variable> byName = new LinkedHashMap<>();

  /**
   * By what the model structure refers to: a position from 1 in FMI 2, a value reference in FMI 3.
   */
  private final Map<Long, Variable> byKey = new HashMap<>();

  /** From a derivative's key to its state's. */
  private final Map<Long, Long> stateOf = new HashMap<>();

  private DescriptionReader(Element root) {
    this.root = root;
    String version = root.getAttribute("fmiVersion").strip();
    Require.that(
        root.getTagName().equals("fmiModelDescription") && version.matches("[23]\\..*"),
        "its fmiVersion is '%s'; export it for FMI 2 or 3",
        version);
    third = version.startsWith("3");
  }

  static Description read(InputStream in) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      // The default one prints to standard error.
      builder.setErrorHandler(new DefaultHandler());
      return new DescriptionReader(builder.parse(in).getDocumentElement()).description();
    } catch (SAXParseException e) {
      String cause = String.valueOf(e.getMessage());
      throw new IllegalArgumentException(
          "line "
              + e.getLineNumber()
              + ": "
              + (cause.contains("DOCTYPE")
                  ? "it has a DOCTYPE, which could load outside entities; remove that"
                  : cause),
          e);
    } catch (SAXException | ParserConfigurationException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private Description description() {
    Map<InterfaceType, Description.Offer> offers = new EnumMap<>(InterfaceType.class);
    for (InterfaceType mode : InterfaceType.values()) {
      for (Element offer : at(root, mode.tag)) {
        offers.put(
            mode,
            new Description.Offer(
                offer.getAttribute("modelIdentifier"),
                flag(offer, "canBeInstantiatedOnlyOncePerProcess"),
                flag(offer, "needsExecutionTool"),
                number(offer, "fixedInternalStepSize").orElse(0.0)));
      }
    }
    at(root, "ModelVariables", "*").forEach(this::add);
    List<Variable> states = List.of();
    String statesFault = null;
    try {
      states = states();
    } catch (IllegalArgumentException e) {
      if (!offers.containsKey(InterfaceType.CO_SIMULATION)) {
        throw e;
      }
      statesFault = e.getMessage();
    }
    Optional<Element> experiment = at(root, "DefaultExperiment").stream().findFirst();
    return new Description(
        third ? 3 : 2,
        root.getAttribute(third ? "instantiationToken" : "guid"),
        root.getAttribute("generationTool"),
        offers,
        experiment.flatMap(e -> number(e, "startTime")).orElse(0.0),
        experiment.flatMap(e -> number(e, "tolerance")).orElse(null),
        byName,
        states,
        statesFault,
        keys("valueReference", "ModelStructure", "EventIndicator").map(this::find).toList(),
        (int)
            Math.min(
                Integer.MAX_VALUE,
                root.hasAttribute("numberOfEventIndicators")
                    ? whole(root, "numberOfEventIndicators")
                    : 0));
  }

  private List<Variable> states() {
    return (third
            ? keys("valueReference", "ModelStructure", "ContinuousStateDerivative")
            : keys("index", "ModelStructure", "Derivatives", "Unknown"))
        .map(
            key -> {
              Require.that(
                  stateOf.containsKey(key),
                  "'%s' is listed as a derivative, but not of what",
                  find(key).name());
              return find(Objects.requireNonNull(stateOf.get(key)));
            })
        .toList();
  }

  private void add(Element element) {
    String name = element.getAttribute("name");
    List<Element> inner = at(element, "*");
    Require.that(third || !inner.isEmpty(), "the variable '%s' has no type", name);
    Element typed = third ? element : inner.get(0);
    long reference = whole(element, "valueReference");
    Variable variable =
        new Variable(
            name,
            (int) reference,
            typed.getTagName(),
            element.getAttribute("causality"),
            element.getAttribute("variability"),
            element.getAttribute("initial"),
            typed.hasAttribute("start") ? typed.getAttribute("start") : null,
            at(element, "Dimension").stream()
                .map(
                    d ->
                        new Variable.Extent(
                            d.hasAttribute("start"),
                            whole(d, d.hasAttribute("start") ? "start" : "valueReference")))
                .toList());
    long key = third ? reference : byKey.size() + 1L;
    byKey.put(key, variable);
    byName.put(name, variable);
    at(element, "Alias").forEach(alias -> byName.put(alias.getAttribute("name"), variable));
    if (typed.hasAttribute("derivative")) {
      stateOf.put(key, whole(typed, "derivative"));
    }
  }

  private Stream<Long> keys(String attribute, String... path) {
    return at(root, path).stream().map(element -> whole(element, attribute));
  }

  private Variable find(long key) {
    Require.that(
        byKey.containsKey(key),
        "its model structure refers to variable %d, which does not exist",
        key);
    return Objects.requireNonNull(byKey.get(key));
  }

  /** The elements at a path of tags, where * is any tag. */
  private static List<Element> at(Element from, String... path) {
    List<Element> found = List.of(from);
    for (String tag : path) {
      List<Element> below = new ArrayList<>();
      for (Element parent : found) {
        for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
          if (node instanceof Element child
              && (tag.equals("*") || tag.equals(child.getTagName()))) {
            below.add(child);
          }
        }
      }
      found = below;
    }
    return found;
  }

  private static boolean flag(Element element, String attribute) {
    return element.getAttribute(attribute).strip().matches("true|1");
  }

  private static long whole(Element element, String attribute) {
    String text = element.getAttribute(attribute).strip();
    Require.that(
        text.matches("\\+?\\d{1,10}"),
        "%s of <%s %s> must be a whole number, not '%s'",
        attribute,
        element.getTagName(),
        element.getAttribute("name"),
        text);
    return Long.parseLong(text);
  }

  private static Optional<Double> number(Element element, String attribute) {
    String text = element.getAttribute(attribute).strip();
    Require.that(
        text.matches("|[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"),
        "%s must be a number, not '%s'",
        attribute,
        text);
    return text.isEmpty() ? Optional.empty() : Optional.of(Double.valueOf(text));
  }
}
