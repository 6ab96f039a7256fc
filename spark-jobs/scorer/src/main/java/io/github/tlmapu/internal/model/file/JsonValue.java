package io.github.tlmapu.internal.model.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.model.column.NumberColumn;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A place in a JSON file from another institution. Each accessor checks what it finds there. */
record JsonValue(Origin file, String path, JsonNode node) {
  /** A file's name, what it should hold, and the commands that write such a file. */
  record Origin(String name, String kind, String writers) {
    static Origin model(String name) {
      return new Origin(name, "model file", "`fit` or `run`");
    }

    String notOne() {
      return "it is not a tlma-pu " + kind;
    }

    static Origin dictionary(String name) {
      return new Origin(name, "dictionary", "`dictionary`");
    }
  }

  private static final int DEEPEST = 16;
  private static final int MOST_VALUES = 8_000_000;
  private static final int MOST_CONTAINERS = 200_000;
  private static final int LONGEST_TEXT = 1 << 20;

  static JsonValue parse(Origin file, byte[] bytes) {
    JsonFactory factory =
        JsonFactory.builder()
            .streamReadConstraints(
                StreamReadConstraints.builder()
                    .maxNestingDepth(DEEPEST)
                    .maxTokenCount(MOST_VALUES)
                    .maxStringLength(LONGEST_TEXT)
                    .maxNameLength(LONGEST_TEXT)
                    .build())
            .build();
    try {
      // A first reading builds nothing, so a file past the limits costs no memory.
      try (JsonParser scan = factory.createParser(bytes)) {
        checkTokens(file, scan);
      }
      return new JsonValue(
          file,
          "",
          new ObjectMapper(factory)
              .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
              .readTree(bytes));
    } catch (StreamConstraintsException e) {
      throw refusal(
          file,
          "it is past the limits of %s levels of nesting, %s values and %s characters in a name"
              .formatted(DEEPEST, Wording.count(MOST_VALUES), Wording.count(LONGEST_TEXT)));
    } catch (JsonProcessingException e) {
      String problem = String.valueOf(e.getOriginalMessage()).split("[:(]", 2)[0].strip();
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw refusal(
          file,
          problem.contains("end-of-input")
              ? "it is cut short" + line
              : file.notOne() + " in valid JSON (" + Wording.printable(problem) + line + ")");
    } catch (IOException e) {
      throw refusal(file, file.notOne() + " in valid JSON (" + Wording.cause(e) + ")");
    }
  }

  private static void checkTokens(Origin file, JsonParser scan) throws IOException {
    int containers = 0;
    for (JsonToken token = scan.nextToken(); token != null; token = scan.nextToken()) {
      if (token.isNumeric() && !(Math.abs(scan.getDoubleValue()) <= NumberColumn.LARGEST)) {
        throw refusal(
            file,
            Wording.quote(scan.getParsingContext().pathAsPointer().toString())
                + " is "
                + Wording.quote(scan.getText())
                + ", which is not a finite number within 1e100");
      }
      if (token.isStructStart() && ++containers > MOST_CONTAINERS) {
        throw refusal(
            file,
            "it is past the limit of " + Wording.count(MOST_CONTAINERS) + " lists and objects");
      }
      if (scan.getParsingContext().inRoot() && scan.nextToken() != null) {
        throw refusal(file, file.notOne() + ": more follows its first JSON value");
      }
    }
  }

  static Refusal refusal(Origin file, String problem) {
    return Refusal.data(
        "Cannot use %s %s: %s. Ask its owner for the file as %s wrote it.",
        file.kind(), file.name(), problem, file.writers());
  }

  Refusal invalid(String expected) {
    String found =
        node.isMissingNode()
            ? "missing"
            : Wording.quote(node.isTextual() ? node.asText() : node.toString());
    return refusal(file, Wording.printable(path) + " is " + found + ", and must be " + expected);
  }

  JsonValue at(String key) {
    return new JsonValue(file, path.isEmpty() ? key : path + "." + key, node.path(key));
  }

  boolean isPresent() {
    return !node.isMissingNode() && !node.isNull();
  }

  <T> @Nullable T ifPresent(Function<JsonValue, T> read) {
    return isPresent() ? read.apply(this) : null;
  }

  <T> T ifPresent(Function<JsonValue, T> read, T otherwise) {
    return isPresent() ? read.apply(this) : otherwise;
  }

  double number() {
    if (!node.isNumber()) {
      throw invalid("a finite number");
    }
    // Adding zero turns -0.0 into 0.0, which is how it would be written back.
    return node.doubleValue() + 0.0;
  }

  double between(double least, double most) {
    if (number() < least || number() > most) {
      throw invalid("between " + Wording.brief(least) + " and " + Wording.brief(most));
    }
    return number();
  }

  long whole(long least, long most) {
    if (!node.isIntegralNumber()
        || !node.canConvertToLong()
        || node.longValue() < least
        || node.longValue() > most) {
      throw invalid("a whole number from " + least + " to " + most);
    }
    return node.longValue();
  }

  boolean flag() {
    if (!node.isBoolean()) {
      throw invalid("true or false");
    }
    return node.booleanValue();
  }

  String text() {
    if (!node.isTextual()) {
      throw invalid("text");
    }
    return node.asText();
  }

  <E extends Enum<E>> E choice(Class<E> type) {
    return Wording.constant(type, text())
        .orElseThrow(() -> invalid("one of " + Wording.list(Wording.spellings(type))));
  }

  Stream<JsonValue> items() {
    if (!node.isArray()) {
      throw invalid("a list");
    }
    return IntStream.range(0, node.size())
        .mapToObj(i -> new JsonValue(file, path + "[" + i + "]", node.get(i)));
  }

  double[] numbers() {
    return items().mapToDouble(JsonValue::number).toArray();
  }

  double[] numbers(double least, double most) {
    return items().mapToDouble(item -> item.between(least, most)).toArray();
  }

  List<String> texts() {
    return items().map(JsonValue::text).toList();
  }

  List<String> keys() {
    if (!node.isObject()) {
      throw invalid("an object");
    }
    return node.properties().stream().map(Map.Entry::getKey).toList();
  }

  void allowOnly(String... known) {
    for (String key : keys()) {
      if (!List.of(known).contains(key)) {
        throw refusal(file, path + " has the unknown key " + Wording.quote(key));
      }
    }
  }
}
