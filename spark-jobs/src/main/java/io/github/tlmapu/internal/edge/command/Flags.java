package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.edge.job.Setting;
import io.github.tlmapu.internal.edge.job.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * A command's options, in the order that they are declared. Annotations would cost every start a
 * tenth of a second.
 */
final class Flags {
  /** More than so many are not repeated in the line of usage. */
  private static final int MOST_IN_SYNOPSIS = 8;

  private final List<ArgSpec> declared = new ArrayList<>();

  Flag<String> argument(String label, String help) {
    return add(
        PositionalParamSpec.builder()
            .paramLabel(label)
            .description(help)
            .index("0")
            .arity("1")
            .required(true)
            .build());
  }

  Flag<List<String>> arguments(String label, String help) {
    return add(
        PositionalParamSpec.builder()
            .paramLabel(label)
            .description(help)
            .type(List.class)
            .auxiliaryTypes(String.class)
            .index("0..*")
            .arity("1..*")
            .required(true)
            .build());
  }

  Flag<String> required(String name, String label, String help) {
    return required(String.class, name, label, help);
  }

  <T> Flag<T> required(Class<T> type, String name, String label, String help) {
    return add(option(type, name, label, help).required(true).build());
  }

  Flag<String> text(String name, String label, String help) {
    return add(option(String.class, name, label, help).build());
  }

  <T extends Number> Flag<T> number(Class<T> type, String name, String label, String help) {
    return add(option(type, name, label, help).build());
  }

  <T> Flag<T> orElse(T fallback, String name, String label, String help) {
    return add(option(fallback.getClass(), name, label, help).initialValue(fallback).build());
  }

  Flag<Boolean> toggle(String name, String help) {
    return add(
        OptionSpec.builder(name).description(help).type(boolean.class).initialValue(false).build());
  }

  <T> Flag<List<T>> list(Class<T> type, String name, String label, String help) {
    return add(several(type, name, label, help).build());
  }

  Flag<List<Double>> points(String help) {
    return add(
        several(Double.class, "--points", "BASE,ODDS,DOUBLE", help).hideParamSyntax(true).build());
  }

  Flag<Map<String, String>> pairs(String name, String label, String help) {
    return add(map(name, label, help).build());
  }

  /** Names that may each have a value, with commas between them. */
  Flag<Map<String, String>> names(String name, String label, String help) {
    // Not at the comma of a band such as [18,25), nor at one before a space.
    OptionSpec.Builder option =
        map(name, label, help).splitRegex(",(?! |[^\\[(=]*[\\])])").hideParamSyntax(true);
    option.mapFallbackValue("");
    return add(option.build());
  }

  /** A flag for each setting. The result supplies the values of those that were given. */
  Supplier<Map<Setting<?>, Object>> settings(List<Setting<?>> settings) {
    Map<Setting<?>, Flag<?>> flags = new HashMap<>();
    for (Setting<?> setting : settings) {
      String label = setting.value().label();
      String help =
          setting.help().substring(0, 1).toUpperCase(Locale.ROOT)
              + setting.help().substring(1)
              + ".";
      flags.put(
          setting,
          switch (setting.value().form()) {
            case TEXTS, NUMBERS -> list(String.class, setting.flag(), label, help);
            default ->
                setting.equals(Settings.LABEL)
                    ? required(setting.flag(), label, help)
                    : text(setting.flag(), label, help);
          });
    }
    return () -> {
      Map<Setting<?>, Object> values = new HashMap<>();
      flags.forEach((setting, flag) -> flag.given().ifPresent(value -> values.put(setting, value)));
      return values;
    };
  }

  /** With the options for help and the version. */
  CommandSpec spec(String name, String purpose) {
    CommandSpec spec = CommandSpec.create().name(name);
    declared.forEach(spec::add);
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Shows this help.").build());
    spec.addOption(
        OptionSpec.builder("-V", "--version")
            .versionHelp(true)
            .description("Shows the release.")
            .build());
    spec.usageMessage()
        .description(purpose)
        .sortOptions(false)
        .width(100)
        .abbreviateSynopsis(declared.size() > MOST_IN_SYNOPSIS);
    return spec;
  }

  private <T> Flag<T> add(ArgSpec spec) {
    declared.add(spec);
    return new Flag<>(spec);
  }

  private static OptionSpec.Builder option(Class<?> type, String name, String label, String help) {
    return OptionSpec.builder(name).type(type).arity("1").paramLabel(label).description(help);
  }

  private static OptionSpec.Builder several(Class<?> type, String name, String label, String help) {
    return option(List.class, name, label, help)
        .auxiliaryTypes(type)
        .splitRegex(",")
        .initialValue(new ArrayList<>());
  }

  private static OptionSpec.Builder map(String name, String label, String help) {
    return option(Map.class, name, label, help)
        .auxiliaryTypes(String.class, String.class)
        .initialValue(new LinkedHashMap<>());
  }
}
