package io.github.tlmapu.internal.edge.job;

import io.github.tlmapu.internal.base.Wording;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * One setting, as the job file, the flags, the stages' Params and Python all know it.
 *
 * @param key its path in a job file
 * @param param its name in a stage
 * @param help a phrase that starts in lower case
 */
public record Setting<T>(String key, String param, Value<T> value, String help) {
  /** How a value is given outside a job file. */
  public enum Form {
    TEXT,
    TEXTS,
    NUMBER,
    NUMBERS,
    WHOLE,
    LONG,
    FLAG
  }

  /** A kind of value: its form, what {@code --help} calls it, and how it is read and checked. */
  public static final class Value<T> {
    /**
     * Of a file. On the command line it starts from the working folder, and in a job from the
     * job's.
     */
    public static final Value<String> PATH = text("FILE");

    private final Form form;
    private final String label;
    private final BiFunction<JobBlock, String, Optional<T>> reader;

    Value(Form form, String label, BiFunction<JobBlock, String, Optional<T>> reader) {
      this.form = form;
      this.label = label;
      this.reader = reader;
    }

    static Value<String> text(String label) {
      return new Value<>(Form.TEXT, label, JobBlock::text);
    }

    static Value<List<String>> texts(String label) {
      return new Value<>(Form.TEXTS, label, JobBlock::texts);
    }

    static Value<Double> number(String label, double least) {
      return new Value<>(
          Form.NUMBER, label, (block, name) -> block.number(name, least, Double.MAX_VALUE));
    }

    static Value<Integer> whole(String label, int least, int most) {
      return new Value<>(
          Form.WHOLE, label, (block, name) -> block.whole(name, least, most).map(Long::intValue));
    }

    static <E extends Enum<E>> Value<E> choice(Class<E> type) {
      return new Value<>(
          Form.TEXT,
          String.join("|", Wording.spellings(type)),
          (block, name) -> block.choice(name, type));
    }

    public Form form() {
      return form;
    }

    public String label() {
      return label;
    }
  }

  /** The block that holds it, or empty. */
  String section() {
    return key.substring(0, Math.max(0, key.indexOf('.')));
  }

  String name() {
    return key.substring(key.indexOf('.') + 1);
  }

  public String flag() {
    return "--" + (name().equals("column") ? section() : name());
  }

  /** From a domain's block, or the top of the job. */
  Optional<T> in(JobBlock block) {
    return within(section().isEmpty() ? block : block.section(section()));
  }

  /** From the block that holds it directly. */
  Optional<T> within(JobBlock own) {
    return value.reader.apply(own, name());
  }
}
