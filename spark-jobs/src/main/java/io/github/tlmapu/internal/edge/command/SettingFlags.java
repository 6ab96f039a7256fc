package io.github.tlmapu.internal.edge.command;

import io.github.tlmapu.internal.edge.job.Setting;
import io.github.tlmapu.internal.edge.job.Settings;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** A flag for each of some settings. */
final class SettingFlags {
  private final Map<Setting<?>, OptionSpec> options = new LinkedHashMap<>();

  SettingFlags(List<Setting<?>> settings) {
    for (Setting<?> setting : settings) {
      boolean several =
          setting.value().form() == Setting.Form.TEXTS
              || setting.value().form() == Setting.Form.NUMBERS;
      options.put(
          setting,
          OptionSpec.builder(setting.flag())
              .paramLabel(setting.value().label())
              .description(
                  setting.help().substring(0, 1).toUpperCase(Locale.ROOT)
                      + setting.help().substring(1)
                      + ".")
              .type(several ? List.class : String.class)
              .auxiliaryTypes(String.class)
              .splitRegex(several ? "," : "")
              .required(setting.equals(Settings.LABEL))
              .build());
    }
  }

  /** The command, with these flags. */
  CommandLine on(Runnable command) {
    CommandLine line = new CommandLine(command);
    options.values().forEach(line.getCommandSpec()::addOption);
    return line;
  }

  /** Those that were given. */
  Map<Setting<?>, Object> values() {
    Map<Setting<?>, Object> values = new HashMap<>();
    options.forEach(
        (setting, option) ->
            Stream.ofNullable(option.<Object>getValue())
                .forEach(value -> values.put(setting, value)));
    return values;
  }
}
