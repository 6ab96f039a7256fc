package io.github.tlmapu.internal.apply.imports;

import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * A PMML file as data: its fields, and the elements under any element. JPMML's evaluator is under
 * the AGPL, and gives a score where an import needs the function itself.
 */
record PmmlDocument(String file, Element root) {
  private static final String MOST_DEPTH = "400";
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][+-]?[0-9]+)?|INF)");
  private static final Pattern ITEM = Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|(\\S++)");

  static PmmlDocument parse(String file, byte[] bytes) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", MOST_DEPTH);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      Element root = builder.parse(new ByteArrayInputStream(bytes)).getDocumentElement();
      if (!root.getLocalName().equals("PMML")) {
        throw Imported.refusal(
            file,
            "it is not PMML, as its root is "
                + Wording.quote(root.getLocalName())
                + ". Correct the path or --from");
      }
      PmmlDocument document = new PmmlDocument(file, root);
      PmmlVocabulary.require(document, root);
      return document;
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw Imported.refusal(
          file,
          "it is not well-formed XML, or has a DOCTYPE ("
              + Wording.cause(e)
              + "). Export it again, with no DOCTYPE");
    }
  }

  static List<Element> children(Element parent) {
    List<Element> children = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element element && !element.getLocalName().equals("Extension")) {
        children.add(element);
      }
    }
    return children;
  }

  /** Each name is that of the children of the last. */
  static List<Element> at(Element parent, String... path) {
    List<Element> found = List.of(parent);
    for (String name : path) {
      found =
          found.stream()
              .flatMap(element -> children(element).stream())
              .filter(element -> element.getLocalName().equals(name))
              .toList();
    }
    return found;
  }

  /** With the element itself. */
  static Stream<Element> within(Element element) {
    return Stream.concat(
        Stream.of(element), children(element).stream().flatMap(PmmlDocument::within));
  }

  static @Nullable String attribute(Element element, String name) {
    return element.hasAttribute(name) ? element.getAttribute(name) : null;
  }

  Element first(Element parent) {
    return children(parent).stream()
        .findFirst()
        .orElseThrow(() -> unsupported("an empty " + parent.getLocalName()));
  }

  double number(Element element, String name) {
    return number(element.getAttribute(name));
  }

  double number(Element element, String name, double otherwise) {
    return element.hasAttribute(name) ? number(element, name) : otherwise;
  }

  double number(String text) {
    if (!isNumber(text)) {
      throw Imported.refusal(
          file, Wording.quote(text) + " stands where a number should. Correct it");
    }
    return Double.parseDouble(text.strip().replace("INF", "Infinity"));
  }

  static boolean isNumber(String text) {
    return NUMBER.matcher(text.strip()).matches();
  }

  /** The entries of an Array. */
  static List<String> items(Element array) {
    return ITEM.matcher(array.getTextContent())
        .results()
        .map(item -> item.group(1) == null ? item.group(2) : item.group(1).replace("\\\"", "\""))
        .toList();
  }

  /** The text of a table's row in a column, if it has one. */
  static Optional<String> cell(Element row, String column) {
    return children(row).stream()
        .filter(cell -> cell.getTagName().equals(column))
        .findFirst()
        .map(Element::getTextContent);
  }

  /** Where two have one name, which would leave its meaning in doubt, it is refused. */
  Map<String, Element> byName(List<Element> elements) {
    Map<String, Element> named = new LinkedHashMap<>();
    for (Element element : elements) {
      String name = element.getAttribute("name");
      if (named.put(name, element) != null) {
        throw unsupported("two fields or functions named " + Wording.quote(name));
      }
    }
    return named;
  }

  Refusal unsupported(String what) {
    return Imported.refusal(
        file,
        "it has "
            + Wording.printable(what)
            + ", which a model here cannot hold. Export a plain logistic regression or scorecard");
  }
}
