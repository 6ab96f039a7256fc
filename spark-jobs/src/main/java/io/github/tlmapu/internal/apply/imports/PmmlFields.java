package io.github.tlmapu.internal.apply.imports;

import static java.util.Objects.requireNonNull;

import io.github.tlmapu.internal.apply.export.PmmlExport;
import io.github.tlmapu.internal.base.Wording;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** A PMML model's inputs and derived fields, and which input each depends on. */
final class PmmlFields {
  private static final int MOST_DEPTH = 50;

  private final PmmlDocument document;
  private final Map<String, Element> data;
  private final Map<String, Element> mining;
  private final Map<String, Element> derived;
  private final Map<String, Element> functions;

  PmmlFields(PmmlDocument document, Element model) {
    this.document = document;
    functions =
        byName(
            PmmlDocument.at(document.root(), "TransformationDictionary", "DefineFunction")
                .stream());
    data = byName(PmmlDocument.at(document.root(), "DataDictionary", "DataField").stream());
    mining = byName(PmmlDocument.at(model, "MiningSchema", "MiningField").stream());
    derived =
        byName(
            Stream.concat(
                PmmlDocument.at(document.root(), "TransformationDictionary", "DerivedField")
                    .stream(),
                PmmlDocument.at(model, "LocalTransformations", "DerivedField").stream()));
  }

  /** The values of the field that is predicted. */
  List<String> classes() {
    return mining.values().stream()
        .filter(field -> field.getAttribute("usageType").matches("target|predicted"))
        .flatMap(field -> values(field.getAttribute("name"), "valid").stream())
        .toList();
  }

  Element input(String name) {
    Element field = data.get(name);
    if (field == null) {
      throw Imported.refusal(
          document.file(),
          "it uses the field "
              + Wording.quote(name)
              + ", which it does not define. Export it again");
    }
    return field;
  }

  List<String> values(String name, String property) {
    return PmmlDocument.at(input(name), "Value").stream()
        .filter(
            value ->
                Objects.toString(PmmlDocument.attribute(value, "property"), "valid")
                    .equals(property))
        .map(value -> value.getAttribute("value"))
        .toList();
  }

  /**
   * Empty for an input. Our own export's key of a level is that level, as an import matches every
   * spelling.
   */
  Optional<Element> definition(String name) {
    return Optional.ofNullable(derived.get(name))
        .map(
            field -> {
              NodeList marks = field.getElementsByTagNameNS("*", "Extension");
              if (marks.getLength() == 0
                  || !((Element) marks.item(0)).getAttribute("name").equals(PmmlExport.LEVEL_KEY)) {
                return document.first(field);
              }
              Element reference =
                  field.getOwnerDocument().createElementNS(field.getNamespaceURI(), "FieldRef");
              reference.setAttribute("field", ((Element) marks.item(0)).getAttribute("value"));
              return reference;
            });
  }

  /** Adds the inputs that a field depends on, and all the elements on the way. */
  void follow(String name, Set<String> inputs, Set<Element> elements, int depth) {
    if (depth > MOST_DEPTH) {
      throw document.unsupported(
          "a field "
              + Wording.quote(name)
              + " that is derived from itself, or through too many others");
    }
    Optional<Element> definition = definition(name);
    if (definition.isEmpty()) {
      inputs.add(name);
      Stream.concat(PmmlDocument.within(input(name)), Stream.ofNullable(mining.get(name)))
          .forEach(elements::add);
    } else if (!elements.contains(derived.get(name))) {
      follow(definition.get(), inputs, elements, depth + 1);
      elements.add(requireNonNull(derived.get(name)));
    }
  }

  void follow(Element expression, Set<String> inputs, Set<Element> elements, int depth) {
    for (Element element : PmmlDocument.within(expression).toList()) {
      elements.add(element);
      if (element.hasAttribute("field")) {
        follow(element.getAttribute("field"), inputs, elements, depth);
      }
    }
  }

  /**
   * An input's value after the schema's treatment of outliers, and of invalid and missing values.
   */
  @Nullable Object prepared(String name, @Nullable Object given) {
    Element schema = mining.getOrDefault(name, input(name));
    Object value = given;
    List<String> valid = values(name, "valid");
    if (given instanceof String
        && !valid.isEmpty()
        && valid.stream().noneMatch(level -> PmmlEvaluator.same(given, level))) {
      value =
          switch (schema.getAttribute("invalidValueTreatment")) {
            case "asMissing" -> null;
            case "asValue" -> PmmlDocument.attribute(schema, "invalidValueReplacement");
            default -> given;
          };
    }
    if (given instanceof Double x
        && schema.getAttribute("outliers").matches("as(Extreme|Missing)Values")) {
      double kept =
          Math.max(
              schema.hasAttribute("lowValue") ? document.number(schema, "lowValue") : x,
              Math.min(
                  x, schema.hasAttribute("highValue") ? document.number(schema, "highValue") : x));
      value =
          kept == x || schema.getAttribute("outliers").equals("asExtremeValues")
              ? Double.valueOf(kept)
              : null;
    }
    return value == null ? PmmlDocument.attribute(schema, "missingValueReplacement") : value;
  }

  private static Map<String, Element> byName(Stream<Element> fields) {
    return fields.collect(
        Collectors.toMap(
            field -> field.getAttribute("name"),
            field -> field,
            (first, second) -> second,
            LinkedHashMap::new));
  }

  Optional<Element> function(String name) {
    return Optional.ofNullable(functions.get(name));
  }
}
