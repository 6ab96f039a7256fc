package io.github.tlmapu.internal.edge.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigUtil;
import io.github.tlmapu.internal.base.Refusal;
import io.github.tlmapu.internal.base.Wording;
import io.github.tlmapu.internal.edge.files.HadoopFiles;
import java.io.File;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** Turns a job file's bytes, {@code --set} and the environment into resolved HOCON. */
final class JobText {
  static final int MOST_BYTES = 4 << 20;

  private static final int MOST_INCLUDES = 20;
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{\\??\\s*([^.}\\s]+)");

  private static final Pattern INCLUDE =
      Pattern.compile("(?U)\\binclude\\s*(\"|(required|url|file|classpath)\\s*\\()");

  private final HadoopFiles hadoopFiles;
  private final Path file;
  private final Map<String, String> texts = new HashMap<>();
  private final List<Path> included = new ArrayList<>();

  JobText(HadoopFiles hadoopFiles, Path file) {
    this.hadoopFiles = hadoopFiles;
    this.file = file;
  }

  Config resolve(byte[] bytes, Map<String, String> overrides) {
    try {
      Config config = parse(file, bytes);
      for (Map.Entry<String, String> override : overrides.entrySet()) {
        config = override(override.getKey(), override.getValue()).withFallback(config);
      }
      return config.resolve();
    } catch (ConfigException e) {
      Refusal.throwIfBehind(e);
      throw Refusal.usage("Invalid job file " + explain(e));
    } catch (StackOverflowError e) {
      throw Refusal.usage(
          "Invalid job file " + HadoopFiles.show(file) + ": it is nested too deeply. Flatten it.");
    }
  }

  /**
   * The top-level names that the text substitutes, which are the user's own and not misspelt keys.
   */
  Set<String> variables() {
    return texts.values().stream()
        .flatMap(text -> VARIABLE.matcher(text).results())
        .map(found -> found.group(1))
        .collect(Collectors.toSet());
  }

  /** Some keys of a job file, given as text: nothing is included or substituted. */
  static ConfigObject block(String name, String text) {
    try {
      ConfigParseOptions options =
          ConfigParseOptions.defaults().setSyntax(ConfigSyntax.CONF).setOriginDescription(name);
      if (INCLUDE.matcher(text).find()) {
        throw Refusal.usage(
            "Invalid " + name + ": it cannot include a file. Write the options out.");
      }
      return ConfigFactory.parseString(text, options)
          .resolve(ConfigResolveOptions.noSystem())
          .root();
    } catch (ConfigException e) {
      throw Refusal.usage(
          "Invalid %s. Write it as in a job file, such as age { missing = [999] }.",
          Wording.cause(e));
    }
  }

  List<Path> included() {
    return included;
  }

  private Config parse(Path path, byte[] bytes) {
    if (bytes.length > MOST_BYTES) {
      throw Refusal.usage(
          "Invalid job file %s: it is larger than %s MB. Give the job file, not the data.",
          HadoopFiles.show(path), MOST_BYTES >> 20);
    }
    String text = decode(path, bytes).replace("\ufeff", "").replaceAll("\r+\n|\r", "\n");
    texts.put(HadoopFiles.show(path), text);
    return ConfigFactory.parseString(text, options(HadoopFiles.show(path)));
  }

  private static String decode(Path path, byte[] bytes) {
    boolean wide = bytes.length > 1 && (bytes[0] & 0xfe) == 0xfe && (bytes[1] & 0xfe) == 0xfe;
    try {
      return (wide ? StandardCharsets.UTF_16 : UTF_8)
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes))
          .toString();
    } catch (CharacterCodingException e) {
      throw Refusal.usage(
          "Invalid job file %s: it is not UTF-8 text. Save it as UTF-8.", HadoopFiles.show(path));
    }
  }

  /**
   * A value is plain text unless it is a list or a block, so a password or a path needs no quoting.
   */
  private Config override(String key, String value) {
    boolean structured =
        (value.startsWith("[") || value.startsWith("{")) && !Secrets.mentionsOne(key);
    texts.put("--set " + key, key + " = " + value);
    return ConfigFactory.parseString(
        key + " = " + (structured ? value : ConfigUtil.quoteString(value)),
        options("--set " + key));
  }

  private ConfigParseOptions options(String origin) {
    return ConfigParseOptions.defaults()
        .setSyntax(ConfigSyntax.CONF)
        .setOriginDescription(origin)
        .setIncluder(new NeighboursOnly());
  }

  /** The library quotes what it could not parse, which must not be a password. */
  private String explain(ConfigException e) {
    if (e instanceof ConfigException.UnresolvedSubstitution) {
      return Wording.cause(e) + ". Set it with --set, or in the environment.";
    }
    int line = e.origin() == null ? -1 : e.origin().lineNumber();
    String origin = e.origin() == null ? "" : e.origin().withLineNumber(-1).description();
    boolean sensitive =
        line > 0
            && texts
                .getOrDefault(origin, "")
                .lines()
                .skip(Math.max(0, line - 2))
                .limit(2)
                .anyMatch(Secrets::mentionsOne);
    return sensitive
        ? origin + ": " + line + ": it is not valid HOCON. Put the value in double quotes."
        : (origin.isEmpty() ? HadoopFiles.show(file) + ": " : "") + Wording.cause(e);
  }

  /** Includes files beside the job file, and nothing from a URL or the class path. */
  private final class NeighboursOnly
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String what) {
      if (what.contains(":") || what.startsWith("//")) {
        throw refusal(what, "a job file cannot include a URL");
      }
      Path path = new Path(file.getParent(), HadoopFiles.path(what));
      if (included.size() >= MOST_INCLUDES
          || hadoopFiles.status(path).filter(FileStatus::isFile).isEmpty()) {
        throw refusal(
            what,
            included.size() >= MOST_INCLUDES
                ? "includes go round in a circle, or are more than " + MOST_INCLUDES
                : "there is no such file");
      }
      included.add(path);
      return parse(path, hadoopFiles.head(path, MOST_BYTES + 1)).root();
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File what) {
      return include(context, what.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
      throw refusal(what.toString(), "a job file cannot include a URL");
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String what) {
      throw refusal(what, "a job file cannot include from the class path");
    }

    private Refusal refusal(String what, String reason) {
      return Refusal.usage(
          "Cannot include %s in %s: %s. Name a file beside the job file.",
          Wording.quote(what), HadoopFiles.show(file), reason);
    }
  }
}
